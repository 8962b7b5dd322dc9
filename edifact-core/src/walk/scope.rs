//! What opens and closes around segments.

use crate::check::Level;
use crate::spec::Entry;

/// What a walk enters and leaves.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Scope {
    /// UNB to UNZ, or UIB to UIZ. Messages without a header get one around them, too.
    Interchange,
    /// UNG to UNE.
    Group,
    /// UNH to UNT, or UIH to UIT.
    Message,
    /// UNO to UNP.
    Package,
    /// One occurrence of a segment group, in a message that has a spec.
    SegmentGroup(&'static Entry),
}

impl PartialEq for Scope {
    fn eq(&self, other: &Self) -> bool {
        match (*self, *other) {
            (Self::SegmentGroup(a), Self::SegmentGroup(b)) => std::ptr::eq(a, b),
            (a, b) => a.level() == b.level(),
        }
    }
}

impl Eq for Scope {}

impl Scope {
    pub(crate) fn of(level: Level) -> Self {
        [Self::Interchange, Self::Group, Self::Message, Self::Package][level as usize]
    }

    #[inline]
    pub(crate) fn level(self) -> Option<Level> {
        match self {
            Self::Interchange => Some(Level::Interchange),
            Self::Group => Some(Level::Group),
            Self::Message => Some(Level::Message),
            Self::Package => Some(Level::Package),
            Self::SegmentGroup(_) => None,
        }
    }
}
