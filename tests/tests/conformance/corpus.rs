//! Interchanges from other projects, many of them faulty.

use std::path::{Path, PathBuf};

use edifact_runtime::{Directories, ReadOptions, Reader, Rule, Scope, WriteOptions, Writer};
use tests::{invariants, segments};

use crate::{edifact, shared, succeed, text};

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

pub(crate) fn files() -> Vec<PathBuf> {
    let mut files = files_in(shared("corpus").as_ref());
    files.retain(|path| !path.ends_with("SOURCES.tsv"));
    files.sort();
    assert!(files.len() >= 186, "the corpus has only {} files", files.len());
    files
}

/// Runs a check on each file that is not empty, and names those that fail it.
fn each(check: impl Fn(&[u8]) + std::panic::RefUnwindSafe) {
    let fails = |path: &PathBuf| {
        let input = std::fs::read(path).unwrap();
        !input.is_empty() && std::panic::catch_unwind(|| check(&input)).is_err()
    };
    assert_eq!(files().into_iter().filter(fails).collect::<Vec<_>>(), [] as [PathBuf; 0]);
}

#[test]
#[ignore = "needs the reference material"]
fn scanners_and_chunks_change_nothing() {
    each(|input| invariants::reading_is_deterministic(input, 61));
}

#[test]
#[ignore = "needs the reference material"]
fn fmt_keeps_every_value() {
    each(|input| assert_eq!(segments(&edifact(&["fmt"], input).stdout), segments(input)));
}

#[test]
#[ignore = "needs the reference material"]
fn every_reply_checks_clean() {
    let releases = shared("untdid");
    each(|input| {
        let reply = edifact(&["ack", "--dir", &releases], input);
        assert_eq!(reply.status.success(), !reply.stdout.is_empty());
        if reply.status.success() {
            assert_eq!(text(&succeed(&["validate", "--format", "json"], &reply.stdout)), "");
        }
    });
}

#[test]
#[ignore = "needs the reference material"]
fn what_checks_clean_survives_json() {
    let releases = shared("untdid");
    each(|input| {
        let json = edifact(&["json", "--dir", &releases], input);
        if json.status.success() {
            let written = succeed(&["from-json", "--dir", &releases], &json.stdout);
            assert_eq!(text(&succeed(&["json", "--dir", &releases], &written)), text(&json.stdout));
        }
    });
}

#[test]
#[ignore = "needs the reference material"]
fn what_checks_clean_keeps_its_bytes_as_a_tree() {
    let directories = Directories::new();
    directories.add(shared("untdid")).unwrap();
    let (options, mut compared) = (ReadOptions::new().directories(directories), 0);
    for path in files() {
        let input = std::fs::read(&path).unwrap();
        let is_unfit = |it: &edifact_runtime::Finding| {
            it.is_error()
                || [Rule::EncodingMismatch, Rule::ByteOrderMark, Rule::StrayData]
                    .contains(&it.rule())
        };
        let interchanges = segments(&input).iter().filter(|it| it.starts_with("UNB")).count();
        if interchanges != 1 || tests::findings(&input, &options).iter().any(is_unfit) {
            continue;
        }
        let trees: Vec<_> =
            Reader::with_options(&input[..], &options).trees().map(Result::unwrap).collect();
        let header = trees[0].header(Scope::Interchange).unwrap();
        let mut writer = Writer::with_segment(Vec::new(), header, &WriteOptions::new()).unwrap();
        trees.iter().for_each(|tree| writer.write_tree(tree).unwrap());
        assert_eq!(text(&writer.finish().unwrap()), text(&input), "{}", path.display());
        compared += 1;
    }
    assert!(compared >= 40, "only {compared} files");
}
