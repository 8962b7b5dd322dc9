//! Generating Rust types from a directory, for build scripts, macros and commands alike.

use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;

use crate::emit::{self, Selection, Share};
use crate::layout::Content;
use crate::source::write_atomically;
use crate::{Directory, Error, Limits, Profile};

/// A module, and what else its maker is to know.
struct Generated {
    items: TokenStream,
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
    command: String,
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
            runtime: "::edifact_runtime".to_owned(),
            command: "edifact-dirs".to_owned(),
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

    /// Sets the command that the file's first line names as its maker.
    #[doc(hidden)]
    pub fn command(mut self, command: impl Into<String>) -> Self {
        self.command = command.into();
        self
    }

    /// Only the specs, for the module `generated` of `edifact-core`.
    #[doc(hidden)]
    pub fn built_in_specs(self) -> Self {
        Self { share: Share::Specs, ..self.runtime("crate") }
    }

    /// Only the types, whose specs are in this module of `edifact-core`.
    #[doc(hidden)]
    pub fn built_in_types(self, module: &str) -> Self {
        Self { share: Share::Types(module.to_owned()), ..self.runtime("crate") }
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

    /// As [`generate`](Self::generate), with each message that a misprint has cost.
    #[doc(hidden)]
    pub fn generate_with_losses(&self) -> Result<(String, Vec<(String, Error)>), Error> {
        self.source().map(|(source, generated)| (source, generated.lost))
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
        let mut generated = self.module(&quote::quote!(#runtime))?;
        let items = std::mem::take(&mut generated.items);
        let mut file: syn::File = syn::parse2(items).expect("the emitter writes items");
        // `cargo fmt` must not make the file stale, and `include!` takes no inner attribute.
        for item in &mut file.items {
            *item = syn::parse_quote!(#[rustfmt::skip] #item);
        }
        let command = self.command.replace(char::is_control, " ");
        let mut source = format!("// @generated by `{command}`. Do not edit.\n");
        for (name, _) in &generated.lost {
            source += &format!("// {name} is left out for a misprint: see `edifact dirs check`.\n");
        }
        source.push('\n');
        let mut ended_at = None;
        for line in prettyplease::unparse(&file).lines() {
            // prettyplease leaves no blank lines between items.
            let text = line.trim_start();
            let is_item = ["///", "#[", "impl", "pub(super)", "pub static", "mod "]
                .iter()
                .any(|s| text.starts_with(s));
            if is_item && ended_at == Some(line.len() - text.len()) {
                source.push('\n');
            }
            ended_at = text
                .ends_with(['}', ';'])
                .then(|| line.len() - text.len())
                .filter(|_| !text.starts_with("///"));
            source.extend([line, "\n"]);
        }
        Ok((source, generated))
    }

    /// The module's items, and the files that they came from.
    #[doc(hidden)]
    pub fn tokens(&self, runtime: &TokenStream) -> Result<(TokenStream, Vec<PathBuf>), Error> {
        self.module(runtime).map(|generated| (generated.items, generated.paths))
    }

    fn module(&self, runtime: &TokenStream) -> Result<Generated, Error> {
        let mut directory = Directory::open_with_limits(&self.directory, self.limits)?;
        let profile = self.profile.as_ref().map(Profile::open).transpose()?;
        let mut selection = Selection { share: self.share.clone(), ..Selection::default() };
        let (mut names, mut lost) = (self.messages.clone(), Vec::new());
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
        names.sort();
        names.dedup();
        selection.messages = match &profile {
            Some(profile) => profile.messages(&mut directory, &names)?,
            None => names.iter().map(|name| directory.message(name)).collect::<Result<_, _>>()?,
        };
        selection.profile = profile.as_ref().map(|profile| profile.envelope().clone());
        let mut paths = directory.files_read();
        paths.extend(profile.iter().flat_map(Profile::files_read).cloned());
        Ok(Generated { items: emit::module(&selection, runtime), paths, lost })
    }
}
