//! A small release of our own, and what misprints in it cost.

use std::fs;
use std::io::{Cursor, Write};

use edifact_dirs::internal::Store;
use edifact_dirs::{Directory, Generator, Profile};
use edifact_runtime::{Directories, ReadOptions, Reader};
use tempfile::TempDir;
use tests::{findings, rules};

const FILES: [(&str, &str); 6] = [
    (
        "EDED.50A",
        "~9001 Kind\n\n Repr: an..3\n~9002 Size\n\n Repr: n..6\n~9424 Cell\n\n Repr: an..9\n",
    ),
    ("UNCL.50A", "~9001 Kind\n\n Repr: an..3\n\n   BOX   Crate\n"),
    (
        "EDCD.50A",
        "~C901 MEASURE\n\n010 9002 Size M n..6\n020 9001 Kind C an..3\n~C770 CELLS\n\n010 9424 Cell C an..9\n",
    ),
    (
        "EDSD.50A",
        "~ZPK PACKAGE\n\n010 C901 MEASURE M 1\n    9002 Size M n..6\n    9001 Kind C an..3\n\
         ~ARR ARRAY\n\n010 C770 CELLS C 1\n    9424 Cell C an..9\n",
    ),
    (
        "PACKNG_D.50A",
        "Pos Tag Name S R\n0010 UNH Header M 1\n0020 ZPK Package M 1\n0030 UNT Trailer M 1\n",
    ),
    (
        "TABLES_D.50A",
        "Pos Tag Name S R\n0010 UNH Header M 1\n0020 ARR Array M 1\n0030 UNT Trailer M 1\n",
    ),
];

const INPUT: &str = "UNB+UNOC:3+A+B+260102:0304+R'UNH+1+PACKNG:D:50A:UN'ZPK+1:BAG'UNT+3+1'\
    UNH+2+TABLES:D:50A:UN'ARR+1:2+3:4+5'UNT+3+2'UNZ+2+R'";

