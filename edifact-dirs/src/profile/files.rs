//! Reading a profile with all the files that it names.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::diagnostic::{Error, Report};
use crate::directory::Directory;
use crate::layout::{Content, Home, Record};
use crate::model::profile::{Clause, ProfileText};
use crate::parse;
use crate::source::{self, Limits, Source};

/// What has been read for one profile.
#[derive(Clone, Debug, Default)]
pub(super) struct Files {
    /// Those on disk, for a build to watch.
    pub(super) paths: Vec<PathBuf>,
    /// The profile, those that it extends, and their lists of codes.
    pub(super) sources: Vec<Arc<Source>>,
    /// The segments of the partner's own that it adds, by tag.
    pub(super) segments: HashMap<String, Arc<Record>>,
}

impl Files {
    /// The statements of a profile, behind those of the profiles that it extends.
    pub(super) fn read(
        &mut self,
        source: &Arc<Source>,
        path: Option<&Path>,
        report: &mut Report,
    ) -> ProfileText {
        let mut chain: Vec<PathBuf> = path.into_iter().map(Path::to_owned).collect();
        let mut tables = Vec::new();
        let mut text = self.read_one(source, folder(&chain), &mut tables, report);
        if text.name.is_empty() {
            let stem = Path::new(&source.name).file_stem().unwrap_or_default();
            text.name = stem.to_string_lossy().into();
        }
        while let Some(name) = text.extends.take() {
            let is_built_in = source::is_built_in(&name.value);
            let path = if is_built_in { Path::new("") } else { folder(&chain) }.join(&name.value);
            let is_circle = !is_built_in && chain.iter().any(|it| is_same_file(it, &path));
            chain.push(path.clone());
            match load(&path) {
                Ok(_) if is_circle => report.error(&name.origin, "this profile extends itself"),
                Ok(source) => {
                    text =
                        extended(self.read_one(&source, folder(&chain), &mut tables, report), text);
                }
                Err(error) => report.error(&name.origin, error.to_string()),
            }
        }
        self.paths.extend(chain.into_iter().filter(|file| file.is_file()));
        for tag in added_tags(&text) {
            let found = tables.iter_mut().find_map(|table| table.record(tag).ok()?);
            self.segments.extend(found.map(|segment| (tag.to_owned(), as_own(&segment))));
        }
        self.paths.extend(tables.iter().flat_map(Directory::files_read));
        text
    }

    fn read_one(
        &mut self,
        source: &Arc<Source>,
        folder: &Path,
        tables: &mut Vec<Directory>,
        report: &mut Report,
    ) -> ProfileText {
        self.sources.push(source.clone());
        let mut text = parse::profile(source, report);
        for name in &text.uses {
            let folder = if source::is_built_in(&name.value) { Path::new("") } else { folder };
            match Directory::open(folder.join(&name.value)) {
                Ok(table) => tables.push(table),
                Err(error) if error.is_io() => report.error(&name.origin, error.to_string()),
                Err(error) => report.diagnostics.extend_from_slice(error.diagnostics()),
            }
        }
        for clause in text.statements.iter_mut().flat_map(|statement| &mut statement.clauses) {
            let Clause::CodeFile(file) = &mut clause.value else { continue };
            let path = folder.join(&file.name);
            match list_of_codes(&path) {
                Ok(source) => {
                    file.codes = parse::code_file(&source);
                    if file.codes.is_empty() {
                        report.error(&clause.origin, format!("{} holds no code", file.name));
                    }
                    self.sources.push(source);
                    self.paths.push(path);
                }
                Err(error) => report.error(&clause.origin, error.to_string()),
            }
        }
        text
    }
}

fn folder(chain: &[PathBuf]) -> &Path {
    chain.last().and_then(|file| file.parent()).unwrap_or(Path::new(""))
}

fn extended(mut base: ProfileText, mut own: ProfileText) -> ProfileText {
    base.statements.append(&mut own.statements);
    base.selectors.append(&mut own.selectors);
    base.others.append(&mut own.others);
    base.numbers.mark = own.numbers.mark.or(base.numbers.mark);
    base.numbers.shortest |= own.numbers.shortest;
    base.replies_to_each_message |= own.replies_to_each_message;
    ProfileText { name: own.name, reply: own.reply.or(base.reply), ..base }
}

/// The tags of the segments that a profile adds to messages.
pub(super) fn added_tags(text: &ProfileText) -> impl Iterator<Item = &str> {
    let adding = text.statements.iter().filter(|statement| statement.adds_segment());
    adding.filter_map(|it| Some(it.path.paths[0].steps.last()?.tag.value.as_str()))
}

/// A partner's types have a module and names of their own, since a release may have the same.
fn as_own(record: &Record) -> Arc<Record> {
    let mut record = Record { home: Home::Module("own".to_owned()), ..record.clone() };
    for field in &mut record.fields {
        match &mut field.content {
            Content::Record(inner) => *inner = as_own(inner),
            Content::Element(element) => Arc::make_mut(element).type_name.insert_str(0, "Own"),
            Content::Foreign(_) => {}
        }
    }
    Arc::new(record)
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

fn list_of_codes(path: &Path) -> Result<Arc<Source>, Error> {
    let bytes = source::read_file(path, Limits::default().table_size)?;
    if source::starts_as_zip(&bytes) || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err(Error::in_file(path.display(), "is a workbook: save the sheet as CSV"));
    }
    Ok(Source::new(path.display().to_string(), &bytes))
}

pub(super) fn load(path: &Path) -> Result<Arc<Source>, Error> {
    if let Some(source) = Source::built_in(edifact_directories::PROFILES, path) {
        return Ok(source);
    }
    if !path.exists() {
        let names: Vec<&str> =
            edifact_directories::PROFILES.iter().map(|(name, _)| *name).collect();
        let message =
            format!("no such file, and the built-in profiles are {}", names.join(" and "));
        return Err(Error::io(path.display(), message));
    }
    let bytes = source::read_file(path, Limits::default().table_size)?;
    Ok(Source::new(path.display().to_string(), &bytes))
}

/// The `.profile` files of a folder, by name. Hidden ones are what editors and archivers leave.
pub(super) fn in_folder(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let failed = |cause| Error::io(folder.display(), format!("cannot be read: {cause}"));
    let mut paths = Vec::new();
    for entry in folder.read_dir().map_err(failed)? {
        let path = entry.map_err(failed)?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        if name.ends_with(".profile") && !name.starts_with('.') && !path.is_dir() {
            paths.push(path);
        }
    }
    paths.sort();
    match paths.is_empty() {
        true => Err(Error::io(folder.display(), "this folder has no file that ends in .profile")),
        false => Ok(paths),
    }
}
