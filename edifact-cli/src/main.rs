//! The `edifact` command. It parses arguments, opens files and prints; the libraries do the work.

mod arguments;
mod commands;
mod failure;
mod findings;
mod input;
mod options;
mod output;
mod render;
mod signals;
mod table;
mod threads;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    // No shell of Windows expands wildcards.
    let command = arguments::Command::parse_from(wild::args_os());
    commands::run(command).unwrap_or_else(failure::Failure::report).into()
}
