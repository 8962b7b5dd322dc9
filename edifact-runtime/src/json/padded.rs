//! A segment's text with room behind it, so that it can be tested and copied in whole blocks.

use super::text::is_plain;

pub(super) const BLOCK: usize = 32;
const LONGEST: usize = 512;

pub(super) struct Padded([u8; LONGEST + BLOCK]);

impl Default for Padded {
    fn default() -> Self {
        Self([0; LONGEST + BLOCK])
    }
}

impl Padded {
    /// Takes `text` unless it is too long, and tells whether it is free of commas and of characters
    /// that need an escape.
    #[inline]
    pub(super) fn take(&mut self, text: &str) -> Option<bool> {
        let length = Some(text.len()).filter(|length| *length < LONGEST)?;
        self.0[length..length + BLOCK].fill(b' ');
        self.0[..length].copy_from_slice(text.as_bytes());
        // No early exit within a block, so that it compiles to a few vector instructions.
        let is_usual = |block: &[u8; BLOCK]| {
            block.iter().fold(true, |all, byte| all & is_plain(*byte) & (*byte != b','))
        };
        let blocks = self.0.as_chunks().0;
        Some(is_usual(&blocks[0]) && blocks[1..=length / BLOCK].iter().all(is_usual))
    }

    /// The bytes from the start of `value`, which lies in the `text` that was taken last.
    #[inline]
    pub(super) fn block_at(&self, value: &str, text: &str) -> &[u8] {
        &self.0[(value.as_ptr().addr() - text.as_ptr().addr()) % LONGEST..][..BLOCK]
    }
}
