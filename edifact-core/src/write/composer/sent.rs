//! Segments that go out in the very bytes that they were read from.

use super::Composer;
use crate::check::Envelope;
use crate::segment::Segment;
use crate::syntax::Syntax;
use crate::walk::Scope;
use crate::write::Habits;

impl Composer {
    /// Whether it would write the bytes of an input in this syntax just as they mean there, and
    /// its options ask for no layout of their own.
    #[doc(hidden)]
    pub fn can_repeat(&self, read: Syntax) -> bool {
        let traits =
            |it: Syntax| (it.version, it.characters, it.has_una(), it.repertoire, it.encoding);
        traits(read) == traits(self.wire.syntax)
            && !(self.options.has_lines || self.options.has_explicit_nesting)
            && self.options.habits == Habits::default()
    }

    /// As [`put`](Self::put), but a value is changed only where it would be an error. If none is,
    /// the bytes that the segment was `sent` in are written for it, if they can be repeated.
    #[doc(hidden)]
    pub fn put_as_sent(&mut self, segment: Segment<'_>, sent: Option<(&[u8], Syntax)>) {
        let keeps_values = std::mem::replace(&mut self.options.keeps_values, true);
        let (start, mut plain) = (self.bytes.len(), Vec::new());
        match Envelope::closed_by(segment.packed_tag) {
            Some((level, _)) => self.close(Scope::of(level)),
            None => self.put(segment),
        }
        self.options.keeps_values = keeps_values;
        let sent = sent.filter(|(_, read)| self.can_repeat(*read) && start >= self.settled);
        let Some((sent, _)) = sent else { return };
        self.wire.segment(segment, &mut plain, &mut Vec::new());
        if self.bytes[start..].ends_with(&plain) {
            self.bytes.truncate(start);
            self.bytes.extend(sent);
        }
    }

    /// Adds what stood between two segments, such as a line end.
    #[doc(hidden)]
    pub fn put_gap(&mut self, gap: &[u8]) {
        self.bytes.extend(gap);
    }
}
