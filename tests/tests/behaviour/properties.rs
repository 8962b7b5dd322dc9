//! Seeded properties of reading and writing.

use edifact_runtime::{Event, Header, Reader, SegmentBuf, WriteOptions, Writer};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select, subsequence};
use proptest::test_runner::RngSeed;
use tests::{INVOICE, invariants};

/// Pieces that mean something to a parser.
const PIECES: &[&[u8]] = &[
    b"'",
    b"+",
    b":",
    b"*",
    b"?",
    b"\n",
    b"\r\n",
    b" ",
    b"0",
    b",",
    b"\xC3\xBC",
    b"\xFC",
    b"\0",
    b"\x1B$B",
    b"\xEF\xBB\xBF",
    b"UNA:+,? '",
    b"UNB+UNOX:4+A+B+20260102:0304+R'",
    b"UNH+2+ORDERS:1:1:ZZ'",
    b"UNT+2+2'",
    b"UNG+++++1'",
    b"UNO+1+1:1+1+4'",
    b"UNP+4+1'",
    b"A TEXT THAT IS LONG ENOUGH TO REACH ACROSS ONE BLOCK OF THE SCANNER",
    b"D1(010, 020)",
    b"0030",
    b" M ",
    b" if ",
    b"[",
    b"\"",
    b"null",
];

/// `original` with a few pieces put in, and a few bytes taken out.
fn damaged(original: &[u8]) -> impl Strategy<Value = Vec<u8>> + use<> {
    let original = original.to_vec();
    vec((any::<Index>(), 0..4_usize, select(PIECES)), 0..5).prop_map(move |edits| {
        let mut bytes = original.clone();
        for (at, removed, piece) in edits {
            let at = at.index(bytes.len());
            bytes.splice(at..bytes.len().min(at + removed), piece.iter().copied());
        }
        bytes
    })
}

fn segment() -> impl Strategy<Value = SegmentBuf> {
    vec(vec(vec("([A-Z0-9 :+*?'|~^!>,.üÉ€]{0,12}[A-Z'?])?", 1..4), 1..3), 0..6).prop_map(
        |elements| {
            elements.iter().fold(SegmentBuf::new("ZZZ"), |segment, occurrences| {
                occurrences[1..].iter().fold(segment.composite(&occurrences[0]), SegmentBuf::repeat)
            })
        },
    )
}

