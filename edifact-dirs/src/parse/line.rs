//! A stretch of a source that the grammar can be tried on.

use std::ops::Range;
use std::sync::Arc;

use pest::Parser;
use pest::iterators::Pair;

use super::screen::may_match;
use super::screen::{leading_spaces, unindented};
use super::{Grammar, Rule};
use crate::diagnostic::Origin;
use crate::model::Located;
use crate::source::Source;
use crate::text::line_ranges;

/// Longer lines are prose or damage. The bound keeps the grammar's look-ahead linear.
pub(super) const LONGEST_ROW: usize = 1000;

/// One line, or a row together with the lines it wraps onto.
#[derive(Clone, Copy)]
pub(crate) struct Line<'s> {
    source: &'s Arc<Source>,
    pub(super) start: usize,
    pub(super) text: &'s str,
}

impl<'s> Line<'s> {
    pub(crate) fn all(source: &'s Arc<Source>) -> Vec<Self> {
        Self::within(source, 0..source.text.len())
    }

    pub(crate) fn within(source: &'s Arc<Source>, range: Range<usize>) -> Vec<Self> {
        Self::each(source, range).collect()
    }

    /// The lines of a range, without those that are `//` comments.
    pub(super) fn each(source: &'s Arc<Source>, range: Range<usize>) -> impl Iterator<Item = Self> {
        let all = &source.text[range.clone()];
        line_ranges(all.as_bytes()).filter_map(move |line| {
            let (start, text) = (range.start + line.start, &all[line]);
            let text = if matches!(text.as_bytes(), [] | [.., b'!'..=b'~']) {
                text
            } else {
                text.trim_end()
            };
            let is_comment = matches!(unindented(text).as_bytes(), [b'/', b'/', ..]);
            if is_comment { None } else { Some(Self { source, start, text }) }
        })
    }

    /// This line and everything up to the end of `last`.
    pub(super) fn through(self, last: Self) -> Self {
        Self { text: &self.source.text[self.start..last.end()], ..self }
    }

    pub(super) fn end(self) -> usize {
        self.start + self.text.len()
    }

    pub(super) fn is_blank(self) -> bool {
        self.text.is_empty()
    }

    /// Whether the line above is blank, a rule or a comment, or there is none.
    pub(super) fn follows_gap(self) -> bool {
        let above = self.source.text[..self.start].rsplit('\n').nth(1).unwrap_or_default();
        !above.contains(char::is_alphanumeric) || above.trim_start().starts_with("//")
    }

    /// A row of strokes, which parts entries.
    pub(super) fn is_rule(self) -> bool {
        self.is_rule_but_for(0)
    }

    pub(super) fn is_rule_but_for(self, strays: usize) -> bool {
        let text = unindented(self.text);
        if matches!(text.as_bytes(), [b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z', ..]) && strays == 0 {
            return false;
        }
        let mut others = text.chars().filter(|c| !matches!(c, '-' | '─' | '=' | '_'));
        text.len() >= 3 + strays && others.nth(strays).is_none()
    }

    pub(super) fn parse(self, rule: Rule) -> Option<Parsed<'s>> {
        if self.text.len() > LONGEST_ROW || !may_match(self.text, rule) {
            return None;
        }
        self.try_parse(rule).ok()
    }

    pub(super) fn try_parse(self, rule: Rule) -> Result<Parsed<'s>, Box<pest::error::Error<Rule>>> {
        let pair = Grammar::parse(rule, self.text)?.next().expect("a rule that matched has a pair");
        Ok(Parsed { line: self, pair })
    }

    /// The label and the text of a line such as `Repr: an..3`; the label in lower case.
    pub(super) fn field(self) -> Option<(String, Parsed<'s>)> {
        let field = self.parse(Rule::field)?;
        Some((field.part(Rule::label)?.text().to_lowercase(), field.part(Rule::rest)?))
    }

    /// The column at which byte `at` stands, with tab stops every eight.
    pub(super) fn column(self, at: usize) -> usize {
        let spaces = leading_spaces(&self.text[..at]);
        self.text[spaces..at].chars().fold(spaces, |column, c| match c {
            '\t' => column / 8 * 8 + 8,
            _ => column + 1,
        })
    }

    pub(super) fn indent(self) -> usize {
        self.column(self.text.len() - unindented(self.text).len())
    }

    pub(super) fn origin(self) -> Origin {
        self.origin_of(self.text.len() - self.text.trim_start().len()..self.text.len())
    }

    pub(super) fn origin_of(self, range: Range<usize>) -> Origin {
        Origin::Text(self.source.clone(), self.start + range.start..self.start + range.end)
    }
}

/// A match of a grammar rule that knows its place.
#[derive(Clone)]
pub(super) struct Parsed<'s> {
    line: Line<'s>,
    pair: Pair<'s, Rule>,
}

impl<'s> Parsed<'s> {
    pub(super) fn rule(&self) -> Rule {
        self.pair.as_rule()
    }

    pub(super) fn parts(&self) -> impl Iterator<Item = Self> + use<'s> {
        let line = self.line;
        self.pair.clone().into_inner().map(move |pair| Self { line, pair })
    }

    pub(super) fn part(&self, rule: Rule) -> Option<Self> {
        self.parts().find(|part| part.rule() == rule)
    }

    pub(super) fn text(&self) -> &'s str {
        self.pair.as_str()
    }

    /// The text with each run of white space as one space.
    pub(super) fn words(&self) -> String {
        words(self.text())
    }

    pub(super) fn range(&self) -> Range<usize> {
        self.pair.as_span().start()..self.pair.as_span().end()
    }

    pub(super) fn column(&self) -> usize {
        self.line.column(self.range().start)
    }

    pub(super) fn origin(&self) -> Origin {
        self.line.origin_of(self.range())
    }

    pub(super) fn located(&self) -> Located<String> {
        Located::new(self.text().to_owned(), self.origin())
    }
}

pub(super) fn words(text: &str) -> String {
    let mut rest = text.as_bytes();
    while let [b'!'..=b'~', b' ', later @ ..] | [b'!'..=b'~', later @ ..] = rest {
        rest = later;
    }
    if rest.is_empty() && !text.ends_with(' ') {
        return text.to_owned();
    }
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The text of a field with the lines that follow it up to a blank one, and how many those are.
pub(super) fn paragraph(first: &Parsed<'_>, following: &[Line<'_>]) -> (String, usize) {
    let is_prose = |line: &&Line<'_>| {
        !line.is_blank()
            && !line.is_rule()
            && line.field().is_none()
            && [Rule::column_titles, Rule::row, Rule::message_row, Rule::note_line]
                .iter()
                .all(|rule| line.parse(*rule).is_none())
    };
    let more = following.iter().take_while(is_prose).map(|line| unindented(line.text));
    let lines: Vec<&str> = std::iter::once(first.text()).chain(more).collect();
    (words(&lines.join(" ")), lines.len() - 1)
}
