//! Message tables: rows whose groups are closed by boundary lines, or by indentation.

use std::sync::Arc;

use super::line::{Parsed, paragraph, words};
use super::note::Notes;
use super::outline::Entry;
use super::{Line, Rule, row};
use crate::diagnostic::{Origin, Report};
use crate::model::{Identifier, Located, Message, Row, Table};
use crate::source::Source;

const EXPECTED: &str = "position, tag, name, status (M or C) and repeats";

/// Everything after the parser recurses over groups.
const MAX_DEPTH: usize = 32;

/// A message in a table file.
pub(crate) fn message(entry: &Entry, report: &mut Report) -> Message {
    let lines = entry.lines();
    let is_start = |line: &Line<'_>| {
        line.parse(Rule::column_titles).is_some() || line.parse(Rule::message_row).is_some()
    };
    let (head, body) = lines.split_at(lines.iter().position(is_start).unwrap_or(lines.len()));
    let mut message = read(entry.tag.clone(), head, body, report);
    message.table.name.clone_from(&entry.name);
    message
}

/// One of the UN's message files: a title page, pages of prose, and near the end the table.
pub(crate) fn release_message(name: &str, source: &Arc<Source>, report: &mut Report) -> Message {
    let lines = Line::all(source);
    let is_titles = |line: &Line<'_>| {
        let text = line.text.trim_start();
        text.starts_with(['P', 'T']) && line.parse(Rule::column_titles).is_some()
    };
    let is_header = |line: &Line<'_>| {
        (line.text.contains("UNH") || line.text.contains("UIH"))
            && line.parse(Rule::message_row).is_some()
    };
    let start = lines.iter().position(is_titles).or_else(|| lines.iter().position(is_header));
    let (head, body) = lines.split_at(start.unwrap_or(lines.len()));
    let is_type = |line: &Line<'_>| line.field().is_some_and(|(label, _)| label == "message type");
    let title_page = head.iter().position(is_type).unwrap_or(0);
    let origin = head.get(title_page).map_or(Origin::File(source.name.clone()), |l| l.origin());
    let fields = &head[title_page..head.len().min(title_page + 8)];
    let mut message = read(Located::new(name.to_owned(), origin), fields, body, report);
    message.table.name = title(&head[..title_page]);
    message.table.description = functional_definition(head);
    message
}

