//! The cells of one row, and what to say when one is wrong.

use super::line::{Parsed, words};
use super::{Line, Rule};
use crate::diagnostic::Report;
use crate::model::{Format, Located, Row};

/// Names wrap onto at most this many further lines.
const WRAPS: usize = 2;

/// Reads the row that starts at `lines[0]`, and tells how many lines it takes.
pub(super) fn wrapped<'s>(lines: &[Line<'s>], rule: Rule) -> Option<(Parsed<'s>, usize)> {
    for (index, last) in lines.iter().enumerate().take(1 + WRAPS) {
        let is_wrap = !last.is_blank() && last.indent() > lines[0].indent();
        if index > 0 && (!is_wrap || last.parse(rule).is_some_and(|row| has_start(&row))) {
            break;
        }
        if let Some(row) = lines[0].through(*last).parse(rule) {
            return Some((row, index + 1));
        }
    }
    None
}

/// Whether this is a row of its own, and not the end of a name that looks like one.
fn has_start(row: &Parsed<'_>) -> bool {
    row.part(Rule::position).is_some() || row.part(Rule::tag).is_some()
}

/// A conditional row that occurs once, to be filled in.
pub(super) fn blank(tag: Located<String>) -> Row {
    let origin = tag.origin.clone();
    Row {
        position: Located::new(String::new(), origin.clone()),
        tag,
        name: String::new(),
        mandatory: Located::new(false, origin.clone()),
        max: Located::new(1, origin),
        format: None,
        children: Vec::new(),
        damaged: false,
    }
}

/// The row that a strict rule matched.
pub(super) fn from_parsed(parsed: &Parsed<'_>, report: &mut Report) -> Row {
    let mut row = blank(parsed.located());
    for part in parsed.parts() {
        match part.rule() {
            Rule::position => row.position = part.located(),
            Rule::tag | Rule::segment_tag => row.tag = part.located(),
            Rule::number => {
                let number = part.text().trim_start_matches('0');
                row.tag = Located::new(format!("SG{number}"), part.origin());
            }
            Rule::row_name if !row.name.is_empty() => {
                row.name = words(&[&row.name, " ", part.text()].concat());
            }
            Rule::row_name | Rule::entry_name => row.name = part.words(),
            Rule::status | Rule::entry_status => {
                row.mandatory = Located::new(part.text().eq_ignore_ascii_case("M"), part.origin());
            }
            Rule::repeat | Rule::entry_repeat => set_repeat(&mut row, &part, report),
            Rule::format => set_format(&mut row, &part, report),
            _ => {}
        }
    }
    row
}

/// Reports what is wrong with a row, and keeps enough of it to prevent follow-on errors.
pub(super) fn refused(line: Line<'_>, expected: &str, report: &mut Report) -> Option<Row> {
    let not_understood = format!("this row is not understood: expected {expected}");
    let Some(parsed) = line.parse(Rule::loose_row) else {
        report.error(&line.origin(), not_understood);
        return None;
    };
    let mut row = blank(parsed.part(Rule::loose_tag)?.located());
    row.name = parsed.part(Rule::loose_name)?.words();
    if let Some(position) = parsed.part(Rule::loose_position) {
        row.position = position.located();
    }
    let before = report.diagnostics.len();
    let cells: Vec<_> = parsed.parts().filter(|part| part.rule() == Rule::cell).collect();
    diagnose_cells(&mut row, &cells, report);
    if report.diagnostics.len() == before {
        report.error(&line.origin(), not_understood);
    }
    row.damaged = true;
    Some(row)
}

fn diagnose_cells(row: &mut Row, cells: &[Parsed<'_>], report: &mut Report) {
    let is_boundary = |cell: &&Parsed<'_>| cell.text().chars().all(|c| "-─|│+┘┴".contains(c));
    let cells: Vec<_> = cells.iter().filter(|cell| !is_boundary(cell)).collect();
    let Some((status, mut rest)) = cells.split_first() else { return };
    if !matches!(status.text(), "M" | "C") {
        let message = format!("`{}` is not a status: expected M or C", status.text());
        report.error(&status.origin(), message);
    }
    let is_format = |cell: &Parsed<'_>| cell.text().parse::<Format>().is_ok();
    if let [first, others @ ..] = rest {
        let is_element = row.tag.value.starts_with(|c: char| c.is_ascii_digit());
        let is_word = first.text().starts_with(char::is_alphabetic);
        if !is_word || !is_element || others.first().is_some_and(|next| is_format(next)) {
            set_repeat(row, first, report);
            rest = if is_element { others } else { &[] };
        }
    }
    if let Some(cell) = rest.first() {
        set_format(row, cell, report);
    }
}

fn set_repeat(row: &mut Row, cell: &Parsed<'_>, report: &mut Report) {
    let text = cell.text().trim_end_matches(['-', '─', '|', '│', '+', '┘', '┴']);
    match text.parse() {
        Ok(max) => row.max = Located::new(max, cell.origin()),
        Err(_) => {
            let message =
                format!("`{text}` is not a repeat: expected a number from 1 to 999999999");
            report.error(&cell.origin(), message);
            row.damaged = true;
        }
    }
}

fn set_format(row: &mut Row, cell: &Parsed<'_>, report: &mut Report) {
    match cell.text().parse() {
        Ok(format) => row.format = Some(Located::new(format, cell.origin())),
        Err(message) => {
            report.error(&cell.origin(), message);
            row.damaged = true;
        }
    }
}

/// Whether the row carries the change mark of a deletion: it is listed, but no longer there.
pub(super) fn is_deleted(row: &Parsed<'_>) -> bool {
    row.parts()
        .any(|part| matches!(part.rule(), Rule::marks | Rule::message_marks) && part.text() == "-")
}

/// Gives rows without a position the next ten, `width` digits wide.
pub(super) fn number(rows: &mut [Row], width: usize, last: &mut u64) {
    for row in rows {
        if row.position.value.is_empty() {
            row.position.value = format!("{:0width$}", last.saturating_add(10));
        }
        *last = row.position.value.parse().unwrap_or(*last);
        if row.group_number().is_some() {
            number(&mut row.children, width, last);
        } else {
            number(&mut row.children, width, &mut 0);
        }
    }
}
