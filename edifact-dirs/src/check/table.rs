//! A composite, a segment or a list of entries by itself.

use super::notes;
use crate::diagnostic::Report;
use crate::model::{Row, Table, is_composite_tag};

/// Checks a composite by itself, whether it came from a table or a struct.
pub fn composite(table: &Table, report: &mut Report) {
    rows(&table.rows, report);
    notes::check(table, report);
    components(table, report);
}

/// Checks a segment by itself, whether it came from a table or a struct.
pub fn segment(table: &Table, report: &mut Report) {
    rows(&table.rows, report);
    notes::check(table, report);
    if table.rows.is_empty() {
        let message = format!("segment {} has no data element (clause 7.5)", table.tag.value);
        // The airlines use such segments as markers.
        report.warning(&table.tag.origin, message);
    }
}

/// Checks the rows of a derived group or message, as far as they are known without its types.
pub fn entries(table: &Table, report: &mut Report) {
    rows(&table.rows, report);
    notes::check(table, report);
}

fn components(table: &Table, report: &mut Report) {
    let rows = &table.rows;
    if rows.len() < 2 {
        let message = format!(
            "a composite needs at least two components (clause 7.7), and {} has {}",
            table.tag.value,
            rows.len()
        );
        report.design_fault(&table.tag.origin, message);
    }
    for row in rows.iter().filter(|row| !row.damaged) {
        if is_composite_tag(&row.tag.value) {
            report.error(&row.tag.origin, "a composite cannot hold another composite (clause 7.7)");
        } else if row.max.value > 1 {
            let message =
                "a component cannot repeat (clause 7.7): list it once for each occurrence";
            report.design_fault(&row.max.origin, message);
        }
    }
}

fn rows(rows: &[Row], report: &mut Report) {
    let mut previous: Option<(u64, &str)> = None;
    for row in in_table_order(Row::listed(rows)) {
        let position = row.position.value.as_str();
        match (position.parse::<u64>(), previous) {
            (Ok(number), Some((last, before))) if number <= last => {
                let message = format!("position {position} is out of order: it follows {before}");
                report.design_fault(&row.position.origin, message);
                previous = Some((number, position));
            }
            (Ok(number), _) => previous = Some((number, position)),
            (Err(_), _) => report.error(&row.position.origin, "this position is too large"),
        }
        if row.max.value == 0 {
            report.error(&row.max.origin, "`0` is not a repeat: an entry may occur at least once");
        }
    }
}

/// The rows that share one sequence of positions: those of groups do, components do not.
fn in_table_order(rows: &[Row]) -> Vec<&Row> {
    let below = |row| Row::group_number(row).map_or(Vec::new(), |_| in_table_order(&row.children));
    rows.iter().flat_map(|row| [vec![row], below(row)]).flatten().collect()
}
