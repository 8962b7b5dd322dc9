//! The UNA, the UNB and the UNG around mapped messages, and their references.

use std::path::Path;

use edifact_runtime::json::MapWriter;
use edifact_runtime::map::Map;
use edifact_runtime::{Counter, Edifact, Header, Profile, WriteOptions, Writer};
use tests::{refusal, rules};

use super::{directories, header, written};

const HEAD: &str = "MESSAGE INVOIC\nSET BGM/1001 = 380\nSET DTM/2005 = 137\nSET UNS/0081 = S";

fn map(lines: &str) -> Map {
    Map::parse("test.map", format!("{HEAD}\n{lines}")).unwrap()
}

fn options() -> WriteOptions {
    WriteOptions::new().directories(directories()).as_release("1:2")
}

fn to_nobody() -> Header {
    Header::new("ME", "", "R9").prepared("20260309", "0800")
}

/// All but the messages, of which only the UNT is left.
fn envelope(text: &str) -> String {
    let is_kept =
        |it: &&str| it.starts_with("UN") && !it.starts_with("UNH") && !it.starts_with("UNS");
    text.split_inclusive('\'').filter(is_kept).collect::<String>().replace("+260309:0800", "")
}

#[test]
fn messages_that_differ_in_what_they_send_go_into_different_envelopes() {
    for (lines, json, expected) in [
        (
            "to /UNB/0010 send\nSET UNB/0035 = 1",
            r#"{"to":"X"}{"to":"X"}{"to":"Y"}"#,
            "UNB+UNOC:3+ME+X+R9++++++1'UNT+5+1'UNT+5+2'UNZ+2+R9'UNB+UNOC:3+ME+Y+R10++++++1'UNT+5+1'UNZ+1+R10'",
        ),
        (
            "SET UNB/0010 = X\nto /UNG/0044 send",
            r#"{"to":"A"}{"to":"A"}{}"#,
            "UNB+UNOC:3+ME+X+R9'UNG+INVOIC+ME+A+1+ZZ+1:2'UNT+5+1'UNT+5+2'UNE+2+1'UNG+INVOIC+ME+X+2+ZZ+1:2'UNT+5+1'UNE+1+2'UNZ+2+R9'",
        ),
    ] {
        let (text, findings) = written(&map(lines), &to_nobody(), &options(), json);
        assert_eq!((&*envelope(&text), findings), (expected, vec![]));
    }
}

#[test]
fn the_writers_own_value_wins_with_a_warning_that_shows_no_password() {
    let lines = "to /UNB/0010 send\nword /UNB/0022 send\nfrom /UNB/0004";
    let json = r#"{"to":"X","word":"THEIRS","from":"Y"}"#;
    let (text, findings) = written(&map(lines), &header().password("OURS"), &options(), json);
    assert!(text.starts_with("UNB+UNOC:3+ME+YOU+260309:0800+R1+OURS'"), "{text}");
    assert_eq!(rules(&findings), ["header-mismatch"; 2]);
    let shown = format!("{findings:?}");
    assert!(shown.contains("X") && !shown.contains("OURS") && !shown.contains("THEIRS"), "{shown}");
    for lines in [
        "r /UNB/0020 send",
        "d /UNG/S004 send",
        "n BGM/1004 send",
        "n BGM/1004\nSET UNB/0001 = UNOA",
    ] {
        assert_eq!(rules(&written(&map(lines), &header(), &options(), "{}").1), ["invalid-path"]);
    }
}

#[test]
fn a_header_has_the_other_elements_of_the_unb() {
    let header = header().routing("A", "B").password("P").application("INVOIC");
    let header = header.request_acknowledgement(true).agreement("EANCOM").test(true);
    let expected = "UNB+UNOC:3+ME::A+YOU::B+260309:0800+R1+P+INVOIC++1+EANCOM+1'";
    assert_eq!(edifact_runtime::to_string(&header).unwrap(), expected);
}

#[test]
fn a_profile_gets_the_una_and_the_decimal_mark_that_it_demands() {
    for (lines, una, amount) in [
        ("UNA R", "UNA:+.? 'UNB", "1.5"),
        ("UNA R if UNB/0001 = UNOA", "UNB", "1.5"),
        ("NUMBERS comma", "UNA:+,? 'UNB", "1,5"),
        ("FOR UNB/0010 = YOU\nUNA A", "UNA:+.? 'UNB", "1.5"),
        ("FOR UNH/0065 = INVOIC\nNUMBERS comma", "UNA:+,? 'UNB", "1,5"),
        ("FOR UNH/0065 = ORDERS\nNUMBERS comma", "UNB", "1.5"),
    ] {
        let profile =
            edifact_dirs::Profile::parse("p.profile", format!("PROFILE p\n{lines}")).unwrap();
        let (map, options) =
            (map("q LIN/QTY[1]/6060\nv MOA[1]/5004"), options().profile(Profile::from(profile)));
        let (text, findings) = written(&map, &header(), &options, r#"{"q":1.5,"v":1.5}"#);
        let numbers = format!("QTY+1:{amount}'UNS+S'MOA+1:{amount}'");
        assert!(
            text.starts_with(una) && text.contains(&numbers) && findings.is_empty(),
            "{lines}: {text} {findings:?}"
        );
    }
}

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = "edi/sale-2.txt")]
#[edifact(
    set = "BGM/1001 = 380",
    set = "DTM/2005 = 137",
    set = "UNS/0081 = S",
    set = "UNB/0026 = INVOIC"
)]
struct Addressed {
    #[edifact(path = "/UNB/0010", send)]
    to: String,
    #[edifact(path = "BGM/1004")]
    number: String,
}

