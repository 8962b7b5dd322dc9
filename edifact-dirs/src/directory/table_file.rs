//! Table files, which are read and checked whole.

use std::collections::HashSet;
use std::sync::Arc;

use crate::check::{self, references};
use crate::diagnostic::Report;
use crate::model::{Table, Tables};
use crate::parse::{self, outline, outline::Kind};
use crate::source::{Limits, Source};

/// Whether a file in a zip or a folder is worth reading as a table.
pub(super) fn may_be_one(base_name: &str) -> bool {
    let extension = base_name.rsplit_once('.').map_or("", |(_, extension)| extension);
    !["ZIP", "EDI", "MD", "PROFILE", "RS", "TOML", "JSON", "CSV", "TSV", "PDF", "EXE", "DOC", "XLS"]
        .contains(&extension)
}

pub(super) fn read(sources: &[Arc<Source>], limits: Limits, report: &mut Report) -> Tables {
    let mut tables = Tables::default();
    let mut seen = HashSet::new();
    let mut in_order: Vec<Table> = Vec::new();
    let entries: Vec<_> = sources.iter().flat_map(|s| outline::of_table_file(s, report)).collect();
    for entry in entries {
        let tag = entry.tag.value.clone();
        if !seen.insert(tag.clone()) {
            report.error(&entry.tag.origin, format!("duplicate tag: {tag} is already defined"));
            continue;
        }
        match entry.kind {
            Kind::Element => _ = tables.elements.insert(tag, parse::element(&entry, report)),
            Kind::Message => {
                _ = tables.batch.messages.insert(tag, parse::message(&entry, limits, report))
            }
            Kind::Composite => {
                let table = parse::table(&entry, report);
                check::composite(&table, report);
                in_order.insert(0, table.clone());
                tables.batch.composites.insert(tag, table);
            }
            Kind::Segment => {
                let table = parse::table(&entry, report);
                check::segment(&table, report);
                in_order.push(table.clone());
                tables.batch.segments.insert(tag, table);
            }
        }
    }
    references::stray_tags(&tables, report);
    // A row may lean on an inline definition further down, so gather those first.
    for table in &in_order {
        references::link_rows(table, &mut tables, false, &mut Report::default());
    }
    for table in &in_order {
        references::link_rows(table, &mut tables, false, report);
    }
    for (_, composite) in tables.batch.composites.iter().filter(|(tag, _)| !seen.contains(*tag)) {
        check::composite(composite, report);
    }
    for message in tables.batch.messages.values() {
        check::message(&message.table, report);
        super::service::check_segments(&message.table.rows, tables.batch.segments.keys(), report);
    }
    tables
}
