//! The input buffer with its masks, and the plain segments that can be lent straight from it.
//!
//! This is the crate's only `unsafe`. It rests on one invariant, which the private fields keep:
//! the bytes in `Buffer::plain` are ASCII.

use std::ops::Range;

use super::classify::{Block, Classifier};
use crate::segment::{Segment, Separators, Tag};

/// Blocks classified in one go: few enough to stay in the first-level cache.
const WINDOW: usize = 128;

#[derive(Debug)]
pub(super) struct Buffer {
    bytes: Vec<u8>,
    filled: usize,
    classifier: Classifier,
    separators: Separators,
    /// The masks of `bytes[origin..origin + scanned]`, and then a block of stops.
    blocks: Box<[Block; WINDOW + 1]>,
    origin: usize,
    scanned: usize,
    plain: Range<usize>,
    marks: u64,
    more_marks: Vec<u64>,
    tag: Tag,
}

impl Buffer {
    pub(super) fn new(classifier: Classifier) -> Self {
        Self {
            bytes: Vec::new(),
            filled: 0,
            classifier,
            separators: classifier.separators(),
            blocks: Box::new([Block::default(); WINDOW + 1]),
            origin: 0,
            scanned: 0,
            plain: 0..0,
            marks: 0,
            more_marks: Vec::new(),
            tag: Tag::INVALID,
        }
    }

    #[inline]
    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes[..self.filled]
    }

    pub(super) fn set_classifier(&mut self, classifier: Classifier) {
        (self.classifier, self.separators, self.scanned) = (classifier, classifier.separators(), 0);
    }

    /// Lets `read` append up to `room` bytes, and returns how many it did.
    pub(super) fn fill<E>(
        &mut self,
        room: usize,
        read: impl FnOnce(&mut [u8]) -> Result<usize, E>,
    ) -> Result<usize, E> {
        let end = self.filled + room;
        self.bytes.resize(self.bytes.len().max(end), 0);
        let count = read(&mut self.bytes[self.filled..end])?.min(room);
        self.filled += count;
        self.scanned = 0;
        Ok(count)
    }

    /// Drops the first `count` bytes.
    pub(super) fn discard(&mut self, count: usize) {
        self.bytes.copy_within(count..self.filled, 0);
        self.filled -= count;
        self.scanned = 0;
        self.plain = match self.plain.start.checked_sub(count) {
            Some(start) => start..self.plain.end - count,
            None => 0..0,
        };
    }

    #[inline(never)]
    fn scan(&mut self, from: usize) {
        let (classifier, mut carry) = (self.classifier, 0);
        let bytes = &self.bytes[from..self.filled.min(from + WINDOW * 64)];
        for (block, chunk) in self.blocks.iter_mut().zip(bytes.chunks(64)) {
            *block = classifier.block(chunk, &mut carry);
        }
        self.blocks[bytes.len().div_ceil(64)] = Block { marks: 0, stops: u64::MAX };
        (self.origin, self.scanned) = (from, bytes.len());
    }

    /// The masks of the 64 bytes from `offset` into what is scanned.
    #[inline]
    fn window(&self, offset: usize) -> Block {
        let index = offset / 64 % WINDOW;
        let (low, high) = (self.blocks[index], self.blocks[index + 1]);
        let join = |low, high| ((u128::from(high) << 64 | u128::from(low)) >> (offset % 64)) as u64;
        Block { marks: join(low.marks, high.marks), stops: join(low.stops, high.stops) }
    }

    /// Takes the segment at `start` as the current one, if it has a bare, valid tag and no stop
    /// before its terminator, and is not longer than `longest`. Returns where it ends.
    #[inline(always)]
    pub(super) fn take_plain(&mut self, start: usize, longest: usize) -> Option<usize> {
        let mut offset = start.wrapping_sub(self.origin);
        if offset >= self.scanned {
            self.scan(start);
            offset = 0;
        }
        let Block { mut marks, stops } = self.window(offset);
        self.more_marks.clear();
        let last = if stops != 0 {
            marks &= stops ^ (stops - 1);
            let last = stops.trailing_zeros() as usize;
            // An empty last value follows a trailing separator.
            (marks << 1 >> last & 1 == 0).then_some(last)?
        } else {
            self.follow_long(offset)?
        };
        let text =
            self.bytes().get(start..=start + last).filter(|_| offset + last < self.scanned)?;
        let (&[a, b, c, after_tag], _) = text.split_first_chunk()?;
        let tag = Tag::new(&[a, b, c]);
        let is_bare = marks & 0xF == 8 && (after_tag == self.classifier.element() || last == 3);
        if text[last] != self.classifier.terminator()
            || !is_bare
            || tag == Tag::INVALID
            || last >= longest
        {
            return None;
        }
        (self.plain, self.marks, self.tag) = (start..start + last + 1, marks, tag);
        Some(self.plain.end)
    }

    /// Gathers the marks of a segment without a stop in its first 64 bytes, and finds its first.
    #[inline(never)]
    fn follow_long(&mut self, offset: usize) -> Option<usize> {
        let mut length = 64;
        let mut before = self.window(offset).marks;
        while offset + length < self.scanned {
            let Block { marks, stops } = self.window(offset + length);
            self.more_marks.push(marks & (stops ^ stops.wrapping_sub(1)));
            if stops != 0 {
                let last = stops.trailing_zeros();
                return ((marks << 1 | before >> 63) >> last & 1 == 0)
                    .then_some(length + last as usize);
            }
            (length, before) = (length + 64, marks);
        }
        None
    }

    #[inline]
    pub(super) fn plain_tag(&self) -> Tag {
        self.tag
    }

    /// The segment that [`take_plain`](Self::take_plain) took last.
    #[inline]
    #[allow(unsafe_code, reason = "validating again would cost as much as all the rest")]
    pub(super) fn plain_segment(&self) -> Segment<'_> {
        let bytes = &self.bytes[self.plain.clone()];
        debug_assert!(bytes.is_ascii());
        // SAFETY: `take_plain` found no stop among these bytes but the terminator, which is ASCII
        // in every classifier, and every byte outside ASCII is a stop. Since then `fill` has only
        // written behind them, and `discard` has moved the range with them or emptied it.
        let text = unsafe { std::str::from_utf8_unchecked(bytes) };
        Segment {
            text,
            marks: self.marks,
            more_marks: &self.more_marks,
            packed_tag: self.tag,
            separators: self.separators,
            is_plain: true,
        }
    }
}
