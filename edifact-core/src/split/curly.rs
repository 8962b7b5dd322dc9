//! Terminators that a word processor has turned into quotation marks.

use super::decoding::Decoding;
use crate::finding::Finding;
use crate::rule::Rule;
use crate::syntax::Encoding;
use crate::tag::Tag;

pub(super) const MARKS: [char; 2] = ['’', '‘'];
pub(super) const CAUSE: &str = "a word processor makes apostrophes curly";

/// Whether one of the marks ends in this byte, in UTF-8.
pub(super) fn ends_curly(byte: u8) -> bool {
    matches!(byte, 0x98 | 0x99)
}

/// A curly quotation mark before what looks like the start of a segment.
pub(super) struct Curly {
    pub(super) mark: char,
    /// The index of the byte behind it.
    pub(super) end: usize,
    /// It cannot well be the apostrophe of a text such as `L’EAU+`.
    pub(super) is_certain: bool,
}

impl Curly {
    /// The one at `at`, where a character begins.
    #[inline]
    pub(super) fn at(raw: &[u8], at: usize, decoding: &Decoding) -> Option<Self> {
        let is_western = || {
            let encoding = decoding.syntax.encoding;
            encoding != Encoding::UTF_8 && MARKS.contains(&encoding.guess(raw[at]))
        };
        let (mark, size) = match raw[at..] {
            [0xE2, 0x80, last, ..] if ends_curly(last) => (MARKS[usize::from(last == 0x98)], 3),
            [byte @ (0x91 | 0x92), ..] if is_western() => (MARKS[usize::from(byte == 0x91)], 1),
            _ => return None,
        };
        let (end, syntax) = (at + size, decoding.syntax);
        let gap = raw[end..].iter().take_while(|byte| b"\r\n \t".contains(byte)).count();
        let (tag, rest) = raw[end + gap..].split_at_checked(3)?;
        let characters = syntax.characters;
        let is_before_segment = tag.iter().all(u8::is_ascii_uppercase)
            && Tag::new(tag) != Tag::INVALID
            && [characters.element, characters.terminator].contains(rest.first()?);
        let ends_line = raw[end..end + gap].iter().any(|byte| b"\r\n".contains(byte));
        // In a folded interchange, any character may come to stand at the end of a line.
        let is_certain = (ends_line && !decoding.is_folded)
            || (gap == 0 && raw[..at].last().is_some_and(u8::is_ascii_digit));
        let is_fault = is_certain || !syntax.repertoire.contains(mark, syntax.version);
        (characters.terminator == b'\'' && is_before_segment && is_fault).then_some(Self {
            mark,
            end,
            is_certain,
        })
    }

    /// The bytes up to the first one that ends a segment, unless a terminator may come sooner.
    #[cold]
    pub(super) fn cut<'a>(raw: &'a [u8], decoding: &Decoding) -> &'a [u8] {
        let mut before = (0..raw.len()).take_while(|at| raw[*at] != b'\'');
        let first = before.find_map(|at| Self::at(raw, at, decoding).filter(|it| it.is_certain));
        first.map_or(raw, |curly| &raw[..curly.end])
    }

    pub(super) fn finding(&self) -> Finding {
        let verb = if self.is_certain { "stands" } else { "may stand" };
        let message = format!("\"{}\" {verb} in place of the terminator ('); {CAUSE}", self.mark);
        Finding::new(Rule::InvalidCharacter, message)
    }
}
