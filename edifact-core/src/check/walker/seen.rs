//! Which entries of an open group have occurred.

use super::{Occurrence, Walker};

/// The entries that have a bit each. The next bit says that a later one has occurred, and the walker
/// then has the list of those.
pub(super) const MASKED: usize = 63;

impl Occurrence {
    /// A group is never open twice at once, so its address tells its frame.
    fn address(&self) -> usize {
        std::ptr::from_ref(self.group).addr()
    }
}

impl Walker {
    #[inline]
    pub(super) fn has_seen(&self, frame: &Occurrence, index: usize) -> bool {
        frame.seen >> index.min(MASKED) & 1 == 1
            && (index < MASKED || self.seen_beyond.contains(&(frame.address(), index)))
    }

    #[inline]
    pub(super) fn see(&mut self, depth: usize, index: usize) {
        let frame = &mut self.frames[depth];
        if index >= MASKED {
            if frame.seen >> MASKED == 0 {
                // Those are of an earlier occurrence.
                self.seen_beyond.retain(|(address, _)| *address != frame.address());
            }
            self.seen_beyond.insert((frame.address(), index));
        }
        frame.seen |= 1 << index.min(MASKED);
    }
}
