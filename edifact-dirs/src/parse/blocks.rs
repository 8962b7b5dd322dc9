//! One of the UN's files, cut at its rules before it is decoded.
//!
//! A release has megabytes of code lists, of which a message needs few, and a macro reads them
//! unoptimised. So only the entries that are asked for are looked at closely.

use std::ops::Range;
use std::sync::Arc;

use super::Line;
use super::outline::{self, Entry};
use crate::diagnostic::Report;
use crate::source::Source;
use crate::text::{is_stroke, lines_of_bytes};

/// In bytes, with its indent.
const SHORTEST_RULE: usize = 40;
const FEWEST_STROKES: usize = 20;
/// Looking at every so many bytes meets a stroke of every rule, even one with two stray characters.
const STRIDE: usize = SHORTEST_RULE / 3;

#[derive(Debug)]
pub(crate) struct Blocks {
    name: String,
    bytes: Arc<Vec<u8>>,
    /// What lies between two rules, and the word that may be its tag.
    blocks: Vec<(Range<usize>, u32)>,
}

impl Blocks {
    pub(crate) fn new(name: &str, bytes: Vec<u8>) -> Self {
        let (bytes, mut blocks, mut start) = (lines_of_bytes(bytes), Vec::new(), 0);
        let mut add = |block: Range<usize>| blocks.push((block.clone(), first_word(&bytes[block])));
        while let Some(rule) = next_rule(&bytes, start) {
            add(start..rule.start);
            start = rule.end;
        }
        add(start..bytes.len());
        Self { name: name.to_owned(), bytes: Arc::new(bytes), blocks }
    }

    /// All entries, in order.
    pub(crate) fn entries(&self, report: &mut Report) -> Vec<Entry> {
        (0..self.blocks.len()).filter_map(|index| self.entry(index, report)).collect()
    }

    /// The last entry with this tag.
    pub(crate) fn find(&self, tag: &str) -> Option<Entry> {
        let (word, mut end) = (first_word(tag.as_bytes()), self.blocks.len());
        loop {
            end = self.blocks[..end].iter().rposition(|block| block.1 == word)?;
            let entry = self.entry(end, &mut Report::tolerant());
            if entry.as_ref().is_some_and(|entry| entry.tag.value == tag) {
                return entry;
            }
        }
    }

    fn entry(&self, index: usize, report: &mut Report) -> Option<Entry> {
        let source = Source::part(&self.name, &self.bytes, self.blocks[index].0.clone());
        // Before the first rule stands the file's legend.
        outline::of_block(&source, if index == 0 { None } else { Some(report) })
    }
}

/// The first rule that begins at `from` or later, with its line end.
fn next_rule(bytes: &[u8], from: usize) -> Option<Range<usize>> {
    let mut at = from;
    while at < bytes.len() {
        if !is_stroke(bytes[at]) {
            at += STRIDE;
            continue;
        }
        let (mut line, mut strokes) = (at..at, 0);
        while line.start > from && bytes[line.start - 1] != b'\n' {
            line.start -= 1;
            strokes += is_stroke(bytes[line.start]) as usize;
        }
        while line.end < bytes.len() && bytes[line.end] != b'\n' {
            strokes += is_stroke(bytes[line.end]) as usize;
            line.end += 1;
        }
        at = line.end + 1;
        if strokes >= FEWEST_STROKES && is_rule(&bytes[line.clone()], strokes) {
            return Some(line.start..at.min(bytes.len()));
        }
    }
    None
}

fn is_rule(line: &[u8], strokes: usize) -> bool {
    let text = line.trim_ascii();
    if text.len() >= SHORTEST_RULE && text.len() == strokes && text[1..] == text[..strokes - 1] {
        return true;
    }
    // A stray character in a rule must not join two entries.
    let source = Source::new("", line);
    Line::all(&source).first().is_some_and(|line| {
        line.text.len() >= SHORTEST_RULE
            && (line.is_rule() || line.indent() == 0 && line.is_rule_but_for(2))
    })
}

/// The last four bytes of the first three or more capitals and digits in a row, outside comments.
fn first_word(mut bytes: &[u8]) -> u32 {
    let (mut word, mut length) = (0, 0);
    while let [byte, rest @ ..] = bytes {
        match byte {
            b'0'..=b'9' | b'A'..=b'Z' => (word, length) = (word << 8 | *byte as u32, length + 1),
            _ if length >= 3 => break,
            b'/' if rest.starts_with(b"/") => {
                bytes = &rest[rest.iter().position(|byte| *byte == b'\n').unwrap_or(rest.len())..];
                continue;
            }
            _ => (word, length) = (0, 0),
        }
        bytes = rest;
    }
    word
}
