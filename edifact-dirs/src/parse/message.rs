//! A message: what it is called, and its table.

use std::sync::Arc;

use super::groups::Groups;
use super::line::{Parsed, paragraph, words};
use super::note::Notes;
use super::outline::Entry;
use super::screen::unindented;
use super::{Line, Rule, row};
use crate::diagnostic::{Origin, Report};
use crate::model::{Identifier, Located, Message, Table};
use crate::source::{Limits, Source};

/// A message in a table file.
pub(crate) fn message(entry: &Entry, limits: Limits, report: &mut Report) -> Message {
    let lines = entry.lines();
    let is_start = |line: &Line<'_>| {
        line.parse(Rule::column_titles).is_some() || line.parse(Rule::message_row).is_some()
    };
    let (head, body) = lines.split_at(lines.iter().position(is_start).unwrap_or(lines.len()));
    let mut message = read(entry.tag.clone(), head, body, limits, report);
    message.table.name.clone_from(&entry.name);
    message
}

/// One of the UN's message files: a title page, pages of prose, and near the end the table.
pub(crate) fn release_message(
    name: &str,
    source: &Arc<Source>,
    limits: Limits,
    report: &mut Report,
) -> Message {
    let lines = Line::all(source);
    let is_titles = |line: &Line<'_>| {
        unindented(line.text).starts_with(['P', 'T']) && line.parse(Rule::column_titles).is_some()
    };
    let start = lines.iter().position(is_titles).or_else(|| lines.iter().position(is_header));
    let (head, body) = lines.split_at(start.unwrap_or(lines.len()));
    let body = without_false_start(body, report);
    let is_type = |line: &Line<'_>| line.field().is_some_and(|(label, _)| label == "message type");
    let title_page = head.iter().position(is_type).unwrap_or(0);
    let origin = head.get(title_page).map_or(Origin::File(source.name.clone()), |l| l.origin());
    let fields = &head[title_page..head.len().min(title_page + 8)];
    let mut message = read(Located::new(name.to_owned(), origin), fields, body, limits, report);
    message.table.name = title(&head[..title_page]);
    message.table.description = functional_definition(head);
    let last = message.table.rows.last().filter(|_| !report.has_errors());
    if let Some(last) = last.filter(|row| !matches!(&*row.tag.value, "UNT" | "UIT")) {
        report
            .warning(&last.tag.origin, "the table ends here without a trailer, and may be cut off");
    }
    message
}

fn is_header(line: &Line<'_>) -> bool {
    let is_its_tag = |tag: Parsed<'_>| matches!(tag.text(), "UNH" | "UIH");
    (line.text.contains("UNH") || line.text.contains("UIH"))
        && line
            .parse(Rule::message_row)
            .and_then(|row| row.part(Rule::segment_tag))
            .is_some_and(is_its_tag)
}

/// Skips the first rows of a table if they are printed again at once, as in DOCINF of D94B.
fn without_false_start<'b, 's>(body: &'b [Line<'s>], report: &mut Report) -> &'b [Line<'s>] {
    let rows = |lines: &[Line<'_>]| -> Vec<String> {
        let is_titles = |line: &Line<'_>| line.parse(Rule::column_titles).is_some();
        let rows = lines.iter().filter(|l| !is_filler(**l) && !l.is_rule() && !is_titles(l));
        rows.map(|line| words(line.text)).collect()
    };
    let mut headers = (0..body.len()).filter(|index| is_header(&body[*index]));
    let (Some(first), Some(second)) = (headers.next(), headers.next()) else { return body };
    if !rows(&body[second..]).starts_with(&rows(&body[first..second])) {
        return body;
    }
    report.warning(&body[second].origin(), "the table begins again here; its rows are read once");
    &body[second..]
}

/// The third block of the title page, after "UN/EDIFACT" and the kind of document.
fn title(page: &[Line<'_>]) -> String {
    let mut blocks = page.split(|line| line.is_blank() || line.is_rule()).filter(|b| !b.is_empty());
    blocks.nth(2).map(joined).unwrap_or_default()
}

fn functional_definition(head: &[Line<'_>]) -> String {
    // The table of contents has the same heading, so take the last.
    let is_heading = |line: &Line<'_>| {
        unindented(line.text).starts_with("1.1") && line.text.to_lowercase().ends_with("definition")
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
    limits: Limits,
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
    let mut groups = Groups::new(limits);
    let mut notes = Notes::default();
    let mut in_table = true;
    let mut index = 0;
    while let Some(&line) = body.get(index) {
        let mut taken = 1;
        let row = || row::wrapped(&body[index..], Rule::message_row);
        if line.is_blank() || line.is_rule() || line.parse(Rule::column_titles).is_some() {
        } else if let Some((parsed, count)) = in_table.then(row).flatten() {
            let row = row::from_parsed(&parsed, report);
            // Prose follows the trailer in the UN's files, and can look like anything.
            in_table = !(report.tolerant && matches!(row.tag.value.as_str(), "UNT" | "UIT"));
            groups.push(row, &parsed, report);
            taken = count;
        } else if notes.take(line, report) {
            in_table &= groups.is_empty();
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
    line.text.trim() == "-" || line.parse(Rule::filler).is_some()
}
