//! Walking through a segment by the bits that mark its separators.

use std::ops::Range;

use super::{Segment, Separators};

/// What follows a value. The terminator counts as the end of an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Separator {
    Component,
    Repetition,
    Element,
}

#[derive(Clone, Debug)]
pub(crate) struct Cursor<'a> {
    text: &'a str,
    /// The marks not yet passed among the 64 bytes from `base`.
    word: u64,
    more_words: &'a [u64],
    base: usize,
    start: usize,
    separators: Separators,
}

impl<'a> Cursor<'a> {
    /// A cursor at the tag.
    #[inline]
    pub(crate) fn new(segment: &Segment<'a>) -> Self {
        let Segment { text, marks, more_marks, separators, .. } = *segment;
        Self { text, word: marks, more_words: more_marks, base: 0, start: 0, separators }
    }

    /// Where the next value starts.
    #[inline]
    pub(crate) fn position(&self) -> usize {
        self.start
    }

    #[inline]
    pub(crate) fn is_done(&self) -> bool {
        self.start >= self.text.len()
    }

    #[inline]
    pub(crate) fn next_span(&mut self) -> Option<(Range<usize>, Separator)> {
        while self.word == 0 {
            let (word, more) = self.more_words.split_first()?;
            (self.word, self.more_words) = (*word, more);
            self.base += 64;
        }
        let end = self.base + self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        let span = std::mem::replace(&mut self.start, end + 1)..end;
        Some((span, self.separators.kind(self.text.as_bytes()[end])))
    }

    /// The next value and what follows it.
    #[inline]
    pub(crate) fn next_value(&mut self) -> Option<(&'a str, Separator)> {
        let (span, separator) = self.next_span()?;
        Some((&self.text[span], separator))
    }

    /// Whether the next value is present, or one of the components that follow it (8.1).
    #[inline]
    pub(crate) fn is_at_present(&self) -> bool {
        let mut ahead = self.clone();
        while let Some((span, separator)) = ahead.next_span() {
            if !span.is_empty() || separator != Separator::Component {
                return !span.is_empty();
            }
        }
        false
    }

    /// What followed the last value.
    #[cfg(feature = "json")]
    #[inline]
    pub(crate) fn last_separator(&self) -> Separator {
        self.separators.kind(self.text.as_bytes()[self.start - 1])
    }

    /// Moves behind the current data element.
    #[inline]
    pub(crate) fn skip_element(&mut self) {
        while self.next_span().is_some_and(|(_, separator)| separator != Separator::Element) {}
    }
}
