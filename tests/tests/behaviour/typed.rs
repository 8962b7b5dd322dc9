//! Generated messages.

use edifact_runtime::{Header, Policy, Qualified, ReadOptions, Reader, Rule, WriteOptions, Writer};
use edifact_runtime::{from_str, from_str_with, to_string, to_string_with};
use jiff::civil::{Date, DateTime, date};
use tests::guide::codes::{DateRole, PartyRole};
use tests::guide::{AnyMessage, Dtm, Invoic, Nad, invoic};
use tests::{INVOICE, findings, refusal, with_guide};

fn invoice() -> Invoic {
    from_str(INVOICE).unwrap()
}

#[test]
fn a_message_is_written_as_it_was_read() {
    let header = Header::new("5412345000013", "4012345000009", "R1042")
        .qualifiers("14", "14")
        .prepared("20260308", "1000");
    let mut writer = Writer::new(Vec::new(), &header).unwrap();
    writer.write_message(&invoice()).unwrap();
    assert_eq!(String::from_utf8(writer.finish().unwrap()).unwrap(), INVOICE.replace('\n', ""));
}

#[test]
fn codes_match_have_names_and_are_open() {
    let role = |text| from_str::<Nad>(text).unwrap().party_role;
    assert!(matches!(role("NAD+BY+1'"), PartyRole::BUYER));
    assert_eq!(role("NAD+BY+1'").name(), Some("Buyer"));
    assert_eq!((role("NAD+ZZ+1'").as_str(), role("NAD+ZZ+1'").name()), ("ZZ", None));
}

#[test]
fn repeats_are_found_by_their_qualifier() {
    let mut invoice = invoice();
    assert_eq!(invoice.sg1_nad.qualified("BY"), Some(&invoice.sg1_nad[1]));
    assert_eq!(invoice.sg1_nad.qualified(PartyRole::SUPPLIER), Some(&invoice.sg1_nad[0]));
    assert_eq!(invoice.sg1_nad.qualified("B"), None);
    assert_eq!(invoice.dtm.qualified(DateRole::ISSUED), Some(&invoice.dtm[0]));
    assert_eq!(invoice.sg2_lin.qualified("2"), Some(&invoice.sg2_lin[1]));

    invoice.sg1_nad.qualified_mut("SU").unwrap().nad.party_role = PartyRole::BUYER;
    assert_eq!(invoice.sg1_nad.all_qualified("BY").count(), 2);
    assert_eq!(invoice.sg1_nad.qualified("BY"), Some(&invoice.sg1_nad[0]));
    invoice.sg1_nad.push(Nad::new("DP").with_name("Dock").into());
    invoice.sg1_nad.all_qualified_mut("BY").for_each(|party| party.nad.name = None);
    let named: Vec<_> = invoice.sg1_nad.iter().map(|party| party.nad.name.is_some()).collect();
    assert_eq!(named, [false, false, true]);
}

#[test]
fn dates_convert_by_their_format_code() {
    let day = date(2026, 2, 28);
    let written = |dtm: Result<Dtm, _>| to_string(&dtm.unwrap()).unwrap();
    assert_eq!(written(Dtm::at(DateRole::ISSUED, day)), "DTM+137:20260228:102'");
    assert_eq!(written(Dtm::at(DateRole::ISSUED, day..=day)), "DTM+137:2026022820260228:718'");
    let minute: Dtm = from_str("DTM+137:202602281405:203'").unwrap();
    assert_eq!(minute.to_time::<DateTime>().unwrap(), day.at(14, 5, 0, 0));
    assert!(from_str::<Dtm>("DTM+137:1405:401'").unwrap().to_time::<Date>().is_err());
    assert_eq!(refusal(from_str::<Dtm>("DTM+137:20260229:102'")), ["invalid-date"]);
}

#[test]
fn reading_goes_on_after_a_faulty_message_and_mixes_types() {
    let order =
        "UNH+2+ORDERS:1:1:ZZ'BGM+220+1'DTM+137:20260309:102'NAD+BY+1'LIN+1'QTY+21:1'UNS+S'UNT+8+2'";
    let input =
        INVOICE.replace("QTY+47:3:", "QTY+47:X:").replace("UNZ+1", &format!("{order}UNZ+2"));
    let mut messages = Reader::new(input.as_bytes()).messages::<AnyMessage>().with_envelopes();
    let error = messages.next().unwrap().unwrap_err();
    let finding = error.first_error().unwrap();
    assert_eq!(
        (finding.path(), finding.line(), finding.column()),
        (Some("SG2[2]/QTY/C186/6060"), 17, 8)
    );
    let second = messages.next().unwrap().unwrap();
    assert!(matches!(second.message, AnyMessage::Orders(_)));
    assert_eq!(second.envelope.unb.unwrap().interchange_control_reference, "R1042");
    assert!(messages.next().is_none());
}

