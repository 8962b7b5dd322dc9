//! Walking through a segment by the bits that mark its separators.

use std::ops::Range;

use super::{Segment, Separators};
use crate::split::Slicer;

/// What follows a value. The terminator counts as the end of an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Separator {
    Component,
    Repetition,
    Element,
}

#[derive(Clone, Debug)]
pub(crate) struct Cursor<'a> {
    text: Slicer<'a>,
    /// The marks not yet passed among the 64 bytes from `base`.
    word: u64,
    more_words: &'a [u64],
    base: usize,
    separators: Separators,
}

impl<'a> Cursor<'a> {
    /// A cursor at the tag.
    #[inline]
    pub(crate) fn new(segment: &Segment<'a>) -> Self {
        let Segment { text, marks, more_marks, separators, .. } = *segment;
        Self { text: Slicer::new(text), word: marks, more_words: more_marks, base: 0, separators }
    }

    /// A cursor at the first data element.
    #[inline]
    pub(crate) fn behind_tag(segment: &Segment<'a>) -> Self {
        let mut cursor = Self::new(segment);
        if segment.is_plain && segment.marks & 0xF == 8 && cursor.text.until(3).is_some() {
            cursor.word ^= 8;
        } else {
            cursor.skip_element();
        }
        cursor
    }

    /// Where the next value starts.
    #[inline]
    pub(crate) fn position(&self) -> usize {
        self.text.position()
    }

    #[inline]
    pub(crate) fn is_done(&self) -> bool {
        self.text.is_done()
    }

    #[inline(always)]
    pub(crate) fn next_span(&mut self) -> Option<(Range<usize>, Separator)> {
        let start = self.position();
        self.next_value().map(|(value, separator)| (start..start + value.len(), separator))
    }

    /// The next value and what follows it.
    #[inline(always)]
    pub(crate) fn next_value(&mut self) -> Option<(&'a str, Separator)> {
        while self.word == 0 {
            let (word, more) = self.more_words.split_first()?;
            (self.word, self.more_words) = (*word, more);
            self.base += 64;
        }
        let end = self.base + self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        let (value, byte) = self.text.until(end)?;
        Some((value, self.separators.kind(byte)))
    }

    /// Whether the next value is present, or one of the components that follow it (8.1).
    #[inline]
    pub(crate) fn is_at_present(&self) -> bool {
        // Most often, the next mark is not where the value starts.
        if self.word != 0 && self.base + self.word.trailing_zeros() as usize > self.position() {
            return true;
        }
        let mut ahead = self.clone();
        while let Some((span, separator)) = ahead.next_span() {
            if !span.is_empty() || separator != Separator::Component {
                return !span.is_empty();
            }
        }
        false
    }

    /// Moves behind the current data element.
    #[inline]
    pub(crate) fn skip_element(&mut self) {
        while self.next_span().is_some_and(|(_, separator)| separator != Separator::Element) {}
    }
}
