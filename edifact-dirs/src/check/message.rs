//! The shape of a message's groups (clauses 7.3, 7.4 and 12).

use std::collections::HashSet;

use super::collision;
use crate::diagnostic::Report;
use crate::model::MAX_ENTRIES;
use crate::model::{Row, Table};

pub(crate) fn message(table: &Table, report: &mut Report) {
    super::table::entries(table, report);
    let rows = Row::descendants(&table.rows);
    if rows.iter().any(|row| row.damaged) {
        return;
    }
    if table.rows.iter().all(|row| matches!(&*row.tag.value, "UNH" | "UNT" | "UIH" | "UIT")) {
        let message = format!("message {} needs a segment in its body (7.3)", table.tag.value);
        report.error(&table.tag.origin, message);
    }
    envelope_segments(&table.rows, &rows, report);
    width(&table.rows, report);
    let mut numbers = HashSet::new();
    for (row, number) in rows.iter().filter_map(|row| Some((row, row.group_number()?))) {
        if !numbers.insert(number) {
            report
                .design_fault(&row.tag.origin, format!("segment group {number} is defined twice"));
        }
        group(row, number, report);
    }
    collision::check(&table.rows, report);
}

fn envelope_segments(top: &[Row], all: &[&Row], report: &mut Report) {
    for row in all {
        let (place, side) = match row.tag.value.as_str() {
            "UNH" | "UIH" => (top.first(), "first"),
            "UNT" | "UIT" => (top.last(), "last"),
            _ => continue,
        };
        if !place.is_some_and(|place| std::ptr::eq(place, *row)) {
            let message = format!("{} must be the {side} entry of the message", row.tag.value);
            report.error(&row.tag.origin, message);
        }
    }
}

fn width(rows: &[Row], report: &mut Report) {
    if let Some(row) = rows.get(MAX_ENTRIES) {
        let message = format!("one level of a message holds at most {MAX_ENTRIES} entries");
        report.error(&row.tag.origin, message);
    }
}

fn group(group: &Row, number: u32, report: &mut Report) {
    width(&group.children, report);
    let Some(trigger) = group.children.first().filter(|row| row.group_number().is_none()) else {
        let message = format!("segment group {number} must begin with a segment (clause 7.4)");
        return report.error(&group.tag.origin, message);
    };
    let tag = &trigger.tag.value;
    if !trigger.mandatory.value || trigger.max.value != 1 {
        let cell =
            if trigger.mandatory.value { &trigger.max.origin } else { &trigger.mandatory.origin };
        let message =
            format!("{tag} is the trigger of group {number}, so it must be M 1 (clause 7.4)");
        report.design_fault(cell, message);
    }
    let last = &group.children[group.children.len() - 1];
    if group.children.len() == 1 {
        let message = format!("group {number} needs an entry besides its trigger (clause 7.4)");
        report.design_fault(&group.tag.origin, message);
    } else if tag == "UGH" && !(last.tag.value == "UGT" && last.mandatory.value) {
        let message =
            format!("group {number} opens with UGH, so it must end with UGT, M 1 (clause 12)");
        report.design_fault(&last.tag.origin, message);
    }
}