fn options() -> impl Strategy<Value = WriteOptions> {
    let characters = subsequence(":+?*'|~^!>".chars().collect::<Vec<_>>(), 5).prop_shuffle();
    (characters, any::<bool>()).prop_map(|(c, has_lines)| {
        let advice = String::from_iter([c[0], c[1], '.', c[2], c[3], c[4]]);
        WriteOptions::new().service_characters(advice.parse().unwrap()).lines(has_lines)
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(9735), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn what_is_written_is_read(body in vec(segment(), 1..5), options in options(), identifier in select(&["UNOW", "UNOQ", "UNOX"][..])) {
        let mut writer = Writer::with_options(Vec::new(), &Header::new("A", "B", "R").syntax(identifier, 4), &options)?;
        writer.write_segment(&SegmentBuf::new("UNH").element("1").composite(["TEST", "1", "1", "ZZ"]))?;
        body.iter().try_for_each(|segment| writer.write_segment(segment))?;
        let output = writer.finish()?;
        let (mut reader, mut read) = (Reader::new(&output[..]), Vec::new());
        while let Some(event) = reader.next_event()? {
            match event {
                Event::Segment(segment, _) => read.push(SegmentBuf::from(segment)),
                other => prop_assert!(false, "{other:?}"),
            }
        }
        prop_assert_eq!(&read[2..read.len() - 2], &body[..]);
    }

    #[test]
    fn scanners_and_chunks_change_nothing(input in damaged(INVOICE.as_bytes()), size in 1..130_usize) {
        invariants::reading_is_deterministic(&input, size);
    }

    #[test]
    fn any_input_can_be_rewritten_shown_and_answered(input in damaged(INVOICE.as_bytes())) {
        invariants::rewriting_keeps_values(&input);
        invariants::consumers_agree(&input);
    }

    #[test]
    fn any_json_is_checked(input in damaged(include_bytes!("../../compatibility/0.1/invoice.json"))) {
        invariants::json_is_checked(&input);
    }

    #[test]
    fn any_table_is_refused_or_usable(text in damaged(include_bytes!("../../edi/packing.txt"))) {
        invariants::table_is_refused_or_usable(&text);
    }

    #[test]
    fn any_map_is_refused_or_usable(text in damaged(include_bytes!("../../edi/invoice.map"))) {
        invariants::map_is_refused_or_usable(&text);
    }

    #[test]
    fn any_path_is_refused_or_usable(
        path in r"(/|\*/)?((NAD|LIN|RFF|MOA|DTM|UNB|SG1)(@last)?(\[(BY|VA|86|137|1082=2)\])?/){0,2}(RFF|DTM|NAD|3039|C082|1154|5004|0004)( \| none)?"
    ) {
        invariants::path_is_refused_or_usable(path.as_bytes());
    }

    #[test]
    fn any_profile_is_refused_or_usable(text in damaged(include_bytes!("../../edi/partner.profile"))) {
        invariants::profile_is_refused_or_usable(&text);
    }

    #[test]
    fn any_guide_is_refused_or_imported(xml in damaged(include_bytes!("../../edi/guide.xml"))) {
        invariants::guide_is_refused_or_imported(&xml);
    }

    #[test]
    fn any_sample_meets_its_draft(sample in damaged(INVOICE.as_bytes())) {
        invariants::samples_meet_their_draft(&sample);
    }
}

#[test]
fn a_fold_may_fall_anywhere() {
    let compact = format!("UNA:+.? '{}", INVOICE.replace('\n', ""));
    for at in 1..compact.len() {
        let folded = format!("{}\r\n{}", &compact[..at], &compact[at..]);
        assert_eq!(
            tests::segments(folded.as_bytes()),
            tests::segments(compact.as_bytes()),
            "at {at}"
        );
    }
}

/// In the second invoice, each segment is like an earlier one that differs in one byte at most.
#[test]
fn what_came_before_changes_no_finding() {
    let options = tests::with_guide();
    let described = |input: &[u8], skipped: usize| -> Vec<_> {
        let findings = tests::findings(input, &options).into_iter();
        findings.map(|it| (it.offset() - skipped as u64, it.message().to_owned())).collect()
    };
    let (earlier, body) = (INVOICE, INVOICE.find("BGM").unwrap()..INVOICE.find("UNT").unwrap());
    for (at, byte) in body.flat_map(|at| b" 039A,:".map(|byte| (at, byte))) {
        let mut changed = INVOICE.as_bytes().to_vec();
        changed[at] = byte;
        let later = described(&[earlier.as_bytes(), &changed].concat(), earlier.len());
        assert_eq!(later, described(&changed, 0), "{} at {at}", char::from(byte));
    }
}

#[test]
fn a_release_character_may_stand_anywhere_in_a_segment_of_any_length() {
    let text = |length, at| format!("{}?+{}", "A".repeat(at), "B".repeat(length - at));
    let texts = (0..70).flat_map(|length| (0..=length).map(move |at| text(length, at)));
    let body: Vec<_> =
        texts.flat_map(|it| [format!("FTX+{it}:C'"), format!("FTX+?'{it}'")]).collect();
    for line_end in ["", "\n", "\r\n"] {
        let input = format!("UNH+1+A:1:1:ZZ'{}", body.join(line_end));
        assert_eq!(tests::segments(input.as_bytes())[1..], body);
    }
}

#[test]
fn without_a_release_character_a_terminator_releases_nothing() {
    let body = "FTX+ONE+''FTX+TWO'FTX+A:'+EN'".repeat(9);
    let input = format!("UNA:+.  'UNH+1+A:1:1:ZZ'BGM+1'{body}");
    assert_eq!(tests::segments(input.as_bytes()).len(), 2 + body.matches('\'').count());
    invariants::reading_is_deterministic(input.as_bytes(), 1);
}

#[test]
fn odd_openings_do_not_depend_on_the_chunks() {
    for input in [
        "UNH+1+A:1:1:ZZ'BGM+1'UNT+3+1'UNG+A'BGM+220+X1'Z+1'",
        "UNA:+.? 'UNB:UNOC:3'UNS:0304+R8'UNS:0304+R8'UNS:0304+R8'",
    ] {
        (1..9).for_each(|size| invariants::reading_is_deterministic(input.as_bytes(), size));
    }
}

#[test]
fn a_control_character_stays_data_beside_a_separator_outside_ascii() {
    for control in 1..=4 {
        let input = [b"UNA:\xA7.? 'UNH\xA71\xA7A:1:1:ZZ'FTX\xA7A", &[control][..], b"B'"].concat();
        assert_eq!(tests::segments(&input)[1], format!("FTX+A{}B'", char::from(control)));
    }
}
