//! The masks of the stretch of the input that is being split.

use super::classify::{Block, Classifier};

/// Blocks classified in one go: few enough to stay in the first-level cache.
pub(super) const WINDOW: usize = 128;

#[derive(Clone, Debug)]
pub(super) struct Masks {
    /// Those of `length` bytes from `origin`, and then a block of specials.
    blocks: Box<[Block; WINDOW + 1]>,
    origin: usize,
    length: usize,
    /// The blocks to classify next time.
    window: usize,
}

impl Masks {
    pub(super) fn new() -> Self {
        let blocks = Box::new([Block::default(); WINDOW + 1]);
        Self { blocks, origin: 0, length: 0, window: WINDOW }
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

    /// Classifies only so many blocks next, and then twice as many each time.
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
        classifier.blocks(bytes, &mut self.blocks[..]);
        self.blocks[bytes.len().div_ceil(64)] = Block { marks: 0, specials: u64::MAX };
        (self.origin, self.length) = (from, bytes.len());
        self.window = WINDOW.min(2 * self.window);
    }

    /// The masks of the 64 bytes from `offset` into what is classified.
    #[inline]
    pub(super) fn block_at(&self, offset: usize) -> Block {
        let index = offset / 64 % WINDOW;
        let (low, high) = (self.blocks[index], self.blocks[index + 1]);
        let join = |low, high| ((u128::from(high) << 64 | u128::from(low)) >> (offset % 64)) as u64;
        Block { marks: join(low.marks, high.marks), specials: join(low.specials, high.specials) }
    }
}
