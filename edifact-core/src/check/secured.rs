//! Telling the security segments of the envelopes from those that a message's table has.

use super::{Checker, Current, Envelope, Level, Region};
use crate::finding::Finding;
use crate::rule::{Rule, Severity};
use crate::segment::Segment;
use crate::service;
use crate::tag::Tag;

impl Checker {
    /// Counts octets of an object, or of encrypted data.
    pub(crate) fn count_octets(&mut self, count: u64) {
        if !self.security.count_octets(self.envelope.innermost(), count) {
            self.envelope.count_octets(count);
        }
    }

    /// The reference of the security header or trailer that the current segment is part of, and
    /// its position there.
    pub(crate) fn security_position(&self) -> Option<(&str, u64)> {
        let pair = self.security.current(self.envelope.innermost());
        pair.filter(|_| self.current.is_securing && self.current.region != Region::Body)
            .map(|pair| (pair.reference.as_str(), pair.segments))
    }

    /// Whether the open message is an AUTACK, whose table has the security segments, or else a
    /// security message without a table.
    pub(super) fn has_own_security(&self) -> bool {
        let header = self.envelope.header_of(Level::Message);
        let name = header
            .filter(|_| self.envelope.is_open(Level::Message))
            .map(|it| it.message_identifier());
        match (name.unwrap_or_default()[0], self.message) {
            ("AUTACK", _) | ("KEYMAN", None) => true,
            (_, Some(message)) => message.body.entries.iter().any(|entry| entry.tag == Tag::USH),
            _ => false,
        }
    }

    #[cold]
    pub(super) fn take_security(&mut self, segment: Segment<'_>, faults: &mut Vec<Finding>) {
        let tag = segment.packed_tag;
        self.security.take(segment, self.envelope.innermost(), faults);
        self.stand_aside(tag);
        let spec = service::segment(self.style.version, tag);
        self.current =
            Current { spec, is_securing: true, ..Current::unplaced(self.current.region) };
        self.nesting.check(segment, self.style.version, self.current.region, faults);
        if tag == Tag::USD {
            if self.envelope.innermost() == Level::Message {
                // What is encrypted cannot be missed.
                self.walker.abandon();
            }
            // A typed value would come out blank.
            let is_typed = !self.catalog.expected.is_empty();
            let fault =
                Finding::new(Rule::Encrypted, "what follows is encrypted, and was not checked");
            faults.push(if is_typed { fault.with_severity(Severity::Error) } else { fault });
        }
    }

    pub(super) fn stand_aside(&mut self, tag: Tag) {
        self.current.region = self.envelope.pass_security(tag);
        if self.current.region == Region::Outside {
            self.leave_message();
        }
    }

    /// Tells the security of the envelopes of a segment that is not theirs to place.
    #[cold]
    pub(super) fn follow_security(
        &mut self,
        segment: Segment<'_>,
        has_entry: bool,
        faults: &mut Vec<Finding>,
    ) {
        let (tag, innermost) = (segment.packed_tag, self.envelope.innermost());
        match (Envelope::opened_by(tag), Envelope::closed_by(tag)) {
            _ if self.is_fragment => {}
            (Some((level, _)), _) => {
                self.security.reset(level);
                self.security.pass(tag, innermost, faults);
            }
            (_, Some((level, _))) => self.security.close(level, faults),
            _ if has_entry
                && self.has_own_security()
                && self.security.expects(tag, &self.envelope) =>
            {
                self.security.take(segment, innermost, faults);
            }
            _ => self.security.pass(tag, innermost, faults),
        }
    }
}
