//! Walking through a segment by the bits that mark its separators.

use std::ops::Range;

use crate::scan::{Pieces, Separator, Separators};

#[derive(Clone, Debug)]
pub(crate) struct Cursor<'a> {
    pieces: Pieces<'a>,
    separators: Separators,
}

impl<'a> Cursor<'a> {
    #[inline]
    pub(super) fn new(pieces: Pieces<'a>, separators: Separators) -> Self {
        Self { pieces, separators }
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

    /// Folds over what [`next_value`](Self::next_value) would give.
    #[inline]
    pub(crate) fn fold<B>(self, sum: B, mut add: impl FnMut(B, &'a str, Separator) -> B) -> B {
        self.pieces.fold(sum, |sum, (value, byte)| add(sum, value, self.separators.kind(byte)))
    }

    /// Moves behind the current data element.
    #[inline]
    pub(crate) fn skip_element(&mut self) {
        while self.next_span().is_some_and(|(_, separator)| separator != Separator::Element) {}
    }
}
