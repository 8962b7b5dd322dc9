//! Bytes together with the masks of the first of them, to be copied a plain run at a time.

use super::block::Block;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch<'a> {
    bytes: &'a [u8],
    block: Block,
    /// How many of the bytes the masks are for.
    known: usize,
}

impl<'a> Stretch<'a> {
    /// `block` is that of the start of `bytes`.
    #[inline]
    pub(super) fn new(bytes: &'a [u8], block: Block) -> Self {
        Self { bytes, block, known: bytes.len().min(64) }
    }

    #[inline]
    pub(crate) fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// Whether the byte behind the first `count` is one that the masks are for.
    #[inline]
    pub(crate) fn reaches(&self, count: usize) -> bool {
        count < self.known
    }

    /// What is left behind `count` bytes, if the masks reach there.
    #[inline]
    pub(crate) fn behind(self, count: usize) -> Option<Self> {
        let known = self.known.checked_sub(count).filter(|known| *known > 0)?;
        let block =
            Block { marks: self.block.marks >> count, specials: self.block.specials >> count };
        Some(Self { bytes: &self.bytes[count..], block, known })
    }

    /// The number of bytes before the first special byte, and their marks.
    #[inline]
    pub(super) fn plain(&self) -> (usize, u64) {
        let length = (self.block.specials.trailing_zeros() as usize).min(self.known);
        (length, self.block.marks & u64::MAX.unbounded_shr(64 - length as u32))
    }
}
