//! The hot path: the segments in a message's body, of which there is nothing to say.

use super::Splitter;
use crate::hint::cold_path;
use crate::scan::{LONGEST_QUEUED, Padded};
use crate::tag::Tag;

impl Splitter {
    /// Moves to the next segment, if that has been split ahead.
    #[inline(always)]
    pub(crate) fn next_queued(&mut self) -> bool {
        let Some(raw) = self.input.buffer.take_queued() else {
            cold_path();
            return false;
        };
        (self.input.current, self.is_copied) = (raw, false);
        true
    }

    /// Moves to the next segment if that is [ordinary](crate::Segment::is_ordinary) and there is nothing
    /// to say of it. The queue must be empty.
    #[inline]
    pub(crate) fn find_ordinary(&mut self) -> bool {
        self.quick_length > 0 && self.split_ordinary()
    }

    #[inline(never)]
    fn split_ordinary(&mut self) -> bool {
        let (end, input) = (self.input.current.end, &mut self.input);
        let start = input.buffer.after_line_end(end);
        // Unless this succeeds, there is no use in trying again.
        let longest = std::mem::take(&mut self.quick_length);
        if input.buffer.bytes().get(start).is_none_or(|first| *first == b'U') {
            return false;
        }
        let queued = (longest >= LONGEST_QUEUED).then(|| input.buffer.fill_queue(end)).flatten();
        let plain = queued.or_else(|| Some(start..input.buffer.take_plain(start, longest)?));
        self.is_copied = plain.is_none();
        match plain {
            Some(_) if input.buffer.lent().1.is_service() => return false,
            Some(raw) => input.current = raw,
            None if self.copier.next_ordinary(input, start, longest) => {}
            None => return false,
        }
        self.quick_length = longest;
        true
    }

    /// The current segment with the bytes behind it, and its tag, if it is borrowed from the buffer.
    #[inline(always)]
    pub(crate) fn padded(&self) -> Option<(Padded<'_>, Tag)> {
        (!self.is_copied).then(|| self.input.buffer.lent_padded())
    }
}
