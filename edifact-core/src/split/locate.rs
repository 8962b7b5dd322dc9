//! Lines and columns, worked out only for findings and for bytes that leave the buffer.

use std::ops::Range;

use smallvec::SmallVec;

use crate::finding::{Location, Source};
use crate::scan::count_line_ends;
use crate::syntax::{Encoding, Form, ServiceCharacters, Width};

/// A place in the buffer whose line and column are known.
#[derive(Clone, Copy, Debug)]
pub(super) struct Locator {
    /// The offset in the input of the buffer's first byte.
    pub(super) base: u64,
    at: usize,
    line: u64,
    column: u64,
    after_return: bool,
    /// The last byte was the first of a Korean character.
    after_lead: bool,
    encoding: Encoding,
    /// The service characters in force, to find a password by.
    pub(super) characters: ServiceCharacters,
}

/// The line and column of one place, as they were guessed and as they are.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shift([(u64, u64); 2]);

impl Shift {
    /// Corrects a place at or behind that one.
    pub(crate) fn apply(self, line: &mut u64, column: &mut u64) {
        let [guessed, actual] = self.0;
        if *line == guessed.0 {
            *column = (*column + actual.1).saturating_sub(guessed.1);
        }
        *line = (*line + actual.0).saturating_sub(guessed.0);
    }
}

impl Locator {
    pub(super) fn new() -> Self {
        Self {
            base: 0,
            at: 0,
            line: 1,
            column: 1,
            after_return: false,
            after_lead: false,
            encoding: Encoding::LATIN_1,
            characters: ServiceCharacters::DEFAULT,
        }
    }

    /// All that bears on how later bytes are counted.
    pub(super) fn carried(&self) -> impl PartialEq + use<> {
        let Self { base, at, after_return, after_lead, encoding, characters, line: _, column: _ } =
            *self;
        (base + at as u64, after_return, after_lead, encoding, characters)
    }

    /// One that counts on from `offset`, as if a line began there.
    pub(super) fn moved_to(self, offset: u64) -> Self {
        Self { base: offset, encoding: self.encoding, characters: self.characters, ..Self::new() }
    }

    /// Puts right the line and column, which were counted from the `guessed` ones.
    pub(super) fn follow(&mut self, guessed: &Self, actual: &Self) -> Shift {
        let shift = Shift([guessed, actual].map(|it| (it.line, it.column)));
        shift.apply(&mut self.line, &mut self.column);
        shift
    }

    /// From `at` on, characters are counted in `encoding`.
    pub(super) fn switch(&mut self, bytes: &[u8], at: usize, encoding: Encoding) {
        let has_one_byte_each =
            |it: Encoding| it.width() == Width::Byte && !matches!(it.0, Form::Utf8 | Form::EucKr);
        // Counting is quicker in long stretches.
        if encoding != self.encoding
            && !(has_one_byte_each(encoding) && has_one_byte_each(self.encoding))
        {
            self.advance(bytes, at);
        }
        self.encoding = encoding;
    }

    /// Skips a byte-order mark, which takes no column.
    pub(super) fn skip(&mut self, bytes: &[u8], mark: Range<usize>) {
        self.advance(bytes, mark.start);
        self.at = mark.end;
    }

    /// Skips octets that are not text, a column each.
    pub(super) fn pass_octets(&mut self, bytes: &[u8], octets: Range<usize>) {
        let encoding = self.encoding;
        self.switch(bytes, octets.start, Encoding::LATIN_1);
        self.switch(bytes, octets.end, encoding);
    }

    pub(super) fn discard(&mut self, bytes: &[u8], count: usize) {
        self.advance(bytes, count);
        self.at -= count;
        self.base += count as u64;
    }

    pub(super) fn advance(&mut self, bytes: &[u8], to: usize) {
        let Some(passed) = bytes.get(self.at..to).filter(|passed| !passed.is_empty()) else {
            return;
        };
        self.at = to;
        match self.encoding.width() {
            Width::Byte => self.count_bytes(passed),
            width => passed
                .chunks(width.size())
                .filter_map(|unit| width.unit(unit))
                .for_each(|unit| self.count_unit(unit)),
        }
    }

    /// A line ends with LF, CR LF or CR.
    fn count_bytes(&mut self, mut passed: &[u8]) {
        if let Some(last) = memchr::memrchr2(b'\n', b'\r', passed) {
            self.line += count_line_ends(&passed[..=last], self.after_return);
            (self.column, self.after_lead) = (1, false);
            self.after_return = last + 1 == passed.len() && passed[last] == b'\r';
            passed = &passed[last + 1..];
        } else {
            self.after_return = false;
        }
        self.column += match self.encoding.0 {
            Form::Utf8 => passed.iter().filter(|byte| *byte & 0xC0 != 0x80).count(),
            Form::EucKr => passed.iter().filter(|byte| self.starts_korean(**byte)).count(),
            _ => passed.len(),
        } as u64;
    }

    /// Whether the next byte of EUC-KR starts a character.
    fn starts_korean(&mut self, byte: u8) -> bool {
        let is_second = self.after_lead && byte >= b'A';
        self.after_lead = !is_second && !byte.is_ascii();
        !is_second
    }

    fn count_unit(&mut self, unit: u32) {
        match unit {
            0x0A if self.after_return => {}
            0x0A | 0x0D => (self.line, self.column) = (self.line + 1, 1),
            0xDC00..0xE000 => {}
            _ => self.column += 1,
        }
        self.after_return = unit == 0x0D;
    }

    /// The location of `span`, with an excerpt from `context`. Contexts must not move backwards.
    pub(super) fn locate(
        &mut self,
        bytes: &[u8],
        context: Range<usize>,
        span: Range<usize>,
    ) -> Location {
        let start = span.start.clamp(context.start, context.end);
        let end = span.end.clamp(start, context.end);
        self.advance(bytes, context.start);
        let mut here = *self;
        if start < here.at {
            // Only the ASCII start of a wide header lies behind, and that has one byte a column.
            here.column = here.column.saturating_sub((here.at - start) as u64).max(1);
        }
        here.advance(bytes, start);

        let near = start.saturating_sub(Source::REACH).max(context.start)
            ..context.end.min(start + Source::REACH);
        let source = Source {
            bytes: SmallVec::from_slice(&bytes[near.clone()]),
            span: start - near.start..end.min(near.end) - near.start,
            wide_from: self.at.saturating_sub(near.start),
            encoding: self.encoding,
            characters: self.characters,
        };
        Location { offset: self.base + start as u64, line: here.line, column: here.column, source }
    }
}
