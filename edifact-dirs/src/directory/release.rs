//! A release of the UN's trade directory, read entry by entry as messages reach for them.
//!
//! Users cannot fix a release, so a misprint costs only its entry and what cannot do without that.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;

use super::files::{Part, directory_file, message_file};
use super::losses::Losses;
use super::service::is_service;
use crate::check::{self, references};
use crate::diagnostic::{Diagnostic, Error, Report};
use crate::model::{Row, Structures, Table, Tables, is_element_tag, is_segment_tag};
use crate::parse::{self, Blocks, outline::Entry};
use crate::source::{Archive, Member};

#[derive(Debug)]
pub(super) struct Release {
    pub(super) id: String,
    /// What was odd in the files that were outlined, until it is passed on.
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) losses: Losses,
    archive: Archive,
    blocks: HashMap<Part, Vec<Blocks>>,
    /// All entries of a part, where those have been asked for.
    outlines: HashMap<Part, BTreeMap<String, Entry>>,
}

impl Release {
    pub(super) fn new(id: String, archive: Archive) -> Self {
        let (warnings, losses, blocks, outlines) = Default::default();
        Self { id, warnings, losses, archive, blocks, outlines }
    }

    pub(super) fn files_read(&self) -> &[PathBuf] {
        &self.archive.files_read
    }

    fn files(&mut self, part: Part) -> Result<Vec<Member>, Error> {
        self.archive.unpack(|name| Part::of(name) == Some(part))?;
        let is_of_part = |member: &&Member| directory_file(member) == Some((part, &self.id[1..]));
        let mut files: Vec<_> = self.archive.members.iter().filter(is_of_part).cloned().collect();
        // A folder may hold an inner zip and its unpacked files, too.
        files.sort_by(|a, b| a.base_name.cmp(&b.base_name));
        files.dedup_by(|a, b| a.base_name == b.base_name);
        Ok(files)
    }

    pub(super) fn lacks_code_lists(&mut self) -> Result<bool, Error> {
        Ok(self.files(Part::Codes)?.is_empty())
    }

    fn blocks(&mut self, part: Part) -> Result<&[Blocks], Error> {
        if !self.blocks.contains_key(&part) {
            let files = self.files(part)?;
            let read = |file: &Member| Ok(Blocks::new(&file.path, self.archive.table_bytes(file)?));
            let blocks = files.iter().map(read).collect::<Result<_, Error>>()?;
            self.blocks.insert(part, blocks);
        }
        Ok(&self.blocks[&part])
    }

    fn entry(&mut self, part: Part, tag: &str) -> Result<Option<Entry>, Error> {
        Ok(match self.outlines.get(&part) {
            Some(entries) => entries.get(tag).cloned(),
            None => self.blocks(part)?.iter().rev().find_map(|file| file.find(tag)),
        })
    }