/// The third block of the title page, after "UN/EDIFACT" and the kind of document.
fn title(page: &[Line<'_>]) -> String {
    let mut blocks = page.split(|line| line.is_blank() || line.is_rule()).filter(|b| !b.is_empty());
    blocks.nth(2).map(joined).unwrap_or_default()
}

fn functional_definition(head: &[Line<'_>]) -> String {
    // The table of contents has the same heading, so take the last.
    let is_heading = |line: &Line<'_>| {
        line.text.trim_start().starts_with("1.1")
            && line.text.to_lowercase().ends_with("definition")
    };
    let after = head.iter().rposition(is_heading).map_or(&[][..], |index| &head[index + 1..]);
    after.split(|line| line.is_blank()).find(|b| !b.is_empty()).map(joined).unwrap_or_default()
}

fn joined(lines: &[Line<'_>]) -> String {
    words(&lines.iter().map(|line| line.text).collect::<Vec<_>>().join(" "))
}

fn read(
    tag: Located<String>,
    head: &[Line<'_>],
    body: &[Line<'_>],
    report: &mut Report,
) -> Message {
    let mut identifier = Identifier::default();
    let mut description = String::new();
    for (index, line) in head.iter().enumerate() {
        match line.field() {
            Some((label, text)) if label == "version" => identifier.version = text.words(),
            Some((label, text)) if label == "release" => identifier.release = text.words(),
            Some((label, text)) if label.ends_with("agency") => identifier.agency = text.words(),
            Some((label, text)) if label == "function" || label.starts_with("desc") => {
                description = paragraph(&text, &head[index + 1..]).0;
            }
            _ => {}
        }
    }
    let mut groups = Groups::default();
    let mut notes = Notes::default();
    let mut in_table = true;
    let mut index = 0;
    while let Some(&line) = body.get(index) {
        let mut taken = 1;
        let row = || row::wrapped(&body[index..], Rule::message_row);
        if line.is_blank() || line.is_rule() {
        } else if let Some((parsed, count)) = in_table.then(row).flatten() {
            let row = row::from_parsed(&parsed, report);
            // Prose follows the trailer in the UN's files, and can look like anything.
            in_table = !(report.tolerant && matches!(row.tag.value.as_str(), "UNT" | "UIT"));
            groups.push(row, &parsed, report);
            taken = count;
        } else if notes.take(line, report) {
            in_table &= groups.rows.is_empty() && groups.open.is_empty();
        } else if in_table && !is_filler(line) {
            groups.push_refused(line, report);
        }
        index += taken;
    }
    let mut rows = groups.finish(report);
    row::number(&mut rows, 4, &mut 0);
    let table = Table { tag, name: String::new(), description, rows, notes: notes.found };
    Message { table, identifier }
}

fn is_filler(line: Line<'_>) -> bool {
    line.text.trim() == "-"
        || [Rule::filler, Rule::column_titles].iter().any(|r| line.parse(*r).is_some())
}

#[derive(Default)]
struct Groups {
    rows: Vec<Row>,
    open: Vec<OpenGroup>,
    /// A row was refused, so the boundary lines no longer add up.
    damaged: bool,
}

struct OpenGroup {
    row: Row,
    deleted: bool,
    /// For a group without boundary lines, the column that its rows are indented from.
    indent: Option<usize>,
}

impl Groups {
    fn push(&mut self, mut row: Row, parsed: &Parsed<'_>, report: &mut Report) {
        let title = parsed.part(Rule::group_title);
        let start = title.clone().or_else(|| parsed.part(Rule::segment_tag));
        let column = start.map_or(0, |start| start.column());
        while self.open.last().is_some_and(|open| open.indent.is_some_and(|at| column <= at)) {
            self.close();
        }
        let boundary = parsed.part(Rule::boundary);
        let drawn =
            |rule| boundary.iter().flat_map(Parsed::parts).filter(|p| p.rule() == rule).count();
        let (mut corners, bars) = (drawn(Rule::corner), drawn(Rule::bar));
        if report.tolerant {
            corners = self.mend_boundary(&row, title.is_some(), corners, bars, report);
        }
        let deleted = row::is_deleted(parsed);
        if title.is_some() && self.open.len() == MAX_DEPTH {
            report.error(&row.tag.origin, format!("groups are nested more than {MAX_DEPTH} deep"));
            self.damaged = true;
        } else if title.is_some() {
            self.open.push(OpenGroup { row, deleted, indent: (corners == 0).then_some(column) });
        } else {
            if corners > self.open.len() && !self.damaged {
                let open = self.open.len();
                let message = format!("the boundary line closes {corners} groups, of {open} open");
                report.error(&row.tag.origin, message);
            }
            if row.name.is_empty() {
                row.name.clone_from(&row.tag.value);
            }
            if !deleted {
                self.innermost().push(row);
            }
            (0..corners).for_each(|_| self.close());
        }
    }

    /// The UN's tables have a corner too many or too few here and there. The bars beside a row
    /// show how many groups go on, and so settle it. Returns the corners that count.
    fn mend_boundary(
        &mut self,
        row: &Row,
        opens: bool,
        corners: usize,
        bars: usize,
        report: &mut Report,
    ) -> usize {
        let open = self.open.len();
        let is_trailer = matches!(row.tag.value.as_str(), "UNT" | "UIT");
        let unclosed =
            if is_trailer || (opens && corners > 0) { open.saturating_sub(bars) } else { 0 };
        let closing = if opens { corners } else { corners.min(open.saturating_sub(bars)) };
        if unclosed > 0 || closing < corners {
            let message = "the corners of the boundary lines do not add up here; going by the bars";
            report.design_fault(&row.tag.origin, message);
        }
        (0..unclosed).for_each(|_| self.close());
        closing
    }

    fn push_refused(&mut self, line: Line<'_>, report: &mut Report) {
        let is_prose = !line.text.contains(char::is_numeric) && self.open.is_empty();
        if is_prose && !report.tolerant {
            return;
        }
        self.damaged = true;
        if line.text.to_lowercase().contains("segment group") {
            let expected = "expected `Segment group`, its number, status (M or C) and repeats";
            report.error(&line.origin(), format!("this row is not understood: {expected}"));
        } else if let Some(row) = row::refused(line, EXPECTED, report) {
            self.innermost().push(row);
        }
        let ending = line.text.trim_end_matches(['|', '│']);
        let corners = ending.chars().rev().take_while(|c| "+┘┴".contains(*c)).count();
        (0..corners).for_each(|_| self.close());
    }

    fn innermost(&mut self) -> &mut Vec<Row> {
        self.open.last_mut().map_or(&mut self.rows, |open| &mut open.row.children)
    }

    fn close(&mut self) {
        match self.open.pop() {
            Some(open) if open.deleted => self.innermost().extend(open.row.children),
            Some(open) => self.innermost().push(open.row),
            None => {}
        }
    }

    fn finish(mut self, report: &mut Report) -> Vec<Row> {
        while let Some(open) = self.open.last() {
            if open.indent.is_none() && !self.damaged {
                let message = "this group is never closed: end its last row with `-----+`";
                report.error(&open.row.tag.origin, message);
            }
            self.close();
        }
        if let Some(first) = self.rows.first_mut() {
            first.damaged |= self.damaged;
        }
        self.rows
    }
}
