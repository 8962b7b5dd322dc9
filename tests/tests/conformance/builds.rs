//! The command as it is shipped, against itself on one thread and against a build with assertions.

use std::fs::File;
use std::io;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use crate::{COMMANDS, corpus, shared, text, variable};

/// Well above the size from which a file gets threads.
const MEGABYTES: &str = "12";

fn workload(kind: &str, megabytes: &str) -> Vec<u8> {
    let output =
        Command::new("python3").arg(shared("workload.py")).args([kind, megabytes]).output();
    let output = output.unwrap();
    assert!(output.status.success(), "{}", text(&output.stderr));
    output.stdout
}

/// Loses a terminator, gains one, or changes a byte, here and there.
fn damaged(mut input: Vec<u8>) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(9735);
    for _ in 0..300 {
        let at = rng.usize(..input.len());
        input[at] = rng.choice(*b"'+:?X9 \xFC").unwrap();
    }
    input
}

fn command(name: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new(variable(name));
    command.args(arguments).env("EDIFACT_DIRS", shared("untdid"));
    command
}

#[track_caller]
fn assert_same(one: &Output, other: &Output, arguments: &[&str]) {
    assert!(matches!(one.status.code(), Some(0 | 1)), "{arguments:?}: {}", text(&one.stderr));
    assert!(!one.stdout.is_empty() || one.status.success(), "{arguments:?} has written nothing");
    for (one, other) in [(&one.stdout, &other.stdout), (&one.stderr, &other.stderr)] {
        let at = one.iter().zip(other).take_while(|(a, b)| a == b).count();
        let [one, other] = [one, other].map(|it| text(&it[at..it.len().min(at + 300)]));
        assert_eq!(one, other, "{arguments:?}, from byte {at}");
    }
    assert_eq!(one.status, other.status, "{arguments:?}");
}

/// Runs on the file itself and on a pipe from it, which one thread reads. Both have the same name.
#[cfg(unix)]
fn compare_threads(arguments: &[&str], path: &Path) {
    let reading = |input: Stdio| {
        command(COMMANDS[0], arguments).arg("/dev/stdin").stdin(input).output().unwrap()
    };
    let (pipe, mut end) = io::pipe().unwrap();
    let one = std::thread::scope(|scope| {
        scope.spawn(move || io::copy(&mut File::open(path).unwrap(), &mut end).unwrap());
        reading(pipe.into())
    });
    assert_same(&one, &reading(File::open(path).unwrap().into()), arguments);
}

#[test]
#[cfg(unix)]
#[ignore = "needs the reference material"]
fn threads_change_nothing() {
    assert!(std::thread::available_parallelism().unwrap().get() > 1, "this needs two cores");
    let (file, profile) = (tempfile::NamedTempFile::new().unwrap(), shared("varied.profile"));
    for sound in ["varied", "invoic"].map(|kind| workload(kind, MEGABYTES)) {
        for input in [damaged(sound.clone()), sound] {
            std::fs::write(&file, input).unwrap();
            for arguments in [
                &["validate"][..],
                &["validate", "--format", "json"],
                &["validate", "--profile", &profile],
                &["json"],
                &["json", "--raw"],
                &["json", "--map", "../docs/recipes/invoice.map"],
                &[
                    "select",
                    "--message",
                    "INVOIC",
                    "--each",
                    "LIN",
                    "-c",
                    "/BGM/1004",
                    "-c",
                    "7140",
                ],
            ] {
                compare_threads(arguments, file.path());
            }
        }
    }
}

#[test]
#[ignore = "needs the reference material"]
fn assertions_hold_and_change_nothing() {
    let (file, profile) = (tempfile::NamedTempFile::new().unwrap(), shared("varied.profile"));
    std::fs::write(&file, damaged(workload("varied", "1"))).unwrap();
    let mut files = corpus::files();
    files.push(file.path().to_owned());
    for arguments in
        [&["validate", "--format", "json"][..], &["validate", "--profile", &profile], &["json"]]
    {
        let [shipped, debug] =
            COMMANDS.map(|name| command(name, arguments).args(&files).output().unwrap());
        assert_same(&shipped, &debug, arguments);
    }
}
