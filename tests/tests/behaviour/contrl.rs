//! Replies, with the codes and levels of ISO 9735-4.

use edifact_runtime::contrl::{self, Acknowledger, NoReply};
use edifact_runtime::{Policy, Profile, ReadOptions, Reader, Rule};
use tests::{INVOICE, findings, rules, with_guide};

fn answer(input: &str, options: &ReadOptions) -> Result<String, NoReply> {
    let mut acknowledger = Acknowledger::new().reference("A1").prepared("20260309", "0800");
    let mut answers = acknowledger.answer(Reader::with_options(input.as_bytes(), options)).unwrap();
    answers.remove(0).reply.map(|reply| String::from_utf8(reply).unwrap().replace('\n', ""))
}

#[test]
fn each_error_stands_at_its_lowest_level() {
    for (old, new, expected) in [
        ("", "", ":14+7'UNT"),
        ("UNZ+1", "UNZ+2", ":14+4+29+UNZ+2'"),
        ("UNT+22+1", "UNT+22+2", "UCM+1+INVOIC:1:1:ZZ+4+28+UNT+3'"),
        ("QTY+47:12", "QTY+47:", "UCS+11'UCD+13+2:2'"),
        ("CUX+2:EUR", "ZZZ", "UCS+8+15'"),
    ] {
        let reply = answer(&INVOICE.replace(old, new), &with_guide()).unwrap();
        assert!(reply.starts_with(
            "UNB+UNOC:3+4012345000009:14+5412345000013:14+260309:0800+A1'UNH+1+CONTRL:D:3:UN'"
        ));
        assert!(reply.contains(expected), "{reply}");
        assert_eq!(findings(&reply, &with_guide()), []);
    }
}

#[test]
fn an_unchecked_body_gets_only_a_receipt() {
    assert!(answer(INVOICE, &ReadOptions::new()).unwrap().contains(":14+8'"));
}

#[test]
fn a_reply_reads_typed_and_in_words_and_is_not_answered() {
    let reply = answer(&INVOICE.replace("QTY+47:12", "QTY+47:"), &with_guide()).unwrap();
    let typed: contrl::v3::Contrl = edifact_runtime::from_str(&reply).unwrap();
    assert_eq!(typed.uci.interchange_control_reference, "R1042");
    let statements = contrl::statements(Reader::new(reply.as_bytes())).unwrap();
    assert_eq!(
        statements.iter().map(contrl::Statement::is_rejection).collect::<Vec<_>>(),
        [false, true, true]
    );
    let about: Vec<_> = statements.iter().map(|it| (it.interchange(), it.message())).collect();
    assert_eq!(about, [("R1042", None), ("R1042", Some("1")), ("R1042", Some("1"))]);
    assert!(matches!(answer(&reply, &with_guide()), Err(NoReply::OnlyContrl)));
}

#[test]
fn another_message_is_not_taken_for_a_contrl_without_rejections() {
    let reader = edifact_runtime::Reader::new(tests::INVOICE.as_bytes());
    let error = edifact_runtime::contrl::statements(reader).unwrap_err();
    assert!(error.to_string().contains("no CONTRL"), "{error}");
}

/// The segments between the reply's UNH and UNT, once the reply has checked clean.
#[track_caller]
fn body(input: &str, options: &ReadOptions) -> String {
    let reply = answer(input, options).unwrap();
    assert_eq!(findings(&reply, &with_guide()), [], "{reply}");
    reply[reply.find("UCI").unwrap()..reply.find("'UNT").unwrap()].to_owned()
}

#[test]
fn the_codes_are_those_of_the_version() {
    let fourth = INVOICE.replace("UNOC:3", "UNOC:4").replace("+260308:", "+20260308:");
    for (input, old, new, expected) in [
        (&*format!("UNA:+.? '{INVOICE}"), "QTY+47:12", "QTY+47:1,2", "UCD+19+2:2"),
        (INVOICE, "QTY+47:12", "QTY+47:.5", "UCD+38+2:2"),
        (&fourth, "QTY+47:12", "QTY+47:1.", "UCD+12+2:2"),
        (&fourth, "QTY+47:12", "QTY+47:1*47:2", "UCD+35+2::2"),
        (&fourth, "UNH+1", "UNG+X++++G'UNH+1", "+4+48+UNG+2"),
    ] {
        let input = input.replace(old, new);
        let input =
            if new.starts_with("UNG") { input.replace("UNZ", "UNE+1+G'UNZ") } else { input };
        let body = body(&input, &with_guide());
        assert!(body.ends_with(expected), "{body}");
    }
}

#[test]
fn a_message_of_version_1_is_rejected_alone() {
    let input = "UNB+UNOA:1+A+B+260102:0304+R7'UNH+1+ORDERS:1'BGM'UNT+9+1'UNZ+1+R7'";
    assert_eq!(body(input, &ReadOptions::new()), "UCI+R7+A+B+7'UCM+1+ORDERS:1+4+29+UNT+2");
}

