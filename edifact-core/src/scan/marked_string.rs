//! A marked text that is being built.

use super::{Marked, Stretch};

/// The owned form of [`Marked`]. The marks of its first 64 bytes need no allocation.
#[derive(Clone, Debug, Default)]
pub(crate) struct MarkedString {
    text: String,
    first: u64,
    more: Vec<u64>,
}

impl MarkedString {
    pub(crate) fn reserve(&mut self, room: usize) {
        self.text.reserve(room);
    }

    #[inline(always)]
    pub(crate) fn as_marked(&self) -> Marked<'_> {
        Marked { text: &self.text, first: self.first, more: &self.more }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.text.len()
    }

    #[inline]
    pub(crate) fn ends_in_mark(&self) -> bool {
        self.as_marked().is_marked(self.len().wrapping_sub(1))
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.text.clear();
        self.first = 0;
        self.more.clear();
    }

    pub(crate) fn copy_from(&mut self, other: Marked<'_>) {
        self.clear();
        self.text.push_str(other.text);
        self.first = other.first;
        self.more.extend(other.more);
    }

    #[inline(always)]
    pub(crate) fn push_str(&mut self, text: &str) {
        self.text.push_str(text);
    }

    #[inline]
    pub(crate) fn push(&mut self, c: char) {
        self.text.push(c);
    }

    /// Adds an ASCII byte, and marks it.
    #[inline(always)]
    pub(crate) fn push_mark(&mut self, byte: u8) {
        let at = self.len();
        self.text.push(char::from(byte & 0x7F));
        if at < 64 { self.first |= 1 << at } else { self.flip(at, 1) }
    }

    /// Puts another ASCII byte in place of the last, if that is one too.
    #[inline(always)]
    pub(crate) fn replace_last(&mut self, byte: u8) {
        // SAFETY: one ASCII byte takes the place of another.
        if let Some(last @ ..0x80) = unsafe { self.text.as_mut_vec() }.last_mut() {
            *last = byte & 0x7F;
        }
    }

    /// Adds the bytes of `stretch` before its first special byte, with their marks. Returns how many.
    #[inline(always)]
    pub(crate) fn push_plain(&mut self, stretch: &Stretch<'_>) -> usize {
        let (at, (length, marks)) = (self.len(), stretch.plain());
        // SAFETY: only ASCII stays, and nothing can panic while anything else is there.
        let bytes = unsafe { self.text.as_mut_vec() };
        // A copy of a known length needs no call, and no branch on the length.
        match stretch.bytes().first_chunk::<64>() {
            Some(block) => bytes.extend_from_slice(block),
            None => bytes.extend_from_slice(stretch.bytes()),
        }
        bytes.truncate(at + length);
        if self.len() < 64 {
            self.first |= marks << at
        } else {
            self.flip(at, marks)
        }
        length
    }

    /// Flips `bits`, of which the lowest stands for byte `at`.
    #[inline(never)]
    fn flip(&mut self, at: usize, bits: u64) {
        let shifted = u128::from(bits) << (at % 64);
        for (index, bits) in (at / 64..).zip([shifted as u64, (shifted >> 64) as u64]) {
            if index == 0 {
                self.first ^= bits;
            } else if bits != 0 {
                self.more.resize(self.more.len().max(index), 0);
                self.more[index - 1] ^= bits;
            }
        }
    }
}
