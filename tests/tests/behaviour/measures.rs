//! Quantities that a release has as text, and values that it has no place for.

use edifact_runtime::{
    Directories, Edifact, Header, Policy, ReadOptions, Reader, Rule, WriteOptions, Writer, json,
};
use rust_decimal::Decimal;
use tests::refusal;

mod weights {
    edifact_runtime::directory!("edi/measures.txt");
}

fn interchange(advice: &str, body: &str) -> String {
    format!("{advice}UNB+UNOC:3+A+B+260102:0304+R'UNH+1+WEIGHT:1:1:ZZ'{body}'UNT+3+1'UNZ+1+R'")
}

fn directories() -> Directories {
    let directories = Directories::new();
    directories.add("edi/measures.txt").unwrap();
    directories
}

fn to_json(input: &str) -> String {
    let (options, mut out) = (ReadOptions::new().directories(directories()), Vec::new());
    json::write_messages(Reader::with_options(input.as_bytes(), &options), &mut out, drop).unwrap();
    String::from_utf8(out).unwrap()
}

fn from_json(text: &str, options: WriteOptions) -> String {
    let (options, mut out) = (options.directories(directories()), Vec::new());
    assert!(json::read_messages(text.as_bytes(), &mut out, &options, drop).unwrap(), "{text}");
    String::from_utf8(out).unwrap()
}

#[test]
fn a_decimal_comma_becomes_a_point_and_no_other_comma_does() {
    for (advice, sent, expected, is_number) in [
        ("UNA:+,? '", "2,5", "2.5", true),
        ("", "-2,5", "-2.5", true),
        ("UNA:+.? '", "1,000", "1,000", false),
        ("UNA:+,? '", "2,5 or so", "2,5 or so", false),
    ] {
        let input = interchange(advice, &format!("ZWT+{sent}+1,5"));
        let line = to_json(&input);
        assert!(line.contains(&format!(r#"{{"quantity":"{expected}","remark":"1,5"}}"#)), "{line}");
        let typed: weights::Weight = edifact_runtime::from_str(&input).unwrap();
        let weight = &typed.zwt[0];
        assert_eq!((&*weight.quantity, weight.remark.as_deref()), (expected, Some("1,5")));
        assert_eq!(Decimal::try_from(&weight.quantity).is_ok(), is_number, "{sent}");
    }
}

#[test]
fn it_is_written_with_the_mark_of_the_interchange() {
    let options = WriteOptions::new().service_characters(":+,? '".parse().unwrap());
    let expected = interchange("UNA:+,? '", "ZWT+2,5+1.5");
    assert_eq!(from_json(&to_json(&expected), options.clone()), expected);

    let header = Header::new("A", "B", "R").prepared("20260102", "0304");
    let mut writer = Writer::with_options(Vec::new(), &header, &options).unwrap();
    let weight = weights::Zwt::new(Decimal::new(25, 1)).with_remark("1.5");
    writer.write_message(&weights::Weight::new(weight)).unwrap();
    assert_eq!(writer.finish().unwrap(), expected.as_bytes());
}

#[test]
fn a_field_for_a_number_refuses_the_other_mark() {
    #[derive(Edifact)]
    #[edifact(segment = "ZWT", directory = "edi/measures.txt", partial)]
    struct Weight {
        #[edifact(element = "6060")]
        quantity: Decimal,
    }
    #[derive(Edifact)]
    #[edifact(message = "WEIGHT", directory = "edi/measures.txt")]
    struct Weighing {
        #[edifact(segment = "ZWT", required)]
        weights: Vec<Weight>,
    }
    let read = |advice| edifact_runtime::from_str::<Weighing>(&interchange(advice, "ZWT+1,000"));
    assert_eq!(read("UNA:+,? '").unwrap().weights[0].quantity, Decimal::ONE);
    assert_eq!(refusal(read("UNA:+.? '")), ["invalid-number"]);
}

#[test]
fn surplus_values_stand_beside_the_named_ones_and_go_back() {
    let input = interchange("", "ZWT+2::X+dry++Y");
    let line = to_json(&input);
    let expected = r#"{"quantity":"2","remark":"dry","_extra":[
        {"element":0,"occurrence":0,"component":2,"value":"X"},
        {"element":3,"occurrence":0,"component":0,"value":"Y"}]}"#;
    assert!(line.contains(&expected.replace(['\n', ' '], "")), "{line}");
    let lenient = WriteOptions::new().policy(Policy::new().allow(Rule::ExtraElement));
    assert_eq!(from_json(&line, lenient), input);
}
