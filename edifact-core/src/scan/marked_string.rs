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

    #[inline]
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

    #[inline]
    pub(crate) fn push_str(&mut self, text: &str) {
        self.text.push_str(text);
    }

    #[inline]
    pub(crate) fn push(&mut self, c: char) {
        self.text.push(c);
    }

    /// Adds an ASCII byte, and marks it.
    #[inline]
    pub(crate) fn push_mark(&mut self, byte: u8) {
        let at = self.len();
        self.text.push(char::from(byte & 0x7F));
        if at < 64 { self.first |= 1 << at } else { self.flip(at, 1) }
    }

    /// Puts another ASCII byte in place of the last, if that is one too.
    #[inline]
    pub(crate) fn replace_last(&mut self, byte: u8) {
        // SAFETY: one ASCII byte takes the place of another.
        if let Some(last @ ..0x80) = unsafe { self.text.as_mut_vec() }.last_mut() {
            *last = byte & 0x7F;
        }
    }

    /// Puts `separator` in place of the last byte, and adds `value` and a marked `terminator`. It
    /// does nothing, and returns false, unless that takes no memory and ends within 64 bytes.
    #[inline]
    pub(crate) fn try_append(&mut self, separator: u8, value: &str, terminator: u8) -> bool {
        let (at, length) = (self.len(), value.len());
        let end = at + length;
        if end >= 64
            || self.text.capacity() < 64
            || !self.text.as_bytes().last().is_some_and(u8::is_ascii)
        {
            return false;
        }
        // SAFETY: there is room up to `end`, and every copy lies within `value` and within its new
        // place. One ASCII byte takes the place of another, and a whole `str` and ASCII follow it.
        unsafe {
            let bytes = self.text.as_mut_vec();
            let (from, to) = (value.as_ptr(), bytes.as_mut_ptr().add(at));
            // Copies of a known length need no call.
            let both_ends = |size: usize| {
                to.copy_from_nonoverlapping(from, size);
                to.add(length - size).copy_from_nonoverlapping(from.add(length - size), size);
            };
            match length {
                0 => {}
                1 => *to = *from,
                2..4 => both_ends(2),
                4..8 => both_ends(4),
                8..16 => both_ends(8),
                16..32 => both_ends(16),
                _ => both_ends(32),
            }
            (*to.sub(1), *to.add(length)) = (separator & 0x7F, terminator & 0x7F);
            bytes.set_len(end + 1);
        }
        self.first |= 1 << end;
        true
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
