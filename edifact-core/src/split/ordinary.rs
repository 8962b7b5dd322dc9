//! The hot path: the segments in a message's body, of which there is nothing to say.

use std::hint::cold_path;

use super::Splitter;
use crate::scan::{LONGEST_QUICK, LONGEST_SKIMMED};

impl Splitter {
    /// Moves to the next segment if that is [ordinary](crate::Segment::is_ordinary) and there is nothing to
    /// say of it.
    #[inline(always)]
    pub(crate) fn next_ordinary(&mut self) -> bool {
        self.next_quick() || self.find_ordinary()
    }

    #[inline(always)]
    fn next_quick(&mut self) -> bool {
        let Some(raw) = self.input.buffer.take_quick(self.input.current.end) else {
            cold_path();
            return false;
        };
        (self.input.current, self.is_copied) = (raw, false);
        true
    }

    #[inline(never)]
    fn find_ordinary(&mut self) -> bool {
        let (buffer, end) = (&mut self.input.buffer, self.input.current.end);
        let start = buffer.after_line_end(end);
        if self.quick_length == 0 || buffer.bytes().get(start).is_none_or(|first| *first == b'U') {
            return false;
        }
        let may_be_quick = self.quick_length >= LONGEST_QUICK;
        if may_be_quick && !buffer.is_quick_at(end) {
            buffer.allow_quick(end);
            if self.next_quick() {
                return true;
            }
        }
        let input = &mut self.input;
        let plain = input.buffer.take_plain(start, self.quick_length);
        self.is_copied = plain.is_none();
        match plain {
            Some(_) if input.buffer.lent().1.is_service() => return false,
            Some(end) => input.current = start..end,
            None if self.copier.next_ordinary(input, start, self.quick_length) => {}
            None => return false,
        }
        if may_be_quick {
            input.buffer.allow_quick(input.current.end);
        }
        true
    }

    /// Moves over segments that leave nothing to remember, and returns how many those were. There is
    /// no current segment after that.
    pub(crate) fn skim(&mut self) -> u64 {
        if self.quick_length < LONGEST_SKIMMED {
            return 0;
        }
        let (count, end) = self.input.buffer.skim(self.input.current.end);
        self.input.move_to(end);
        count
    }
}
