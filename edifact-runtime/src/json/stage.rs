//! Output with room behind it. There, whole blocks can be written without regard to what they
//! overwrite, which is quicker than appending exact lengths.

/// More than one segment takes on the quick way.
const ROOM: usize = 4096;

#[derive(Default)]
pub(super) struct Stage {
    /// The output, and then the room.
    pub(super) bytes: Vec<u8>,
    pub(super) length: usize,
}

impl Stage {
    #[inline]
    pub(super) fn room_at<const SIZE: usize>(&mut self, at: usize) -> Option<&mut [u8; SIZE]> {
        self.bytes.get_mut(at..)?.first_chunk_mut()
    }

    /// Appends `more`, and makes room behind it.
    pub(super) fn append(&mut self, more: &[u8]) {
        let end = self.length + more.len();
        if self.bytes.len() <= end + ROOM {
            self.bytes.resize(end + 2 * ROOM, 0);
        }
        self.bytes[self.length..end].copy_from_slice(more);
        self.length = end;
    }
}

#[derive(Default)]
pub(super) struct Staged {
    stage: Stage,
    /// The end of the output, while that is being appended to.
    tail: Vec<u8>,
    /// Below this length, the stage has room and there is no tail.
    ready_below: usize,
}

impl Staged {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.stage.length + self.tail.len()
    }

    /// The end of the output, to append to. It has the last byte at least.
    #[inline(never)]
    pub(super) fn text(&mut self) -> &mut Vec<u8> {
        if self.tail.is_empty() && self.stage.length > 0 {
            self.stage.length -= 1;
            self.tail.push(self.stage.bytes[self.stage.length]);
        }
        self.ready_below = 0;
        &mut self.tail
    }

    /// All of the output, with room behind it.
    #[inline]
    pub(super) fn stage(&mut self) -> &mut Stage {
        if self.stage.length >= self.ready_below {
            self.prepare();
        }
        &mut self.stage
    }

    #[inline(never)]
    fn prepare(&mut self) {
        self.stage.append(&self.tail);
        self.tail.clear();
        self.ready_below = self.stage.bytes.len() - ROOM;
    }

    pub(super) fn all(&mut self) -> &[u8] {
        let Stage { bytes, length } = self.stage();
        &bytes[..*length]
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.stage().length = length;
    }

    /// Drops the first `count` bytes.
    pub(super) fn discard(&mut self, count: usize) {
        let Stage { bytes, length } = self.stage();
        bytes.copy_within(count..*length, 0);
        *length -= count;
    }
}
