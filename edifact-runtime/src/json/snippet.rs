//! Brackets and keys that are put together once, and copied often.

const HEAD: usize = 64;

pub(super) struct Snippet {
    /// A copy of a known length needs no call, and no branch on the length.
    head: [u8; HEAD],
    length: usize,
    tail: Box<[u8]>,
}

impl Snippet {
    pub(super) fn new(text: &[u8]) -> Self {
        let (mut head, (start, tail)) = ([0; HEAD], text.split_at(text.len().min(HEAD)));
        head[..start.len()].copy_from_slice(start);
        Self { head, length: start.len(), tail: tail.into() }
    }

    #[inline(always)]
    pub(super) fn write(&self, out: &mut Vec<u8>) {
        write_start(&self.head, self.length, out);
        if !self.tail.is_empty() {
            out.extend_from_slice(&self.tail);
        }
    }
}

/// Appends the first `length` bytes of a block.
#[inline(always)]
pub(super) fn write_start<const SIZE: usize>(block: &[u8; SIZE], length: usize, out: &mut Vec<u8>) {
    let end = out.len() + length;
    out.extend_from_slice(block);
    out.truncate(end);
}
