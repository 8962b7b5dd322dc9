//! One directory, wherever it comes from.

mod dump;
mod files;
mod lender;
mod losses;
mod release;
mod service;
mod table_file;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use files::is_release_name;
use release::Release;
pub(crate) use service::service_segment;

use crate::diagnostic::{Diagnostic, Error, Origin, Report, suggestion};
use crate::layout::{Element, Linker, Record};
use crate::model::{Identifier, Tables, is_element_tag};
use crate::source::{Archive, Limits, Opened, Source, Stored};

/// A table file, a built-in table, or a release of the UN's trade directory.
///
/// A table file is read and checked whole as it is opened. A release is read as it is needed.
#[derive(Debug)]
pub struct Directory {
    name: String,
    tables: Tables,
    linker: Option<Linker>,
    release: Option<Release>,
    /// The file or the folder that was opened, and the table files in that folder.
    paths: Vec<PathBuf>,
    warnings: Vec<Diagnostic>,
}

impl Directory {
    /// Opens a table file, a release's zip or its unpacked folder, or a built-in table by name,
    /// such as `service-v4`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_with_limits(path, Limits::default())
    }

    /// As [`open`](Self::open), with other limits.
    pub fn open_with_limits(path: impl AsRef<Path>, limits: Limits) -> Result<Self, Error> {
        Self::open_path(path.as_ref(), limits, false)
    }

    /// A zip that `is_one_of_many` stays on disk, since most of those are never needed.
    fn open_path(path: &Path, limits: Limits, is_one_of_many: bool) -> Result<Self, Error> {
        let name = path.display().to_string();
        if let Some(source) = Source::built_in(edifact_directories::TABLES, path) {
            return Self::of_sources(name, &[source], Vec::new(), limits);
        }
        if !path.exists() {
            return Err(not_found(path));
        }
        let paths = vec![path.to_owned()];
        if path.is_dir() {
            return Self::of_archive(name, Archive::of_folder(path, limits)?, paths);
        }
        let is_named_zip = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("zip"));
        let file = Opened::new(path)?;
        if is_named_zip || file.starts_as_zip() {
            let limit = limits.unpacked_size;
            let zip = if is_one_of_many {
                file.leave_on_disk(limit)?
            } else {
                Stored::of(file.read(limit)?)
            };
            return Self::of_zip(name, zip, paths, limits);
        }
        let source = Source::new(&name, &file.read(limits.table_size)?);
        Self::of_sources(name, &[source], paths, limits)
    }

    /// Reads the text of a table file. `name` stands for the file in errors.
    pub fn parse(name: &str, text: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::of_sources(
            name.to_owned(),
            &[Source::new(name, text.as_ref())],
            Vec::new(),
            Limits::default(),
        )
    }

    /// The directories at `path`: one, or those in a folder of zips, table files and releases.
    ///
    /// The zips in a folder stay open, and are read as they are needed. To replace one meanwhile,
    /// rename the new one over it.
    pub fn open_all(path: impl AsRef<Path>, limits: Limits) -> Result<Vec<Self>, Error> {
        let path = path.as_ref();
        let inner = if path.is_dir() { files::collection(path, limits)? } else { Vec::new() };
        if inner.is_empty() {
            return Ok(vec![Self::open_with_limits(path, limits)?]);
        }
        let mut directories = Vec::new();
        for path in inner {
            match Self::open_path(&path, limits, true) {
                Ok(directory) => directories.push(directory),
                // Read-me files, licences and samples may lie beside the directories.
                Err(error) if error.is_empty_of_tables() => {}
                Err(error) => return Err(error),
            }
        }
        if directories.is_empty() { Err(Error::no_tables(path.display())) } else { Ok(directories) }
    }

    pub(crate) fn of_zip(
        name: String,
        zip: Stored,
        paths: Vec<PathBuf>,
        limits: Limits,
    ) -> Result<Self, Error> {
        let archive = Archive::of_zip(&name, zip, limits)?;
        Self::of_archive(name, archive, paths)
    }

    fn of_archive(
        name: String,
        mut archive: Archive,
        mut paths: Vec<PathBuf>,
    ) -> Result<Self, Error> {
        let Some(id) = files::identify(&mut archive)? else {
            let members = archive.members.clone();
            let texts = members.iter().filter(|member| files::may_be_table(&member.base_name));
            let sources =
                texts.map(|member| archive.read(member)).collect::<Result<Vec<_>, _>>()?;
            paths.append(&mut archive.files_read);
            return Self::of_sources(name, &sources, paths, archive.limits);
        };
        let release = Some(Release::new(id, archive));
        Ok(Self {
            name,
            tables: Tables::default(),
            linker: None,
            release,
            paths,
            warnings: Vec::new(),
        })
    }

    fn of_sources(
        name: String,
        sources: &[Arc<Source>],
        mut paths: Vec<PathBuf>,
        limits: Limits,
    ) -> Result<Self, Error> {
        let mut lender = lender::open(sources, limits, Self::open_with_limits)?;
        let (mut report, lending) = (Report::default(), lender.as_mut().map(|it| it as _));
        let tables = table_file::read(sources, lending, service::is_service, limits, &mut report);
        paths.extend(lender.iter().flat_map(Self::files_read));
        let warnings = report.finish()?;
        let directory = Self { name, tables, linker: None, release: None, paths, warnings };
        if directory.tables.headings().is_empty() {
            Err(Error::no_tables(directory.name))
        } else {
            Ok(directory)
        }
    }

    /// The path or built-in name that it was opened by.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name of the UN's release, such as `D96A`, if this is one.
    pub fn release(&self) -> Option<&str> {
        self.release.as_ref().map(|release| release.id.as_str())
    }

    /// Whether this is the release of that name, or a table with a message of it.
    pub(crate) fn is_of_release(&self, name: &str) -> bool {
        let mut identifiers = self.tables.batch.messages.values().map(|it| &it.identifier);
        self.release() == Some(name)
            || identifiers.any(|it| name.strip_prefix(&it.version) == Some(&it.release))
    }

    /// Reads and checks everything, and returns the warnings. In a release, a misprint is one of
    /// those: it may cost its entry, but not the release.
    pub fn check(&mut self) -> Result<&[Diagnostic], Error> {
        const NO_CODES: &str = "this release has no code lists (UNCL), so no code is checked";
        self.load(Release::load_all)?;
        if self.lacks_code_lists()? && !self.warnings.iter().any(|it| it.message() == NO_CODES) {
            let mut report = Report::default();
            report.warning(&Origin::File(self.name.clone()), NO_CODES);
            self.warnings.extend(report.finish()?);
        }
        Ok(&self.warnings)
    }

    /// Everything that the source itself defines, as JSON.
    pub fn to_json(&mut self) -> Result<String, Error> {
        self.check()?;
        Ok(format!("{:#}", dump::tables(&self.tables)))
    }

    /// The message types, in alphabetical order.
    pub fn message_names(&mut self) -> Result<Vec<String>, Error> {
        match &mut self.release {
            Some(release) => release.message_names(),
            None => Ok(self.tables.batch.messages.keys().cloned().collect()),
        }
    }

    fn load(
        &mut self,
        step: impl FnOnce(&mut Release, &mut Tables, &mut Report) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Some(release) = &mut self.release else { return Ok(()) };
        let mut report = Report::tolerant();
        let outcome = step(release, &mut self.tables, &mut report);
        self.warnings.append(&mut release.warnings);
        self.warnings.extend(report.finish()?);
        outcome
    }

    /// Loads a message, or a batch entry, and gives the misprint that has cost it, if one has.
    pub(crate) fn loss(&mut self, tag: &str) -> Result<Option<Error>, Error> {
        self.load(|release, tables, report| match tag.len() {
            ..=4 => release.load_entry(false, tag, tables, report),
            _ => release.load_message(tag, tables, report),
        })?;
        Ok(self.release.as_ref().and_then(|release| release.losses.of(false, tag)).cloned())
    }

    /// The message types without those that a misprint has cost.
    pub(crate) fn usable_message_names(&mut self) -> Result<Vec<String>, Error> {
        let mut usable = Vec::new();
        for name in self.message_names()? {
            if self.loss(&name)?.is_none() {
                usable.push(name);
            }
        }
        Ok(usable)
    }

    fn refuse_if_lost(&self, interactive: bool, tag: &str) -> Result<(), Error> {
        let loss = self.release.as_ref().and_then(|release| release.losses.of(interactive, tag));
        loss.cloned().map_or(Ok(()), Err)
    }

    /// The tag and name of every entry. Messages of a release are listed without their names.
    pub(crate) fn headings(&mut self) -> Result<Vec<(String, String)>, Error> {
        match &mut self.release {
            Some(release) => release.headings(),
            None => Ok(self.tables.headings()),
        }
    }

    /// Gives the types that are linked from now on their names. For a release, that takes all its
    /// headings, so it is done only to generate code.
    pub(crate) fn name_types(&mut self) -> Result<(), Error> {
        self.linker = Some(Linker::new(&self.headings()?, service_segment));
        Ok(())
    }

    fn linker(&mut self) -> Result<(&mut Linker, &Tables), Error> {
        let linker = match self.linker.take() {
            Some(linker) => linker,
            None if self.release.is_some() => Linker::new(&[], service_segment),
            None => Linker::new(&self.headings()?, service_segment),
        };
        Ok((self.linker.insert(linker), &self.tables))
    }

    /// "`name` is not in this directory", with the closest of `known`.
    pub(crate) fn lacks(&self, kind: &str, name: &str, known: &[String]) -> Error {
        let hint = suggestion(name, known.iter().map(String::as_str));
        Error::in_file(&self.name, format!("there is no {kind} {name} in this directory{hint}"))
    }
}

