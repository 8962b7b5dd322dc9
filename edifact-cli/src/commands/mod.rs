//! The subcommands.

mod convert;
mod dirs;
mod each;
mod fetch;
mod fmt;
mod validate;
mod work;

use std::path::PathBuf;

use clap::CommandFactory;
use edifact_dirs::Generator;
use edifact_runtime::{Rewriter, Rule};
#[cfg(test)]
pub(crate) use work::{Check, Json, RawJson};

pub(crate) use self::fetch::Fetch;
use crate::arguments::{Command, Generate, Out};
use crate::failure::{Failure, Status};
use crate::render;

const STANDARD_OUTPUT: Out = Out { out: None };

pub(crate) fn run(command: Command) -> Result<Status, Failure> {
    match command {
        Command::Validate(arguments) => validate::run(&arguments),
        Command::Show { html, job } => convert::show(&job, html),
        Command::Json { raw, job } => convert::json(&job, raw),
        Command::FromJson(arguments) => convert::from_json(&arguments),
        Command::Fmt { compact, fix_counts, habits, job, .. } => {
            let rewriter = Rewriter::new().compact(compact).fix_counts(fix_counts);
            let rewriter = rewriter.pad_counts(habits.pad_counts.unwrap_or(0));
            fmt::run(&job, &rewriter.release_commas(habits.release_commas))
        }
        Command::Ack(arguments) => convert::ack(&arguments),
        Command::Dirs { command, limits } => dirs::run(command, limits.applied()?.1),
        Command::Generate(arguments) => generate(&arguments),
        Command::Explain { rule } => print(&STANDARD_OUTPUT, &explain(rule)),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "edifact", &mut script);
            print(&STANDARD_OUTPUT, &String::from_utf8_lossy(&script))
        }
    }
}

fn print(out: &Out, text: &str) -> Result<Status, Failure> {
    out.write(text).map(|()| Status::Sound)
}

fn generate(
    Generate { directory, messages, profile, runtime, check, limits, out }: &Generate,
) -> Result<Status, Failure> {
    out.spare([directory].into_iter().chain(profile).map(PathBuf::as_path))?;
    let generator = messages
        .iter()
        .fold(Generator::new(crate::options::locate(directory)?), Generator::message);
    let generator = profile
        .iter()
        .fold(generator, Generator::profile)
        .runtime(runtime)
        .limits(limits.applied()?.1)
        .command("edifact generate");
    match out.out.as_ref().filter(|_| *check) {
        None => {
            let (source, lost) = generator.generate_with_losses()?;
            for (name, misprint) in lost {
                let cause = misprint.to_string();
                let cause = cause.lines().next().unwrap_or_default();
                render::warn(&render::note(&format!("{name} is left out for a misprint: {cause}")));
            }
            print(out, &source)
        }
        Some(path) if generator.is_current(path)? => Ok(Status::Sound),
        Some(path) => {
            let state = if path.exists() { "stale" } else { "missing" };
            let message = format!("is {state}; run this without --check");
            Err(Failure::Message(Status::Faulty, message).within(path.display()))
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
