//! Where a segment stands.

use super::{Occurrence, Parser, Scope};
use crate::check::{Envelope, Level, Region, Wording};
use crate::segment::{Segment, SegmentBuf};
use crate::spec::{MessageSpec, SegmentSpec};
use crate::syntax::Syntax;
use crate::tag::Tag;
use crate::value::Century;

/// Where a segment stands, and what is known of it.
#[derive(Clone, Copy, Debug)]
pub struct Place<'a>(pub(super) &'a Parser);

impl<'a> Place<'a> {
    /// Bytes into the input.
    #[inline]
    pub fn offset(&self) -> u64 {
        self.0.splitter.offset()
    }

    /// How its interchange is written.
    #[inline]
    pub fn syntax(&self) -> Syntax {
        self.0.splitter.syntax()
    }

    /// Its spec, if it is a service segment or has a place in its message's table.
    #[inline]
    pub fn spec(&self) -> Option<&'static SegmentSpec> {
        self.0.checker.current.spec
    }

    /// The spec of its message, if that is being checked.
    pub fn message(&self) -> Option<&'static MessageSpec> {
        self.0.checker.message
    }

    /// The occurrences that lead to it: the segment groups around it, outermost first, and then the
    /// segment itself. There are none unless it has a place in its message's table.
    #[inline]
    pub fn trail(&self) -> &'a [Occurrence] {
        if self.0.checker.current.is_placed { &self.0.checker.walker.frames } else { &[] }
    }

    /// The index in the [`trail`](Self::trail) of the first occurrence that begins here: the
    /// segment's own or, for a trigger, that of its group.
    #[inline]
    pub fn depth(&self) -> usize {
        self.0.checker.walker.depth
    }

    /// The numbers of the segment groups around it, outermost first. There are none unless its
    /// message is being checked against a directory.
    pub fn groups(&self) -> impl Iterator<Item = u32> + use<'a> {
        self.trail().iter().filter_map(|occurrence| Some(occurrence.entry().group?.number))
    }

    /// The header of an envelope around it.
    pub fn header(&self, scope: Scope) -> Option<Segment<'a>> {
        let is_around = |level: &Level| *level != Level::Message || self.is_in_message();
        self.0.checker.envelope.header_of(scope.level().filter(is_around)?)
    }

    /// The envelope that it is the header of.
    #[inline]
    pub fn opens(&self) -> Option<Scope> {
        let tag = self.0.splitter.segment().packed_tag;
        let opened = (tag.is_service() && !self.is_damaged()).then(|| Envelope::opened_by(tag));
        opened?.map(|(level, _)| Scope::of(level))
    }

    /// The envelope that it is the trailer of, if that was open.
    #[inline]
    pub fn closes(&self) -> Option<Scope> {
        self.0.closed.filter(|_| self.0.checker.current.region != Region::Body).map(Scope::of)
    }

    /// Whether it lies in a message, header and trailer included.
    #[inline]
    pub fn is_in_message(&self) -> bool {
        self.0.checker.current.region != Region::Outside
    }

    /// Whether it lies in a message without being part of its structure: it belongs to security, to
    /// a package or to a dialogue, or it is damaged.
    #[inline]
    pub fn is_aside(&self) -> bool {
        self.0.checker.current.region == Region::Aside
    }

    /// Its number in its message, where the header is 1.
    pub fn number(&self) -> u64 {
        self.0.checker.envelope.count(Level::Message) + u64::from(self.is_damaged())
    }

    /// For a segment of a security header or trailer: the reference of its USH, and its number
    /// from there.
    pub fn security(&self) -> Option<(&'a str, u64)> {
        self.0.checker.security_position()
    }

    /// Whether its tag is malformed, or the input [ends in it](Self::is_cut).
    #[inline]
    pub fn is_damaged(&self) -> bool {
        self.is_cut() || self.0.splitter.segment().packed_tag == Tag::INVALID
    }

    /// Whether the input ends before its terminator.
    #[inline]
    pub fn is_cut(&self) -> bool {
        self.0.is_cut
    }

    /// Whether it announces an object, or stands between that and its octets.
    pub fn is_before_object(&self) -> bool {
        self.0.splitter.is_before_object()
    }

    /// For a trailer with a wrong count or reference: the same with right ones.
    pub fn corrected_trailer(&self) -> Option<SegmentBuf> {
        self.0.checker.envelope.corrected(self.0.splitter.segment()).filter(|_| !self.is_damaged())
    }

    /// Whether the input began with a byte-order mark, and whether its text turns wide only behind
    /// the syntax identifier.
    pub(crate) fn marks(&self) -> (bool, bool) {
        (self.0.splitter.has_byte_order_mark(), self.0.splitter.has_narrow_header())
    }
}

/// What the profiles in force call the segment at this place, and its values.
pub fn wording(place: Place<'_>) -> Wording {
    place.0.checker.wording(place.0.splitter.segment())
}

/// The message identifier that the profiles of the interchange name for a CONTRL.
pub fn reply_identifier(place: Place<'_>) -> Option<&'static str> {
    place.0.checker.reply()
}

/// Whether the profiles in force want a CONTRL to name each message.
pub fn replies_to_each_message(place: Place<'_>) -> bool {
    place.0.checker.catalog.profile().is_some_and(|profile| profile.replies_to_each_message)
}

/// The century of a two-digit year in a date with this qualifier.
pub fn century_at(place: Place<'_>, qualifier: &str) -> Century {
    place.0.splitter.options().century.for_date(qualifier, place.header(Scope::Interchange))
}
