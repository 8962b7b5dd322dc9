//! A table file that takes what it does not define from a release: `Segments from: d96a.zip`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::check::references::IsService;
use crate::diagnostic::{Error, Origin, Report};
use crate::model::{Row, Tables, is_composite_tag};
use crate::source::{self, Limits, Source};

const LABEL: &str = "segments from:";

/// A directory, as far as borrowing from it goes.
pub(super) trait Lender {
    /// Reads the entry with this tag into the [`tables`](Self::tables), if there is one.
    fn load_entry(&mut self, tag: &str) -> Result<(), Error>;

    fn tables(&self) -> &Tables;
}

/// The name behind the label, and where it stands.
fn named(source: &Arc<Source>) -> Option<(&str, Origin)> {
    let line = source.text.lines().map(str::trim).find(|line| {
        line.get(..LABEL.len()).is_some_and(|start| start.eq_ignore_ascii_case(LABEL))
    })?;
    let start = line.as_ptr().addr() - source.text.as_ptr().addr();
    let origin = Origin::Text(source.clone(), start..start + line.len());
    Some((line[LABEL.len()..].trim().trim_matches('"'), origin))
}

/// The directory that one of the sources names, beside itself.
pub(super) fn open<L>(
    sources: &[Arc<Source>],
    limits: Limits,
    open: fn(PathBuf, Limits) -> Result<L, Error>,
) -> Result<Option<L>, Error> {
    let Some((source, (name, origin))) = sources.iter().find_map(|it| Some((it, named(it)?)))
    else {
        return Ok(None);
    };
    let refuse = |message: String| {
        let mut report = Report::default();
        report.error(&origin, message);
        report.finish().map(|_| None)
    };
    let folder = Path::new(&source.name).parent().filter(|_| !source::is_built_in(name));
    let path = folder.unwrap_or(Path::new("")).join(name);
    // Since `D96A` is the name of a release, it may stand for that zip.
    let zip = path.with_file_name(format!("{}.zip", name.to_lowercase()));
    let path = if !path.exists() && zip.is_file() { zip } else { path };
    if !limits.may_borrow {
        return refuse("a table that lends its segments cannot borrow any itself".to_owned());
    }
    match open(path, Limits { may_borrow: false, ..limits }) {
        Err(error) if error.is_io() => refuse(error.to_string()),
        outcome => outcome.map(Some),
    }
}

/// Copies what the tables use but do not define, with all that it is made of. Returns those tags.
pub(super) fn lend(
    lender: &mut dyn Lender,
    tables: &mut Tables,
    is_service: IsService,
    report: &mut Report,
) -> Vec<String> {
    let batch = &tables.batch;
    let entries = batch.messages.values().flat_map(|it| Row::descendants(&it.table.rows));
    let entries = entries.filter(|row| row.group_number().is_none());
    let own = batch.segments.values().chain(batch.composites.values());
    let parts = own.flat_map(|table| Row::descendants(&table.rows));
    let bare = parts.filter(|row| row.format.is_none() && row.children.is_empty());
    let mut wanted: Vec<String> = entries.chain(bare).map(|row| row.tag.value.clone()).collect();
    let mut lent = Vec::new();
    while let Some(tag) = wanted.pop() {
        let (own, is_composite) = (&mut tables.batch, is_composite_tag(&tag));
        let own = if is_composite { &mut own.composites } else { &mut own.segments };
        if own.contains_key(&tag) || tables.elements.contains_key(&tag) || is_service(&tag) {
            continue;
        }
        if let Err(error) = lender.load_entry(&tag) {
            report.diagnostics.extend_from_slice(error.diagnostics());
        }
        let theirs = &lender.tables().batch;
        if let Some(table) =
            if is_composite { &theirs.composites } else { &theirs.segments }.get(&tag)
        {
            wanted.extend(Row::descendants(&table.rows).iter().map(|row| row.tag.value.clone()));
            own.insert(tag.clone(), table.clone());
        } else if let Some(element) = lender.tables().elements.get(&tag) {
            tables.elements.insert(tag.clone(), element.clone());
        }
        lent.push(tag);
    }
    lent
}
