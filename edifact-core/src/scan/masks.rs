//! The masks of the stretch of the input that is being split.

use super::block::{Block, Word};
use super::classify::Classifier;

/// Blocks classified in one go: few enough to stay in the first-level cache.
pub(super) const WINDOW: usize = 128;

/// A bit for each byte of the window, and two blocks more.
type Row = [Word; WINDOW + 2];

#[derive(Clone, Debug)]
pub(super) struct Bits {
    marks: Row,
    specials: Row,
}

impl Bits {
    /// The masks of the 64 bytes from `offset`.
    #[inline]
    fn block_at(&self, offset: usize) -> Block {
        let all = |row: &Row| {
            let index = offset / 64 % WINDOW;
            let [low, high] = [row[index], row[index + 1]].map(u64::from_le_bytes).map(u128::from);
            ((high << 64 | low) >> (offset % 64)) as u64
        };
        Block { marks: all(&self.marks), specials: all(&self.specials) }
    }

    /// The same in fewer steps, though up to seven of the last bits may be missing.
    #[inline]
    pub(super) fn short_block_at(&self, offset: usize) -> Block {
        let few = |row: &Row| {
            let bytes = &row.as_flattened()[offset / 8 % (8 * WINDOW)..];
            u64::from_le_bytes(*bytes.first_chunk().unwrap_or(&[0; 8])) >> (offset % 8)
        };
        Block { marks: few(&self.marks), specials: few(&self.specials) }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Masks {
    /// The marks and the specials of `length` bytes from `origin`, and then a block of specials.
    bits: Box<Bits>,
    origin: usize,
    length: usize,
    /// The blocks to classify next time.
    window: usize,
}

impl Masks {
    pub(super) fn new() -> Self {
        let bits = Box::new(Bits { marks: [[0; 8]; WINDOW + 2], specials: [[0; 8]; WINDOW + 2] });
        Self { bits, origin: 0, length: 0, window: WINDOW }
    }

    #[inline]
    pub(super) fn origin(&self) -> usize {
        self.origin
    }

    #[inline]
    pub(super) fn length(&self) -> usize {
        self.length
    }

    pub(super) fn forget(&mut self) {
        (self.origin, self.length) = (0, 0);
    }

    /// Classifies only so many blocks next, and then more each time.
    pub(super) fn start_with(&mut self, blocks: usize) {
        self.window = blocks.min(WINDOW);
    }

    /// Makes sure that so many bytes from `start` are classified, as far as the input goes.
    #[inline]
    pub(super) fn cover(
        &mut self,
        input: &[u8],
        start: usize,
        length: usize,
        classifier: &Classifier,
    ) {
        let end = input.len().min(start + length).max(start + 1);
        if start < self.origin || end > self.origin + self.length {
            self.scan(input, start, classifier);
        }
    }

    #[inline(never)]
    fn scan(&mut self, input: &[u8], from: usize, classifier: &Classifier) {
        let bytes = &input[from..input.len().min(from + self.window * 64)];
        let (Bits { marks, specials }, end) = (&mut *self.bits, bytes.len().div_ceil(64));
        classifier.blocks(bytes, marks, specials);
        (marks[end], specials[end]) = ([0; 8], [0xFF; 8]);
        (self.origin, self.length) = (from, bytes.len());
        self.window = WINDOW.min(self.window + self.window / 4 + 2);
    }

    /// The masks of the 64 bytes from `offset` into what is classified.
    #[inline]
    pub(super) fn block_at(&self, offset: usize) -> Block {
        self.bits.block_at(offset)
    }

    /// Follows the segment at `offset` to its first special byte, unless a separator comes right
    /// before that. Returns how far that is, and the first marks; the `more` of them must have room.
    #[inline]
    pub(super) fn follow(&self, offset: usize, more: &mut [u64]) -> Option<(usize, u64)> {
        let up_to_special = |it: Block| it.marks & (it.specials ^ it.specials.wrapping_sub(1));
        let (mut block, mut at, mut carry) = (self.block_at(offset), offset, 0);
        let (first, mut more) = (up_to_special(block), more.iter_mut());
        while block.specials == 0 {
            (carry, at) = (block.marks >> 63, Some(at + 64).filter(|at| *at < self.length)?);
            block = self.block_at(at);
            *more.next()? = up_to_special(block);
        }
        let last = block.specials.trailing_zeros() as usize;
        let is_trailing = (block.marks << 1 | carry) >> last & 1 == 1;
        (!is_trailing && at + last < self.length).then_some((at + last - offset, first))
    }

    #[inline]
    pub(super) fn bits(&self) -> &Bits {
        &self.bits
    }
}
