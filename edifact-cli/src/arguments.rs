//! The command line, and its help.

mod common;
mod dirs;
mod sending;

use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum};
use edifact_runtime::Rule;

use self::common::rule;
pub(crate) use self::common::{
    Checks, Format, Habits, Job, LimitChanges, LineBreaks, Out, Reading,
};
pub(crate) use self::dirs::{Dirs, Fetch, Sample};
pub(crate) use self::sending::{Ack, FromJson, Mapping};

/// Check, show, convert and acknowledge UN/EDIFACT interchanges
#[derive(Parser)]
#[command(
    name = "edifact",
    version,
    after_help = "\
Examples:
  edifact dirs fetch D96A            Get the UN's release, once
  edifact validate inbox/            Check every file in a folder
  edifact show invoice.edi           Read one, with names and codes explained

Exit status: 0 no errors, 1 errors in the input or in a table, 2 wrong usage or I/O."
)]
pub(crate) enum Command {
    /// Check interchanges, and report every fault
    #[command(after_help = "\
Examples:
  edifact validate --dir d96a.zip invoice.edi
  edifact validate --profile eancom --strict --allow line-wrap inbox/
  edifact validate --format json - < invoice.edi")]
    Validate(Validate),
    /// Show interchanges as a tree, with names, the meaning of codes, and findings in place
    #[command(
        after_help = "Examples:\n  edifact show invoice.edi\n  edifact show --html --out invoice.html invoice.edi"
    )]
    Show {
        /// Write one self-contained page, with folding and search
        #[arg(long)]
        html: bool,
        /// Print the path of each value, as `select`, maps and profiles take it
        #[arg(long, conflicts_with = "html")]
        paths: bool,
        #[command(flatten)]
        job: Job,
    },
    /// Write the values at some paths as rows of CSV or JSON
    #[command(after_help = "\
`edifact show --paths FILE` prints the path of each value. Behind a column's path, `first` takes
the first of several values, `join \" \"` joins them, and `R` makes an absent value an error.

Examples:
  edifact select -c number=BGM/1004 -c 'issued=DTM[137]' -c 'buyer=NAD[BY]/3039' inbox/
  edifact select --each LIN -c /BGM/1004 -c gtin=7140 -c 'quantity=QTY[47]/6060' invoice.edi
  edifact select --message INVOIC -c 'name=NAD[SU]/3036 join \" \"' --format json inbox/")]
    Select(Select),
    /// Convert to JSON: one line for each message
    #[command(
        after_help = "Examples:\n  edifact json invoice.edi | jq .message.bgm\n  edifact json --map invoice.map inbox/\n  edifact json --raw invoice.edi"
    )]
    Json {
        /// One line for each segment instead, by position and as it was sent
        #[arg(long)]
        raw: bool,
        /// In the shape of this map file
        #[arg(long, value_name = "FILE", conflicts_with = "raw")]
        map: Option<PathBuf>,
        #[command(flatten)]
        job: Job,
    },
    /// Convert the output of `edifact json` back, with the trailers computed
    #[command(
        after_help = "Examples:\n  edifact from-json --lines --out order.edi order.json\n  edifact from-json --map invoice.map --as D01B --sender ME --recipient YOU invoices.json"
    )]
    FromJson(Box<FromJson>),
    /// Write interchanges again, with the same values, service characters and encoding
    #[command(
        after_help = "Examples:\n  edifact fmt invoice.edi\n  edifact fmt --compact --fix-counts --out invoice.edi invoice.edi"
    )]
    Fmt {
        /// One segment a line (the default)
        #[arg(long, conflicts_with = "compact")]
        lines: bool,
        /// No line ends
        #[arg(long)]
        compact: bool,
        /// Fix wrong counts and references in trailers, and a missing last terminator
        #[arg(long)]
        fix_counts: bool,
        #[command(flatten)]
        habits: Habits,
        #[command(flatten)]
        job: Job,
    },
    /// Write the CONTRL interchange that acknowledges or rejects each interchange
    #[command(after_help = "\
A message without a directory is not acknowledged: the reply then only confirms receipt, unless
you pass --allow no-directory. The exit status is 0 whenever a reply was written.

