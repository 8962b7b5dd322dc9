//! The bytes that a writer sends.

use edifact_runtime::{
    Error, Header, ReadOptions, Reader, SegmentBuf, ServiceCharacters, WriteOptions, Writer,
};
use tests::guide::{Ftx, Moa};
use tests::{findings, refusal, rules, segments};

fn header(identifier: &str, version: u8) -> Header {
    Header::new("A", "B", "R").syntax(identifier, version).prepared("20260102", "0304")
}

fn unh() -> SegmentBuf {
    SegmentBuf::new("UNH").element("").composite(["TEST", "1", "1", "ZZ"])
}

fn text(value: &str) -> SegmentBuf {
    SegmentBuf::new("FTX").element(value)
}

fn write(header: &Header, options: &WriteOptions, body: &[SegmentBuf]) -> Result<Vec<u8>, Error> {
    let mut writer = Writer::with_options(Vec::new(), header, options)?;
    body.iter().try_for_each(|segment| writer.write_segment(segment))?;
    writer.finish()
}

fn contains(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}

#[test]
fn each_repertoire_has_its_bytes() {
    let rows: [(&str, &str, &[u8]); 16] = [
        ("UNOA", "A*+", b"A?*?+"),
        ("UNOB", "a", b"a"),
        ("UNOC", "ü", b"\xFC"),
        ("UNOD", "Ł", b"\xA3"),
        ("UNOE", "Ж", b"\xB6"),
        ("UNOF", "Ω", b"\xD9"),
        ("UNOG", "Ħ", b"\xA1"),
        ("UNOH", "ĸ", b"\xA2"),
        ("UNOI", "ا", b"\xC7"),
        ("UNOJ", "א", b"\xE0"),
        ("UNOK", "ğ", b"\xF0"),
        ("UNOL", "€", b"\xA4"),
        ("UNOQ", "€", b"\xA4"),
        ("UNOW", "€", b"\xE2\x82\xAC"),
        ("UNOY", "€", b"\xE2\x82\xAC"),
        // In JIS X 0208, the second byte of this one is an apostrophe.
        ("UNOX", "ぇ", b"\x1B$B$'\x1B(B"),
    ];
    for (identifier, value, bytes) in rows {
        let output =
            write(&header(identifier, 4), &WriteOptions::new(), &[unh(), text(value)]).unwrap();
        assert!(
            contains(&output, &[b"FTX+", bytes, b"'UNT"].concat()),
            "{identifier}: {}",
            output.escape_ascii()
        );
        assert_eq!(segments(&output)[2], text(value).to_string(), "{identifier}");
    }
}

#[test]
fn a_character_outside_the_repertoire_is_refused() {
    for (identifier, value) in
        [("UNOA", "a"), ("UNOB", "ü"), ("UNOC", "€"), ("UNOC", "A\nB"), ("UNOW", "\0")]
    {
        let outcome = write(&header(identifier, 4), &WriteOptions::new(), &[unh(), text(value)]);
        assert_eq!(refusal(outcome), ["invalid-character"], "{identifier} {value:?}");
    }
    assert_eq!(
        refusal(write(&header("UNOZ", 4), &WriteOptions::new(), &[])),
        ["unsupported-syntax"]
    );
}

#[test]
fn a_una_is_written_where_it_is_needed_or_asked_for() {
    let own = |characters| WriteOptions::new().service_characters(characters);
    let rows = [
        (3, WriteOptions::new(), "UNB+UNOC:3+"),
        (3, WriteOptions::new().una(true), "UNA:+.? 'UNB+"),
        (4, WriteOptions::new().una(true).lines(true), "UNA:+.?*'\nUNB+"),
        (4, own(">|,!^~".parse().unwrap()), "UNA>|,!^~UNB|UNOC>4|"),
        (2, own(ServiceCharacters::INFORMATION_SEPARATORS), "UNB\x1dUNOC\x1f2\x1d"),
    ];
    for (version, options, start) in rows {
        let output = write(&header("UNOC", version), &options, &[unh(), text("A")]).unwrap();
        assert!(output.starts_with(start.as_bytes()), "{}", output.escape_ascii());
    }
}

#[test]
fn values_follow_the_version_and_are_suppressed() {
    let comma = WriteOptions::new().service_characters(":+,? '".parse().unwrap());
    let rows = [
        (3, WriteOptions::new(), ".5", "0.5"),
        (3, WriteOptions::new(), "1.5E3", "1500"),
        (4, WriteOptions::new(), "1.5E3", "1.5E3"),
        (4, WriteOptions::new(), "007.50", "7.50"),
        (3, comma, "-1.5", "-1,5"),
    ];
    for (version, options, given, sent) in rows {
        let mut writer =
            Writer::with_options(Vec::new(), &header("UNOC", version), &options).unwrap();
        writer.write_segment(&unh()).unwrap();
        writer
            .write(&Moa::new(tests::guide::Amount::new(
                "86",
                given.parse::<edifact_runtime::Number>().unwrap(),
            )))
            .unwrap();
        writer.write(&Ftx::new("AAI").with_free_text("padded  ")).unwrap();
        let output = writer.finish().unwrap();
        assert!(
            contains(&output, format!("MOA+86:{sent}'FTX+AAI+++padded'").as_bytes()),
            "{}",
            output.escape_ascii()
        );
    }
}