    fn outline(&mut self, part: Part) -> Result<&BTreeMap<String, Entry>, Error> {
        if !self.outlines.contains_key(&part) {
            let mut report = Report::tolerant();
            let mut entries = BTreeMap::new();
            for file in self.blocks(part)? {
                for entry in file.entries(&mut report) {
                    if let Some(Entry { tag, .. }) = entries.insert(entry.tag.value.clone(), entry)
                    {
                        let message = format!("this entry is left out: {} has another", tag.value);
                        report.warning(&tag.origin, message);
                    }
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
        self.outline(Part::Elements)?;
        self.outline(Part::Codes)?;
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
        let is_settled = self.losses.of(false, name).is_some()
            || [false, true].iter().any(|i| tables.structures(*i).messages.contains_key(name));
        if is_settled {
            return Ok(());
        }
        let Some(file) = self.message_files()?.get(name).map(|member| (*member).clone()) else {
            return Ok(());
        };
        let (source, mut found) = (self.archive.read(&file)?, Report::tolerant());
        let mut message = parse::release_message(name, &source, self.archive.limits, &mut found);
        // The title pages are not all right, and partners send the release's name.
        message.identifier.version = "D".to_owned();
        message.identifier.release = self.id[1..].to_owned();
        message.identifier.agency = "UN".to_owned();
        let rows = &message.table.rows;
        let interactive = rows.first().is_some_and(|row| row.tag.value == "UIH");
        let mut segments = Row::descendants(rows);
        segments.retain(|row| row.group_number().is_none() && !row.damaged);
        for row in &segments {
            self.load_entry(interactive, &row.tag.value, tables, report)?;
        }
        check::message(&message.table, &mut found);
        let defined = &tables.structures(interactive).segments;
        let lacking =
            segments.into_iter().find(|row| self.losses.of(interactive, &row.tag.value).is_some());
        if lacking.is_none() {
            references::check_segments(rows, defined, is_service, &mut found);
        }
        if self.losses.settle((false, name), found, lacking.map(|row| (interactive, row)), report) {
            tables.structures_mut(interactive).messages.insert(name.to_owned(), message);
        }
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
        if structures.segments.contains_key(tag)
            || structures.composites.contains_key(tag)
            || self.losses.of(interactive, tag).is_some()
        {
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
        let Some(entry) = self.entry(part(interactive), tag)? else { return Ok(()) };
        let mut found = Report::tolerant();
        let table = parse::table(&entry, &mut found);
        for row in Row::descendants(&table.rows).iter().filter(|row| !row.damaged) {
            if is_element_tag(&row.tag.value) || is_segment {
                self.load_entry(interactive, &row.tag.value, tables, report)?;
            }
        }
        if is_segment {
            excuse_copies(&table, &tables.structures(interactive).composites, &mut found);
            check::segment(&table, &mut found);
        } else {
            check::composite(&table, &mut found);
        }
        // Linking lets rows define what has no entry, which those of a damaged table must not.
        if !found.has_errors() {
            references::link_rows(&table, tables, interactive, &mut found);
        }
        let is_lacking = |row: &&Row| !is_usable(&row.tag.value, tables, interactive);
        let lacking = table.rows.iter().find(is_lacking).filter(|_| !found.has_errors());
        let lacking = lacking.map(|row| (interactive, row));
        if self.losses.settle((interactive, tag), found, lacking, report) {
            let Structures { segments, composites, .. } = tables.structures_mut(interactive);
            if is_segment { segments } else { composites }.insert(tag.to_owned(), table);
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
        let Some(entry) = self.entry(Part::Elements, tag)? else { return Ok(()) };
        let mut found = Report::tolerant();
        let mut element = parse::element(&entry, &mut found);
        if let Some(list) = self.entry(Part::Codes, tag)? {
            let mut in_list = Report::tolerant();
            element.codes = parse::element(&list, &mut in_list).codes;
            let fate = if element.codes.is_empty() { "left out" } else { "read all the same" };
            in_list.excuse(|_| true, &format!("the codes of {tag} are {fate}"));
            report.diagnostics.append(&mut in_list.diagnostics);
        }
        self.losses.settle((false, tag), found, None, report);
        // Even a lost one is kept, since the rows that use it repeat its format.
        tables.elements.insert(tag.to_owned(), element);
        Ok(())
    }
}

/// A segment only copies the components of its composites, so a misprint in one does no harm.
fn excuse_copies(segment: &Table, composites: &BTreeMap<String, Table>, found: &mut Report) {
    for row in &segment.rows {
        let Some(entry) = composites.get(&row.tag.value) else { continue };
        // A surplus row may be a data element that has lost its position.
        if Row::listed(&row.children).len() == Row::listed(&entry.rows).len() {
            let outcome = format!("going by the entry for {}", row.tag.value);
            for copy in row.children.iter().filter(|copy| copy.damaged) {
                found.excuse(|origin| origin.shares_line_with(&copy.tag.origin), &outcome);
            }
        }
    }
}

fn is_usable(tag: &str, tables: &Tables, interactive: bool) -> bool {
    let has_format = |tag: &str| tables.elements.get(tag).is_some_and(|it| it.format.is_some());
    match tables.structures(interactive).composites.get(tag) {
        Some(composite) => composite.rows.iter().all(|row| has_format(&row.tag.value)),
        None => has_format(tag),
    }
}