#[test]
fn parts_come_one_group_at_a_time() {
    let parts: Vec<_> =
        Reader::new(INVOICE.as_bytes()).parts::<Invoic>().map(Result::unwrap).collect();
    let lines = parts
        .iter()
        .filter_map(|part| if let invoic::Part::Sg2Lin(line) = part { Some(line) } else { None });
    assert!(lines.eq(&invoice().sg2_lin));
    assert!(matches!(parts.last(), Some(invoic::Part::End)));
}

#[test]
fn typed_reading_and_checking_find_the_same() {
    let lines: Vec<&str> = INVOICE.lines().collect();
    for at in 2..lines.len() - 2 {
        let (before, line, after) = (lines[..at].concat(), lines[at], lines[at + 1..].concat());
        for changed in [
            String::new(),
            line.repeat(2),
            line.replacen('+', "+X:", 1),
            format!("{}'", &line[..3]),
        ] {
            let input = format!("{before}{changed}{after}");
            let mut messages = Reader::new(input.as_bytes()).messages::<Invoic>();
            let mut typed: Vec<_> = messages
                .by_ref()
                .filter_map(Result::err)
                .flat_map(|error| error.findings().to_vec())
                .collect();
            typed.extend(messages.take_findings());
            assert_eq!(typed, findings(&input, &with_guide()), "{changed} for {line}");
        }
    }
}

#[test]
fn what_a_relaxed_rule_lets_through_never_displaces_a_value() {
    let rules = [Rule::ExtraElement, Rule::TooManySegments, Rule::MissingElement];
    let options = ReadOptions::new().policy(rules.into_iter().fold(Policy::new(), Policy::relax));
    let blank = |invoice: &mut Invoic| invoice.cux.as_mut().unwrap().currency.code = "".into();
    let rows: [(_, _, _, fn(&mut Invoic)); 5] = [
        ("BGM+380", "BGM+380:381", Rule::ExtraElement, |_| {}),
        ("CUX+2:EUR", "CUX+2:EUR+3:USD", Rule::ExtraElement, |_| {}),
        ("QTY+47:3:PCE", "QTY+47:3:PCE:KGM", Rule::ExtraElement, |_| {}),
        ("CUX+2:EUR", "CUX+2:EUR'CUX+2:USD", Rule::TooManySegments, |_| {}),
        ("CUX+2:EUR", "CUX+2", Rule::MissingElement, blank),
    ];
    for (old, new, rule, change) in rows {
        let count = 22 + new.matches('\'').count();
        let input = INVOICE.replace(old, new).replace("UNT+22", &format!("UNT+{count}"));
        let (read, found) = from_str_with::<Invoic>(&input, &options).unwrap();
        let mut expected = invoice();
        change(&mut expected);
        assert_eq!((read, tests::rules(&found)), (expected, vec![rule.name()]), "{new}");
    }
}

#[test]
fn a_generated_composite_serves_in_a_derived_segment() {
    #[derive(edifact_runtime::Edifact)]
    #[edifact(segment = "ZQT")]
    struct Quantities {
        #[edifact(max = 3)]
        all: Vec<tests::guide::Quantity>,
    }
    let read: Quantities = from_str("ZQT+47:1,5*21:2:PCE'").unwrap();
    assert_eq!(to_string(&read).unwrap(), "ZQT+47:1.5*21:2:PCE'");
}

#[test]
fn writing_with_a_relaxed_rule_gives_the_finding_beside_the_text() {
    let options = WriteOptions::new().policy(Policy::new().relax_values());
    let (text, found) = to_string_with(&Nad::new("BUYER").with_name("A"), &options).unwrap();
    assert_eq!((&*text, tests::rules(&found)), ("NAD+BUYER+++A'", vec!["too-long"]));
}

#[test]
fn an_older_service_type_refuses_what_only_version_4_has() {
    use edifact_runtime::service::{v3, v4};

    #[derive(edifact_runtime::Edifact)]
    #[edifact(message = "DATES", version = "1", release = "1", agency = "ZZ")]
    struct Dates {
        header: v3::Unh,
        date: Dtm,
    }

    let header = "UNB+UNOC:4+A:1:X:INNER+B+20260308:1200+1'";
    assert!(from_str::<v4::Unb>(header).is_ok());
    assert_eq!(refusal(from_str::<v3::Unb>(header)), ["extra-element"]);

    let read = |subset: &str| {
        let message = format!("UNH+1+DATES:1:1:ZZ+++{subset}'DTM+137:20260308:102'UNT+3+1'");
        from_str::<Dates>(&format!("{header}{message}UNZ+1+1'"))
    };
    assert!(read("").is_ok());
    assert_eq!(refusal(read("SUBSET")), ["extra-element"]);
}

#[test]
fn an_error_that_ends_a_program_prints_a_line_for_each_fault_and_no_warnings() {
    let error = from_str::<Nad>("NAD+ZZ+::TOOLONG'").unwrap_err();
    let printed = format!("{error:?}");
    assert_eq!(tests::rules(error.findings()), ["unknown-code", "too-long", "missing-element"]);
    assert_eq!(printed, format!("{}\n{}", error.findings()[1], error.findings()[2]));
}
