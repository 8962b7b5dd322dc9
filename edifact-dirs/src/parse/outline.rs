//! Finding the entries of a file without reading their bodies.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use super::line::words;
use super::{Line, Rule, row};
use crate::diagnostic::Report;
use crate::model::{self, Located};
use crate::source::Source;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Element,
    Composite,
    Segment,
    Message,
}

/// A heading, and where its body is.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) kind: Kind,
    pub(crate) tag: Located<String>,
    pub(crate) name: String,
    source: Arc<Source>,
    body: Range<usize>,
}

impl Entry {
    pub(super) fn lines(&self) -> Vec<Line<'_>> {
        Line::within(&self.source, self.body.clone())
    }
}

/// The entry between two rules of one of the UN's files. Text without a heading goes to `report`.
pub(super) fn of_block(source: &Arc<Source>, report: Option<&mut Report>) -> Option<Entry> {
    let mut lines = Line::each(source, 0..source.text.len()).skip_while(|line| line.is_blank());
    let first = lines.next()?;
    let is_name = |line: &Line<'_>| !line.is_blank() && line.field().is_none();
    let last = lines.take(2).take_while(is_name).last().unwrap_or(first);
    let Some(Ok(entry)) = heading(source, first.through(last), &[]) else {
        report?.design_fault(&first.origin(), "expected a tag and a name after the rule");
        return None;
    };
    Some(Entry { body: entry.body.start..source.text.len(), ..entry })
}

/// The entries of a table file, among any amount of prose. A heading without a body looks like
/// prose, and counts only for the segments that are `wanted`.
pub(crate) fn of_table_file(
    source: &Arc<Source>,
    wanted: &BTreeSet<String>,
    report: &mut Report,
) -> Vec<Entry> {
    let lines: Vec<Line<'_>> = Line::all(source).into_iter().filter(|l| !l.is_blank()).collect();
    let mut entries: Vec<Entry> = Vec::new();
    let mut state = State::Prose;
    for (index, line) in lines.iter().enumerate() {
        // A wrapped line of a paragraph can look like a heading, but has no gap before it.
        let follows_gap = index == 0 || {
            let before = lines[index - 1];
            state != State::Paragraph
                || source.text[before.end()..line.start].matches('\n').count() > 1
        };
        let start = message_type(source, *line).or_else(|| {
            let rest = &lines[index..];
            let opens = follows_gap && (opens_entry(rest) || is_bare_heading(rest, wanted));
            opens.then(|| heading(source, *line, &rest[1..]))?
        });
        match start {
            Some(Ok(entry)) => {
                entries.push(entry);
                state = State::Body;
            }
            Some(Err(tag)) if is_row(*line) || (state == State::Prose && !looks_like_tag(&tag)) => {
                extend(&mut entries, &mut state, *line, report);
            }
            Some(Err(tag)) => {
                report.error(&tag.origin, bad_tag(&tag.value));
                state = State::Refused;
            }
            None => extend(&mut entries, &mut state, *line, report),
        }
    }
    entries
}

/// The entries of a built-in service table, where only headings begin with a tag and two spaces.
pub(crate) fn of_service_table(source: &Arc<Source>) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    for line in Line::all(source) {
        let (tag, rest) = line.text.split_once(' ').unwrap_or_default();
        let is_heading = kind_of(tag).is_some() && tag != "POS" && rest.starts_with(' ');
        if is_heading && let Some(Ok(entry)) = heading(source, line, &[]) {
            entries.push(entry);
        } else if let Some(entry) = entries.last_mut() {
            entry.body.end = line.end();
        }
    }
    entries
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Prose,
    Body,
    /// In a body, after a line such as `Desc:` that may wrap.
    Paragraph,
    /// In the body of a heading that was reported.
    Refused,
}

/// Adds a line to the open entry, or ends that at a title of the surrounding document.
fn extend(entries: &mut [Entry], state: &mut State, line: Line<'_>, report: &mut Report) {
    let is_title = line.text.starts_with("##") || line.text.starts_with("**");
    let is_field = line.field().is_some();
    match (*state, entries.last_mut()) {
        _ if is_title && !is_field => *state = State::Prose,
        (State::Body | State::Paragraph, Some(entry)) => {
            entry.body.end = line.end();
            let wraps =
                is_field || (*state == State::Paragraph && !line.is_rule() && !is_row(line));
            *state = if wraps { State::Paragraph } else { State::Body };
        }
        (State::Prose, _) if is_row(line) => {
            let message =
                "this row belongs to no entry: put a heading such as `ABC  NAME` above it";
            report.error(&line.origin(), message);
            *state = State::Refused;
        }
        _ => {}
    }
}

fn is_row(line: Line<'_>) -> bool {
    let rows = [Rule::row, Rule::message_row];
    // Most lines that are asked about are headings, and lack even a status.
    let may_have_status =
        line.text.split_whitespace().any(|word| word.ends_with(['M', 'C', 'm', 'c']));
    may_have_status
        && rows
            .iter()
            .any(|rule| line.parse(*rule).is_some_and(|row| row.part(Rule::position).is_some()))
}

