//! A release of the UN's trade directory, read entry by entry as messages reach for them.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use crate::check::{self, references};
use crate::diagnostic::{Diagnostic, Error, Report};
use crate::model::{Row, Tables, is_element_tag, is_segment_tag};
use crate::parse::{self, outline, outline::Entry};
use crate::source::{Archive, Limits, Member};

/// The files of a release, by the last two letters of their names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Part {
    Elements,
    Codes,
    Composites { interactive: bool },
    Segments { interactive: bool },
    Messages,
}

impl Part {
    /// The part that a file or an inner zip holds, by the start of its name: `TRSD`, `IDSD97A`.
    fn of(name: &str) -> Option<Self> {
        let interactive = match name.get(..2)? {
            _ if name.starts_with("UNCL") => return Some(Self::Codes),
            "ED" | "TR" => false,
            "ID" | "TI" => true,
            _ => return None,
        };
        match name.get(2..4)? {
            "ED" if !interactive => Some(Self::Elements),
            "CD" => Some(Self::Composites { interactive }),
            "SD" => Some(Self::Segments { interactive }),
            "MD" => Some(Self::Messages),
            _ => None,
        }
    }
}

/// Whether `name` is a release's, such as `d96a`.
pub(crate) fn is_name(name: &str) -> bool {
    name.strip_prefix(['d', 'D']).is_some_and(is_extension)
}

fn is_extension(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0'..=b'9', b'0'..=b'9', b'A'..=b'C' | b'a'..=b'c'])
}

/// The part and the release of a directory file such as `EDSD.01B`, but not of an index.
fn directory_file(member: &Member) -> Option<(Part, &str)> {
    let (stem, extension) = member.base_name.rsplit_once('.')?;
    let is_whole = stem.len() == 4 || stem.starts_with("UNCL-");
    Some((Part::of(stem).filter(|_| is_whole && is_extension(extension))?, extension))
}

/// The type of the message in a file such as `INVOIC_D.96A`.
fn message_file(member: &Member) -> Option<&str> {
    let (stem, extension) = member.base_name.rsplit_once('.')?;
    let name = stem.strip_suffix("_D").or(stem.strip_suffix("_S"))?;
    (name.len() == 6 && name.bytes().all(|b| b.is_ascii_uppercase()) && is_extension(extension))
        .then_some(name)
}

/// The name of the release in an archive, if it holds one.
pub(super) fn identify(archive: &mut Archive) -> Result<Option<String>, Error> {
    const SEGMENTS: Part = Part::Segments { interactive: false };
    // Some releases come wrapped in one more zip.
    archive.unpack(|name| Part::of(name) == Some(SEGMENTS) || is_name(name))?;
    let mut files = archive.members.iter().filter_map(directory_file);
    Ok(files.find(|(part, _)| *part == SEGMENTS).map(|(_, extension)| format!("D{extension}")))
}

/// What a folder holds, if it is a collection of directories and not one unpacked release.
pub(super) fn collection(folder: &Path, limits: Limits) -> Result<Vec<PathBuf>, Error> {
    let failed = |cause| Error::io(folder.display(), format!("cannot be read: {cause}"));
    let entries = folder.read_dir().map_err(failed)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<Result<Vec<_>, _>>().map_err(failed)?;
    paths.sort();
    let name =
        |path: &PathBuf| path.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
    let is_part =
        |name: &str| name.split('.').next().is_some_and(|s| s.len() == 4 && Part::of(s).is_some());
    if paths.iter().any(|path| is_part(&name(path))) {
        return Ok(Vec::new());
    }
    let mut kept = Vec::new();
    for path in paths.into_iter().filter(|path| !name(path).starts_with('.')) {
        let is_directory = match path.is_dir() {
            true => identify(&mut Archive::of_folder(&path, limits)?)?.is_some(),
            false => name(&path).ends_with(".ZIP") || super::table_file::may_be_one(&name(&path)),
        };
        kept.extend(is_directory.then_some(path));
    }
    Ok(kept)
}

#[derive(Debug)]
pub(super) struct Release {
    pub(super) id: String,
    /// What was odd in the files that were outlined, until it is passed on.
    pub(super) warnings: Vec<Diagnostic>,
    archive: Archive,
    outlines: HashMap<Part, BTreeMap<String, Entry>>,
}

impl Release {
    pub(super) fn new(id: String, archive: Archive) -> Self {
        Self { id, warnings: Vec::new(), archive, outlines: HashMap::new() }
    }

    pub(super) fn files_read(&self) -> &[PathBuf] {
        &self.archive.files_read
    }

    fn outline(&mut self, part: Part) -> Result<&BTreeMap<String, Entry>, Error> {
        if !self.outlines.contains_key(&part) {
            self.archive.unpack(|name| Part::of(name) == Some(part))?;
            let mut files = self.archive.members.clone();
            files.retain(|member| directory_file(member) == Some((part, &self.id[1..])));
            // A folder may hold an inner zip and its unpacked files, too.
            files.sort_by(|a, b| a.base_name.cmp(&b.base_name));
            files.dedup_by(|a, b| a.base_name == b.base_name);
            let mut report = Report::tolerant();
            let mut entries = BTreeMap::new();
            for file in files {
                for entry in outline::of_release_file(&self.archive.read(&file)?, &mut report) {
                    entries.insert(entry.tag.value.clone(), entry);
                }
            }
            self.warnings.extend(report.finish()?);
            self.outlines.insert(part, entries);
        }
        Ok(&self.outlines[&part])
    }

