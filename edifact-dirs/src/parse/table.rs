//! The body of a segment or a composite.

use super::line::paragraph;
use super::note::Notes;
use super::outline::{Entry, Kind};
use super::{Line, Rule, array, row};
use crate::diagnostic::Report;
use crate::model::{Row, Table, is_composite_tag};

const EXPECTED: &str = "position, tag, name, status (M or C), repeats and format";

pub(crate) fn table(entry: &Entry, report: &mut Report) -> Table {
    let lines = entry.lines();
    let mut rows = Rows { nests: entry.kind == Kind::Segment, ..Rows::default() };
    let mut notes = Notes::default();
    let mut description = String::new();
    let mut prose = String::new();
    let mut in_notes = false;
    let mut index = 0;
    while let Some(&line) = lines.get(index) {
        let mut taken = 1;
        if line.is_blank() || line.is_rule() || line.parse(Rule::column_titles).is_some() {
        } else if let Some((parsed, count)) = row::wrapped(&lines[index..], Rule::row) {
            let tag_end = parsed.part(Rule::tag).map_or(0, |tag| tag.range().end);
            let name_start = parsed.part(Rule::row_name).map_or(0, |name| name.range().start);
            if !row::is_deleted(&parsed) {
                rows.push(row::from_parsed(&parsed, report), name_start - tag_end);
            }
            (taken, in_notes) = (count, false);
        } else if notes.take(line, report) {
            in_notes = true;
            prose.push_str(line.text);
        } else if let Some((_, text)) = line.field() {
            let (text, more) = paragraph(&text, &lines[index + 1..]);
            (description, taken) = (text, 1 + more);
        } else if is_meant_as_row(line, in_notes, !rows.rows.is_empty()) {
            if let Some(row) = row::refused(line, EXPECTED, report) {
                rows.push(row, 0);
            }
        } else {
            prose.push_str(line.text);
        }
        prose.push(' ');
        index += taken;
    }
    let mut rows = rows.rows;
    let prose: Vec<&str> = prose.split_whitespace().collect();
    array::number_and_extend(entry, &mut rows, &prose, report.tolerant);
    let (tag, name) = (entry.tag.clone(), entry.name.clone());
    Table { tag, name, description, rows, notes: notes.found }
}

/// Tells a damaged row, which must be reported, from prose and extraction noise.
fn is_meant_as_row(line: Line<'_>, in_notes: bool, after_rows: bool) -> bool {
    if line.parse(Rule::more_note_numbers).is_some() {
        return false;
    }
    let words: Vec<&str> = line.text.split_whitespace().collect();
    let has_digit = |index: usize| words.get(index).is_some_and(|w| w.contains(char::is_numeric));
    let has_status = words.iter().rev().take(5).any(|word| matches!(*word, "M" | "C"));
    if in_notes {
        words[0].len() == 3 && words[0].bytes().all(|b| b.is_ascii_digit()) && has_digit(1)
    } else {
        has_digit(0) || (after_rows && (has_status || has_digit(1)))
    }
}

#[derive(Default)]
struct Rows {
    rows: Vec<Row>,
    /// In a segment, where components stand under their composite.
    nests: bool,
    /// The space between the last composite's tag and its name.
    composite_gap: usize,
}

impl Rows {
    fn push(&mut self, row: Row, name_gap: usize) {
        let may_be_component =
            self.nests && row.position.value.is_empty() && !is_composite_tag(&row.tag.value);
        if let Some(last) = self.rows.last_mut().filter(|last| is_composite_tag(&last.tag.value)) {
            // Without positions (D93A), only the name's indent or case marks a component.
            let is_component = !last.position.value.is_empty()
                || name_gap > self.composite_gap
                || row.name.contains(char::is_lowercase);
            if may_be_component && is_component {
                return last.children.push(row);
            }
        }
        self.composite_gap = name_gap;
        self.rows.push(row);
    }
}