#[test]
fn security_is_answered_on_its_own_level() {
    let (cipher, message) = ("USH+4+S'USD+2'abUSU+2'UST+S+4'", "UNH+1+CONTRX:1:1:ZZ'");
    for (content, expected) in [
        (cipher.to_owned(), "UCI+R7+A+B+8"),
        (format!("{message}{cipher}UNT+6+1'"), "UCI+R7+A+B+8"),
        (format!("UNG+++++G'{cipher}UNE+1+G'"), "UCI+R7+A+B+8"),
        (cipher.replace("USU+2", "USU+3"), "UCI+R7+A+B+4+29+USU+2+S+3"),
        (
            format!("{message}USH+1+S'BGM'UST+T+2'UNT+5+1'"),
            "UCI+R7+A+B+7'UCM+1+CONTRX:1:1:ZZ+4+28+UST+2+++S+2",
        ),
    ] {
        let input = format!("UNB+UNOC:4+A+B+20260102:0304+R7'{content}UNZ+1+R7'");
        let policy = Policy::new().allow(Rule::NoDirectory);
        assert_eq!(body(&input, &ReadOptions::new().policy(policy)), expected);
    }
}

#[test]
fn eancom_is_answered_with_its_own_contrl() {
    let group = "UNG+INVOIC+A+B+260102:0304+G+ZZ+1:1'UNH+1+INVOIC:1:1:ZZ:EAN008";
    let input = format!("UNA:+.? '{INVOICE}").replace("UNH+1+INVOIC:1:1:ZZ", group);
    let input = input.replace("UNZ", "UNE+1+G'UNZ").replace("QTY+47:12", "QTY+47:");
    let options = with_guide().profile(Profile::open("eancom").unwrap());
    let reply = answer(&input, &options).unwrap();
    assert!(reply.contains("CONTRL:2:2:UN:EAN002'") && reply.contains(":14+7'UCM+1+"), "{reply}");
    assert_eq!(findings(&reply, &options), []);
    assert_eq!(rules(&findings(reply.replace(":14+7", ":14+7777"), &options)), ["too-long"]);
    assert!(edifact_runtime::from_str::<contrl::v3::Contrl>(&reply).is_ok());

    let mut acknowledger = Acknowledger::new().identifier("CONTRL:D:3:UN:EAN004");
    let answers = acknowledger.answer(Reader::with_options(input.as_bytes(), &options)).unwrap();
    let reply = String::from_utf8_lossy(answers[0].reply.as_ref().unwrap());
    assert!(reply.contains("UNH+1+CONTRL:D:3:UN:EAN004'") && !reply.contains("UCF"), "{reply}");
}

fn under(lines: &str) -> ReadOptions {
    let profile = edifact_dirs::Profile::parse("test.profile", lines.replace("; ", "\n")).unwrap();
    ReadOptions::new().policy(Policy::new().allow(Rule::NoDirectory)).profile(profile.into())
}

const THIRD: &str = "UNB+UNOC:3+A+B+260102:0304+R7+++++X+1'UNH+1+X:1:1:ZZ'BGM'UNT+3+1'UNZ+1+R7'";

#[test]
fn what_a_profile_rejects_in_a_header_has_its_own_code() {
    let fourth = &*THIRD.replace(":3+A+B+", ":4+A+B+20");
    let grouped = &*fourth.replace("UNH", "UNG+++++G'UNH").replace("UNZ", "UNE+1+G'UNZ");
    for (input, lines, expected) in [
        (THIRD, "UNB/0010 codes US", "4+7+UNB+4:1"),
        (THIRD, "UNB/0004 like C*", "4+23+UNB+3:1"),
        (THIRD, "FOR UNH/0065 = X; UNB/0004 codes C", "4+23+UNB+3:1"),
        (THIRD, "UNB/0035 X", "4+25+UNB+12"),
        (fourth, "UNB/0035 codes 2", "4+25+UNB+12"),
        (THIRD, "UNB/0032 codes Y", "4+17+UNB+11"),
        (THIRD, "UNB/0017 >= 260201", "4+24+UNB+5:1"),
        (THIRD, "UNB/0017 <= 250201", "4+12+UNB+5:1"),
        (THIRD, "UNB/0002 codes 4", "4+2+UNB+2:2"),
        (THIRD, "UNB/0001 codes UNOA", "4+2+UNB+2:1"),
        (fourth, "UNB/0001 codes UNOA", "4+46+UNB+2:1"),
        (THIRD, "UNB/S002/0007 R", "4+13+UNB+3:2"),
        (grouped, "UNG X", "7'UCF+G+++4+47+UNG"),
    ] {
        assert_eq!(body(input, &under(lines)), format!("UCI+R7+A+B+{expected}"), "{lines}");
    }
    let (twice, options) = (THIRD.repeat(2), under("UNB/0020 unique in file"));
    let answers = Acknowledger::new().answer(Reader::with_options(twice.as_bytes(), &options));
    let reply = answers.unwrap().remove(1).reply.unwrap();
    assert!(String::from_utf8(reply).unwrap().contains("UCI+R7+A+B+4+26+UNB+6'"));
}

