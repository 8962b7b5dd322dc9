//! Table files, which are read and checked whole.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use super::lender::{self, Lender};
use crate::check;
use crate::check::references::{self, IsService};
use crate::diagnostic::Report;
use crate::model::{Row, Table, Tables, is_segment_tag};
use crate::parse::{self, outline, outline::Kind};
use crate::source::{Limits, Source};

pub(super) fn read(
    sources: &[Arc<Source>],
    mut lender: Option<&mut (dyn Lender + 'static)>,
    is_service: IsService,
    limits: Limits,
    report: &mut Report,
) -> Tables {
    let mut first_faults = Report::default();
    let tables = read_wanting(
        &BTreeSet::new(),
        sources,
        lender.as_deref_mut(),
        is_service,
        limits,
        &mut first_faults,
    );
    // A segment without elements may have nothing but a heading, which only its use tells from prose.
    let rows = tables.batch.messages.values().flat_map(|it| Row::descendants(&it.table.rows));
    let used = rows.filter(|row| row.group_number().is_none()).map(|row| row.tag.value.clone());
    let is_undefined = |tag: &String| {
        is_segment_tag(tag) && !tables.batch.segments.contains_key(tag) && !is_service(tag)
    };
    let undefined: BTreeSet<String> = used.filter(is_undefined).collect();
    if !undefined.is_empty() {
        return read_wanting(&undefined, sources, lender, is_service, limits, report);
    }
    report.diagnostics.append(&mut first_faults.diagnostics);
    tables
}

fn read_wanting(
    wanted: &BTreeSet<String>,
    sources: &[Arc<Source>],
    lender: Option<&mut (dyn Lender + 'static)>,
    is_service: IsService,
    limits: Limits,
    report: &mut Report,
) -> Tables {
    let mut tables = Tables::default();
    let mut seen = HashSet::new();
    let mut in_order: Vec<Table> = Vec::new();
    let entries: Vec<_> =
        sources.iter().flat_map(|s| outline::of_table_file(s, wanted, report)).collect();
    for entry in entries {
        let tag = entry.tag.value.clone();
        // A message may share its name with a segment or a composite.
        if !seen.insert((entry.kind == Kind::Message, tag.clone())) {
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
    if let Some(lender) = lender {
        seen.extend(
            lender::lend(lender, &mut tables, is_service, report)
                .into_iter()
                .map(|tag| (false, tag)),
        );
    }
    for table in &in_order {
        references::link_rows(table, &mut tables, false, report);
    }
    let is_inline = |tag: &String| !seen.contains(&(false, tag.clone()));
    for (_, composite) in tables.batch.composites.iter().filter(|(tag, _)| is_inline(tag)) {
        check::composite(composite, report);
    }
    for message in tables.batch.messages.values() {
        check::message(&message.table, report);
        references::check_segments(&message.table.rows, &tables.batch.segments, is_service, report);
    }
    tables
}
