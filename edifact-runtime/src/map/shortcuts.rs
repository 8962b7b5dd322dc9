//! The usual filter and the usual probe, which need only one value of a segment.

use edifact_core::internal::Slots;

use super::shape::{Field, Several};
use crate::route::{Cells, Filter, Level};
use crate::spec::ElementSpec;

/// One short code at one place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Qualifier {
    place: (usize, usize),
    code: u32,
}

impl Qualifier {
    pub(super) fn of(level: &Level) -> Option<Self> {
        let [Filter { cells, codes }] = &level.filters[..] else { return None };
        let [code] = &codes[..] else { return None };
        Some(Self { place: cells.single()?, code: Some(packed(code)).filter(|it| *it != 0)? })
    }

    #[inline]
    pub(super) fn holds(self, slots: Slots<'_>) -> bool {
        packed(slots.value(self.place.0, self.place.1)) == self.code
    }
}

/// Different for any two codes of one to three bytes, and zero for all others.
#[inline]
fn packed(code: &str) -> u32 {
    match (code.as_bytes(), code.len()) {
        (bytes, length @ 1..=3) => {
            u32::from_le_bytes([bytes[0], bytes[length / 2], bytes[length - 1], length as u8])
        }
        _ => 0,
    }
}

/// A probe for one value, which is kept as it is sent unless something is wrong with it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Direct {
    pub(super) place: (usize, usize),
    pub(super) is_numeric: bool,
    /// It is a number in an element of text, where a point need not be a decimal mark.
    pub(super) doubts_points: bool,
}

impl Direct {
    pub(super) fn of(field: &Field, cells: &Cells, element: &ElementSpec) -> Option<Self> {
        let is_numeric = field.is_number || element.is_number() || element.is_measure();
        let doubts_points = field.is_number && !element.is_number();
        let place = cells.single().filter(|_| !matches!(field.several, Several::Joined(_)))?;
        Some(Self { place, is_numeric, doubts_points })
    }
}
