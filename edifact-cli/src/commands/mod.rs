//! The subcommands.

mod convert;
mod dirs;
mod each;
mod fetch;
mod fmt;
mod generate;
mod guides;
mod maps;
mod select;
mod validate;
mod work;

use clap::CommandFactory;
use edifact_runtime::{Rewriter, Rule};
#[cfg(test)]
pub(crate) use work::{Check, Json, JsonRows, RawJson};

use crate::arguments::Command;
use crate::failure::{Failure, Status};
use crate::output::{STANDARD_OUTPUT, print};

pub(crate) fn run(command: Command) -> Result<Status, Failure> {
    // These may write files without an `Output`.
    if matches!(command, Command::Dirs { .. } | Command::Generate(_)) {
        crate::signals::watch();
    }
    match command {
        Command::Validate(arguments) => validate::run(&arguments),
        Command::Show { html, paths, job } => convert::show(&job, html, paths),
        Command::Select(arguments) => select::run(&arguments),
        Command::Json { map: Some(map), job, .. } => maps::json(&job, &map),
        Command::Json { raw, job, .. } => convert::json(&job, raw),
        Command::FromJson(arguments) => convert::from_json(&arguments),
        Command::Fmt { compact, fix_counts, habits, job, .. } => {
            let rewriter = Rewriter::new().compact(compact).fix_counts(fix_counts);
            let rewriter = rewriter.pad_counts(habits.pad_counts.unwrap_or(0));
            fmt::run(&job, &rewriter.release_commas(habits.release_commas))
        }
        Command::Ack(arguments) => convert::ack(&arguments),
        Command::Dirs { command, limits } => dirs::run(command, limits.applied()?.1),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Explain { rule } => print(&STANDARD_OUTPUT, &explain(rule)),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "edifact", &mut script);
            print(&STANDARD_OUTPUT, &String::from_utf8_lossy(&script))
        }
    }
}

fn explain(rule: Option<Rule>) -> String {
    let Some(rule) = rule else {
        return Rule::ALL
            .iter()
            .map(|rule| {
                format!("{rule:21} {:8} {}\n", rule.severity().to_string(), rule.description())
            })
            .collect();
    };
    format!("{rule} ({})\n\n{}\n{}\n", rule.severity(), rule.description(), rule.remedy())
}