#[test]
fn a_refused_message_leaves_nothing() {
    let mut writer = Writer::new(Vec::new(), &header("UNOA", 3)).unwrap();
    writer.write_segment(&unh()).unwrap();
    writer.write_segment(&text("FINE")).unwrap();
    assert_eq!(refusal(writer.write_segment(&text("lower"))), ["invalid-character"]);
    writer.write_segment(&unh()).unwrap();
    writer.write_segment(&text("NEXT")).unwrap();
    assert_eq!(
        writer.finish().unwrap(),
        b"UNB+UNOA:3+A+B+260102:0304+R'UNH+1+TEST:1:1:ZZ'FTX+NEXT'UNT+3+1'UNZ+1+R'"
    );
}

#[test]
fn groups_are_counted_and_closed() {
    let ung = SegmentBuf::new("UNG");
    let output = write(
        &header("UNOC", 4),
        &WriteOptions::new(),
        &[ung.clone(), unh(), text("A"), unh(), text("B"), ung, unh(), text("C")],
    )
    .unwrap();
    let envelope: String = segments(&output)
        .into_iter()
        .filter(|segment| matches!(&segment[..3], "UNG" | "UNE" | "UNZ"))
        .collect();
    assert_eq!(envelope, "UNG+++++1'UNE+2+1'UNG+++++2'UNE+1+2'UNZ+2+R'");
}

#[test]
fn an_object_passes_as_raw_octets() {
    let octets = b"'+?\xFF\r\nUNP+1'";
    let uno = SegmentBuf::new("UNO")
        .element("P1")
        .composite(["1", "A"])
        .composite(["1", "1"])
        .element(octets.len().to_string());
    let mut writer = Writer::new(Vec::new(), &header("UNOC", 4)).unwrap();
    writer.write_segment(&uno).unwrap();
    writer.write_object(&octets[..]).unwrap();
    let output = writer.finish().unwrap();
    assert!(
        output.ends_with(&[&octets[..], b"UNP+12+P1'UNZ+1+R'"].concat()),
        "{}",
        output.escape_ascii()
    );

    let (mut reader, mut object) = (Reader::new(&output[..]), Vec::new());
    while reader.next_segment().unwrap().unwrap().tag() != "UNO" {}
    reader.read_object(&mut object).unwrap();
    assert_eq!((&object[..], reader.next_segment().unwrap().unwrap().tag()), (&octets[..], "UNP"));
}

#[test]
fn an_interactive_interchange_gets_its_trailers() {
    let uib = SegmentBuf::new("UIB").composite(["UNOC", "4"]).element("D1");
    let mut writer = Writer::with_segment(Vec::new(), &uib, &WriteOptions::new()).unwrap();
    writer
        .write_segment(&SegmentBuf::new("UIH").composite(["TEST", "1", "1"]).element("M1"))
        .unwrap();
    writer.write_segment(&text("A")).unwrap();
    let output = writer.finish().unwrap();
    assert_eq!(output, b"UIB+UNOC:4+D1'UIH+TEST:1:1+M1'FTX+A'UIT+M1+3'UIZ+D1+1'");
    assert!(rules(&findings(output, &ReadOptions::new())).is_empty());
}

#[test]
fn no_segment_is_written_where_a_reader_would_take_it_for_octets() {
    // The UNO's S022, and then `#` for an object of two octets or else a segment's tag.
    let rows: [(&str, &str, &[&str]); 7] = [
        ("2", "#", &[]),
        ("2:1", "FTX #", &[]),
        ("2", "# UST", &["unexpected-segment"]),
        ("0", "", &[]),
        ("2", "# FTX", &["unexpected-segment"]),
        ("2", "FTX #", &["count-mismatch", "unexpected-segment"]),
        ("2:1", "#", &["count-mismatch"]),
    ];
    for (status, parts, expected) in rows {
        let uno = SegmentBuf::new("UNO").element("P1").composite(["1", "A"]).composite(["1", "1"]);
        let mut writer = Writer::new(Vec::new(), &header("UNOC", 4)).unwrap();
        writer.write_segment(&uno.composite(status.split(':'))).unwrap();
        let outcome = parts.split_whitespace().try_for_each(|part| match part {
            "#" => writer.write_object(&b"AB"[..]),
            tag => writer.write_segment(&SegmentBuf::new(tag).element("1")),
        });
        let finished = writer.finish();
        assert_eq!(finished.is_ok(), expected.is_empty(), "{parts}");
        match outcome.and(finished) {
            Ok(output) if expected.is_empty() => {
                assert_eq!(findings(output, &ReadOptions::new()), [], "{parts}");
            }
            outcome => assert_eq!(refusal(outcome), expected, "{parts}"),
        }
    }
}
