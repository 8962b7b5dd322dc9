//! Table files: their faults, and the code that comes of them.

mod arrays;
mod generated;
mod names;
mod releases;
#[cfg(unix)]
mod writing;

use edifact_dirs::{Directory, Generator};
use edifact_runtime::{Directories, Finding, ReadOptions, Reader, WriteOptions, json};

#[allow(unreachable_pub)]
#[deny(warnings)]
mod grid {
    edifact_runtime::directory!("tests/behaviour/tables/grid.txt");
}

const PACKING: &str = include_str!("../../edi/packing.txt");

fn grid_directories() -> Directories {
    let directories = Directories::new();
    directories.add("tests/behaviour/tables/grid.txt").unwrap();
    directories
}

fn with_grid() -> ReadOptions {
    ReadOptions::new().directories(grid_directories())
}

fn interchange(message: &str, segment: &str) -> String {
    format!("UNB+UNOC:4+A+B+20260102:0304+R'UNH+1+{message}:21:0:0'{segment}'UNT+3+1'UNZ+1+R'")
}

fn to_json(input: &str) -> String {
    let (reader, mut lines) = (Reader::with_options(input.as_bytes(), &with_grid()), Vec::new());
    json::write_messages(reader, &mut lines, drop).unwrap();
    String::from_utf8(lines).unwrap()
}

fn from_json(lines: &str) -> (String, Vec<Finding>) {
    let (mut out, mut findings) = (Vec::new(), Vec::new());
    let options = WriteOptions::new().directories(grid_directories());
    json::read_messages(lines.as_bytes(), &mut out, &options, |finding| findings.push(finding))
        .unwrap();
    (String::from_utf8(out).unwrap(), findings)
}

fn faults(text: &str) -> Vec<(usize, String)> {
    let outcome = Directory::parse("packing.txt", text)
        .and_then(|mut table| table.check().map(<[_]>::to_vec));
    let diagnostics = outcome.unwrap_or_else(|error| error.diagnostics().to_vec());
    diagnostics
        .iter()
        .map(|fault| (fault.position().unwrap().0, fault.message().to_owned()))
        .collect()
}

#[test]
fn the_built_in_tables_are_sound() {
    for name in [
        "service-v1",
        "service-v2",
        "service-v3",
        "service-v4",
        "contrl-v3",
        "contrl-v4",
        "example-guide",
    ] {
        assert_eq!(Directory::open(name).unwrap().check().unwrap().len(), 0, "{name}");
    }
}

#[test]
fn each_fault_is_reported_once_on_its_line() {
    assert_eq!(faults(PACKING), []);
    for (old, new, line, word) in [
        ("0040  ZWT", "0040  ZWX", 11, "ZWT"),
        ("030  9003", "015  9003", 19, "position"),
        ("M  1  an..3\n", "Q  1  an..3\n", 17, "status"),
        ("n..6", "m..6", 18, "m..6"),
        ("C  1  n..6", "C  0  n..6", 18, "0"),
        ("Repr: an..3", "Repr: an..4", 17, "an..4"),
        ("D1(020, 030)", "D1(020)", 22, "two"),
        ("D1(020, 030)", "D1(020, 040)", 22, "040"),
        ("D1(020, 030)", "D1(020, 020)", 22, "twice"),
        ("D1(020, 030)", "D8(020, 030)", 22, "D8"),
        ("Package                M  1", "Package                C  1", 10, "trigger"),
        ("PAL   Pallet", "BOX   Pallet", 35, "twice"),
    ] {
        let text = PACKING.replacen(old, new, 1).replace(
            "D1(020, 030)",
            if old.starts_with("030") { "D1(020, 015)" } else { "D1(020, 030)" },
        );
        let found = faults(&text);
        assert!(
            matches!(&found[..], [(at, message)] if *at == line && message.contains(word)),
            "{new}: {found:?}"
        );
    }
}

#[test]
fn the_layout_of_a_file_does_not_matter() {
    let dump = |text: String| Directory::parse("packing.txt", text).unwrap().to_json().unwrap();
    for text in [
        PACKING.replace('\n', "\r\n"),
        format!("\u{FEFF}{PACKING}"),
        PACKING.replace("  M  1  ", "\tM\t1\t"),
    ] {
        assert_eq!(dump(text), dump(PACKING.to_owned()));
    }
}

#[test]
fn text_from_a_table_stays_text() {
    let hostile = "<script>x</script> [a](b) ``` */ \"; evil!();";
    let text = PACKING
        .replace("ZPK  PACKAGE\n", &format!("ZPK  PACKAGE\n\nFunction: {hostile}\n"))
        .replace("Pallet", hostile);
    let text =
        text.replace("Packing list", "<script>").replace("LABEL", "SELF").replace("COUNT", "TYPE");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("packing.txt");
    std::fs::write(&path, text).unwrap();
    let source = Generator::new(&path).generate().unwrap();
    let docs: Vec<&str> = source
        .lines()
        .filter(|line| line.trim_start().starts_with("///") && line.contains("script"))
        .collect();
    assert!(docs.len() >= 3);
    for line in docs {
        assert!(
            !["<script>", "[a](b)", "```"].iter().any(|markup| line.contains(markup)),
            "{line}"
        );
    }
    assert!(!Directory::open(&path).unwrap().diagram("PACKNG", None).unwrap().contains("<script>"));
}