/// For the derive and the runtime.
#[doc(hidden)]
impl Directory {
    /// Whether a message with this UNH is defined here, and no misprint has cost its table.
    pub fn defines(&mut self, name: &str, wanted: &Identifier) -> Result<bool, Error> {
        if let Some(release) = &mut self.release {
            let is_it = wanted.version == "D" && wanted.release == release.id[1..];
            let is_listed = is_it && release.message_names()?.iter().any(|known| known == name);
            return Ok(is_listed && self.loss(name)?.is_none());
        }
        Ok(self.tables.batch.messages.get(name).is_some_and(|message| {
            let own = &message.identifier;
            let fits =
                |own: &str, wanted: &str| own.is_empty() || wanted.is_empty() || own == wanted;
            fits(&own.version, &wanted.version)
                && fits(&own.release, &wanted.release)
                && fits(&own.agency, &wanted.agency)
        }))
    }

    pub fn message(&mut self, name: &str) -> Result<Record, Error> {
        self.load(|release, tables, report| release.load_message(name, tables, report))?;
        self.refuse_if_lost(false, name)?;
        let (linker, tables) = self.linker()?;
        let linked = [false, true].into_iter().find_map(|interactive| {
            linker.message(tables, interactive, tables.structures(interactive).messages.get(name)?)
        });
        let known = self.message_names()?;
        linked.ok_or_else(|| self.lacks("message", name, &known))
    }

