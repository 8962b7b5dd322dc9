//! The subcommands of `edifact dirs`.

use std::path::PathBuf;

use clap::{Args, Subcommand};
use edifact_dirs::internal::is_release_name;

use super::common::{Job, Out};

#[derive(Subcommand)]
pub(crate) enum Dirs {
    /// Download the UN's releases, so that --dir is no longer needed
    #[command(after_help = "\
Asks the UN first, and then for a public copy whose checksum is known. HTTPS_PROXY, HTTP_PROXY,
ALL_PROXY and NO_PROXY are honoured.

Examples:
  edifact dirs fetch D96A D01B
  edifact dirs fetch D96A --out edi     For a crate that names edi/d96a.zip")]
    Fetch(Fetch),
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
        /// With a profile or a map, print the directory's own warnings too
        #[arg(long)]
        all_warnings: bool,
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
    /// Print a made-up interchange that meets a directory and a profile
    #[command(after_help = "\
Examples:
  edifact dirs sample D96A INVOIC
  edifact dirs sample D96A INVOIC --profile partner.profile --seed 7 --fullest")]
    Sample(Sample),
    /// Show a message, segment, composite or element, or search by name
    #[command(after_help = "\
Examples:
  edifact dirs show D96A NAD
  edifact dirs show D96A INVOIC --profile ours.profile --html --out guide.html")]
    Show {
        /// A stored release, a path or a built-in table
        directory: PathBuf,
        /// Such as INVOIC, NAD, C082 or 3035; or words of a name
        #[arg(required = true, value_name = "TAG_OR_NAME")]
        words: Vec<String>,
        /// Write the implementation guide to a message, as one page
        #[arg(long)]
        html: bool,
        /// The profile that the guide is written from
        #[arg(long, value_name = "NAME_OR_PATH", requires = "html")]
        profile: Option<PathBuf>,
        #[command(flatten)]
        out: Out,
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

#[derive(Args)]
pub(crate) struct Fetch {
    /// Such as D96A
    #[arg(required = true, value_name = "RELEASE", value_parser = release)]
    pub(crate) releases: Vec<String>,
    /// Save in this folder, as d96a.zip, instead of the store
    #[arg(long, short, value_name = "FOLDER")]
    pub(crate) out: Option<PathBuf>,
    /// Ask only here, for d96a.zip below this address
    #[arg(long, value_name = "BASE_URL", value_parser = base_address)]
    pub(crate) from: Option<String>,
    /// Give up an address after this long
    #[arg(long, value_name = "SECONDS", default_value_t = 120, value_parser = clap::value_parser!(u32).range(1..))]
    pub(crate) timeout: u32,
}

fn release(name: &str) -> Result<String, &'static str> {
    let name = name.to_uppercase();
    is_release_name(&name).then_some(name).ok_or("expected the name of a release, such as D96A")
}

fn base_address(address: &str) -> Result<String, &'static str> {
    let is_web = |uri: ureq::http::Uri| matches!(uri.scheme_str(), Some("http" | "https"));
    match address.parse().is_ok_and(is_web) {
        true => Ok(address.to_owned()),
        false => {
            Err("expected an http or https address; `edifact dirs add` stores a zip from disk")
        }
    }
}

#[derive(Args)]
pub(crate) struct Sample {
    /// A stored release, a path or a built-in table
    pub(crate) directory: PathBuf,
    /// Such as INVOIC
    pub(crate) message: String,
    /// A profile that the interchange meets too
    #[arg(long, value_name = "NAME_OR_PATH")]
    pub(crate) profile: Option<PathBuf>,
    /// The same seed gives the same interchange
    #[arg(long, value_name = "NUMBER", default_value_t = 0)]
    pub(crate) seed: u64,
    /// Send only what is required or advised
    #[arg(long, conflicts_with = "fullest")]
    pub(crate) smallest: bool,
    /// Send every segment, variant and value that is allowed
    #[arg(long)]
    pub(crate) fullest: bool,
    #[command(flatten)]
    pub(crate) out: Out,
}
