//! Timing, and the places that the measurements need.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Result;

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

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the benchmark lies in the repository")
}

pub fn release(name: &str) -> PathBuf {
    Path::new(env!("EDIFACT_SHARED")).join(format!("untdid/{name}.zip"))
}

pub fn edifact_path() -> PathBuf {
    std::env::var_os("CARGO_TARGET_DIR")
        .map_or(root().join("target"), PathBuf::from)
        .join("release/edifact")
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

/// The command, in which any warning is a failure too.
pub fn edifact(subcommand: &str, directory: &str, input: &Path) -> Result {
    run(Command::new(edifact_path())
        .args([subcommand, "--strict", "--allow", "line-wrap", "--dir"])
        .arg(release(directory))
        .arg(input))
}
