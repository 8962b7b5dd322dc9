//! Where in the input a finding is, and the excerpt that shows it.

use std::ops::Range;

use smallvec::SmallVec;

use super::password;
use super::sentence::visible;
use crate::syntax::{Encoding, Form, ServiceCharacters, korean};

/// Characters shown before a fault, of it, and after it.
const WINDOW: [usize; 3] = [48, 48, 32];

#[derive(Clone, Default)]
pub(crate) struct Location {
    pub(crate) offset: u64,
    pub(crate) line: u64,
    pub(crate) column: u64,
    pub(crate) source: Source,
}

/// The raw bytes around a fault. They may hold a password, so they are never printed as they are.
#[derive(Clone)]
pub(crate) struct Source {
    pub(crate) bytes: SmallVec<[u8; 64]>,
    pub(crate) span: Range<usize>,
    /// A wide header is in ASCII before this.
    pub(crate) wide_from: usize,
    pub(crate) encoding: Encoding,
    pub(crate) characters: ServiceCharacters,
}

impl Default for Source {
    fn default() -> Self {
        let (encoding, characters) = (Encoding::LATIN_1, ServiceCharacters::DEFAULT);
        Self { bytes: SmallVec::new(), span: 0..0, wide_from: 0, encoding, characters }
    }
}

impl std::fmt::Debug for Location {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

impl Source {
    /// The bytes kept on each side of a fault's start: more than a header has, in any encoding.
    pub(crate) const REACH: usize = 2048;

    /// One line that is safe to print, and the bytes of it that are at fault.
    pub(crate) fn excerpt(&self, column: u64) -> (String, Range<usize>) {
        let (Range { start, end }, reach) = (self.span.clone(), |characters: usize| characters * 4);
        let width = (self.wide_from, self.encoding.width());
        let passwords = password::find(&self.bytes, width, self.characters);
        let text = |range: Range<usize>| self.decode_masked(range, &passwords);
        let before = text(start.saturating_sub(reach(WINDOW[0]))..start);
        let fault = text(start..end.min(start + reach(WINDOW[1])));
        let after = text(end..self.bytes.len().min(end + reach(WINDOW[2])));
        let is_break = |c: &char| matches!(c, '\r' | '\n');
        let mut before: Vec<char> =
            before.chars().rev().take_while(|c| !is_break(c)).take(WINDOW[0]).collect();
        before.extend((before.len() as u64 + 1 < column).then_some('…'));
        let mut excerpt: String = before.into_iter().rev().map(visible).collect();
        let highlight_start = excerpt.len();
        let mut highlight_end = highlight_start;
        for (part, room) in [(&fault, WINDOW[1]), (&after, WINDOW[2])] {
            let shown: String =
                part.chars().take_while(|c| !is_break(c)).take(room).map(visible).collect();
            let hidden = part.chars().nth(shown.chars().count());
            excerpt.push_str(&shown);
            if std::ptr::eq(part, &fault) {
                highlight_end = excerpt.len();
            }
            if let Some(next) = hidden {
                excerpt.extend((!is_break(&next)).then_some('…'));
                break;
            }
        }
        (excerpt, highlight_start..highlight_end)
    }

    fn decode_masked(&self, mut range: Range<usize>, passwords: &[Range<usize>]) -> String {
        let mut text = String::new();
        for password in passwords {
            let [start, end] =
                [password.start, password.end].map(|at| at.clamp(range.start, range.end));
            text += &self.decode(&self.bytes[range.start..start]);
            let mask = |c| if matches!(c, '\r' | '\n') { c } else { '•' };
            text.extend(self.decode(&self.bytes[start..end]).chars().map(mask));
            range.start = end;
        }
        text + &self.decode(&self.bytes[range])
    }

    fn decode(&self, mut bytes: &[u8]) -> String {
        let width = self.encoding.width();
        if let (Form::Utf8, Ok(text)) = (self.encoding.0, std::str::from_utf8(bytes)) {
            return text.to_owned();
        }
        let table = self.encoding.upper_half();
        std::iter::from_fn(|| {
            let pair = bytes.first_chunk().filter(|_| self.encoding.0 == Form::EucKr);
            let (c, size) = match pair.and_then(|pair| korean::decode(*pair)) {
                Some(c) => (Some(c), 2),
                None => width.decode(bytes)?,
            };
            let known = table
                .filter(|_| !bytes[0].is_ascii())
                .map(|table| table[usize::from(bytes[0] - 0x80)]);
            bytes = &bytes[size..];
            Some(known.filter(|c| *c != '\0').or(c).unwrap_or(char::REPLACEMENT_CHARACTER))
        })
        .collect()
    }
}
