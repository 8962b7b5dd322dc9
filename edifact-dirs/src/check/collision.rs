//! Segment collisions: one tag that could stand at two positions (clauses 7.3 and 12).
//!
//! A mandatory entry keeps what is before it apart from what is after it. The maximum number of
//! occurrences never does.

use crate::diagnostic::Report;
use crate::model::Row;

pub(super) fn check(rows: &[Row], report: &mut Report) {
    let mut open: Vec<&Row> = Vec::new();
    for row in rows {
        report_clash(&open, trigger(row), report);
        if row.mandatory.value {
            open.clear();
        }
        open.extend(tail(row));
        if let [first, rest @ ..] = row.children.as_slice() {
            // The next occurrence of the group can follow its own end.
            for inner in open_end(rest) {
                report_clash(&[first], inner, report);
            }
            check(rest, report);
        }
    }
}

fn trigger(row: &Row) -> &Row {
    row.children.first().unwrap_or(row)
}

/// The segments that may still come once everything mandatory in `row` has.
fn tail(row: &Row) -> Vec<&Row> {
    [vec![trigger(row)], open_end(row.children.get(1..).unwrap_or_default())].concat()
}

fn open_end(rows: &[Row]) -> Vec<&Row> {
    let last_mandatory = rows.iter().rposition(|row| row.mandatory.value).unwrap_or(0);
    rows[last_mandatory..].iter().flat_map(tail).collect()
}

fn report_clash(open: &[&Row], row: &Row, report: &mut Report) {
    let tag = row.tag.value.as_str();
    // UGH and UGT carry their group's number.
    let other = open.iter().find(|other| other.tag.value == tag && !matches!(tag, "UGH" | "UGT"));
    if let Some(other) = other {
        let message = format!(
            "segment collision: a {tag} could stand at position {} or here at {} (clause 7.3); \
             put a mandatory segment between them, or wrap the group in UGH/UGT (clause 12)",
            other.position.value, row.position.value
        );
        report.design_fault(&row.tag.origin, message);
    }
}
