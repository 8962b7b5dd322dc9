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
