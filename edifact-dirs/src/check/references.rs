//! What rows say of other entries. Rows may define what has no entry, and must agree with one.

use std::collections::{BTreeMap, BTreeSet};

use crate::diagnostic::{Report, suggestion};
use crate::model::{Element, Row, Table, Tables, is_composite_tag, is_element_tag};

/// Checks one table's rows against `tables`, and adds what they define inline.
pub(crate) fn link_rows(
    table: &Table,
    tables: &mut Tables,
    interactive: bool,
    report: &mut Report,
) {
    for row in Row::listed(&table.rows) {
        if is_composite_tag(&row.tag.value) {
            composite(row, tables, interactive, report);
        } else {
            element(row, tables, report);
        }
    }
}

fn composite(row: &Row, tables: &mut Tables, interactive: bool, report: &mut Report) {
    let tag = &row.tag.value;
    if let Some(format) = &row.format {
        report.design_fault(&format.origin, format!("{tag} is a composite, so it has no format"));
    }
    for component in Row::listed(&row.children) {
        element(component, tables, report);
    }
    let composites = &mut tables.structures_mut(interactive).composites;
    match composites.get(tag) {
        Some(entry) if !row.children.is_empty() => compare(row, entry, report),
        Some(_) => {}
        None if row.children.is_empty() => {
            let hint = suggestion(tag, composites.keys().map(String::as_str));
            let message =
                format!("unknown composite {tag}: it has no entry and no components here{hint}");
            if !row.damaged {
                report.error(&row.tag.origin, message);
            }
        }
        None => {
            let table = Table {
                tag: row.tag.clone(),
                name: row.name.clone(),
                description: String::new(),
                rows: row.children.clone(),
                notes: Vec::new(),
            };
            composites.insert(tag.clone(), table);
        }
    }
}

fn compare(row: &Row, entry: &Table, report: &mut Report) {
    let composite = &row.tag.value;
    let (copies, components) = (Row::listed(&row.children), Row::listed(&entry.rows));
    for (inline, own) in copies.iter().zip(components) {
        let tag = &inline.tag.value;
        if inline.damaged || own.damaged {
        } else if *tag != own.tag.value {
            let message =
                format!("{composite} is defined with {} in this place, not {tag}", own.tag.value);
            return report.design_fault(&inline.tag.origin, message);
        } else if inline.mandatory.value != own.mandatory.value {
            let status = if own.mandatory.value { "M" } else { "C" };
            let message = format!("{tag} has status {status} where {composite} is defined");
            report.design_fault(&inline.mandatory.origin, message);
        }
    }
    // A component that repeats by a note is listed inline only once.
    let unlisted = components.get(copies.len().saturating_sub(1)..).unwrap_or_default();
    let repeats = report.tolerant && unlisted.iter().all(|r| r.tag.value == unlisted[0].tag.value);
    if copies.len() != components.len() && !(repeats && unlisted.len() > 1) {
        let (inline, own) = (copies.len(), components.len());
        let message =
            format!("{composite} is defined with {own} components, and here has {inline}");
        report.design_fault(&row.tag.origin, message);
    }
}

fn element(row: &Row, tables: &mut Tables, report: &mut Report) {
    let tag = &row.tag.value;
    match (tables.elements.get_mut(tag), &row.format) {
        (Some(Element { format: Some(own), .. }), Some(inline)) if *own != inline.value => {
            let message = format!("{tag} is {own} where it is defined, not {}", inline.value);
            report.design_fault(&inline.origin, message);
        }
        (Some(Element { format: own @ None, .. }), Some(inline)) => *own = Some(inline.value),
        (Some(_), _) => {}
        (None, _) if row.damaged => {}
        (None, Some(inline)) if is_element_tag(tag) => {
            let element = Element {
                tag: row.tag.clone(),
                name: row.name.clone(),
                description: String::new(),
                format: Some(inline.value),
                codes: Default::default(),
            };
            tables.elements.insert(tag.clone(), element);
        }
        (None, _) => {
            let hint = suggestion(tag, tables.elements.keys().map(String::as_str));
            let message = match is_element_tag(tag) {
                true => format!("unknown element {tag}: it has no entry and no format here{hint}"),
                false => format!("`{tag}` is not a tag: expected one like 3035 or C082{hint}"),
            };
            report.error(&row.tag.origin, message);
        }
    }
}

/// Where a file gives most of its elements, or of its composites, an entry, a tag without one is
/// a slip of the pen rather than an inline definition. Entries that carry codes do not count.
pub(crate) fn stray_tags(tables: &Tables, report: &mut Report) {
    let structures = &tables.batch;
    let all = structures.segments.values().chain(structures.composites.values());
    let rows: Vec<&Row> = all.flat_map(|table| Row::descendants(&table.rows)).collect();
    let uncoded = tables.elements.iter().filter(|(_, element)| element.codes.is_empty()).count();
    let elements: Vec<&str> = tables.elements.keys().map(String::as_str).collect();
    let composites: Vec<&str> = structures.composites.keys().map(String::as_str).collect();
    let kinds = [
        ("element", uncoded, elements, is_element_tag as fn(&str) -> bool),
        ("composite", composites.len(), composites, is_composite_tag),
    ];
    for (kind, entries, defined, is_of_kind) in kinds {
        let is_stray = |row: &&&Row| {
            let is_inline = row.format.is_some() || !row.children.is_empty();
            is_inline
                && is_of_kind(&row.tag.value)
                && defined.binary_search(&&*row.tag.value).is_err()
        };
        let strays: Vec<&&Row> = rows.iter().filter(is_stray).collect();
        if strays.iter().map(|row| &row.tag.value).collect::<BTreeSet<_>>().len() > entries {
            continue;
        }
        for row in strays {
            let tag = &row.tag.value;
            let hint = suggestion(tag, defined.iter().copied());
            let message =
                format!("unknown {kind} {tag}: unlike the others here, it has no entry{hint}");
            report.error(&row.tag.origin, message);
        }
    }
}

/// Tells whether a tag is that of a service segment, which a message may use without defining it.
pub(crate) type IsService = fn(&str) -> bool;

/// Reports each segment of a message that is neither `defined` nor a service segment.
pub(crate) fn check_segments(
    rows: &[Row],
    defined: &BTreeMap<String, Table>,
    is_service: IsService,
    report: &mut Report,
) {
    for row in
        Row::descendants(rows).into_iter().filter(|r| r.group_number().is_none() && !r.damaged)
    {
        let tag = &row.tag.value;
        if !defined.contains_key(tag) && !is_service(tag) {
            let hint = suggestion(tag, defined.keys().map(String::as_str));
            report.error(&row.tag.origin, format!("unknown segment {tag}{hint}"));
        }
    }
}
