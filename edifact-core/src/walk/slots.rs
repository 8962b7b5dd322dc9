//! The values of a segment as the plan has found them, so that an output need not split it again.

use std::ops::Range;

use super::Place;
use crate::check::Values;

/// The values of a segment by their slots. Those are numbered from 0 through all components of all
/// the items of its spec.
#[derive(Clone, Copy, Debug)]
pub struct Slots<'a>(&'a Values, Place<'a>);

impl<'a> Slots<'a> {
    /// `None` unless the segment is sound but for unknown codes, and repeats no data element.
    #[inline(always)]
    pub fn at(place: Place<'a>) -> Option<Self> {
        Some(Self(place.0.checker.values()?, place))
    }

    /// A bit for each slot that has a value.
    #[inline(always)]
    pub fn present(self) -> u64 {
        self.0.present
    }

    /// Where in the segment's text the value of a slot stands, if that is present.
    #[inline(always)]
    pub fn span(self, slot: usize) -> Range<usize> {
        self.0.span(slot)
    }

    /// The value in a slot, which is empty if there is none.
    #[inline(always)]
    pub fn get(self, slot: usize) -> &'a str {
        let is_present = slot < u64::BITS as usize && self.present() >> slot & 1 == 1;
        if is_present { self.0.get(self.1.0.segment(), slot) } else { "" }
    }

    /// The same by the place of the slot.
    #[inline(always)]
    pub fn value(self, element: usize, component: usize) -> &'a str {
        self.1.0.checker.slot(element, component).map_or("", |slot| self.get(slot))
    }

    /// The segment's text and 64 bytes more, if its values are known to be printable ASCII.
    #[inline(always)]
    pub fn printable_text(self) -> Option<&'a [u8]> {
        self.1.0.splitter.padded().map(|(padded, _)| padded.bytes())
    }

    /// The same for any segment whose text passes the `test`.
    #[inline(never)]
    pub fn padded_text(self, test: fn(&str) -> bool) -> Option<&'a [u8]> {
        let Place(parser) = self.1;
        let padded = || self.printable_text().unwrap_or(parser.checker.padded_copy());
        test(parser.segment().text()).then(padded)
    }
}
