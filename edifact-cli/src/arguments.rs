//! The command line, and its help.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use edifact_runtime::{Encoding, Rule, ServiceCharacters};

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
    Select(crate::commands::Select),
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

fn rule() -> impl clap::builder::TypedValueParser<Value = Rule> {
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

#[derive(Args)]
pub(crate) struct Validate {
    /// For people, or one JSON object a line
    #[arg(long, default_value = "text")]
    pub(crate) format: Format,
    #[command(flatten)]
    pub(crate) job: Job,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
}

#[derive(Args)]
pub(crate) struct FromJson {
    /// Files of JSON, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// One segment a line
    #[arg(long)]
    pub(crate) lines: bool,
    /// Write a UNA even where none is needed
    #[arg(long)]
    pub(crate) una: bool,
    /// The six characters of the UNA to write with
    #[arg(long, value_name = "CHARACTERS")]
    pub(crate) service_characters: Option<ServiceCharacters>,
    /// Write the nearest letters that the repertoire has, and say which values change
    #[arg(long)]
    pub(crate) transliterate: bool,
    #[command(flatten)]
    pub(crate) habits: Habits,
    #[command(flatten)]
    pub(crate) out: Out,
    #[command(flatten)]
    pub(crate) mapping: crate::commands::Mapping,
    #[command(flatten)]
    pub(crate) checks: Checks,
}

#[derive(Args)]
pub(crate) struct Ack {
    /// The control reference of the reply; further replies count up [default: from the clock]
    #[arg(long, value_name = "REF")]
    pub(crate) reference: Option<String>,
    /// Take the reference from this file, which holds the last one used, and count it on
    #[arg(long, value_name = "FILE", conflicts_with = "reference")]
    pub(crate) counter: Option<PathBuf>,
    /// When the reply was prepared [default: now, in UTC]
    #[arg(long, value_name = "CCYYMMDD:HHMM")]
    pub(crate) date: Option<String>,
    /// Only confirm receipt
    #[arg(long)]
    pub(crate) receipt: bool,
    /// Give each accepted message a UCM, too
    #[arg(long, conflicts_with = "receipt")]
    pub(crate) each_message: bool,
    /// The message identifier of the reply, such as CONTRL:D:3:UN:EAN004 [default: the profile's,
    /// or else the UN's]
    #[arg(long, value_name = "IDENTIFIER")]
    pub(crate) identifier: Option<String>,
    #[command(flatten)]
    pub(crate) habits: Habits,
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

#[derive(Subcommand)]
pub(crate) enum Dirs {
    /// Download the UN's releases, so that --dir is no longer needed
    #[command(after_help = "\
Asks the UN first, and then for a public copy whose checksum is known. HTTPS_PROXY, HTTP_PROXY,
ALL_PROXY and NO_PROXY are honoured.

Examples:
  edifact dirs fetch D96A D01B
  edifact dirs fetch D96A --out edi     For a crate that names edi/d96a.zip")]
    Fetch(crate::commands::Fetch),
    /// Store zips that you have downloaded yourself
    Add {
        /// As the UN publishes it, such as d96a.zip
        #[arg(required = true, value_name = "ZIP")]
        zips: Vec<PathBuf>,
    },
    /// List the stored releases
    List,
    /// Delete stored releases
    Remove {
        /// Such as D96A
        #[arg(required = true, value_name = "RELEASE")]
        releases: Vec<String>,
    },
    /// Print the faults of a directory, and of a profile or a map for it
    Check {
        /// A stored release, a path or a built-in table
        directory: PathBuf,
        /// A profile to check against the directory, or a folder of them; may be repeated
        #[arg(long = "profile", value_name = "NAME_OR_PATH")]
        profiles: Vec<PathBuf>,
        /// A map file, to check that it reads and writes this release; may be repeated
        #[arg(long = "map", value_name = "FILE")]
        maps: Vec<PathBuf>,
    },
    /// Print the profile of a BDEW message implementation guide
    #[command(after_help = "Examples:\n  edifact dirs import --out utilts.profile UTILTS_MIG.xml")]
    Import {
        /// The guide (MIG) as XML
        #[arg(value_name = "GUIDE.xml")]
        guide: PathBuf,
        #[command(flatten)]
        out: Out,
    },
    /// Print a draft profile that these interchanges meet
    #[command(after_help = "Examples:\n  edifact dirs infer --out partner.profile samples/")]
    Infer(Box<Job>),
    /// Print all that a directory defines, as JSON
    Dump {
        /// A stored release, a path or a built-in table
        directory: PathBuf,
        #[command(flatten)]
        out: Out,
    },
    /// Show a message, segment, composite or element, or search by name
    Show {
        /// A stored release, a path or a built-in table
        directory: PathBuf,
        /// Such as INVOIC, NAD, C082 or 3035; or words of a name
        #[arg(required = true, value_name = "TAG_OR_NAME")]
        words: Vec<String>,
    },
    /// Show what changed from one directory to another
    Diff {
        /// The directory to move from
        old: PathBuf,
        /// The directory to move to
        new: PathBuf,
        /// A message, segment, composite or element; without one, which messages there are
        tag: Option<String>,
    },
    /// Draw the branching diagram of a message, as SVG
    Diagram {
        /// A stored release, a path or a built-in table
        directory: PathBuf,
        /// Such as INVOIC
        message: String,
        /// Leave out what this profile does not use, and show its statuses
        #[arg(long, value_name = "NAME_OR_PATH")]
        profile: Option<PathBuf>,
        #[command(flatten)]
        out: Out,
    },
}
