//! A marked text with bytes behind it, so that each of its values can be read as a whole block.

use std::ops::ControlFlow;

use super::Marked;

/// The least number of bytes behind the text.
pub(super) const PADDING: usize = 64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Padded<'a> {
    /// The text of `marked`, and then [`PADDING`] bytes or more.
    pub(super) bytes: &'a [u8],
    pub(super) marked: Marked<'a>,
}

/// One value of a padded text.
#[derive(Clone, Copy)]
pub(crate) struct Piece<'a> {
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// The first bytes from its start, of which only some may be its own.
    pub(crate) head: &'a [u8; 16],
    /// Its last byte or, if it is empty, the separator before it. Then the separator behind it.
    pub(crate) tail: &'a [u8; 2],
}

impl<'a> Padded<'a> {
    pub(crate) fn copy(marked: Marked<'a>, room: &'a mut Vec<u8>) -> Self {
        room.clear();
        room.extend_from_slice(marked.text.as_bytes());
        room.extend_from_slice(&[0; PADDING]);
        Self { bytes: room, marked }
    }

    #[inline(always)]
    pub(crate) fn bytes(self) -> &'a [u8] {
        self.bytes
    }

    #[inline(always)]
    pub(crate) fn text(self) -> &'a str {
        self.marked.text
    }

    /// Itself, if it has no more than 64 bytes. The compiler then knows that, too.
    #[inline(always)]
    pub(crate) fn if_short(self) -> Option<Self> {
        let marked = Marked { more: &[], ..self.marked };
        self.marked.more.is_empty().then_some(Self { marked, ..self })
    }

    /// Visits the text before each mark but the first, which must lie within 64 bytes.
    #[inline(always)]
    pub(crate) fn each_later_piece(
        self,
        mut visit: impl FnMut(Piece<'a>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Marked { first: mut marks, mut more, .. } = self.marked;
        if marks == 0 {
            return ControlFlow::Break(());
        }
        let (mut base, mut start) = (0, marks.trailing_zeros() as usize + 1);
        marks &= marks - 1;
        loop {
            while marks != 0 {
                let end = base + marks.trailing_zeros() as usize;
                marks &= marks - 1;
                debug_assert!(start <= end && end + PADDING < self.bytes.len());
                let at = |offset: usize| self.bytes.as_ptr().wrapping_add(offset);
                // SAFETY: a mark lies in the text and behind the first, and the padding follows.
                let (head, tail) = unsafe { (&*at(start).cast(), &*at(end - 1).cast()) };
                visit(Piece { start, end, head, tail })?;
                start = end + 1;
            }
            let Some(word) = more.split_off_first() else { return ControlFlow::Continue(()) };
            crate::hint::cold_path();
            (marks, base) = (*word, base + 64);
        }
    }
}
