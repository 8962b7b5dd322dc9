//! Output with room behind it. Whole blocks can be written there without regard to what they
//! overwrite, which needs no call and no branch on a length.

/// The bytes that one [`Cursor`] can write, and the largest block.
pub(super) const REACH: usize = 4096;
const BLOCK: usize = 64;

#[derive(Default)]
pub(super) struct Output {
    /// The output, and then the room.
    bytes: Vec<u8>,
    length: usize,
}

/// Writes behind the output. Beyond its [`REACH`], it would overwrite what it has written.
pub(super) struct Cursor<'a> {
    room: &'a mut [u8; REACH + BLOCK],
    at: usize,
}

impl Output {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.length
    }

    pub(super) fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    /// Drops the first `count` bytes.
    pub(super) fn discard(&mut self, count: usize) {
        self.bytes.copy_within(count..self.length, 0);
        self.length -= count;
    }

    #[inline(never)]
    pub(super) fn append(&mut self, text: &[u8]) {
        self.make_room(text.len());
        self.bytes[self.length..][..text.len()].copy_from_slice(text);
        self.length += text.len();
    }

    /// Appends the first `length` bytes of a block.
    #[inline(always)]
    pub(super) fn write<const SIZE: usize>(&mut self, block: &[u8; SIZE], length: usize) {
        match self.bytes.get_mut(self.length..self.length.wrapping_add(SIZE)) {
            Some(room) => {
                room.copy_from_slice(block);
                self.length += length;
            }
            None => self.append(&block[..length]),
        }
    }

    #[inline(always)]
    pub(super) fn with_cursor(&mut self, write: impl FnOnce(&mut Cursor<'_>)) {
        self.make_room(REACH + BLOCK);
        let room = self.bytes[self.length..].first_chunk_mut().expect("there is room");
        let mut cursor = Cursor { room, at: 0 };
        write(&mut cursor);
        debug_assert!(cursor.at <= REACH);
        self.length += cursor.at;
    }

    #[inline(always)]
    fn make_room(&mut self, size: usize) {
        if self.bytes.len() - self.length < size {
            self.grow(size);
        }
    }

    #[cold]
    fn grow(&mut self, size: usize) {
        self.bytes.resize(self.length + size + REACH, 0);
    }
}

impl Cursor<'_> {
    /// Appends the first `length` bytes of a block.
    #[inline(always)]
    pub(super) fn write<const SIZE: usize>(&mut self, block: &[u8; SIZE], length: usize) {
        const { assert!(SIZE <= BLOCK) };
        self.room[self.at % REACH..][..SIZE].copy_from_slice(block);
        self.at += length;
    }

    #[inline(always)]
    pub(super) fn position(&self) -> usize {
        self.at
    }

    /// What it has written from a position on.
    #[inline(always)]
    pub(super) fn since(&mut self, position: usize) -> &mut [u8] {
        &mut self.room[position..self.at]
    }
}

/// A text of up to two blocks, which is put together once and copied often.
pub(super) struct Snippet {
    blocks: [[u8; BLOCK]; 2],
    length: usize,
}

impl Snippet {
    pub(super) fn new(text: &[u8]) -> Option<Self> {
        let mut blocks = [[0; BLOCK]; 2];
        blocks.as_flattened_mut().get_mut(..text.len())?.copy_from_slice(text);
        Some(Self { blocks, length: text.len() })
    }

    #[inline(always)]
    pub(super) fn write(&self, out: &mut Cursor<'_>) {
        if self.length <= BLOCK {
            out.write(&self.blocks[0], self.length);
        } else {
            out.write(&self.blocks[0], BLOCK);
            out.write(&self.blocks[1], self.length - BLOCK);
        }
    }
}
