//! The body of a simple data element, with its code list.

use std::ops::Range;

use foldhash::HashSet;

use super::Line;
use super::line::{LONGEST_ROW, paragraph, words};
use super::outline::Entry;
use super::screen::unindented;
use crate::diagnostic::Report;
use crate::model::{Code, Element, Format};

pub(crate) fn element(entry: &Entry, report: &mut Report) -> Element {
    let lines = entry.lines();
    let (tag, name) = (entry.tag.clone(), entry.name.clone());
    let mut element =
        Element { tag, name, description: String::new(), format: None, codes: Default::default() };
    for (index, line) in lines.iter().enumerate() {
        match line.field() {
            Some((label, text)) if label.starts_with("desc") => {
                element.description = paragraph(&text, &lines[index + 1..]).0;
            }
            Some((label, text)) if label.starts_with("repr") => {
                match text.text().parse() {
                    Ok(format) => element.format = Some(format),
                    Err(message) => report.error(&text.origin(), message),
                }
                let mut list = CodeList { format: element.format, ..CodeList::default() };
                lines[index + 1..].iter().for_each(|line| list.take(*line, report));
                element.codes = list.codes.into();
                return element;
            }
            _ => {}
        }
    }
    let message = format!("element {} has no format: add a line `Repr: an..35`", entry.tag.value);
    report.error(&entry.tag.origin, message);
    element
}

/// Codes, wrapped names, descriptions and notes are told apart by their indent, which is
/// compared with that of the last code's name.
#[derive(Default)]
struct CodeList<'s> {
    codes: Vec<Code>,
    seen: HashSet<&'s str>,
    format: Option<Format>,
    name_column: Option<usize>,
    /// The line before was a code or part of its name.
    in_name: bool,
    /// The indent of the note that is being skipped, and whether a blank line has followed.
    note: Option<(usize, bool)>,
    /// A rule has ended the list; what follows is prose.
    ended: bool,
}

impl<'s> CodeList<'s> {
    fn take(&mut self, line: Line<'s>, report: &mut Report) {
        let (marks, line) = self.without_marks(line);
        let in_name = std::mem::take(&mut self.in_name);
        self.ended |= line.is_rule();
        if line.is_blank() || self.ended {
            self.note = self.note.map(|(indent, _)| (indent, true));
            return;
        }
        let indent = marks.len() + line.indent();
        if line.field().is_some_and(|(label, _)| label.contains("note")) {
            self.note = Some((indent, false));
            return;
        }
        match self.name_column {
            Some(column) if indent >= column => {
                if let Some(code) = self.codes.last_mut().filter(|_| in_name && indent == column) {
                    code.name = words(&format!("{} {}", code.name, unindented(line.text)));
                    self.in_name = true;
                }
            }
            _ if matches!(self.note, Some((_, false))) && self.codes.is_empty() => {}
            _ => self.take_code(marks, line, report),
        }
    }

    fn take_code(&mut self, marks: &str, line: Line<'s>, report: &mut Report) {
        let longest = self.format.map_or(usize::MAX, |format| format.length.into());
        let is_code = |value: &str| {
            value.chars().count() <= longest && !value.ends_with('.') && !is_word(value)
        };
        let (value, name) = match value_and_name(line.text) {
            Some((value, name)) if is_code(&line.text[value.clone()]) => (value, name),
            // A further paragraph of a note.
            _ if self.note.is_some() => return self.note = self.note.map(|(at, _)| (at, false)),
            _ => {
                let message = format!("expected a code of up to {longest} characters and its name");
                return report.design_fault(&line.origin(), message);
            }
        };
        self.note = None;
        // A stray tab in a list that is laid out with spaces says nothing of its columns.
        if self.name_column.is_none() || !line.text.contains(" \t") {
            self.name_column = Some(marks.len() + line.column(name));
        }
        let code = &line.text[value.clone()];
        if marks.trim() == "-" {
        } else if self.seen.insert(code) {
            self.codes.push(Code { value: code.to_owned(), name: words(&line.text[name..]) });
            self.in_name = true;
        } else {
            report.design_fault(&line.origin_of(value), format!("code {code} is listed twice"));
        }
    }

    /// Splits off the change marks at the left edge. There, an X is a code if only a name follows.
    fn without_marks(&self, mut line: Line<'s>) -> (&'s str, Line<'s>) {
        let is_mark = |c: char| "+*#|X-".contains(c);
        let edge = if let [b' ', b' ', ..] = line.text.as_bytes() {
            2
        } else {
            line.text.len() - unindented(line.text).len()
        };
        if edge > 1 || line.is_blank() {
            return ("", line);
        }
        let rest = line.text[edge..].trim_start_matches(is_mark);
        let (marks, next) = (&line.text[..line.text.len() - rest.len()], rest.trim_start());
        let next_column = line.text.len() - next.len();
        let is_code = marks.trim().chars().all(|c| c == 'X')
            && match self.name_column {
                Some(column) => next_column == column || edge > 0,
                None => {
                    edge > 0 || !next.contains("  ") && next.split(' ').next().is_some_and(is_word)
                }
            };
        if marks.len() > 4 || is_code || !(rest.is_empty() || rest.starts_with(' ')) {
            return ("", line);
        }
        line.start += marks.len();
        line.text = rest;
        (marks, line)
    }
}

/// The first word of a line, and where the second begins. A release has tens of thousands of such
/// lines, too many for the grammar.
fn value_and_name(text: &str) -> Option<(Range<usize>, usize)> {
    let from_value = unindented(text);
    let start = text.len() - from_value.len();
    let end = start + from_value.find([' ', '\t', '\u{A0}'])?;
    (text.len() <= LONGEST_ROW).then(|| (start..end, text.len() - unindented(&text[end..]).len()))
}

/// Codes are in capitals, or short like the unit `kg`; a capitalised word begins a sentence.
fn is_word(text: &str) -> bool {
    text.starts_with(char::is_uppercase) && text.chars().filter(|c| c.is_lowercase()).count() >= 2
}
