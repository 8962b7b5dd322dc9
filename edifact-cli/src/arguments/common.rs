//! The options that several subcommands have.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use edifact_runtime::{Encoding, Rule};

pub(super) fn rule() -> impl clap::builder::TypedValueParser<Value = Rule> {
    use clap::builder::{PossibleValuesParser, TypedValueParser};
    PossibleValuesParser::new(Rule::ALL.iter().map(|rule| rule.name()))
        .try_map(|name| name.parse::<Rule>())
}

/// What to check against.
#[derive(Args)]
#[command(next_help_heading = "Checking")]
pub(crate) struct Checks {
    /// A release's zip or folder, a table file, or a folder of those, in addition to the stored releases
    #[arg(long = "dir", value_name = "PATH")]
    pub(crate) directories: Vec<PathBuf>,
    /// A partner's profile: a file, a folder of them, `eancom` or `finance`; may be repeated
    #[arg(long = "profile", value_name = "NAME_OR_PATH")]
    pub(crate) profiles: Vec<PathBuf>,
    /// Check messages as this release, such as D96A, whatever their headers name
    #[arg(long = "as", value_name = "RELEASE")]
    pub(crate) release: Option<String>,
    /// Treat warnings as errors
    #[arg(long)]
    pub(crate) strict: bool,
    /// Do not report this rule
    #[arg(long, value_name = "RULE", value_parser = rule(), hide_possible_values = true, value_delimiter = ',')]
    pub(crate) allow: Vec<Rule>,
    /// Treat this rule as an error
    #[arg(long, value_name = "RULE", value_parser = rule(), hide_possible_values = true, value_delimiter = ',')]
    pub(crate) deny: Vec<Rule>,
    /// Different findings shown for one rule in one file, or 0 for every single one [default: 20; all in JSON]
    #[arg(long, value_name = "COUNT")]
    pub(crate) max_repeats: Option<u64>,
    #[command(flatten)]
    pub(crate) limits: LimitChanges,
}

#[derive(Args)]
pub(crate) struct LimitChanges {
    /// Change a limit: segment-size, segment-values, message-size, findings, json-depth, table-size,
    /// unpacked-size or group-depth
    #[arg(long = "limit", value_name = "NAME=NUMBER", global = true)]
    pub(crate) changes: Vec<String>,
}

/// What to read, and how.
#[derive(Args)]
pub(crate) struct Reading {
    /// Files, folders of them, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// Read in this encoding, whatever the header names, such as utf-8 or windows-1252
    #[arg(long, value_name = "NAME")]
    pub(crate) encoding: Option<Encoding>,
    /// What to do with line ends inside segments
    #[arg(long, value_name = "WHAT", default_value = "drop")]
    pub(crate) line_breaks: LineBreaks,
    /// The first of the hundred years that a two-digit year lies in, unless it is one of birth
    #[arg(long, value_name = "YEAR", default_value_t = 1969, value_parser = clap::value_parser!(u16).range(1000..=9900))]
    pub(crate) year_pivot: u16,
    #[command(flatten)]
    pub(crate) checks: Checks,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum LineBreaks {
    Drop,
    Keep,
}

#[derive(Args)]
pub(crate) struct Out {
    /// Write to this file, whole or not at all, instead of standard output
    #[arg(long, short, value_name = "FILE")]
    pub(crate) out: Option<PathBuf>,
}

/// What some partners demand of a writer.
#[derive(Args)]
pub(crate) struct Habits {
    /// Pad the counts in trailers with zeros to this many digits
    #[arg(long, value_name = "WIDTH")]
    pub(crate) pad_counts: Option<u8>,
    /// Put a release character before each comma in a text
    #[arg(long)]
    pub(crate) release_commas: bool,
}

#[derive(Args)]
pub(crate) struct Job {
    #[command(flatten)]
    pub(crate) out: Out,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
}
