//! Runs against reference material that is not ours to ship: `cargo xtask conformance FOLDER`.
//!
//! The tests are ignored by a plain `cargo test`. Run without their data, they fail.

mod builds;
mod corpus;
mod guides;
mod instance;
mod maps;
mod mutation;
mod outside;
mod recipes;
mod releases;
mod samples;
#[path = "../schema/mod.rs"]
mod schema;
mod service;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;

/// The variables that name the command as it is shipped, and its debug build.
const COMMANDS: [&str; 2] = ["EDIFACT_COMMAND", "EDIFACT_DEBUG_COMMAND"];

fn variable(name: &str) -> PathBuf {
    std::env::var_os(name)
        .unwrap_or_else(|| panic!("{name} is not set: run `cargo xtask conformance`"))
        .into()
}

fn shared(path: &str) -> String {
    let path = variable("EDIFACT_SHARED").join(path);
    assert!(path.exists(), "{} is missing", path.display());
    path.to_str().unwrap().to_owned()
}

/// Runs the release build of the command on an input, if there is one, and without a store.
fn edifact(arguments: &[&str], input: &[u8]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(input).unwrap();
    let mut command = Command::new(variable("EDIFACT_COMMAND"));
    command
        .args(arguments)
        .args((!input.is_empty()).then(|| file.path()))
        .env("EDIFACT_DIRS", folder.path());
    let output = command.output().unwrap();
    assert!(matches!(output.status.code(), Some(0 | 1)), "{arguments:?}: {}", text(&output.stderr));
    output
}

/// The standard output of a run that must find no error.
#[track_caller]
fn succeed(arguments: &[&str], input: &[u8]) -> Vec<u8> {
    let output = edifact(arguments, input);
    assert!(
        output.status.success(),
        "{arguments:?}: {:.2000}{:.2000}",
        text(&output.stderr),
        text(&output.stdout)
    );
    output.stdout
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

fn dump(path: &str) -> Value {
    serde_json::from_slice(&succeed(&["dirs", "dump", path], b"")).unwrap()
}

fn count(definitions: &Value) -> usize {
    definitions.as_object().unwrap().len()
}

#[test]
#[ignore = "needs the reference material"]
fn the_cases_pass() {
    for command in COMMANDS {
        for cases in ["cases/cases.jsonl", "cases/field.jsonl"] {
            let output = Command::new("python3")
                .arg(shared("cases/check"))
                .arg(variable(command))
                .args(["--cases", &shared(cases)])
                .output()
                .unwrap();
            let (out, errors) = (text(&output.stdout), text(&output.stderr));
            assert!(output.status.success(), "{command}: {out}{errors}");
        }
    }
}

#[test]
#[ignore = "needs the reference material"]
fn the_jobs_pass() {
    let output = Command::new("python3")
        .arg(shared("cases/jobs"))
        .arg(variable("EDIFACT_COMMAND"))
        .args(["write-", "fault-", "guide-"])
        .current_dir("..")
        .output()
        .unwrap();
    assert!(output.status.success(), "{}{}", text(&output.stdout), text(&output.stderr));
}
