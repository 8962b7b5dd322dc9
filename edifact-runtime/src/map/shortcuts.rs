//! The usual filter and the usual probe, which need only one value of a segment.

use edifact_core::internal::{Slots, code_key};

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
        Some(Self { place: cells.single()?, code: code_key(code.as_bytes())? })
    }

    #[inline]
    pub(super) fn holds(self, slots: Slots<'_>) -> bool {
        code_key(slots.value(self.place.0, self.place.1).as_bytes()) == Some(self.code)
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
