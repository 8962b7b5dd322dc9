//! What is known of the segment that was placed last.

use super::envelope::Region;
use crate::spec::{Constraint, Entry, SegmentSpec};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Current {
    pub(crate) region: Region,
    pub(crate) spec: Option<&'static SegmentSpec>,
    /// Whether it has an entry in its message.
    pub(crate) is_placed: bool,
    /// Whether it is part of a security header or trailer.
    pub(super) is_securing: bool,
    pub(super) constraints: &'static [Constraint],
}

impl Current {
    pub(super) fn unplaced(region: Region) -> Self {
        Self { region, ..Self::default() }
    }

    #[inline]
    pub(super) fn placed(region: Region, entry: &'static Entry) -> Self {
        let (spec, constraints) = (Some(entry.trigger), entry.constraints);
        Self { region, spec, is_placed: true, is_securing: false, constraints }
    }
}
