//! Replies, with the codes and levels of ISO 9735-4.

use edifact_runtime::contrl::{self, Acknowledger, NoReply};
use edifact_runtime::{ReadOptions, Reader};
use tests::{INVOICE, findings, with_guide};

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
