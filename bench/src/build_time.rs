//! What generated code costs to compile. Each figure is one crate's, with its dependencies built.

use std::path::PathBuf;
use std::process::Command;

use crate::Result;
use crate::measure::{edifact_path, heading, release, root, run as run_command};

/// The messages that `edifact-types` has.
const PEERS_MESSAGES: [&str; 4] = ["COPARN", "IFTMIN", "IFTSTA", "COPRAR"];

/// Generated bodies are compiled only where they are used, and this uses them all.
const USE_OF_ALL: &str = "
pub fn copy(input: &[u8], writer: &mut edifact_runtime::Writer<Vec<u8>>) {
    for message in edifact_runtime::Reader::new(input).messages::<AnyMessage>() {
        writer.write_message(&message.unwrap()).unwrap();
    }
}";

const DIRECTORY: &str = r#"
mod d96a { edifact_runtime::directory!("d96a.zip", messages = [INVOIC]); }
pub fn read(text: &str) -> Option<d96a::Invoic> { edifact_runtime::from_str(text).ok() }
"#;

const MAPPED: &str = include_str!("build_time/mapped.txt");

/// In seconds. A busy machine changes the time in user mode less than that on the clock.
#[derive(Clone, Copy)]
struct Time {
    clock: f64,
    cpu: f64,
}

impl Time {
    fn best(rounds: usize, mut take: impl FnMut(usize) -> Result<Self>) -> Result<Self> {
        (0..rounds).try_fold(Self { clock: f64::MAX, cpu: f64::MAX }, |best, round| {
            take(round)
                .map(|it| Self { clock: best.clock.min(it.clock), cpu: best.cpu.min(it.cpu) })
        })
    }
}

struct Crate(PathBuf);

impl Crate {
    fn new() -> Result<Self> {
        let folder = root().join("target/bench-build");
        std::fs::create_dir_all(folder.join("src"))?;
        let runtime = root().join("edifact-runtime");
        let manifest = format!(
            "[workspace]\n[package]\nname = \"subject\"\nedition = \"2024\"\n\
             [dependencies]\nedifact-runtime = {{ path = {runtime:?} }}\nedifact-types = \"=0.4.1\"\n"
        );
        std::fs::write(folder.join("Cargo.toml"), manifest)?;
        for name in ["d96a", "d01b"] {
            std::fs::write(folder.join(format!("{name}.zip")), std::fs::read(release(name))?)?;
        }
        Ok(Self(folder))
    }

    fn cargo(&self, arguments: &[&str]) -> Result<Time> {
        let mut command = Command::new("/usr/bin/time");
        command.args(["-f", "%e %U", "-o", "time.txt", "cargo"]).args(arguments);
        run_command(command.current_dir(&self.0).env_remove("CARGO_TARGET_DIR"))?;
        let report = std::fs::read_to_string(self.0.join("time.txt"))?;
        let (clock, cpu) = report.trim().split_once(' ').ok_or("`time` has told no times")?;
        Ok(Time { clock: clock.parse()?, cpu: cpu.parse()? })
    }

    fn set_source(&self, source: &str) -> Result {
        Ok(std::fs::write(self.0.join("src/lib.rs"), source)?)
    }

    fn generate(&self, directory: &str, messages: &[&str]) -> Result<String> {
        let (mut command, file) = (Command::new(edifact_path()), self.0.join("src/lib.rs"));
        command.args(["generate", "--dir"]).arg(release(directory)).arg("--out").arg(&file);
        run_command(command.args(messages.iter().flat_map(|name| ["--message", name])))?;
        Ok(std::fs::read_to_string(file)?)
    }

    /// `cargo build` or `cargo check` of one package from nothing.
    fn afresh(&self, verb: &str, package: &str) -> Result<Time> {
        Time::best(2, |_| {
            self.cargo(&["clean", "--package", package])?;
            self.cargo(&[verb, "--package", package])
        })
    }

    /// `cargo check` after a function beside `source` has changed.
    fn after_edit(&self, source: &str) -> Result<Time> {
        Time::best(5, |round| {
            self.set_source(&format!("pub fn elsewhere() -> usize {{ {round} }}\n{source}"))?;
            self.cargo(&["check"])
        })
    }
}

pub fn run() -> Result {
    let subject = Crate::new()?;
    subject.set_source("")?;
    subject.cargo(&["build"])?;
    subject.cargo(&["check"])?;
    from_nothing(&subject)?;
    after_an_edit(&subject)
}

fn from_nothing(subject: &Crate) -> Result {
    let peer = subject.afresh("build", "edifact-types")?;
    heading(&["Debug build", "Seconds", "Share", "CPU seconds", "Share of CPU", "Target, at most"]);
    let row = |name: &str, Time { clock, cpu }: Time, target: &str| {
        let (share, of_cpu) = (clock / peer.clock, cpu / peer.cpu);
        println!("| {name} | {clock:.1} | {share:.2} | {cpu:.1} | {of_cpu:.2} | {target} |")
    };
    row("`edifact-types` 0.4.1, four messages", peer, "");
    let source = subject.generate("d00b", &PEERS_MESSAGES)?;
    row("COPARN, IFTMIN, IFTSTA and COPRAR of D00B", subject.afresh("build", "subject")?, "0.2");
    subject.set_source(&(source + USE_OF_ALL))?;
    row(
        "The same, with code that reads and writes all four",
        subject.afresh("build", "subject")?,
        "",
    );
    subject.generate("d24a", &[])?;
    row("`cargo check` of all of D24A", subject.afresh("check", "subject")?, "2");
    Ok(())
}

fn after_an_edit(subject: &Crate) -> Result {
    subject.cargo(&["clean", "--package", "subject"])?;
    let bare = subject.after_edit("")?;
    heading(&[
        "`cargo check` after an edit elsewhere",
        "Seconds added",
        "CPU seconds added",
        "Target, under",
    ]);
    for (name, source) in [
        ("`directory!` with INVOIC of D96A", DIRECTORY),
        ("Five structs with paths, for D96A and D01B", MAPPED),
    ] {
        let Time { clock, cpu } = subject.after_edit(source)?;
        println!("| {name} | {:.2} | {:.2} | 1 |", clock - bare.clock, cpu - bare.cpu);
    }
    Ok(())
}
