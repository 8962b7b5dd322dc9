//! The quick ways to place a segment in the body of a message.

use super::{Checker, Standing};
use crate::segment::Segment;
use crate::tag::Tag;

impl Checker {
    /// Whether the next ordinary segment would be counted, and nothing more.
    pub(crate) fn only_counts(&self) -> bool {
        let is_in_body = matches!(self.standing, Standing::Body | Standing::Header);
        is_in_body && !self.walker.is_open() && !self.nesting.is_explicit()
    }

    /// Takes an ordinary segment while it [`only_counts`](Self::only_counts).
    #[inline]
    pub(crate) fn count_in_body(&mut self) {
        (self.standing, self.spec) = (Standing::Body, None);
        self.envelope.count_body_segment();
    }

    /// As [`place_in_body`](Self::place_in_body), if the same step has been taken before. It leaves
    /// the standing alone.
    #[inline(always)]
    pub(crate) fn follow_route(&mut self, tag: Tag) -> bool {
        let Some(entry) = self.routes.follow(&mut self.walker, tag, &mut self.tally) else {
            return false;
        };
        (self.spec, self.constraints) = (Some(entry.trigger), entry.constraints);
        self.envelope.count_body_segment();
        true
    }

    /// Whether [`place_in_body`](Self::place_in_body) is for this segment. In a table, a UNS is
    /// like any other.
    #[inline]
    pub(crate) fn takes_as_ordinary(&self, segment: Segment<'_>) -> bool {
        let is_section = segment.packed_tag == Tag::UNS && segment.is_plain;
        segment.is_ordinary() || (is_section && self.walker.is_open() && !self.security.is_in_use())
    }

    /// The quick way to place a plain segment that is no service segment. Unless it lies in a
    /// message and has a place there without doubt, this changes nothing and returns false.
    #[inline(always)]
    pub(crate) fn place_in_body(&mut self, tag: Tag) -> bool {
        if self.follow_route(tag) {
            self.standing = Standing::Body;
            return true;
        }
        if !matches!(self.standing, Standing::Body | Standing::Header) || self.nesting.is_explicit()
        {
            return false;
        }
        if self.walker.is_open() {
            let Some(entry) = self.routes.explore(&mut self.walker, tag, &mut self.tally) else {
                return false;
            };
            (self.spec, self.is_placed, self.constraints) =
                (Some(entry.trigger), true, entry.constraints);
        } else {
            (self.spec, self.constraints) = (None, &[]);
        }
        self.standing = Standing::Body;
        self.envelope.count_body_segment();
        true
    }
}
