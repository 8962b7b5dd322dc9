//! A release of the UN's trade directory, read entry by entry as messages reach for them.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;

use super::files::{Part, directory_file, message_file};
use crate::check::{self, references};
use crate::diagnostic::{Diagnostic, Error, Report};
use crate::model::{Row, Tables, is_element_tag, is_segment_tag};
use crate::parse::{self, outline, outline::Entry};
use crate::source::{Archive, Member};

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
        let mut message =
            parse::release_message(name, &self.archive.read(&file)?, self.archive.limits, report);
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
        super::service::check_segments(
            rows,
            tables.structures(interactive).segments.keys(),
            report,
        );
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
