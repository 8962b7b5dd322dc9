//! The Python package beside pydifact, both installed as a user would.

use std::process::Command;

use crate::measure::{self, SIZE, heading, release, root, target};
use crate::{Result, workload};

pub fn run() -> Result {
    let environment = target().join("python/bench");
    measure::run(Command::new("python3").args(["-m", "venv"]).arg(&environment))?;
    let python = || Command::new(environment.join("bin/python"));
    measure::run(
        python().args(["-m", "pip", "install", "pydifact"]).arg(root().join("edifact-python")),
    )?;
    heading(&["Python", "MB/s", "Peer, MB/s", "Ratio"]);
    let input = workload::traffic("invoic", SIZE)?;
    let status =
        python().arg(root().join("bench/python.py")).arg(input).arg(release("d96a")).status()?;
    if status.success() { Ok(()) } else { Err(format!("python.py ended with {status}").into()) }
}
