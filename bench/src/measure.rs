//! Timing, and the places that the measurements need.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Result;

pub const ROUNDS: usize = 15;
/// The input in memory; and that of a whole process, which also loads its directories.
pub const SIZE: usize = 20_000_000;
pub const FILE_SIZE: usize = 200_000_000;

pub type Work<'a> = &'a mut dyn FnMut() -> Result;

pub fn seconds(work: impl FnOnce() -> Result) -> Result<f64> {
    let start = Instant::now();
    work()?;
    Ok(start.elapsed().as_secs_f64())
}

/// The best time of each. They take turns, so that a busy spell of the machine slows all alike.
pub fn best<const N: usize>(rounds: usize, mut works: [Work<'_>; N]) -> Result<[f64; N]> {
    let mut best = [f64::MAX; N];
    for _ in 0..rounds {
        for (work, best) in works.iter_mut().zip(&mut best) {
            *best = best.min(seconds(work)?);
        }
    }
    Ok(best)
}

pub fn heading(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

pub fn speed(size: usize, seconds: f64) -> f64 {
    size as f64 / seconds / 1e6
}

pub fn row(work: &str, ours: f64, peer: &str, theirs: f64) {
    println!("| {work} | {ours:.0} | {peer}: {theirs:.0} | {:.1} |", ours / theirs);
}

pub fn shared() -> &'static Path {
    Path::new(env!("EDIFACT_SHARED"))
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the benchmark lies in the repository")
}

pub fn release(name: &str) -> PathBuf {
    shared().join(format!("untdid/{name}.zip"))
}

pub fn target() -> PathBuf {
    std::env::var_os("CARGO_TARGET_DIR").map_or(root().join("target"), PathBuf::from)
}

pub fn edifact_path() -> PathBuf {
    target().join("release/edifact")
}

/// Runs a command to its end, and fails unless it succeeds.
pub fn run(command: &mut Command) -> Result {
    let output =
        command.stdout(Stdio::null()).output().map_err(|error| format!("{command:?}: {error}"))?;
    if output.status.success() {
        Ok(())
    } else {
        Err(format!("{command:?} failed: {}", String::from_utf8_lossy(&output.stderr)).into())
    }
}

/// The command on one core and with one release, in which any warning is a failure too.
pub fn edifact(subcommand: &str, directory: &str, input: &Path) -> Result {
    run(Command::new("taskset")
        .args(["-c", "0"])
        .arg(edifact_path())
        .args([subcommand, "--strict", "--allow", "line-wrap", "--dir"])
        .arg(release(directory))
        .arg(input))
}

/// The command on these cores, with all releases.
pub fn on_cores(cores: &str, subcommand: &str) -> Command {
    let mut command = Command::new("taskset");
    command.args(["-c", cores]).arg(edifact_path()).args([subcommand, "--dir"]);
    command.arg(shared().join("untdid"));
    command
}