#[test]
fn a_header_that_the_profile_has_loosened_is_answered() {
    let long = "R".repeat(20);
    for (old, new, lines, expected) in [
        ("+A+", "+::ME+", "UNB/0004 widen status", "UCI+R7+::ME+B+7'".to_owned()),
        (
            "R7",
            &long,
            "UNB/0020 widen format an..20; UNZ/0020 allow too-long",
            format!("UCI+{long}+A+B+7'"),
        ),
        (
            ":1:1:ZZ'BGM'UNT+3",
            ":1'BGM'UNT+4",
            "UNH/0054 widen status; UNH/S009/0051 widen status",
            "+7'UCM+1+X:1+4+29".to_owned(),
        ),
        (
            "X:1:1",
            "LONGTYPE:1:1",
            "REPLY each-message; UNH/0065 allow too-long",
            "UCM+1+LONGTYPE:1:1:ZZ+7'".to_owned(),
        ),
    ] {
        let reply = answer(&THIRD.replace(old, new), &under(lines)).unwrap();
        assert!(reply.contains(&expected), "{reply}");
    }
    let unloosened = answer(&THIRD.replace("+A+", "+::ME+"), &under("UNB/0010 widen status"));
    assert!(matches!(unloosened, Err(NoReply::Invalid(_))));
}

#[test]
fn a_reference_that_outgrows_its_place_is_our_own_fault() {
    let (input, options) =
        (THIRD.replace("+A+", "+::ME+").repeat(2), under("UNB/0004 widen status"));
    let mut acknowledger = Acknowledger::new().reference("9".repeat(14));
    let answers = acknowledger.answer(Reader::with_options(input.as_bytes(), &options)).unwrap();
    assert!(matches!([&answers[0].reply, &answers[1].reply], [Ok(_), Err(NoReply::Letterhead(_))]));
}

#[test]
fn each_message_is_named_on_request() {
    let messages = "UNH+1+X:1:1:ZZ'BGM'UNT+3+1'UNH+2+X:1:1:ZZ'BGM'UNT+9+2'";
    let named = "UCM+1+X:1:1:ZZ+7'UCM+2+X:1:1:ZZ+4+29+UNT+2";
    for (content, count, expected) in [
        (messages.to_owned(), 2, named.to_owned()),
        (format!("UNG+++++G'{messages}UNE+2+G'"), 1, format!("UCF+G+++7'{named}")),
        ("UNO+P+1:A+13:62+1'aUNP+1+P'".to_owned(), 1, "UCM+++7++++P+1:A".to_owned()),
    ] {
        let input = format!("UNB+UNOC:4+A+B+20260102:0304+R7'{content}UNZ+{count}+R7'");
        for lines in ["REPLY each-message", "REPLY CONTRL:4:1:UN each-message"] {
            assert_eq!(body(&input, &under(lines)), format!("UCI+R7+A+B+7'{expected}"));
        }
    }
    for (options, expected) in
        [(with_guide(), "+7'UCM+1+INVOIC:1:1:ZZ+7'UNT"), (ReadOptions::new(), "+8'UNT")]
    {
        let reader = Reader::with_options(INVOICE.as_bytes(), &options);
        let reply = Acknowledger::new().each_message(true).answer(reader).unwrap().remove(0).reply;
        assert!(String::from_utf8(reply.unwrap()).unwrap().contains(expected));
    }
}

#[test]
fn one_faulty_message_may_reject_all() {
    let (sound, faulty) = ("UNH+1+X:1:1:ZZ'BGM'UNT+3+1'", "UNH+2+X:1:1:ZZ'BGM'UNT+9+2'");
    let rejection = "UCM+2+X:1:1:ZZ+4+29+UNT+2";
    for (content, count, expected) in [
        (sound.to_owned(), 1, "7'UCM+1+X:1:1:ZZ+7".to_owned()),
        (format!("{sound}{faulty}"), 2, format!("4'{rejection}")),
        (format!("UNG+++++G'{sound}{faulty}UNE+2+G'"), 1, format!("4'UCF+G+++4'{rejection}")),
    ] {
        let input = format!("UNB+UNOC:4+A+B+20260102:0304+R7'{content}UNZ+{count}+R7'");
        let options = under("REPLY CONTRL:4:1:UN all-or-nothing each-message");
        assert_eq!(body(&input, &options), format!("UCI+R7+A+B+{expected}"));
    }
}
