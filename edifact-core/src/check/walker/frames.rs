//! Where the walker stands: the open groups, and which of their entries have occurred.

use std::collections::BTreeSet;

use crate::spec::{Entry, GroupSpec};

/// The entries that have a bit each. The next bit says that a later one has occurred, and the walker
/// then has the list of those.
pub(super) const MASKED: usize = 63;

/// One occurrence of a segment or a segment group, in the group or message around it.
#[derive(Clone, Copy, Debug)]
pub struct Occurrence {
    pub(super) group: &'static GroupSpec,
    pub(super) index: usize,
    pub(super) count: u32,
    /// A bit for each entry of the group that has occurred, up to [`MASKED`].
    pub(super) seen: u64,
}

impl Occurrence {
    /// Its entry in the table.
    #[inline]
    pub fn entry(&self) -> &'static Entry {
        &self.group.entries[self.index]
    }

    /// The index of that entry in the group or message around it.
    #[inline]
    pub fn index(&self) -> usize {
        self.index
    }

    /// Which occurrence of the entry this is, counted from 1.
    #[inline]
    pub fn number(&self) -> u32 {
        self.count
    }

    /// Neighbours that differ by qualifier share one place in the order.
    #[inline]
    pub(super) fn rank_start(&self, mut index: usize) -> usize {
        let entries = self.group.entries;
        while self.group.has_qualifiers
            && index > 0
            && entries[index - 1].qualifier.is_some()
            && entries[index - 1].tag == entries[index].tag
        {
            index -= 1;
        }
        index
    }

    /// A group is never open twice at once, so its address tells its frame.
    fn address(&self) -> usize {
        std::ptr::from_ref(self.group).addr()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Walker {
    pub(crate) frames: Vec<Occurrence>,
    /// The frame in which the last segment began an occurrence of an entry.
    pub(crate) depth: usize,
    /// Depth, entry and count of entries that were left but may be come back to.
    pub(super) parked: Vec<(usize, usize, u32)>,
    /// The entries beyond the masks that have occurred, by the address of their group.
    pub(super) seen_beyond: BTreeSet<(usize, usize)>,
    pub(super) is_open: bool,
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
