//! Past each limit comes a refusal.

use std::io::{self, Cursor, Read, Write};

use edifact_dirs::Directory;
use edifact_runtime::{Error, Limits, ReadOptions, Reader, WriteOptions, from_str_with, json};
use tests::guide::Invoic;
use tests::{INVOICE, refusal};

fn limited(change: impl FnOnce(&mut Limits)) -> ReadOptions {
    let mut limits = Limits::default();
    change(&mut limits);
    ReadOptions::new().limits(limits)
}

#[test]
fn an_endless_segment_is_refused() {
    for byte in *b"A+?\xFC" {
        let mut reader = Reader::new(b"UNH+1+A:1:1:ZZ'FTX+".chain(io::repeat(byte)));
        reader.next_segment().unwrap();
        assert_eq!(refusal(reader.next_segment()), ["limit-exceeded"]);
    }
}

#[test]
fn limits_on_segments_and_messages_can_be_changed() {
    for options in [
        limited(|l| l.segment_size = 40),
        limited(|l| l.segment_values = 5),
        limited(|l| l.message_size = 100),
    ] {
        assert_eq!(refusal(from_str_with::<Invoic>(INVOICE, &options)), ["limit-exceeded"]);
    }
}

#[test]
fn findings_past_the_limit_are_counted() {
    let input =
        INVOICE.replace("CUX", &format!("{}CUX", "ZZZ'".repeat(9))).replace("UNT+22", "UNT+31");
    let error = from_str_with::<Invoic>(&input, &limited(|l| l.findings = 2)).unwrap_err();
    assert_eq!(error.findings().len(), 3);
    assert_eq!(error.findings()[2].message(), "7 more findings were not kept");
}

#[test]
fn deep_json_is_refused() {
    let (input, mut messages) = (format!("{{\"message\":{}", "[".repeat(100_000)), String::new());
    let is_sound =
        json::read_messages(input.as_bytes(), io::sink(), &WriteOptions::new(), |finding| {
            messages += finding.message()
        });
    assert!(!is_sound.unwrap());
    assert!(messages.contains("limit"), "{messages}");
}

#[test]
fn deep_groups_are_refused() {
    let groups: String = (1..200)
        .map(|n| {
            format!(
                "{:04} --- Segment group {n} --- C 9\n{:04} UNS Section M 1\n",
                n * 20,
                n * 20 + 10
            )
        })
        .collect();
    let table = format!(
        "DEEPER  Deep\n\nPOS TAG Name S R\n0010 UNH Header M 1\n{groups}9990 UNT Trailer M 1\n"
    );
    let error = Directory::parse("deep.txt", table)
        .and_then(|mut table| table.check().map(drop))
        .unwrap_err();
    assert!(error.to_string().contains("deep"), "{error}");
}

#[test]
fn a_zip_that_is_damaged_or_unpacks_too_large_is_refused() {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("EDSD.96A", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(&[b' '; 100_000]).unwrap();
    let (zip, folder) = (zip.finish().unwrap().into_inner(), tempfile::tempdir().unwrap());
    let mut limits = edifact_dirs::Limits::default();
    limits.unpacked_size = 10_000;
    for (bytes, cause) in [(&zip[..], "limit"), (&zip[..zip.len() / 2], "zip")] {
        let path = folder.path().join("d96a.zip");
        std::fs::write(&path, bytes).unwrap();
        let error = Directory::open_with_limits(&path, limits)
            .and_then(|mut release| release.check().map(drop))
            .unwrap_err();
        assert!(error.diagnostics()[0].message().contains(cause), "{error}");
    }
}

#[test]
fn a_cut_zip_is_not_taken_for_one_inside_it() {
    let zipped = |name: &str, content: &[u8]| {
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        let stored = zip::write::SimpleFileOptions::default()
            .compression_method(zip::CompressionMethod::Stored);
        zip.start_file(name, stored).unwrap();
        zip.write_all(content).unwrap();
        zip.finish().unwrap().into_inner()
    };
    let outer =
        zipped("inner.zip", &zipped("packing.txt", include_bytes!("../../edi/packing.txt")));
    let mut cut = tempfile::NamedTempFile::new().unwrap();
    cut.write_all(&outer[..outer.len() - 30]).unwrap();
    let error = Directory::open(cut.path()).unwrap_err();
    assert!(error.to_string().contains("damaged"), "{error}");
}

#[test]
fn errors_are_small_and_cross_threads() {
    fn size<T: std::error::Error + Send + Sync + 'static>() -> usize {
        size_of::<T>()
    }
    assert_eq!(size::<Error>(), size_of::<usize>());
    assert!(size::<edifact_dirs::Error>() <= 4 * size_of::<usize>());
}