    /// A segment or a composite; the batch one, if there is an interactive one, too.
    pub fn record(&mut self, tag: &str) -> Result<Option<Arc<Record>>, Error> {
        for interactive in [false, true] {
            self.load(|release, tables, report| {
                release.load_entry(interactive, tag, tables, report)
            })?;
            self.refuse_if_lost(interactive, tag)?;
            let (linker, tables) = self.linker()?;
            if let Some(record) = linker.record(tables, interactive, tag) {
                return Ok(Some(record));
            }
        }
        Ok(None)
    }

    pub fn element(&mut self, tag: &str) -> Result<Option<Arc<Element>>, Error> {
        if is_element_tag(tag) {
            self.load(|release, tables, report| release.load_entry(false, tag, tables, report))?;
            self.refuse_if_lost(false, tag)?;
        }
        let (linker, tables) = self.linker()?;
        Ok(linker.element(tables, tag))
    }

    pub fn tags(&mut self) -> Result<Vec<String>, Error> {
        Ok(self.headings()?.into_iter().map(|(tag, _)| tag).collect())
    }

    /// Whether this is a release of the UN without a file of code lists, as D93A is.
    pub fn lacks_code_lists(&mut self) -> Result<bool, Error> {
        self.release.as_mut().map_or(Ok(false), Release::lacks_code_lists)
    }

    /// The files on disk that were read, and the folder that was opened, for a build to watch.
    pub fn files_read(&self) -> Vec<PathBuf> {
        let members = self.release.iter().flat_map(|release| release.files_read());
        self.paths.iter().chain(members).cloned().collect()
    }
}

impl lender::Lender for Directory {
    fn load_entry(&mut self, tag: &str) -> Result<(), Error> {
        self.record(tag).and_then(|_| self.element(tag)).map(drop)
    }

    fn tables(&self) -> &Tables {
        &self.tables
    }
}

fn not_found(path: &Path) -> Error {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let fetch = format!("edifact dirs fetch {}", stem.to_uppercase());
    let hint = match is_release_name(&stem) {
        true if path.ends_with(format!("{stem}.zip")) => {
            let folder = path.parent().filter(|it| !it.as_os_str().is_empty());
            format!("; get it with `{fetch} --out {}`", folder.unwrap_or(Path::new(".")).display())
        }
        true => format!("; run `{fetch} --out edi`, and name `edi/{stem}.zip` here"),
        false => suggestion(&stem, edifact_directories::TABLES.iter().map(|(name, _)| *name)),
    };
    Error::io(path.display(), format!("no such file or built-in table{hint}"))
}
