//! What generated code costs to compile. Each figure is one crate's, with its dependencies built.

use std::path::PathBuf;
use std::process::Command;

use crate::Result;
use crate::measure::{edifact_path, heading, release, root, run as run_command, seconds};

const ROUNDS: usize = 2;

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
        Ok(Self(folder))
    }

    fn cargo(&self, arguments: &[&str]) -> Result {
        run_command(
            Command::new("cargo")
                .args(arguments)
                .current_dir(&self.0)
                .env_remove("CARGO_TARGET_DIR"),
        )
    }

    fn set_source(&self, source: &str) -> Result {
        Ok(std::fs::write(self.0.join("src/lib.rs"), source)?)
    }

    fn generate(&self, directory: &str, messages: &[&str]) -> Result {
        let mut command = Command::new(edifact_path());
        command
            .args(["generate", "--dir"])
            .arg(release(directory))
            .arg("--out")
            .arg(self.0.join("src/lib.rs"));
        run_command(command.args(messages.iter().flat_map(|name| ["--message", name])))
    }

    /// The best time for `cargo build` or `cargo check` of one package from nothing.
    fn time(&self, verb: &str, package: &str) -> Result<f64> {
        (0..ROUNDS).try_fold(f64::MAX, |best, _| {
            self.cargo(&["clean", "--package", package])?;
            Ok(best.min(seconds(|| self.cargo(&[verb, "--package", package]))?))
        })
    }
}

pub fn run() -> Result {
    let subject = Crate::new()?;
    subject.set_source("")?;
    subject.cargo(&["build"])?;
    subject.cargo(&["check"])?;
    let peer = subject.time("build", "edifact-types")?;
    heading(&["Debug build", "Seconds", "Share of `edifact-types`", "Target, at most"]);
    println!("| `edifact-types` 0.4.1, four messages | {peer:.1} | 1 | |");
    let row = |name: &str, time: f64, target: f64| {
        println!("| {name} | {time:.1} | {:.2} | {target} |", time / peer)
    };

    subject.generate("d00b", &["COPARN", "IFTMIN", "IFTSTA", "COPRAR"])?;
    row("COPARN, IFTMIN, IFTSTA and COPRAR of D00B", subject.time("build", "subject")?, 0.5);
    subject.generate("d24a", &[])?;
    row("`cargo check` of all of D24A", subject.time("check", "subject")?, 5.0);
    subject.generate("d24a", &["INVOIC"])?;
    let written = subject.time("build", "subject")?;
    subject.set_source(&format!(
        "edifact_runtime::directory!({:?}, messages = [INVOIC]);",
        release("d24a")
    ))?;
    row(
        "What `directory!` adds for INVOIC of D24A",
        subject.time("build", "subject")? - written,
        0.1,
    );
    Ok(())
}