    fn message_files(&mut self) -> Result<BTreeMap<&str, &Member>, Error> {
        self.archive.unpack(|name| Part::of(name) == Some(Part::Messages))?;
        let own = self.archive.members.iter().filter(|m| m.base_name.ends_with(&self.id[1..]));
        Ok(own.filter_map(|member| Some((message_file(member)?, member))).collect())
    }

    pub(super) fn message_names(&mut self) -> Result<Vec<String>, Error> {
        Ok(self.message_files()?.into_keys().map(str::to_owned).collect())
    }

    pub(super) fn headings(&mut self) -> Result<Vec<(String, String)>, Error> {
        let mut headings: Vec<_> =
            self.message_names()?.into_iter().map(|n| (n, String::new())).collect();
        for (part, _) in Self::definitions() {
            headings
                .extend(self.outline(part)?.iter().map(|(tag, e)| (tag.clone(), e.name.clone())));
        }
        Ok(headings)
    }

    fn definitions() -> impl Iterator<Item = (Part, bool)> {
        let structures = [false, true].into_iter().flat_map(|interactive| {
            [Part::Composites { interactive }, Part::Segments { interactive }]
                .map(|p| (p, interactive))
        });
        std::iter::once((Part::Elements, false)).chain(structures)
    }

    pub(super) fn load_all(
        &mut self,
        tables: &mut Tables,
        report: &mut Report,
    ) -> Result<(), Error> {
        for (part, interactive) in Self::definitions() {
            for tag in self.outline(part)?.keys().cloned().collect::<Vec<_>>() {
                self.load_entry(interactive, &tag, tables, report)?;
            }
        }
        self.message_names()?.iter().try_for_each(|name| self.load_message(name, tables, report))
    }

    pub(super) fn load_message(
        &mut self,
        name: &str,
        tables: &mut Tables,
        report: &mut Report,
    ) -> Result<(), Error> {
        let is_loaded =
            [false, true].iter().any(|i| tables.structures(*i).messages.contains_key(name));
        let Some(file) =
            self.message_files()?.get(name).filter(|_| !is_loaded).map(|m| (*m).clone())
        else {
            return Ok(());
        };
        let mut message = parse::release_message(name, &self.archive.read(&file)?, report);
        // The title pages are not all right, and partners send the release's name.
        message.identifier.version = "D".to_owned();
        message.identifier.release = self.id[1..].to_owned();
        message.identifier.agency = "UN".to_owned();
        let rows = &message.table.rows;
        let interactive = rows.first().is_some_and(|row| row.tag.value == "UIH");
        for row in Row::descendants(rows).iter().filter(|row| row.group_number().is_none()) {
            self.load_entry(interactive, &row.tag.value, tables, report)?;
        }
        check::message(&message.table, report);
        super::check_segments(rows, tables.structures(interactive).segments.keys(), report);
        tables.structures_mut(interactive).messages.insert(name.to_owned(), message);
        Ok(())
    }

    /// Loads an element, composite or segment with all that it reaches, if the release has it.
    pub(super) fn load_entry(
        &mut self,
        interactive: bool,
        tag: &str,
        tables: &mut Tables,
        report: &mut Report,
    ) -> Result<(), Error> {
        if is_element_tag(tag) {
            return self.load_element(tag, tables, report);
        }
        let structures = tables.structures(interactive);
        if structures.segments.contains_key(tag) || structures.composites.contains_key(tag) {
            return Ok(());
        }
        let is_segment = is_segment_tag(tag);
        let part = |interactive| {
            if is_segment {
                Part::Segments { interactive }
            } else {
                Part::Composites { interactive }
            }
        };
        let entry = match self.outline(part(interactive))?.get(tag) {
            Some(entry) => entry.clone(),
            None => return Ok(()),
        };
        let table = parse::table(&entry, report);
        let parts = Row::descendants(&table.rows);
        for row in parts.iter().filter(|row| is_segment || is_element_tag(&row.tag.value)) {
            self.load_entry(interactive, &row.tag.value, tables, report)?;
        }
        references::link_rows(&table, tables, interactive, report);
        let structures = tables.structures_mut(interactive);
        if is_segment {
            check::segment(&table, report);
            structures.segments.insert(tag.to_owned(), table);
        } else {
            check::composite(&table, report);
            structures.composites.insert(tag.to_owned(), table);
        }
        Ok(())
    }

    fn load_element(
        &mut self,
        tag: &str,
        tables: &mut Tables,
        report: &mut Report,
    ) -> Result<(), Error> {
        if tables.elements.contains_key(tag) {
            return Ok(());
        }
        let Some(entry) = self.outline(Part::Elements)?.get(tag) else { return Ok(()) };
        let mut element = parse::element(entry, report);
        if let Some(list) = self.outline(Part::Codes)?.get(tag) {
            element.codes = parse::element(list, report).codes;
        }
        tables.elements.insert(tag.to_owned(), element);
        Ok(())
    }
}
