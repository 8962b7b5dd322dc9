//! The options of the subcommands that write interchanges for a partner.

use std::path::PathBuf;

use clap::Args;
use edifact_runtime::ServiceCharacters;

use super::common::{Checks, Habits, Job, Out};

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
    pub(crate) mapping: Mapping,
    #[command(flatten)]
    pub(crate) checks: Checks,
}

/// Mapped JSON has no envelope, so the command line gives it.
#[derive(Args)]
#[command(next_help_heading = "With a map")]
pub(crate) struct Mapping {
    /// The JSON is in the shape of this map file; write it in the release of --as
    #[arg(long, value_name = "FILE", requires = "release")]
    pub(crate) map: Option<PathBuf>,
    /// Who sends the interchange, unless the map says so
    #[arg(long, value_name = "ID", requires = "map")]
    pub(crate) sender: Option<String>,
    /// Who it is for, unless the map says so
    #[arg(long, value_name = "ID", requires = "map")]
    pub(crate) recipient: Option<String>,
    /// The kinds of the two IDs, such as 14 for GS1; one for both, or the sender's and the recipient's
    #[arg(long, value_name = "CODE[,CODE]", requires = "map")]
    pub(crate) qualifier: Option<String>,
    /// The interchange's control reference; further interchanges count up [default: from the clock]
    #[arg(long, value_name = "REF", requires = "map")]
    pub(crate) reference: Option<String>,
    /// Take the reference from this file, which holds the last one used, and count it on
    #[arg(long, value_name = "FILE", requires = "map", conflicts_with = "reference")]
    pub(crate) counter: Option<PathBuf>,
    /// When it was prepared [default: now, in UTC]
    #[arg(long, value_name = "CCYYMMDD:HHMM", requires = "map")]
    pub(crate) date: Option<String>,
    /// The repertoire and the syntax version, such as UNOW:4 for UTF-8 [default: UNOC:3]
    #[arg(long, value_name = "NAME:VERSION", requires = "map")]
    pub(crate) syntax: Option<String>,
    /// The address within the sender's system (0008)
    #[arg(long, value_name = "ADDRESS", requires = "map")]
    pub(crate) sender_routing: Option<String>,
    /// The address within the recipient's system (0014)
    #[arg(long, value_name = "ADDRESS", requires = "map")]
    pub(crate) recipient_routing: Option<String>,
    /// The recipient's reference or password (0022)
    #[arg(long, value_name = "TEXT", requires = "map")]
    pub(crate) password: Option<String>,
    /// The application reference (0026)
    #[arg(long, value_name = "REF", requires = "map")]
    pub(crate) application: Option<String>,
    /// Ask for a CONTRL (0031)
    #[arg(long, requires = "map")]
    pub(crate) request_ack: bool,
    /// The agreement under which it is sent (0032)
    #[arg(long, value_name = "ID", requires = "map")]
    pub(crate) agreement: Option<String>,
    /// Mark it as a test (0035)
    #[arg(long, requires = "map")]
    pub(crate) test: bool,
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