Examples:
  edifact ack --reference A1 --out contrl.edi invoice.edi")]
    Ack(Ack),
    /// Write Rust types for the messages of a directory or for a map, or a JSON Schema
    #[command(
        after_help = "Examples:\n  edifact generate --dir d96a.zip --message INVOIC --out src/d96a.rs\n  edifact generate --map invoice.map --dir edi/d96a.zip --dir edi/d01b.zip\n  edifact generate --schema --map invoice.map"
    )]
    Generate(Generate),
    /// Fetch, store, look into and compare directories
    #[command(after_help = "\
DIRECTORY is a stored release such as D96A, a path, or a built-in table such as service-v4.
Releases are stored in your data folder, or in the first folder of EDIFACT_DIRS.

Examples:
  edifact dirs fetch D96A D01B
  edifact dirs show D96A NAD
  edifact dirs show D96A \"party name\"
  edifact dirs diff D96A D01B INVOIC
  edifact dirs diagram D96A INVOIC --out invoic.svg")]
    Dirs {
        #[command(subcommand)]
        command: Dirs,
        #[command(flatten)]
        limits: LimitChanges,
    },
    /// Say what a rule means and what to do about it, or list the rules
    #[command(after_help = "Examples:\n  edifact explain invalid-tag")]
    Explain {
        /// The name in brackets in a finding
        #[arg(value_parser = rule(), hide_possible_values = true)]
        rule: Option<Rule>,
    },
    /// Write the completion script for a shell
    #[command(
        after_help = "Examples:\n  edifact completions bash > ~/.local/share/bash-completion/completions/edifact"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(crate) struct Validate {
    /// For people, or one JSON object a line
    #[arg(long, default_value = "text")]
    pub(crate) format: Format,
    #[command(flatten)]
    pub(crate) job: Job,
}

#[derive(Args)]
pub(crate) struct Generate {
    /// A release's zip or folder, or a table file; with --map or --schema, one or more
    #[arg(long = "dir", value_name = "PATH", num_args = 1.., required_unless_present = "map")]
    pub(crate) directories: Vec<PathBuf>,
    /// Write the structs for this map file. Give --dir as seen from your Cargo.toml
    #[arg(long, value_name = "FILE", conflicts_with = "messages")]
    pub(crate) map: Option<PathBuf>,
    /// Write the JSON Schema of what `edifact json` writes, for --map or --message
    #[arg(long)]
    pub(crate) schema: bool,
    /// A message to generate; all if none is named
    #[arg(long = "message", value_name = "NAME")]
    pub(crate) messages: Vec<String>,
    /// A partner's profile to apply to the messages
    #[arg(long, value_name = "NAME_OR_PATH")]
    pub(crate) profile: Option<PathBuf>,
    /// The path of the runtime crate, if it is renamed
    #[arg(long, value_name = "PATH", default_value = "::edifact_runtime")]
    pub(crate) runtime: String,
    /// Write nothing, and fail if the file of --out is stale
    #[arg(long, requires = "out")]
    pub(crate) check: bool,
    #[command(flatten)]
    pub(crate) limits: LimitChanges,
    #[command(flatten)]
    pub(crate) out: Out,
}

#[derive(Args)]
pub(crate) struct Select {
    /// A column, such as buyer=NAD[BY]/3039; without a name, its path is the name
    #[arg(long = "column", short, value_name = "[NAME=]PATH", required = true)]
    #[allow(rustdoc::broken_intra_doc_links, reason = "this is help text")]
    pub(crate) columns: Vec<String>,
    /// A row for each group or segment at this path, and not for each message. Columns are
    /// relative to it, unless they begin with /
    #[arg(long, value_name = "PATH")]
    pub(crate) each: Option<String>,
    /// Only messages of this type; the others are skipped
    #[arg(long = "message", value_name = "NAME", value_delimiter = ',')]
    pub(crate) messages: Vec<String>,
    /// CSV with a header, or one JSON object a line
    #[arg(long, default_value = "csv")]
    pub(crate) format: RowFormat,
    /// Do not put an apostrophe before text that a spreadsheet would run as a formula
    #[arg(long)]
    pub(crate) no_formula_guard: bool,
    #[command(flatten)]
    pub(crate) job: Job,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum RowFormat {
    Csv,
    Json,
}
