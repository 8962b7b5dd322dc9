//! What becomes of the file that `--out` names, and of the exit status when a pipe closes.

use std::fs;
use std::path::Path;
use std::process::{Command, Output, Stdio};

const ORDER: &str = "UNB+UNOC:3+A+B+260102:0304+R'UNH+1+ORDERS:1:1:ZZ'BGM+220'UNT+3+1'UNZ+1+R'";

fn command(folder: &Path, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_edifact"));
    command.args(line.split(' ')).current_dir(folder).env("EDIFACT_DIRS", folder.join("none"));
    command
}

/// Runs the command beside a file `f` with this content, and reads the file `result` after it.
fn run(content: &str, line: &str, result: &str) -> (Output, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("f"), content).unwrap();
    fs::write(folder.path().join("old"), "before").unwrap();
    let input = fs::File::open(folder.path().join("f")).unwrap();
    let output = command(folder.path(), line).stdin(input).output().unwrap();
    assert_eq!(folder.path().read_dir().unwrap().count(), 2, "{line}");
    (output, fs::read_to_string(folder.path().join(result)).unwrap())
}

#[test]
fn no_input_is_replaced_with_less() {
    let (mail, needless) = (format!("From: a\n{ORDER}"), ORDER.replace("220", "2?20"));
    for (content, line) in [
        (&*mail, "fmt --out f f"),
        (&mail, "fmt --allow stray-data --out ./f f"),
        (&mail, "fmt --out f -"),
        (&needless, "fmt --out f f"),
        ("UNA:*? ~\nITM*1~", "fmt --out f f"),
        ("plain text", "fmt --allow not-edifact --out f f"),
        (ORDER, "fmt --limit segment-size=40 --limit segment-values=5 --out f f"),
        (ORDER, "fmt --out f f f"),
        (ORDER, "fmt --out f - f"),
        (ORDER, "json --out f f"),
        (ORDER, "show --out f f"),
        (ORDER, "ack --out f f"),
        (ORDER, "validate --out f ."),
        (include_str!("samples/old.txt"), "generate --dir f --out f"),
        (include_str!("samples/old.txt"), "dirs dump f --out f"),
    ] {
        let (output, after) = run(content, line, "f");
        assert_eq!(after, content, "{line}");
        assert!(!output.status.success() && !output.stderr.is_empty(), "{line}");
    }
}

#[test]
fn fmt_replaces_an_input_that_it_keeps_whole() {
    let (output, after) = run(&ORDER.replace("UNT+3", "UNT+19"), "fmt --fix-counts --out f f", "f");
    assert_eq!((output.status.code(), after), (Some(0), ORDER.replace('\'', "'\n")));
}

#[test]
fn a_run_without_a_result_leaves_the_file() {
    for line in ["fmt", "json", "json --raw", "show", "ack", "from-json"] {
        assert_eq!(run("plain text", &format!("{line} --out old f"), "old").1, "before", "{line}");
    }
    assert_eq!(run("", "validate --out old missing", "old").1, "before");
    assert_eq!(run(ORDER, "validate --format json --allow no-directory --out old f", "old").1, "");
}

#[cfg(unix)]
#[test]
fn a_link_its_permissions_and_a_log_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::write(path("f"), ORDER).unwrap();
    fs::write(path("log"), "before\n").unwrap();
    fs::set_permissions(path("log"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("log", path("link")).unwrap();

    let log = fs::File::options().append(true).open(path("log")).unwrap();
    command(folder.path(), "fmt --compact --out /dev/stdout f").stdout(log).status().unwrap();
    assert_eq!(fs::read_to_string(path("log")).unwrap(), format!("before\n{ORDER}"));

    command(folder.path(), "fmt --compact --out link f").status().unwrap();
    assert_eq!(fs::read_to_string(path("log")).unwrap(), ORDER);
    assert!(path("link").is_symlink());
    assert_eq!(path("log").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(unix)]
#[test]
fn a_signal_leaves_no_temporary_file() {
    use std::os::unix::process::ExitStatusExt;
    for (name, number) in [("-INT", 2), ("-TERM", 15)] {
        let folder = tempfile::tempdir().unwrap();
        let files = || folder.path().read_dir().unwrap().count();
        let mut child =
            command(folder.path(), "fmt --out new -").stdin(Stdio::piped()).spawn().unwrap();
        let _open_input = child.stdin.take();
        while files() == 0 && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        Command::new("sh").arg("-c").arg(format!("kill {name} {}", child.id())).status().unwrap();
        assert_eq!((child.wait().unwrap().signal(), files()), (Some(number), 0));
    }
}

#[test]
fn a_closed_pipe_keeps_the_status_so_far() {
    let folder = tempfile::tempdir().unwrap();
    for (first, status) in [(ORDER.to_owned(), 0), (ORDER.replace("UNT+3", "UNT+4"), 1)] {
        fs::write(folder.path().join("f"), first + &ORDER.repeat(5000)).unwrap();
        for line in ["json f", "json --raw f", "fmt f", "show f", "validate f"] {
            let (reader, writer) = std::io::pipe().unwrap();
            drop(reader);
            let mut command = command(folder.path(), line);
            let output = command.stdout(writer).stderr(Stdio::piped()).output().unwrap();
            assert_eq!(output.status.code(), Some(status), "{line}");
            assert!(!String::from_utf8_lossy(&output.stderr).contains("pipe"), "{line}");
        }
    }
}

#[test]
fn validate_gives_the_whole_inputs_status_though_its_pipe_is_closed() {
    let folder = tempfile::tempdir().unwrap();
    let warned = ORDER.replace("220", "2?20").repeat(2000);
    fs::write(folder.path().join("warned"), &warned).unwrap();
    fs::write(folder.path().join("late"), warned + &ORDER.replace("UNT+3", "UNT+4")).unwrap();
    for (files, status) in [("warned", 0), ("late", 1), ("warned late", 1), ("warned missing", 2)] {
        for flags in ["--format json", "--max-repeats 0", "--format text"] {
            let (reader, writer) = std::io::pipe().unwrap();
            drop(reader);
            let mut command = command(folder.path(), &format!("validate {flags} {files}"));
            let output = command.stdout(writer).output().unwrap();
            assert_eq!(output.status.code(), Some(status), "{flags} {files}");
        }
    }
}

#[test]
fn people_see_each_different_finding_once() {
    let parties = "NAD+QQ'".repeat(30) + "NAD+BYY'";
    let order = ORDER.replace("UNT", &format!("{parties}UNT"));
    let report = |flags| {
        let (output, _) = run(&order, &format!("validate --dir example-guide {flags}f"), "f");
        String::from_utf8(output.stdout).unwrap()
    };
    let text = report("");
    assert_eq!(text.matches("[unknown-code]").count(), 2, "{text}");
    assert!(text.contains("(30 times, first here)") && text.contains("\"BYY\""), "{text}");
    assert_eq!(report("--format json ").matches("unknown-code").count(), 31);
}
