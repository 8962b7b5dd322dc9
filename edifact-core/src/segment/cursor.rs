//! Walking through a segment by the bits that mark its separators.

use std::ops::Range;

use super::Segment;
use crate::scan::{Pieces, Separator, Separators};

#[derive(Clone, Debug)]
pub(crate) struct Cursor<'a> {
    pieces: Pieces<'a>,
    separators: Separators,
}

impl<'a> Cursor<'a> {
    /// A cursor at the tag.
    #[inline]
    pub(crate) fn new(segment: &Segment<'a>) -> Self {
        Self { pieces: segment.marked.pieces(), separators: segment.separators }
    }

    /// A cursor at the first data element.
    #[inline]
    pub(crate) fn behind_tag(segment: &Segment<'a>) -> Self {
        let mut cursor = Self::new(segment);
        if segment.is_plain {
            _ = cursor.pieces.next()
        } else {
            cursor.skip_element()
        }
        cursor
    }

    /// Where the next value starts.
    #[inline]
    pub(crate) fn position(&self) -> usize {
        self.pieces.position()
    }

    #[inline]
    pub(crate) fn is_done(&self) -> bool {
        self.pieces.is_done()
    }

    #[inline]
    pub(crate) fn next_span(&mut self) -> Option<(Range<usize>, Separator)> {
        let start = self.position();
        self.next_value().map(|(value, separator)| (start..start + value.len(), separator))
    }

    /// The next value and what follows it.
    #[inline]
    pub(crate) fn next_value(&mut self) -> Option<(&'a str, Separator)> {
        self.pieces.next().map(|(value, byte)| (value, self.separators.kind(byte)))
    }

    /// Moves behind the current data element.
    #[inline]
    pub(crate) fn skip_element(&mut self) {
        while self.next_span().is_some_and(|(_, separator)| separator != Separator::Element) {}
    }
}
