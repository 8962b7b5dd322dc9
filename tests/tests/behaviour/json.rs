//! JSON without types, and the serde form of generated ones.

use edifact_runtime::{Finding, Reader, WriteOptions, from_str, json};
use serde_json::Value;
use tests::guide::Invoic;
use tests::{INVOICE, guide_directories, with_guide};

fn to_json(input: &str) -> String {
    let mut lines = Vec::new();
    json::write_messages(Reader::with_options(input.as_bytes(), &with_guide()), &mut lines, drop)
        .unwrap();
    String::from_utf8(lines).unwrap()
}

fn from_json(lines: &str) -> (String, Vec<Finding>) {
    let (mut out, mut findings) = (Vec::new(), Vec::new());
    let options = WriteOptions::new().lines(true).directories(guide_directories());
    json::read_messages(lines.as_bytes(), &mut out, &options, |finding| findings.push(finding))
        .unwrap();
    (String::from_utf8(out).unwrap(), findings)
}

#[test]
fn a_line_has_the_serde_form_of_the_generated_type() {
    // Each text with each shape of composite, twice, so that templates are made and used again.
    for text in ["A", "A::C", "A:B:C", "a \"b\" \\ c", "1,5", "?:"] {
        let input = INVOICE
            .replace("RFF+ON", &format!("FTX+AAI+++{text}'FTX+DEL+++{text}'RFF+ON"))
            .replace("UNT+22", "UNT+24");
        let typed: Invoic = from_str(&input).unwrap();
        let line: Value = serde_json::from_str(&to_json(&input)).unwrap();
        assert_eq!(line["message"], serde_json::to_value(&typed).unwrap());
        assert_eq!(serde_json::from_value::<Invoic>(line["message"].clone()).unwrap(), typed);
    }
}

#[test]
fn a_text_is_escaped_though_those_like_it_were_not() {
    let plain = "Oak dowels. 8 mm";
    let changed = |at, sign| format!("{}{sign}{}", &plain[..at], &plain[at + 1..]);
    let texts: Vec<_> =
        (0..plain.len()).flat_map(|at| ['x', '"', '\\'].map(|it| changed(at, it))).collect();
    let input: String = texts.iter().map(|it| INVOICE.replace("Oak dowels, 8 mm", it)).collect();
    let lines = to_json(&input);
    assert_eq!(lines.lines().count(), texts.len());
    for (line, text) in lines.lines().zip(&texts) {
        assert!(line.contains(&serde_json::to_string(text).unwrap()), "{line}");
    }
}

#[test]
fn json_goes_back_to_the_same_interchange() {
    assert!(to_json(INVOICE).contains(r#""value":"54.00""#));
    assert_eq!(from_json(&to_json(INVOICE)), (INVOICE.to_owned(), Vec::new()));
    let unknown = INVOICE.replace("INVOIC:1", "INVOIC:2");
    assert_eq!(from_json(&to_json(&unknown)).0, unknown);
}

#[test]
fn a_fault_has_its_json_path() {
    for (old, new, path) in [
        (r#""value":"21.75""#, r#""value":"much""#, "$.message.sg2_lin[1].moa.amount.value"),
        (r#""purpose""#, r#""porpoise""#, "$.message.bgm.porpoise"),
    ] {
        let (_, findings) = from_json(&to_json(INVOICE).replace(old, new));
        assert_eq!(findings.iter().map(Finding::path).collect::<Vec<_>>(), [Some(path)]);
    }
}

#[test]
fn data_without_a_field_is_kept() {
    let line: Value =
        serde_json::from_str(&to_json(&INVOICE.replace("CUX+2:EUR", "CUX+2:EUR+MORE"))).unwrap();
    assert_eq!(line["message"]["cux"]["_extra"][0]["value"], "MORE");
}

#[test]
fn an_object_is_kept_wherever_its_package_puts_it() {
    let segments = ["UNH+1+ORDERS:1:1:ZZ'", "ZZZ+1'", "BGM+220+X'", "UNT+4+1'"];
    for count in 0..=segments.len() {
        let (before, after) = (segments[..count].concat(), segments[count..].concat());
        let lines = to_json(&format!(
            "UNB+UNOC:4+A+B+20260309:0800+R'UNO+P1+1:X+13:X+3:{count}'{before}abcUNP+3+P1'{after}UNZ+1+R'"
        ));
        let lines = lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        let lists = lines.flat_map(|line| ["segments", "unplaced"].map(|key| line[key].clone()));
        let loose = lists.flat_map(|list| list.as_array().cloned().unwrap_or_default());
        let holders: Vec<_> = loose.filter(|segment| segment["object"] == "YWJj").collect();
        let tags: Vec<_> = holders.iter().map(|holder| &holder["tag"]).collect();
        assert_eq!(tags, [["UNO", "", "ZZZ", "", ""][count]], "behind {count} segments");
    }
}

#[test]
fn equal_headers_in_a_row_stay_apart() {
    let twice = INVOICE.repeat(2);
    assert_eq!(from_json(&to_json(&twice)), (twice, Vec::new()));
}

fn from_raw(lines: &[u8]) -> (bool, String, Vec<&'static str>) {
    let options = edifact_runtime::WriteOptions::new().directories(tests::guide_directories());
    let (mut out, mut found) = (Vec::new(), Vec::new());
    let is_sound = json::read_messages(lines, &mut out, &options, |it| found.push(it)).unwrap();
    found.retain(|finding| finding.is_error());
    (is_sound, String::from_utf8(out).unwrap(), tests::rules(&found))
}

fn to_raw(input: &str) -> Vec<u8> {
    let mut lines = Vec::new();
    json::write_raw(Reader::with_options(input.as_bytes(), &with_guide()), &mut lines, drop)
        .unwrap();
    lines
}

#[test]
fn raw_lines_go_back() {
    let (invoice, message) = (INVOICE.replace('\n', ""), "UNH+1+X:1:1:ZZ'COM+1:TE*2:FX'UNT+3+1'");
    let fourth = |content: &str| format!("UNB+UNOC:4+A+B+20260102:0304+R'{content}UNZ+1+R'");
    for input in [
        invoice.repeat(2),
        "UNH+1+X:1:1:ZZ'BGM+1,5'UNT+3+1'".to_owned(),
        invoice.clone() + "UNH+1+X:1:1:ZZ'AAA:1+A?'B'UNT+3+1'",
        fourth(&format!("UNG+++++G'{message}UNE+1+G'")),
        fourth("UNO+P+1:A+13:62+3'a'bUNP+3+P'"),
        fourth("UNO+P+1:A+13:62+3:2'USH+1+S'USA+1'a'bUST+S+3'UNP+3+P'"),
        "UNB+UNOC:3+A+B+260102:0304+R'UNH+1+X:1:1:ZZ'UNO+P+1:A+13:62+3:14'a'bUNP+3+P'UNT+4+1'UNZ+1+R'".to_owned(),
        "UIB+UNOC:4+D1'UIH+PAORES:96:1+M1'ORG+A'UIT+M1+3'UIZ+D1+1'".to_owned(),
    ] {
        assert_eq!(from_raw(&to_raw(&input)), (true, input, vec![]));
    }
    assert_eq!(from_raw(&to_raw(&invoice.replace("UNT+22", "UNT+9"))).1, invoice);
    for end in ["UNT", "UNZ"] {
        let (is_sound, _, rules) = from_raw(&to_raw(&invoice[..invoice.find(end).unwrap()]));
        assert!(!is_sound && rules.contains(&"missing-segment"), "{rules:?}");
    }
}