/// The release, with one change to one file.
fn release(file: &str, old: &str, new: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in FILES {
        let text = if name.starts_with(file) { text.replacen(old, new, 1) } else { text.into() };
        let text = text.replace('~', &format!("{}\n", "-".repeat(70)));
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

#[test]
fn a_misprint_costs_no_more_than_its_entry() {
    let twice = "0010 UNH Header M 1\n0020 ZPK Package M 1\n\n0010";
    // The change, its line, the entries that are lost, and the finding on PACKNG.
    for (file, old, new, line, lost, rule) in [
        ("PACKNG", "0010", twice, 5, &[][..], Some("unknown-code")),
        ("PACKNG", "0030 UNT Trailer M 1", "", 3, &[], Some("unknown-code")),
        ("PACKNG", "0030 UNT", "0030 UNH", 4, &["PACKNG"], Some("no-directory")),
        ("PACKNG", "Package M", "Package Q", 3, &["PACKNG"], Some("no-directory")),
        ("PACKNG", "ZPK", "ZPX", 3, &["PACKNG"], Some("no-directory")),
        ("EDSD", "MEASURE M", "MEASURE Q", 4, &["ZPK", "PACKNG"], Some("no-directory")),
        ("EDSD", "Size M", "Size Q", 5, &[], Some("unknown-code")),
        ("EDCD", "Size M", "Size Q", 4, &["C901"], Some("unknown-code")),
        ("EDED", "an..3", "an.3", 4, &["9001"], Some("unknown-code")),
        ("UNCL", "an..3", "an.3", 4, &[], Some("unknown-code")),
        ("UNCL", "Repr:", "Rep:", 2, &[], None),
    ] {
        let folder = release(file, old, new);
        let open = || Directory::open(&folder).unwrap();
        let place = |it: &edifact_dirs::Diagnostic| {
            it.file().contains(file) && it.position().is_some_and(|(at, _)| at == line)
        };
        assert!(open().check().expect(new).iter().any(place), "{file}: {new}");
        for tag in ["9001", "9002", "C901", "ZPK", "PACKNG", "TABLES"] {
            let error = open().describe(tag).err();
            assert_eq!(error.is_some(), lost.contains(&tag), "{file}: {new}: {tag}");
            assert!(error.is_none_or(|error| error.diagnostics().iter().any(place)));
        }
        open().to_json().unwrap();
        open().describe("cells").unwrap();
        assert!(open().describe("no such words").unwrap_err().to_string().contains("there is no"));
        Profile::parse("partner", "ZPK/9001 R").unwrap().check(&mut open()).unwrap();

        let source = Generator::new(folder.path()).generate().unwrap();
        assert!(source.contains("pub struct Tables"));
        assert_eq!(source.contains("// PACKNG is left out"), lost.contains(&"PACKNG"));
        let by_name = Generator::new(folder.path()).message("PACKNG").generate();
        assert_eq!(by_name.is_err(), lost.contains(&"PACKNG"));

        let directories = Directories::new();
        directories.add(&folder).unwrap();
        let found = findings(INPUT, &ReadOptions::new().directories(directories));
        assert_eq!(rules(&found), rule.as_slice(), "{file}: {new}");
    }
}

#[test]
fn a_stray_character_in_a_rule_costs_nothing() {
    let dump = |folder: TempDir| Directory::open(&folder).unwrap().to_json().unwrap();
    let damaged = format!("{0}x{0}\nARR", "-".repeat(35));
    assert_eq!(dump(release("EDSD", "~ARR", &damaged)), dump(release("", "", "")));
}

#[test]
fn a_line_of_dashes_in_prose_is_no_rule() {
    let dashed = release("EDED", "Size\n", &format!("Size\n\n{}\n", "—".repeat(30)));
    assert!(Directory::open(&dashed).unwrap().element("9002").unwrap().is_some());
}

/// The release as a zip, with a member that nothing reads.
fn zipped() -> Vec<u8> {
    let (unpacked, mut zip) = (release("", "", ""), zip::ZipWriter::new(Cursor::new(Vec::new())));
    let options = zip::write::SimpleFileOptions::default();
    for (name, _) in FILES {
        zip.start_file(name, options).unwrap();
        zip.write_all(&fs::read(unpacked.path().join(name)).unwrap()).unwrap();
    }
    zip.start_file("README", options.compression_method(zip::CompressionMethod::Stored)).unwrap();
    zip.write_all(b"never read").unwrap();
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_flipped_bit_is_an_error_that_names_the_zip_or_changes_nothing() {
    let (sound, folder) = (zipped(), tempfile::tempdir().unwrap());
    let path = folder.path().join("d50a.zip");
    for at in 0..sound.len() {
        let mut bytes = sound.clone();
        bytes[at] ^= 1 << (at % 8);
        fs::write(&path, &bytes).unwrap();
        let directories = Directories::new();
        let outcome = directories.add(&folder).and_then(|()| {
            let options = ReadOptions::new().directories(directories);
            let mut reader = Reader::with_options(INPUT.as_bytes(), &options);
            std::iter::from_fn(|| reader.next_finding().transpose()).collect::<Result<Vec<_>, _>>()
        });
        match outcome {
            Ok(found) => assert_eq!(rules(&found), ["unknown-code"], "byte {at}"),
            Err(error) => assert!(error.to_string().contains("d50a.zip"), "byte {at}: {error}"),
        }
    }
}

#[test]
fn no_member_of_a_stored_zip_is_damaged() {
    let (mut bytes, folder) = (zipped(), tempfile::tempdir().unwrap());
    Store::verify("D50A", &bytes, Default::default()).unwrap();
    let at = bytes.windows(5).position(|it| it == b"never").unwrap();
    bytes[at] ^= 1;
    let (path, store) = (folder.path().join("d50a.zip"), Store::new(folder.path().join("store")));
    fs::write(&path, &bytes).unwrap();
    let fetched = Store::verify("D50A", &bytes, Default::default());
    for outcome in [fetched, store.add(path, Default::default()).map(drop)] {
        assert!(outcome.unwrap_err().to_string().contains("d50a.zip!README: the zip is damaged"));
    }
    assert_eq!(store.list().unwrap(), []);
}

#[test]
fn a_document_that_was_replaced_without_its_entry_is_no_damage() {
    let mut bytes = zipped();
    let entry = bytes.windows(4).rposition(|it| it == b"PK\x01\x02").unwrap();
    // The checksum, and both sizes.
    [16, 20, 24].into_iter().for_each(|at| bytes[entry + at] ^= 1);
    Store::verify("D50A", &bytes, Default::default()).unwrap();
}

#[test]
fn a_zip_that_is_overwritten_is_not_called_damaged() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("d50a.zip");
    fs::write(&path, zipped()).unwrap();
    let mut alone = Directory::open(&path).unwrap();
    let mut of_folder = Directory::open_all(&folder, Default::default()).unwrap();
    fs::write(&path, "").unwrap();
    assert!(alone.message("PACKNG").is_ok());
    assert!(of_folder[0].message("PACKNG").unwrap_err().to_string().contains("overwritten"));
}

#[test]
fn a_misprint_has_its_line_however_the_file_was_saved() {
    let saves: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replace('-', "─").replace('\n', "\r\n").into(),
        |text| text.bytes().map(|byte| if byte == b'-' { 0xC4 } else { byte }).collect(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for save in saves {
        let folder = release("EDED", "n..6", "x..6");
        let path = folder.path().join("EDED.50A");
        fs::write(&path, save(&fs::read_to_string(&path).unwrap())).unwrap();
        let error = Directory::open(&folder).unwrap().element("9002").unwrap_err();
        assert_eq!(error.diagnostics()[0].position(), Some((8, 8)));
    }
}

#[test]
fn a_release_without_code_lists_says_so_once() {
    let folder = release("", "", "");
    for (lacks, warnings) in [(false, 0), (true, 1)] {
        let mut directory = Directory::open(&folder).unwrap();
        assert_eq!(directory.lacks_code_lists().unwrap(), lacks);
        directory.check().unwrap();
        assert_eq!(directory.check().unwrap().len(), warnings);
        _ = fs::remove_file(folder.path().join("UNCL.50A"));
    }
    assert!(!Directory::open("example-guide").unwrap().lacks_code_lists().unwrap());
}

#[test]
fn a_build_watches_a_folder_and_what_was_read_in_it() {
    let tables = tempfile::tempdir().unwrap();
    fs::write(tables.path().join("packing.txt"), super::PACKING).unwrap();
    for (folder, file) in [(tables, "packing.txt"), (release("", "", ""), "UNCL.50A")] {
        let (_, watched) =
            edifact_dirs::internal::macro_items(&Generator::new(folder.path())).unwrap();
        assert!(watched.contains(&folder.path().join(file)), "{file}");
        assert!(watched.iter().any(|path| path == folder.path()));
    }
}