#[derive(Edifact, Debug, PartialEq)]
#[edifact(message = "INVOIC", directory = "edi/sale-2.txt")]
struct Parallel {
    #[edifact(path = "LIN/1082")]
    positions: Vec<u32>,
    #[edifact(path = "LIN/QTY[47]/6060")]
    quantities: Vec<u32>,
}

#[test]
fn a_struct_does_the_same_and_a_refused_message_leaves_no_empty_interchange() {
    let mut writer = Writer::deferred(Vec::new(), &to_nobody(), &WriteOptions::new()).unwrap();
    for (to, number) in [("W", "Ł"), ("X", "1"), ("Y", "Ł"), ("Z", "2"), ("W", "Ł")] {
        let outcome = writer.write_message(&Addressed { to: to.into(), number: number.into() });
        assert_eq!(outcome.is_ok(), number != "Ł");
    }
    assert_eq!(
        envelope(str::from_utf8(&writer.finish().unwrap()).unwrap()),
        "UNB+UNOC:3+ME+X+R9++INVOIC'UNT+5+1'UNZ+1+R9'UNB+UNOC:3+ME+Z+R10++INVOIC'UNT+5+1'UNZ+1+R10'"
    );
    let read: Parallel = edifact_runtime::from_str(&super::message(
        2,
        "BGM+380'DTM+137'LIN+1'LIN+2'QTY+47:5'UNS+S'",
    ))
    .unwrap();
    assert_eq!(read, Parallel { positions: vec![1, 2], quantities: vec![5] });
    assert_eq!(refusal(edifact_runtime::to_string(&read)), ["ambiguous-place"]);
}

/// The references of the interchanges that a run gives out.
fn counted(file: &Path, json: &str) -> Vec<String> {
    let (mut out, map) = (Vec::new(), map("to /UNB/0010 send R"));
    let writer = MapWriter::new(&mut out, &map, &to_nobody(), &options()).unwrap();
    let mut writer = writer.counter(Counter::open(file).unwrap());
    writer.write(json.as_bytes(), drop).unwrap();
    writer.finish().unwrap();
    let segments = tests::segments(&out);
    segments.iter().filter_map(|it| Some(it.strip_prefix("UNZ+1+")?.replace('\'', ""))).collect()
}

#[test]
fn a_counter_goes_on_from_its_file_but_not_for_a_run_that_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("count");
    assert!(Counter::open(&file).unwrap_err().to_string().contains("does not exist"));
    for (last, expected) in [
        (&b"41\n"[..], ["42", "43"]),
        (b"98", ["99", "100"]),
        (b"\xEF\xBB\xBFINV0099\r\n", ["INV0100", "INV0101"]),
        (b"\xFF\xFE7\0\r\0\n\0", ["8", "9"]),
    ] {
        std::fs::write(&file, last).unwrap();
        assert!(counted(&file, r#"{"to":"X"}{"to":"Y"}{}"#).is_empty());
        assert_eq!(std::fs::read(&file).unwrap(), last);
        assert_eq!(counted(&file, r#"{"to":"X"}{"to":"Y"}"#), expected);
        assert_eq!(std::fs::read_to_string(&file).unwrap(), format!("{}\n", expected[1]));
    }
    for faulty in ["", "none", "1\n2"] {
        std::fs::write(&file, faulty).unwrap();
        assert!(Counter::open(&file).unwrap_err().to_string().contains("expected only the last"));
    }
}

#[test]
fn runs_at_once_never_share_a_reference() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "0").unwrap();
    let mut given: Vec<u32> = std::thread::scope(|scope| {
        let runs: Vec<_> =
            (0..12).map(|_| scope.spawn(|| counted(file.path(), r#"{"to":"X"}"#))).collect();
        runs.into_iter().flat_map(|run| run.join().unwrap()).map(|it| it.parse().unwrap()).collect()
    });
    given.sort_unstable();
    assert_eq!(given, (1..=12).collect::<Vec<_>>());
}
