//! Quantities, measures and rates that a release has as text. Those that look like numbers have a
//! point in Rust and JSON, and the interchange's decimal mark when they are sent.

use super::numeral::Numeral;
use crate::segment::{Segment, SegmentBuf};
use crate::spec::{Class, ElementSpec, Role, SegmentSpec};

/// Whether a measure in `segment` may have this decimal mark.
#[inline]
pub(crate) fn may_have(mark: u8, segment: Segment<'_>, spec: &SegmentSpec) -> bool {
    spec.has_measure && segment.text().as_bytes().contains(&mark)
}

pub(crate) fn is_number(value: &str, element: &ElementSpec) -> bool {
    element.role == Role::Measure && Numeral::parse(value).is_ok()
}

impl<'a> Numeral<'a> {
    /// The number that a value is: that of a numeric element, or a measure that is plainly one.
    pub(crate) fn of(value: &'a str, element: &ElementSpec) -> Option<Self> {
        match (element.format.class, element.role) {
            (Class::Numeric, Role::None) => Self::parse(value).ok(),
            (_, Role::Measure) => Self::parse(value).ok().filter(|it| it.exponent.is_empty()),
            _ => None,
        }
    }
}

impl SegmentSpec {
    /// Makes `copy` the same segment with points in its measures. Use it where the comma is a
    /// [decimal mark](crate::Syntax::allows_decimal_mark).
    #[inline(never)]
    pub fn copy_with_points(&self, segment: Segment<'_>, copy: &mut SegmentBuf) {
        copy.rebuild(segment, segment.nesting(), |spot, value| {
            let element = self.element(spot.element?, spot.component?)?;
            is_number(value, element).then(|| value.replace(',', "."))
        });
    }
}
