//! What a walk comes upon.

use super::Place;
use crate::check::Level;
use crate::finding::Finding;
use crate::segment::Segment;
use crate::spec::Entry;

/// One step of the walk over an input.
///
/// Every `Enter` gets its `Leave`, inner ones first, however faulty the input is. A header is the
/// first segment inside its scope, and a trailer the last.
#[derive(Debug)]
#[non_exhaustive]
pub enum Step<'a> {
    /// Something opens. Except for an interchange, the place is that of its first segment.
    Enter(Scope, Place<'a>),
    /// The innermost scope closes.
    Leave(Scope),
    /// A segment as it was sent, faults or not. A UNA is none.
    Segment(Segment<'a>, Place<'a>),
    /// The next octets of a package's object, or of encrypted data.
    Object(&'a [u8]),
    /// A fault. Those of a segment come before it, inside the interchange, group or message that
    /// it opens. That of a missing trailer comes right before the `Leave`.
    Finding(Finding),
}

/// The steps without entering and leaving.
#[derive(Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A segment as it was sent, faults or not. A UNA is none.
    Segment(Segment<'a>, Place<'a>),
    /// A fault. Those of a segment come before it.
    Finding(Finding),
    /// The next octets of a package's object, or of encrypted data.
    Object(&'a [u8]),
}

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
