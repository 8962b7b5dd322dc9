//! The `edifact` command. It parses arguments, opens files and prints; the libraries do the work.

mod arguments;
mod commands;
mod failure;
mod input;
mod options;
mod output;
mod render;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    commands::run(arguments::Command::parse()).unwrap_or_else(failure::Failure::report).into()
}
