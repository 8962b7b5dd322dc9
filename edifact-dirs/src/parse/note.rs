//! Dependency notes, wherever they are written.

use pest::Parser;

use super::line::Parsed;
use super::{Grammar, Line, Rule};
use crate::diagnostic::{Origin, Report};
use crate::model::{Dependency, Located, Note};

const EXPECTED: &str = "expected a dependency note such as `D1(010, 020)`";

/// Reads a note that stands alone, as in an attribute.
pub fn note(text: &str, origin: &Origin, report: &mut Report) -> Option<Note> {
    let Ok(pairs) = Grammar::parse(Rule::single_note, text) else {
        report.error(origin, format!("{EXPECTED}, found `{text}`"));
        return None;
    };
    let mut parts = pairs
        .flatten()
        .filter(|pair| matches!(pair.as_rule(), Rule::dependency | Rule::listed))
        .map(|pair| Located::new(pair.as_str().to_owned(), origin.clone()));
    assemble(parts.next()?, parts.collect(), origin.clone(), report)
}

pub(super) fn from_parsed(note: &Parsed<'_>, report: &mut Report) -> Option<Note> {
    let mut parts = note.parts().map(|part| part.located());
    assemble(parts.next()?, parts.collect(), note.origin(), report)
}

fn assemble(
    identifier: Located<String>,
    positions: Vec<Located<String>>,
    origin: Origin,
    report: &mut Report,
) -> Option<Note> {
    let Some(dependency) = identifier.value[1..].parse().ok().and_then(Dependency::new) else {
        let found = &identifier.value;
        let message = format!("there is no dependency `{found}`: clause 11.5 defines D1 to D7");
        report.error(&identifier.origin, message);
        return None;
    };
    Some(Note { dependency, positions, origin })
}

/// Gathers the notes of one entry from the lines around its rows.
#[derive(Default)]
pub(super) struct Notes {
    pub(super) found: Vec<Note>,
    /// Under `DEPENDENCY NOTES:`, where a numbered line must be a note.
    expected: bool,
}

impl Notes {
    /// Takes the line if it is a note or the title of some.
    pub(super) fn take(&mut self, line: Line<'_>, report: &mut Report) -> bool {
        let mut line = line;
        let field = line.field().filter(|(label, _)| label.contains("note"));
        if let Some((label, rest)) = &field {
            self.expected = label.starts_with("dependency");
            line.start += rest.range().start;
            line.text = rest.text();
        }
        let parsed = line.text.contains('(').then(|| line.parse(Rule::note_line)).flatten();
        if let Some(note) = parsed.and_then(|parsed| parsed.part(Rule::note)) {
            self.found.extend(from_parsed(&note, report));
            return true;
        }
        let text = line.text.trim_start();
        let unnumbered = text.strip_prefix('D').unwrap_or(text);
        if self.expected && unnumbered.starts_with(|c: char| c.is_ascii_digit()) {
            report.error(&line.origin(), EXPECTED);
            return true;
        }
        field.is_some()
    }
}
