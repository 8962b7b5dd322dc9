//! A schema accepts what is written, and rejects what would be refused for its shape.

use edifact_runtime::{Reader, WriteOptions, json};

use super::{BODY, JSON, directories, from_json, interchange, message, options, sale_map};
use crate::schema::validator;

#[test]
fn the_schema_of_a_map() {
    let accepts = validator(&json::map_schema(&sale_map()));
    assert!(accepts(JSON));
    for (old, new) in [
        (r#""number":"IN-1","#, ""),
        (r#""number":"IN-1""#, r#""number":"""#),
        (r#""number":"IN-1""#, r#""number":true"#),
        (r#""number":"IN-1""#, r#""number":["IN-1"]"#),
        (r#""gtin":"542","#, ""),
        (r#""unit""#, r#""units""#),
        (r#""quantity":"3""#, r#""quantity":"three""#),
        ("2026-03-08", "08.03.2026"),
        (r#"["R","G"]"#, r#""R""#),
        (r#"["R","G"]"#, r#"["R",null]"#),
        (r#"{"id":"401","names":["The Yard","Gate 2"],"vat":"BE01"}"#, r#""401""#),
    ] {
        let changed = JSON.replace(old, new);
        assert!(!accepts(&changed) && from_json(&sale_map(), 1, &changed).is_err(), "{new}");
    }
}

#[test]
fn the_schema_of_a_message() {
    let accepts = validator(&json::message_schema(&[directories().spec("INVOIC", "1:2").unwrap()]));
    let to_json = |input: &str| {
        let mut line = Vec::new();
        json::write_messages(Reader::with_options(input.as_bytes(), &options()), &mut line, drop)
            .unwrap();
        String::from_utf8(line).unwrap()
    };
    let line = to_json(&interchange(&message(2, BODY)));
    let surplus = to_json(&message(2, &BODY.replace("TAX+7", "ZZZ+A:B'TAX+7++MORE")));
    assert!(
        accepts(&line)
            && accepts(&surplus)
            && surplus.contains("_extra")
            && surplus.contains("unplaced")
    );
    for (old, new) in [
        (r#""kind":"380""#, r#""kinds":"380""#),
        (r#""kind":"380""#, r#""kind":["380"]"#),
        (r#""kind":"380","#, ""),
        (r#"["The Yard","Gate 2"]"#, r#""The Yard""#),
        (r#"["The Yard","Gate 2"]"#, r#"["A","B","C"]"#),
        (r#""uns":{"section_identification":"S"},"#, ""),
        (r#"{"unb""#, r#"{"reopens":"unh","unb""#),
    ] {
        let (changed, options) =
            (line.replace(old, new), WriteOptions::new().directories(directories()));
        let is_written =
            json::read_messages(changed.as_bytes(), std::io::sink(), &options, drop).unwrap();
        assert!(!accepts(&changed) && !is_written, "{old}");
    }
}
