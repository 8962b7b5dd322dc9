//! Past each limit comes a refusal.

use std::io::{self, Cursor, Read, Write};

use edifact_dirs::Directory;
use edifact_runtime::{
    Directories, Error, Limits, ReadOptions, Reader, WriteOptions, from_str_with, json,
};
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

/// The rule of the first finding on some JSON.
fn json_refusal(input: &str, change: impl FnOnce(&mut Limits)) -> Option<&'static str> {
    let (mut limits, mut rules) = (Limits::default(), Vec::new());
    change(&mut limits);
    let options = WriteOptions::new().limits(limits).directories(tests::guide_directories());
    let report = |finding: edifact_runtime::Finding| rules.push(finding.rule().name());
    let is_sound = json::read_messages(input.as_bytes(), io::sink(), &options, report).unwrap();
    assert_eq!(is_sound, rules.is_empty());
    rules.first().copied()
}

#[test]
fn limits_on_json_can_be_changed() {
    let line = include_str!("../../compatibility/0.1/invoice.json").replace("Harbour", "[[[[[[[");
    let lists = |depth| format!("{{\"segments\":{}{}}}", "[".repeat(depth), "]".repeat(depth));
    let refused = Some("limit-exceeded");
    assert_eq!(json_refusal(&line, |l| l.json_depth = 7), None);
    assert_eq!(json_refusal(&line, |l| l.json_depth = 4), refused);
    assert_eq!(json_refusal(&line, |l| l.message_size = 100), refused);
    assert_eq!(json_refusal(&line, |l| l.segment_size = 40), refused);
    assert_eq!(json_refusal(&line, |l| l.segment_values = 5), refused);
    assert_eq!(json_refusal(&lists(200), |_| {}), refused);
    assert_eq!(json_refusal(&lists(511), |l| l.json_depth = 512), Some("invalid-value"));
    assert_eq!(json_refusal(&lists(100_000), |l| l.json_depth = usize::MAX), refused);
}

#[test]
fn a_level_of_hundreds_of_entries_is_checked_to_its_end() {
    let mut table = "WIDE  Wide\n\nPOS TAG Name S R\n0001 Segment group 1 M 9\n".to_owned();
    let mut segments = String::new();
    for number in 0..300 {
        let status = if matches!(number, 0 | 63 | 200) { "M" } else { "C" };
        table += &format!(" {:04} Y{} Part {status} 1\n", number + 2, base_36(number));
        segments += &format!("\nY{}  PART\n\n010 9001 KIND M 1 an..3\n", base_36(number));
    }
    let mut file = tempfile::NamedTempFile::new().unwrap();
    write!(file, "{table}\nDEPENDENCY NOTES:\n1. D2(0066, 0301) All or none\n{segments}").unwrap();
    let directories = Directories::new();
    directories.add(file.path()).unwrap();
    let options = ReadOptions::new().directories(directories);
    for (numbers, expected) in [
        (&[0, 62, 63, 64, 200, 299, 0, 63, 200][..], None),
        (&[0, 63, 200, 0, 63, 250], Some("missing-segment")),
        (&[0, 63, 200, 0, 200], Some("missing-segment")),
        (&[0, 63, 64, 200, 299, 0, 63, 200, 299], Some("dependency")),
        (&[0, 63, 200, 200], Some("too-many-segments")),
    ] {
        let body: String = numbers.iter().map(|it| format!("Y{}+A'", base_36(*it))).collect();
        let input = format!("UNH+1+WIDE:1:1:ZZ'{body}UNT+{}+1'", numbers.len() + 2);
        let found = tests::rules(&tests::findings(input, &options));
        assert_eq!(found[1..], *expected.as_slice(), "{numbers:?}");
    }
}

fn base_36(number: u32) -> String {
    let digits = [number / 36, number % 36].map(|it| char::from_digit(it, 36).unwrap());
    String::from_iter(digits).to_uppercase()
}

#[test]
fn the_limit_on_nested_groups_can_be_changed() {
    for (depth, limit, is_taken) in
        [(32, 32, true), (33, 32, false), (200, 200, true), (201, usize::MAX, false)]
    {
        let (mut rows, mut segments) = (String::new(), String::new());
        for number in 1..=depth {
            let (indent, tag) = (" ".repeat(number), format!("Z{number:02X}"));
            rows += &format!("{indent}Segment group {number} C 9\n{indent} {tag} Part M 1\n");
            segments += &format!("\n{tag}  PART\n\n010 9001 KIND M 1 an..3\n");
        }
        let last = " ".repeat(depth + 1) + "UNS Section M 1";
        let mut file = tempfile::NamedTempFile::new().unwrap();
        write!(file, "DEEPER  Deep\n\nTAG Name S R\n{rows}{last}\n{segments}").unwrap();
        let mut limits = edifact_dirs::Limits::default();
        limits.group_depth = limit;
        let directories = Directories::with_limits(limits);
        match directories.add(file.path()) {
            Err(error) => assert!(!is_taken && error.to_string().contains("limit"), "{error}"),
            Ok(()) => {
                let body: String = (1..=depth).map(|number| format!("Z{number:02X}+A'")).collect();
                let input = format!("UNH+1+DEEPER:1:1:ZZ'{body}UNS+S'UNT+{}+1'", depth + 3);
                let found = tests::findings(input, &ReadOptions::new().directories(directories));
                assert_eq!((is_taken, tests::rules(&found)), (true, vec!["missing-envelope"]));
            }
        }
    }
}

#[test]
#[cfg(unix)]
fn a_table_is_not_read_far_past_its_limit() {
    use std::os::fd::AsRawFd;

    let (reader, mut writer) = io::pipe().unwrap();
    let writing =
        std::thread::spawn(move || io::copy(&mut io::repeat(b' ').take(9 << 20), &mut writer));
    let mut limits = edifact_dirs::Limits::default();
    limits.table_size = 1000;
    let error = Directory::open_with_limits(format!("/dev/fd/{}", reader.as_raw_fd()), limits);
    assert!(error.unwrap_err().to_string().contains("limit of 1000 bytes"));
    drop(reader);
    assert_eq!(writing.join().unwrap().unwrap_err().kind(), io::ErrorKind::BrokenPipe);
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
