//! What `fmt` fixes and leaves, and the habits that some partners demand of a writer.

use edifact_runtime::{Header, ReadOptions, Reader, Rewriter, SegmentBuf, WriteOptions, Writer};
use tests::{findings, rules, segments};

const START: &str = "UNB+UNOC:3+A+B+260102:0304+R7'UNH+1+T:1:1:ZZ'";

/// What follows the headers, and the findings.
fn rewritten(rewriter: Rewriter, rest: &str) -> (String, Vec<String>) {
    let (input, mut out, mut found) = (format!("{START}{rest}"), Vec::new(), Vec::new());
    let report =
        |it: edifact_runtime::Finding| found.push(format!("{} {}", it.severity(), it.rule()));
    rewriter.compact(true).rewrite(Reader::new(input.as_bytes()), &mut out, report).unwrap();
    (String::from_utf8(out).unwrap().replace(START, ""), found)
}

#[test]
fn only_what_is_wrong_is_fixed() {
    let (padded, added) = ("warning unsuppressed", "warning unterminated-segment");
    let rows: &[(&str, &str, &[&str])] = &[
        ("BGM'UNT+000003+1'UNZ+1+R7'", "BGM'UNT+000003+1'UNZ+1+R7'", &[padded]),
        ("BGM'UNT+000009+1'UNZ+1+R7'", "BGM'UNT+000003+1'UNZ+1+R7'", &[]),
        ("BGM'UNT+X'UNZ+2+R8'", "BGM'UNT+3+1'UNZ+1+R7'", &[]),
        ("BGM'UNT+3+1'UNZ+1+R7\n", "BGM'UNT+3+1'UNZ+1+R7'", &[added]),
        ("BGM'UNT+3+1'UNZ+2+R7", "BGM'UNT+3+1'UNZ+1+R7'", &[added]),
        ("BGM'UNT+3+1'UNZ+1+R", "BGM'UNT+3+1'UNZ+1+R", &["error unterminated-segment"]),
        ("BGM'UNT+3+1", "BGM'UNT+3+1", &["error unterminated-segment"]),
    ];
    for (rest, expected, expected_findings) in rows {
        let (out, found) = rewritten(Rewriter::new().fix_counts(true), rest);
        assert_eq!(out, *expected);
        assert_eq!(found, *expected_findings, "{rest}");
    }
}

#[test]
fn counts_are_padded_and_commas_released_on_request() {
    let expected = "FTX+A?,B+1,5'UNT+000003+1'UNZ+000001+R7'";
    let rewriter = Rewriter::new().pad_counts(6).release_commas(true);
    assert_eq!(rewritten(rewriter, "FTX+A,B+1,5'UNT+3+1'UNZ+1+R7'").0, expected);

    let options = WriteOptions::new().pad_counts(6).release_commas(true);
    let header = Header::new("A", "B", "R7").prepared("20260102", "0304");
    let mut writer = Writer::with_options(Vec::new(), &header, &options).unwrap();
    let unh = SegmentBuf::new("UNH").element("").composite(["T", "1", "1", "ZZ"]);
    for segment in [unh, SegmentBuf::new("FTX").element("A,B").element("1,5")] {
        writer.write_segment(&segment).unwrap();
    }
    assert_eq!(String::from_utf8(writer.finish().unwrap()).unwrap(), format!("{START}{expected}"));
}

#[test]
fn a_short_una_is_one_fault() {
    let plain = format!("{START}BGM'UNT+3+1'UNZ+1+R7'");
    for advice in ["UNA:+.?'\r\n", "UNA:+.?'\n", "UNA:+.? \n", "UNA:+.'\r\n", "UNA:+.?'"] {
        for body in [plain.clone(), plain.replace('\'', "'\r\n")] {
            let input = format!("{advice}{body}");
            assert_eq!(rules(&findings(&input, &ReadOptions::new())), ["invalid-una"], "{input}");
            assert_eq!(segments(input.as_bytes()).concat(), plain);
        }
    }
    let own =
        format!("UNA|^.?~\n{}", plain.replace(':', "|").replace('+', "^").replace('\'', "~\n"));
    assert_eq!(segments(own.as_bytes()).concat(), plain);
    let lines = format!("UNA:+.? \n{}", plain.replace('\'', "\n"));
    assert_eq!(findings(lines, &ReadOptions::new()), []);
}

#[test]
fn text_behind_a_lone_una_is_reported() {
    let found = findings("UNA:+.? 'BGM+1'", &ReadOptions::new());
    assert_eq!(rules(&found), ["missing-segment", "stray-data"]);
}
