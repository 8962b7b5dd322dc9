//! What a walk comes upon.

use super::{Place, Scope};
use crate::finding::Finding;
use crate::segment::Segment;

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
