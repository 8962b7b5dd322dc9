//! Small inputs that reach all `unsafe` code. `.ci/miri` runs these, so they open no file.

use edifact_runtime::{Event, Reader, SegmentBuf, from_str, to_string};
use tests::{INVOICE, invariants};

/// Texts that end on either side of the scanner's vectors and blocks, each as it is sent in UTF-8.
fn texts() -> Vec<(String, String)> {
    let lengths = [1, 7, 15, 16, 31, 32, 56, 57, 58, 63, 64, 65, 127, 128, 300];
    let endings = [("", ""), ("+", "?+"), ("?'", "???'"), ("ü", "ü"), ("€:", "€?:"), ("B", "\nB")];
    let with_each_ending = |length| {
        let text = "A".repeat(length);
        endings.map(|(meant, sent)| (text.clone() + meant, text.clone() + sent))
    };
    lengths.into_iter().flat_map(with_each_ending).collect()
}

fn interchange(texts: &[(String, String)]) -> String {
    let body: String = texts.iter().map(|(_, sent)| format!("FTX+{sent}:1+2'")).collect();
    let count = texts.len() + 2;
    format!("UNB+UNOW:4+A+B+20260102:0304+R'UNH+1+X:1:1:ZZ'{body}UNT+{count}+1'UNZ+1+R'")
}

#[test]
fn values_are_cut_at_their_separators() {
    let texts = texts();
    let (input, mut expected) = (interchange(&texts), texts.iter());
    let mut reader = Reader::new(input.as_bytes());
    while let Some(event) = reader.next_event().unwrap() {
        let Event::Segment(segment, _) = event else { continue };
        if segment.tag() == "FTX" {
            let (meant, _) = expected.next().unwrap();
            let values: Vec<_> = segment.values().map(|it| it.as_str()).collect();
            assert_eq!(values, [meant, "1", "2"]);
            // `sum` takes another way through the values than `next` does.
            assert_eq!(segment.values().map(|it| it.len()).sum::<usize>(), meant.len() + 2);
        }
    }
    assert_eq!(expected.next(), None);
}

#[test]
fn the_end_of_the_buffer_may_fall_anywhere() {
    let texts: Vec<_> = texts().into_iter().step_by(5).collect();
    for size in [1, 61, 200] {
        invariants::reading_is_deterministic(interchange(&texts).as_bytes(), size);
    }
}

#[test]
fn a_segment_is_built_and_changed() {
    for (text, _) in texts() {
        let mut segment = SegmentBuf::new("FTX").element(&text).composite(["", &text]);
        segment.set(0, 0, 2, "é");
        segment.set(3, 0, 0, &text);
        let values = segment.as_segment().values().filter(|it| !it.is_empty());
        assert_eq!(Vec::from_iter(values.map(|it| it.as_str())), [&text, "é", &text, &text]);
    }
}

#[test]
fn a_generated_type_is_read_and_written() {
    let sent = INVOICE.replace('\n', "");
    let message = &sent[sent.find("UNH").unwrap()..sent.find("UNZ").unwrap()];
    let invoice: tests::guide::Invoic = from_str(message).unwrap();
    assert_eq!(to_string(&invoice).unwrap(), message);
}