/// A heading is known by what follows it. Indexes and legends have tags and names, too.
fn opens_entry(lines: &[Line<'_>]) -> bool {
    let line = lines[0];
    let Some(next) = lines[1..].iter().take(2).find(|line| !line.is_rule()) else { return false };
    if line.field().is_some() || line.parse(Rule::column_titles).is_some() || line.is_rule() {
        return false;
    }
    match next.field() {
        Some((label, _)) => !label.contains("note") && label != "message type",
        None if next.parse(Rule::column_titles).is_some() => true,
        None => {
            // Without column titles, only a well-formed heading above a first row counts.
            let text = line.text.trim_start_matches(['#', ' ', '\t']);
            let tag = text.split_whitespace().next().unwrap_or_default();
            // A sentence may begin with a short word in capitals, but has one space after it.
            let is_set_off =
                text[tag.len()..].starts_with('\t') || text[tag.len()..].starts_with("  ");
            let is_tag = kind_of(tag).is_some() || (model::is_message_type(tag) && is_set_off);
            let position = next.text.split_whitespace().next();
            let is_first = position.is_some_and(|position| model::same_position(position, "10"));
            is_first
                && is_row(*next)
                && is_tag
                && !is_row(line)
                && line.parse(Rule::filler).is_none()
        }
    }
}

/// Whether the line names one of the `wanted` segments, and is no part of an index or a code list.
fn is_bare_heading(lines: &[Line<'_>], wanted: &BTreeSet<String>) -> bool {
    let (line, next) = (lines[0], lines.get(1));
    let text = line.text.trim_start_matches('#').trim_start();
    let is_wanted = text.split_whitespace().next().is_some_and(|tag| wanted.contains(tag));
    is_wanted
        && line.indent() == 0
        && line.follows_gap()
        && next.is_none_or(|next| next.follows_gap() || next.is_rule() || next.field().is_some())
        && line.parse(Rule::message_row).is_none()
}

/// Whether the lines under a heading are those of a message. A short name does not tell.
fn is_message_body(lines: &[Line<'_>]) -> bool {
    let (mut is_identified, mut is_in_paragraph) = (false, false);
    for (index, line) in lines.iter().enumerate() {
        if let Some((label, _)) = line.field() {
            if label == "message type" {
                break;
            }
            is_identified |= label == "version" || label == "release" || label.ends_with("agency");
            is_in_paragraph = true;
            continue;
        }
        let as_element = row::wrapped(&lines[index..], Rule::row);
        // No segment has such a tag, and failing to read a row as one is slow.
        let second = line.text.split_whitespace().nth(1).unwrap_or_default();
        let is_of_element = model::is_element_tag(second)
            || model::is_composite_tag(second) && second.ends_with(char::is_numeric);
        if as_element.is_some() && line.text.starts_with(char::is_numeric) && is_of_element {
            return false;
        }
        let Some((entry, _)) = row::wrapped(&lines[index..], Rule::message_row) else {
            let tag = line.parse(Rule::heading).and_then(|it| it.part(Rule::heading_tag));
            let is_tag = |tag: &str| model::is_message_type(tag) || model::is_element_tag(tag);
            // The last line of a paragraph may begin like a heading.
            let is_next_heading = tag.is_some_and(|tag| is_tag(tag.text()))
                && (line.follows_gap() || !is_in_paragraph)
                && opens_entry(&lines[index..]);
            if as_element.is_some() || is_next_heading {
                return false;
            }
            continue;
        };
        // `0010 TAX Duty M 1` may also be the element 0010, with a name that begins in capitals.
        let part = |rule| entry.part(rule).map_or("", |part| part.text());
        return as_element.is_none()
            || is_identified
            || model::same_position(part(Rule::position), "10")
            || matches!(part(Rule::segment_tag), "UNH" | "UIH" | "");
    }
    false
}

/// The entry that a heading opens, or its malformed tag. In a table file, `following` are the
/// lines from its body on.
fn heading(
    source: &Arc<Source>,
    line: Line<'_>,
    following: &[Line<'_>],
) -> Option<Result<Entry, Located<String>>> {
    let heading = line.parse(Rule::heading)?;
    let tag = heading.part(Rule::heading_tag)?.located();
    let is_short_message =
        tag.value.len() < 5 && model::is_message_type(&tag.value) && is_message_body(following);
    let kind = if is_short_message { Some(Kind::Message) } else { kind_of(&tag.value) };
    let Some(kind) = kind.filter(|_| !is_row(line)) else { return Some(Err(tag)) };
    let name = heading.part(Rule::name).map_or("", |name| name.text());
    // The usage indicator stays on the first line when a name wraps.
    let name = words(&["[B]", "[I]", "[C]"].iter().fold(name.to_owned(), |n, u| n.replace(u, "")));
    Some(Ok(Entry { kind, tag, name, source: source.clone(), body: line.end()..line.end() }))
}

/// The UN's way to begin a message: `Message Type : INVOIC`.
fn message_type(source: &Arc<Source>, line: Line<'_>) -> Option<Result<Entry, Located<String>>> {
    let tag = line.field().filter(|(label, _)| label == "message type")?.1.located();
    if !model::is_message_type(&tag.value) {
        return Some(Err(tag));
    }
    let body = line.end()..line.end();
    Some(Ok(Entry { kind: Kind::Message, tag, name: String::new(), source: source.clone(), body }))
}

fn kind_of(tag: &str) -> Option<Kind> {
    match tag {
        _ if model::is_element_tag(tag) => Some(Kind::Element),
        _ if model::is_segment_tag(tag) => Some(Kind::Segment),
        _ if model::is_composite_tag(tag) && tag.ends_with(|c: char| c.is_ascii_digit()) => {
            Some(Kind::Composite)
        }
        _ if model::is_message_type(tag) && tag.len() >= 5 => Some(Kind::Message),
        _ => None,
    }
}

/// Tells a mistyped tag from the first word of a sentence.
fn looks_like_tag(tag: &Located<String>) -> bool {
    tag.value.len() <= 8 && tag.value.chars().all(|c| c.is_ascii_alphanumeric())
}

fn bad_tag(tag: &str) -> String {
    format!(
        "`{tag}` is not a tag: expected one like NAD for a segment, C082 for a composite, \
         3035 for an element or INVOIC for a message"
    )
}
