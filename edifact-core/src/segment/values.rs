//! The values of a segment, each with its place.

use std::fmt;
use std::ops::Deref;

use super::Cursor;
use crate::scan::Separator;
use crate::spot::Spot;

/// One value of a [`Segment`](super::Segment) and its place there. It dereferences to `str`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ValueRef<'a> {
    text: &'a str,
    element: usize,
    occurrence: usize,
    component: usize,
}

impl<'a> ValueRef<'a> {
    /// The value at the spot of a component.
    pub(crate) fn at(spot: Spot, text: &'a str) -> Self {
        let [element, component] = [spot.element, spot.component].map(Option::unwrap_or_default);
        Self { text, element, occurrence: spot.occurrence, component }
    }

    /// The text, for as long as the segment lives.
    #[inline]
    pub fn as_str(&self) -> &'a str {
        self.text
    }

    /// The index of its data element; 0 for the first after the tag.
    #[inline]
    pub fn element(&self) -> usize {
        self.element
    }

    /// The index of the occurrence, where the element repeats.
    #[inline]
    pub fn occurrence(&self) -> usize {
        self.occurrence
    }

    /// Its index in the composite; 0 for a stand-alone element.
    #[inline]
    pub fn component(&self) -> usize {
        self.component
    }

    /// Its place.
    #[inline]
    pub fn spot(&self) -> Spot {
        Spot {
            element: Some(self.element),
            occurrence: self.occurrence,
            component: Some(self.component),
        }
    }
}

impl Deref for ValueRef<'_> {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.text
    }
}

impl AsRef<str> for ValueRef<'_> {
    fn as_ref(&self) -> &str {
        self.text
    }
}

impl fmt::Display for ValueRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(f)
    }
}

/// The iterator of [`Segment::values`](super::Segment::values).
#[derive(Clone, Debug)]
pub struct Values<'a> {
    pub(super) cursor: Cursor<'a>,
    next: Indices,
}

#[derive(Clone, Copy, Debug, Default)]
struct Indices {
    element: usize,
    occurrence: usize,
    component: usize,
}

impl Indices {
    /// Gives `text` this place, and moves on behind the separator that follows it.
    #[inline(always)]
    fn place<'a>(&mut self, text: &'a str, separator: Separator) -> ValueRef<'a> {
        let Self { element, occurrence, component } = *self;
        if separator == Separator::Repetition {
            crate::hint::cold_path();
            (self.occurrence, self.component) = (occurrence + 1, 0);
        } else {
            // No branch, since the order of the other two is hard to foresee.
            let within = usize::from(separator == Separator::Component).wrapping_neg();
            (self.occurrence, self.component) = (occurrence & within, (component + 1) & within);
            self.element = (element + 1).wrapping_add(within);
        }
        ValueRef { text, element, occurrence, component }
    }
}

impl<'a> Values<'a> {
    #[inline]
    pub(super) fn new(cursor: Cursor<'a>) -> Self {
        Self { cursor, next: Indices::default() }
    }
}

impl std::iter::FusedIterator for Values<'_> {}

impl<'a> Iterator for Values<'a> {
    type Item = ValueRef<'a>;

    #[inline]
    fn next(&mut self) -> Option<ValueRef<'a>> {
        let (text, separator) = self.cursor.next_value()?;
        Some(self.next.place(text, separator))
    }

    #[inline]
    fn fold<B, F: FnMut(B, ValueRef<'a>) -> B>(self, sum: B, mut add: F) -> B {
        let Self { cursor, mut next } = self;
        cursor.fold(sum, |sum, text, separator| add(sum, next.place(text, separator)))
    }
}
