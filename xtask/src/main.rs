//! `cargo xtask`: regenerating the runtime's types, conformance runs and the benchmark.

mod codegen;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use clap::Parser;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Regenerate the runtime's service segments, or with --dir bindings of your own
    Codegen(codegen::Options),
    /// Run the cases, the corpus and the UN's releases in a folder of reference material
    Conformance {
        /// The folder with cases/, corpus/, standards/ and untdid/
        shared: PathBuf,
    },
    /// Measure speed, memory and build time beside the published crates
    Bench {
        /// The folder with untdid/, corpus/ and workload.py
        #[arg(default_value = "../shared")]
        shared: PathBuf,
        /// Only these parts: throughput, shapes, cores, guides, startup, memory, build, python
        #[arg(long, value_delimiter = ',')]
        only: Vec<String>,
    },
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Codegen(options) => codegen::run(&options),
        Task::Conformance { shared } => conformance(&shared),
        Task::Bench { shared, only } => bench(&shared, &only),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}

fn cargo(arguments: &[&str]) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(root()).args(arguments);
    command
}

fn run(command: &mut Command) -> Result {
    let status = command.status()?;
    if status.success() { Ok(()) } else { Err(format!("{command:?} ended with {status}").into()) }
}

fn reference_material(shared: &Path) -> Result<PathBuf> {
    shared.canonicalize().map_err(|error| format!("{}: {error}", shared.display()).into())
}

fn conformance(shared: &Path) -> Result {
    let shared = reference_material(shared)?;
    run(&mut cargo(&["build", "--release", "--package", "edifact-cli"]))?;
    // This builds the debug command with the features of the tests, so no crate is built twice.
    run(&mut cargo(&["test", "--workspace", "--test", "command", "--no-run"]))?;
    run(cargo(&["test", "--workspace", "--test", "conformance", "--", "--ignored"])
        .env("EDIFACT_SHARED", shared)
        .env("EDIFACT_COMMAND", built_command("release"))
        .env("EDIFACT_DEBUG_COMMAND", built_command("debug")))
}

fn built_command(profile: &str) -> PathBuf {
    let target = std::env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into());
    root()
        .join(target)
        .join(profile)
        .join("edifact")
        .with_extension(std::env::consts::EXE_EXTENSION)
}

fn bench(shared: &Path, only: &[String]) -> Result {
    let shared = reference_material(shared)?;
    run(&mut cargo(&["build", "--release", "--package", "edifact-cli"]))?;
    let mut command = cargo(&["run", "--release", "--manifest-path", "bench/Cargo.toml", "--"]);
    run(command.args(only).env("EDIFACT_SHARED", shared))
}
