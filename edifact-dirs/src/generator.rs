//! Generating Rust types from a directory, for build scripts, macros and commands alike.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::emit::{self, Selection, Share};
use crate::layout::Content;
use crate::source::write_atomically;
use crate::{Directory, Error, Limits, Profile};

const RUNTIME: &str = "::edifact_runtime";

/// A module, and what else its maker is to know.
struct Generated {
    items: Vec<String>,
    /// Such as `D96A`, if the directory is a release of the UN.
    release: Option<String>,
    /// What a build is to watch.
    paths: Vec<PathBuf>,
    /// The messages that a misprint has cost, each with that misprint.
    lost: Vec<(String, Error)>,
}

/// Turns a directory into a Rust module.
///
/// In a build script:
///
/// ```no_run
/// edifact_dirs::Generator::new("edi/d96a.zip").message("INVOIC").build("d96a.rs")?;
/// # Ok::<(), edifact_dirs::Error>(())
/// ```
///
/// and in the crate, `mod d96a { include!(concat!(env!("OUT_DIR"), "/d96a.rs")); }`.
#[derive(Clone, Debug)]
#[must_use]
pub struct Generator {
    directory: PathBuf,
    messages: Vec<String>,
    profile: Option<PathBuf>,
    runtime: String,
    command: Option<String>,
    limits: Limits,
    share: Share,
}

impl Generator {
    /// Generates from a table file, a release's zip or folder, or a built-in table.
    pub fn new(directory: impl Into<PathBuf>) -> Self {
        Self {
            directory: directory.into(),
            messages: Vec::new(),
            profile: None,
            runtime: RUNTIME.to_owned(),
            command: None,
            limits: Limits::default(),
            share: Share::All,
        }
    }

    /// Adds a message. Without any, everything in the directory is generated, but for the messages
    /// that a misprint in a release has cost.
    pub fn message(mut self, name: impl AsRef<str>) -> Self {
        self.messages.push(name.as_ref().to_uppercase());
        self
    }

    /// Lays a profile over the messages: a file, or the name of a built-in one.
    pub fn profile(mut self, profile: impl Into<PathBuf>) -> Self {
        self.profile = Some(profile.into());
        self
    }

    /// Sets the path of the runtime crate, where that is renamed or re-exported.
    pub fn runtime(mut self, path: impl Into<String>) -> Self {
        self.runtime = path.into();
        self
    }

    /// Sets the limits on the directory.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// The formatted source of the module. The same input always gives the same text.
    pub fn generate(&self) -> Result<String, Error> {
        self.source().map(|(source, _)| source)
    }

