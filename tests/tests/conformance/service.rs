//! The service directories as ISO and the UN print them.

use serde_json::Value;

use crate::{count, dump, edifact, shared, text};

#[test]
#[ignore = "needs the reference material"]
fn annex_c_has_one_misprint_and_agrees_with_our_table() {
    let path = shared("standards/annex-c.txt");
    let output = edifact(&["dirs", "check", &path], b"");
    let report = text(&output.stdout) + &text(&output.stderr);
    assert_eq!(report.lines().filter(|line| line.starts_with("error")).count(), 1, "{report}");
    assert!(report.contains("annex-c.txt:708:"), "{report}");

    let mut lines: Vec<String> =
        std::fs::read_to_string(&path).unwrap().lines().map(str::to_owned).collect();
    lines[707] = lines[707].replace("C al", "C a1");
    let mended = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&mended, lines.join("\n")).unwrap();
    let (printed, ours) = (dump(mended.path().to_str().unwrap()), dump("service-v4"));
    assert_eq!(
        ["segments", "composites", "elements"].map(|kind| count(&printed[kind])),
        [16, 23, 78]
    );

    let mut notes = 0;
    for (kind, keys) in [
        ("segments", ["elements", "notes"]),
        ("composites", ["components", "notes"]),
        ("elements", ["repr", "repr"]),
    ] {
        for (tag, definition) in printed[kind].as_object().unwrap() {
            assert_eq!(
                keys.map(|key| &definition[key]),
                keys.map(|key| &ours[kind][tag][key]),
                "{tag}"
            );
            notes += definition.get("notes").and_then(Value::as_array).map_or(0, Vec::len);
        }
    }
    assert_eq!(notes, 9);
}

#[test]
#[ignore = "needs the reference material"]
fn the_uns_service_directory_loads() {
    assert_eq!(count(&dump(&shared("untdid/service/s40000.zip"))["segments"]), 34);
}

#[test]
#[ignore = "needs the reference material"]
fn the_security_segments_have_the_layouts_that_the_un_prints() {
    let (printed, ours) = (dump(&shared("untdid/service/s40000.zip")), dump("service-v4-2002"));
    let security = printed["segments"].as_object().unwrap().iter();
    let security: Vec<_> = security.filter(|(tag, _)| tag.starts_with("US")).collect();
    assert_eq!(security.len(), 13);
    for (tag, definition) in security {
        assert_eq!(definition["elements"], ours["segments"][tag]["elements"], "{tag}");
    }
}
