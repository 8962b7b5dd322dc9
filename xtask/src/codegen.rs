//! Writing generated modules, and checking that those on disk are current.

use std::path::{Path, PathBuf};

use edifact_dirs::Generator;
use edifact_dirs::internal;

use crate::{Result, root};

/// The runtime's modules, each with its table.
const BUILT_IN: [(&str, &str); 7] = [
    ("service_v1", "service-v1"),
    ("service_v2", "service-v2"),
    ("service_v3", "service-v3"),
    ("service_v4", "service-v4-2002"),
    ("security_v4", "security-v4"),
    ("contrl_v3", "contrl-v3"),
    ("contrl_v4", "contrl-v4"),
];

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Write nothing, and fail if a file is stale
    #[arg(long)]
    check: bool,
    /// A release's zip or folder, or a table file
    #[arg(long, value_name = "PATH", requires = "out")]
    dir: Option<PathBuf>,
    /// A message to generate; all if none is named
    #[arg(long, value_name = "NAME", requires = "dir")]
    message: Vec<String>,
    /// A profile to apply to the messages
    #[arg(long, value_name = "NAME_OR_PATH", requires = "dir")]
    profile: Option<PathBuf>,
    /// The Rust file to write
    #[arg(long, value_name = "FILE", requires = "dir")]
    out: Option<PathBuf>,
}

pub(crate) fn run(options: &Options) -> Result {
    if let (Some(directory), Some(out)) = (&options.dir, &options.out) {
        let generator = options.message.iter().fold(Generator::new(directory), Generator::message);
        return update(
            options.profile.iter().fold(generator, Generator::profile),
            out,
            options.check,
        );
    }
    BUILT_IN.iter().try_for_each(|(module, table)| {
        let path = |folder| root().join(format!("{folder}/src/generated/{module}.rs"));
        update(
            internal::built_in_specs(Generator::new(table)),
            &path("edifact-core"),
            options.check,
        )?;
        // Those who want types for the security messages generate them.
        if *module == "security_v4" {
            return Ok(());
        }
        update(
            internal::built_in_types(Generator::new(table), module),
            &path("edifact-runtime"),
            options.check,
        )
    })
}

fn update(generator: Generator, path: &Path, only_check: bool) -> Result {
    let generator = internal::with_command(generator, "cargo xtask codegen");
    if generator.is_current(path)? {
        Ok(())
    } else if only_check {
        Err(format!("{} is stale; run `cargo xtask codegen`", path.display()).into())
    } else {
        println!("writing {}", path.display());
        Ok(generator.write(path)?)
    }
}
