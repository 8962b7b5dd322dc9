//! Output with a stage before it. There, whole blocks can be written without regard to what they
//! overwrite, which is quicker than appending exact lengths.

/// What the stage holds before it is emptied: little enough to stay in the first-level cache.
const LEVEL: usize = 4096;
const CAPACITY: usize = 2 * LEVEL;

pub(super) struct Stage {
    pub(super) bytes: [u8; CAPACITY],
    pub(super) length: usize,
}

impl Stage {
    #[inline]
    pub(super) fn room_at<const ROOM: usize>(&mut self, at: usize) -> Option<&mut [u8; ROOM]> {
        if at <= CAPACITY - ROOM { self.bytes[at..].first_chunk_mut() } else { None }
    }
}

pub(super) struct Staged {
    text: Vec<u8>,
    pub(super) stage: Stage,
}

impl Default for Staged {
    fn default() -> Self {
        Self { text: Vec::new(), stage: Stage { bytes: [0; CAPACITY], length: 0 } }
    }
}

impl Staged {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.text.len() + self.stage.length
    }

    /// All that has been written.
    #[inline(never)]
    pub(super) fn text(&mut self) -> &mut Vec<u8> {
        self.text.extend_from_slice(&self.stage.bytes[..std::mem::take(&mut self.stage.length)]);
        &mut self.text
    }

    #[inline]
    pub(super) fn make_room(&mut self) {
        if self.stage.length > LEVEL {
            self.text();
        }
    }
}