    /// Writes the module to `path`, whole or not at all.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        write_atomically(path.as_ref(), self.generate()?.as_bytes())
    }

    /// Whether the file at `path` is what [`write`](Self::write) would write, line ends aside.
    pub fn is_current(&self, path: impl AsRef<Path>) -> Result<bool, Error> {
        let source = self.generate()?;
        Ok(std::fs::read_to_string(path).is_ok_and(|old| old.lines().eq(source.lines())))
    }

    /// For build scripts: writes the module to `file_name` in `OUT_DIR`, and has Cargo run the
    /// script again when a file that was read changes, or anything in a folder that was given.
    pub fn build(&self, file_name: impl AsRef<Path>) -> Result<(), Error> {
        let folder = std::env::var_os("OUT_DIR");
        let folder =
            folder.ok_or_else(|| Error::io("OUT_DIR", "is not set: is this a build script?"))?;
        let (source, Generated { paths, lost, .. }) = self.source()?;
        for path in paths {
            println!("cargo::rerun-if-changed={}", path.display());
        }
        for (name, misprint) in lost {
            let misprint = misprint.to_string();
            let cause = misprint.lines().next().unwrap_or_default();
            println!("cargo::warning={name} is left out: {cause}");
        }
        write_atomically(&Path::new(&folder).join(file_name), source.as_bytes())
    }

    fn source(&self) -> Result<(String, Generated), Error> {
        let bad_path = |_| Error::in_file(&self.runtime, "is not a path to the runtime crate");
        let runtime = syn::parse_str::<syn::Path>(&self.runtime).map_err(bad_path)?;
        let runtime = quote::quote!(#runtime).to_string().replace(' ', "");
        let mut generated = self.module(&runtime, false)?;
        let hidden = if self.share == Share::Specs { "spec" } else { "__private" };
        generated.items.insert(0, format!("use {runtime}::{hidden} as __rt;"));
        Ok((self.header(&generated) + &emit::file(&generated.items), generated))
    }

    /// Says what the file is and what made it, in the same words wherever the inputs lie.
    fn header(&self, Generated { release, lost, .. }: &Generated) -> String {
        let file_name = |path: &Path| path.file_name().unwrap_or_default().display().to_string();
        let (directory, origin) = match release {
            Some(name) => (name.to_lowercase() + ".zip", format!("the UN's release {name}")),
            None => (file_name(&self.directory), file_name(&self.directory)),
        };
        let (messages, profile) = (self.chosen(), self.profile.as_deref().map(file_name));
        let mut command = self.command.clone().unwrap_or("edifact_dirs::Generator".to_owned());
        if self.command.is_some() && self.share == Share::All {
            command += &format!(" --dir {directory}");
            command.extend(messages.iter().map(|name| format!(" --message {name}")));
            command.extend(profile.iter().map(|name| format!(" --profile {name}")));
            command
                .extend((self.runtime != RUNTIME).then(|| format!(" --runtime {}", self.runtime)));
        }
        let what = if messages.is_empty() { "All".to_owned() } else { messages.join(", ") };
        let profile = profile.map(|name| format!(", with the profile {name}")).unwrap_or_default();
        let mut lines = vec![
            format!("@generated by `{command}`. Do not edit."),
            format!("{what} of {origin}{profile}."),
        ];
        for (name, _) in lost {
            lines.push(format!("{name} is left out for a misprint: see `edifact dirs check`."));
        }
        lines.iter().map(|line| format!("// {}\n", line.replace(char::is_control, " "))).collect()
    }

    /// The messages that were asked for, in order and each once.
    fn chosen(&self) -> Vec<String> {
        self.messages.iter().cloned().collect::<BTreeSet<_>>().into_iter().collect()
    }

    fn module(&self, runtime: &str, is_for_macro: bool) -> Result<Generated, Error> {
        let mut directory = Directory::open_with_limits(&self.directory, self.limits)?;
        directory.name_types()?;
        let profile = self.profile.as_ref().map(Profile::open).transpose()?;
        let mut selection =
            Selection { share: self.share.clone(), is_for_macro, ..Selection::default() };
        let (mut names, mut lost) = (self.chosen(), Vec::new());
        if names.is_empty() {
            for name in directory.message_names()? {
                match directory.loss(&name)? {
                    Some(misprint) => lost.push((name, misprint)),
                    None => names.push(name),
                }
            }
            if directory.release().is_none() {
                for tag in directory.tags()? {
                    selection.contents.extend(directory.record(&tag)?.map(Content::Record));
                    selection.contents.extend(directory.element(&tag)?.map(Content::Element));
                }
            }
        }
        selection.messages = match &profile {
            Some(profile) => profile.types(&mut directory, &names)?,
            None => names.iter().map(|name| directory.message(name)).collect::<Result<_, _>>()?,
        };
        selection.profile = profile.as_ref().map(|profile| profile.envelope().clone());
        let mut paths = directory.files_read();
        paths.extend(profile.iter().flat_map(Profile::files_read).cloned());
        let release = directory.release().map(str::to_owned);
        Ok(Generated { items: emit::module(&selection, runtime), release, paths, lost })
    }
}

/// Sets the command that the file's first line names as its maker, without its arguments.
pub fn with_command(mut generator: Generator, command: impl Into<String>) -> Generator {
    generator.command = Some(command.into());
    generator
}

/// Only the specs, for the module `generated` of `edifact-core`.
pub fn built_in_specs(generator: Generator) -> Generator {
    Generator { share: Share::Specs, ..generator.runtime("crate") }
}

/// Only the types, whose specs are in this module of `edifact-core`.
pub fn built_in_types(generator: Generator, module: &str) -> Generator {
    Generator { share: Share::Types(module.to_owned()), ..generator.runtime("crate") }
}

/// As [`Generator::generate`], with each message that a misprint has cost.
pub fn generate_with_losses(
    generator: &Generator,
) -> Result<(String, Vec<(String, Error)>), Error> {
    generator.source().map(|(source, generated)| (source, generated.lost))
}

/// For a macro: the module's items, which expect the runtime's `__private` in scope as `__rt`,
/// and the files that they came from.
pub fn macro_items(generator: &Generator) -> Result<(String, Vec<PathBuf>), Error> {
    generator.module("__rt", true).map(|generated| (generated.items.join("\n"), generated.paths))
}
