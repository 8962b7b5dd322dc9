//! Map files, and their JSON in both directions.

use edifact_runtime::Finding;
use edifact_runtime::map::Map;
use tests::rules;

use super::{BODY, JSON, from_json, interchange, message, options, sale_map, to_json};

fn map(lines: &str) -> Map {
    let sets = "SET BGM/1001 = 380\nSET DTM/2005 = 137\nSET UNS/0081 = S";
    Map::parse("test.map", format!("MESSAGE INVOIC\n{lines}\n{sets}")).unwrap()
}

#[test]
fn a_map_reads_and_writes_either_release() {
    for release in [1, 2] {
        let input = interchange(&message(release, BODY));
        assert_eq!(to_json(&sale_map(), &input, &options()), (JSON.to_owned(), vec![]));
        assert_eq!(from_json(&sale_map(), release, JSON), Ok(input));
    }
}

#[test]
fn what_is_written_reads_back() {
    for (lines, json, segments) in [
        // Fields that share a segment are merged, whatever their order.
        (
            "unit LIN/QTY/6411\ncount LIN/QTY[47]/6060",
            r#"{"unit":"PCE","count":"2"}"#,
            "LIN'QTY+47:2:PCE'",
        ),
        (
            "a NAD[BY]/3039\nb NAD[SU]/3039\nSET NAD/C082/3055 = 9",
            r#"{"a":"1","b":"2"}"#,
            "NAD+BY+1:9'NAD+SU+2:9'",
        ),
        // A fixed value opens no composite that would be incomplete.
        ("a NAD[BY]/3036\nSET NAD/C082/3055 = 9", r#"{"a":"A+B"}"#, "NAD+BY++A?+B'UNS"),
        ("kind BGM/1001", r#"{"kind":"381"}"#, "BGM+381'"),
        ("texts each FTX[AAI]/4440", r#"{"texts":["a","b","c"]}"#, "FTX+AAI+a:b'FTX+AAI+c'"),
        ("text FTX[AAI]/4440 join \"\\n\"", r#"{"text":"a b\u000ac"}"#, "FTX+AAI+a b:c'"),
        (
            "text FTX[AAI]/4440 join \"\"",
            r#"{"text":"eleven char more"}"#,
            "FTX+AAI+eleven char: more'",
        ),
        (
            "to CUX/C504[3]/6345\nfrom CUX/C504[2]/6345",
            r#"{"to":"USD","from":"EUR"}"#,
            "CUX+3:USD+2:EUR'",
        ),
        (
            "all each NAD\n role 3035\n id 3039\nbuyer NAD[BY]/3039",
            r#"{"all":[{"role":"BY","id":"1"}],"buyer":"1"}"#,
            "'NAD+BY+1'UNS",
        ),
        (
            "lines each LIN\n at 1082\n of /BGM/1004",
            r#"{"lines":[{"at":"1","of":"N"},{"at":"2","of":"N"}]}"#,
            "BGM+380+N'",
        ),
        ("id UNH/0062", r#"{"id":"M7"}"#, "UNH+M7+"),
        ("at DTM[137]", r#"{"at":"2026-03-08T14:30:00+01:00"}"#, "DTM+137:202603081430?+01:303'"),
        (
            "at DTM[137]\nSET DTM/2379 = 205",
            r#"{"at":"2026-03-08T14:30:00+01:00"}"#,
            ":202603081430?+0100:205'",
        ),
    ] {
        let written = from_json(&map(lines), 2, json)
            .unwrap_or_else(|findings| panic!("{lines}: {findings:?}"));
        assert!(written.contains(segments), "{written}");
        assert_eq!(to_json(&map(lines), &written, &options()), (json.to_owned(), vec![]));
    }
}

#[test]
fn what_cannot_be_written_is_refused_at_its_json_path() {
    for (old, new, rule, path) in [
        (r#""gtin":"542","#, "", "missing-value", "$.lines[1].gtin"),
        (r#""quantity":"3""#, r#""quantity":"1,000""#, "invalid-number", "$.lines[1].quantity"),
        (r#""unit":"KGM""#, r#""unit":"KILO""#, "too-long", "$.lines[0].unit"),
        (r#""unit""#, r#""units""#, "invalid-value", "$.lines[0].units"),
        ("2026-03-08", "08.03.2026", "invalid-date", "$.issued"),
        (r#"["R","G"]"#, r#""R""#, "invalid-value", "$.lines[0].colours"),
        (r#"["R","G"]"#, r#"["R",""]"#, "invalid-value", "$.lines[0].colours[1]"),
        ("of today", "of today or tomorrow at noon or after", "too-many-segments", "$.note"),
        (r#""terms""#, r#""place""#, "invalid-path", "$.place"),
    ] {
        let findings =
            from_json(&sale_map(), 1, format!("\n{}", JSON.replace(old, new))).unwrap_err();
        let found: Vec<_> =
            findings.iter().map(|it| (it.rule().name(), it.path().unwrap(), it.line())).collect();
        assert_eq!(found, [(rule, path, 2)]);
    }
    let differing = r#"{"lines":[{"of":"A"},{"of":"B"}]}"#;
    let findings = from_json(&map("lines each LIN\n of /BGM/1004"), 1, differing).unwrap_err();
    assert_eq!(rules(&findings), ["several-values"]);
}

#[test]
fn what_is_mandatory_and_has_no_source_is_named() {
    let map = Map::parse("test.map", "MESSAGE INVOIC\nnumber BGM/1004\nissued DTM[137]").unwrap();
    let findings = from_json(&map, 1, r#"{"number":"1","issued":"2026-03-08"}"#).unwrap_err();
    assert_eq!(rules(&findings), ["missing-element", "missing-segment"]);
    assert!(findings[0].message().ends_with("no SET, goes to BGM/1001"), "{}", findings[0]);
    assert!(findings[1].message().ends_with("no SET, goes to UNS"), "{}", findings[1]);
}

#[test]
fn a_message_that_does_not_fit_is_left_out_with_a_finding() {
    let (sound, other) = (message(1, BODY), "UNH+1+ORDERS:1:1:ZZ'BGM+220'UNT+3+1'");
    let lacking = message(2, &BODY.replace("LIN++542", "LIN+2"));
    let input = [&*lacking, other, &sound].map(interchange).concat();
    let (lines, findings) = to_json(&sale_map(), &input, &options());
    assert_eq!(lines, JSON);
    assert_eq!(rules(&findings), ["missing-value", "unexpected-message", "no-directory"]);
    assert_eq!(
        findings[0].message(),
        "`gtin` is required, but the LIN before this has nothing at `7140`"
    );
}

#[test]
fn json_is_read_as_people_save_it() {
    let pretty = format!("{:#}", serde_json::from_str::<serde_json::Value>(JSON).unwrap());
    let expected = from_json(&sale_map(), 1, format!("{JSON}\n{JSON}\n"));
    let utf_16 = |text: String| {
        format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let unquoted = JSON
        .replace(r#""-7.50""#, "-7.50")
        .replace(r#""1.20""#, "120e-2")
        .replace(r#""3""#, "0.3E1");
    for json in [
        format!("[{JSON},{JSON}]").into_bytes(),
        format!("\u{FEFF}[\r\n{pretty},\r\n{pretty}\r\n]\r\n").into_bytes(),
        format!("{pretty}{pretty}").into_bytes(),
        utf_16(format!("{JSON}\r\n{JSON}")),
        format!("{unquoted} {}", JSON.replace(r#""terms""#, r#""place":null,"terms""#))
            .into_bytes(),
    ] {
        assert_eq!(from_json(&sale_map(), 1, json), expected);
    }
    let long = JSON.replace(r#""-7.50""#, "1234567890123456.70");
    assert!(from_json(&sale_map(), 1, long).unwrap().contains("MOA+86:1234567890123456.70'"));
    for (json, line, cause) in [
        (format!("[{JSON}").into_bytes(), 1, "the array is not closed"),
        (format!("[{JSON}\n{JSON}]").into_bytes(), 2, "expected `,` or `]`"),
        (b"{\n\"number\":\n\"\xE9\"}".to_vec(), 3, "not in UTF-8"),
        (b"{\n\"number\":01}".to_vec(), 2, "invalid number"),
    ] {
        let findings = from_json(&sale_map(), 1, json).unwrap_err();
        assert_eq!(findings.iter().map(Finding::line).collect::<Vec<_>>(), [line]);
        assert!(findings[0].message().contains(cause), "{}", findings[0]);
    }
}

#[test]
fn a_map_is_read_as_people_save_it() {
    let (text, input) = (include_str!("../../../edi/sale.map"), message(1, BODY));
    let utf_16 = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    for saved in [
        format!("\u{FEFF}# Ours\r\nVERSION 1\r\n{}", text.replace('\n', "  # why\r\n\r\n"))
            .into_bytes(),
        text.replace("\n  ", "\n\t").into_bytes(),
        text.replace("  ", "\u{A0} ").into_bytes(),
        utf_16,
    ] {
        assert_eq!(to_json(&Map::parse("sale.map", saved).unwrap(), &input, &options()).0, JSON);
    }
}

#[test]
fn a_fault_in_a_map_has_its_place() {
    for (lines, expected) in [
        ("a BGM/1004 Q", "2:12: found `Q`, expected R, first"),
        ("a bgm/1004", "2:3: found `bgm/1004`, expected a path"),
        ("a", "2:2: found the end of the line, expected a path"),
        ("a BGM/1004\na BGM/1001", "3:1: the name `a` is used twice"),
        ("a LIN\n    b 7140\n  c 1082", "4:3: this line is not indented like any above it"),
        ("a each LIN/7140 first", "2:1: a field takes only one of"),
        ("a MOA/5004 number join \";\"", "2:1: only text can be joined"),
        ("SET BGM/1001", "expected a line like `SET BGM/1001 = 380`"),
        ("VERSION 2\nnew words", "2:9: this program reads maps of version 1"),
        ("", "a map needs a field"),
    ] {
        let error =
            Map::parse("test.map", format!("MESSAGE INVOIC\n{lines}")).unwrap_err().to_string();
        assert!(error.starts_with("test.map") && error.contains(expected), "{error}");
    }
}
