//! The input buffer with its masks, and the plain segments that can be lent straight from it.
//!
//! What is scanned lies within what is filled, and the bytes in `plain` are filled and ASCII.

use std::hint::cold_path;
use std::ops::Range;

use super::classify::{Block, Classifier};
use super::{Marked, Stretch};

/// Blocks classified in one go: few enough to stay in the first-level cache.
const WINDOW: usize = 128;

#[derive(Debug)]
pub(crate) struct Buffer {
    bytes: Vec<u8>,
    filled: usize,
    classifier: Classifier,
    /// The masks of `bytes[origin..origin + scanned]`, and then a block of specials.
    blocks: Box<[Block; WINDOW + 1]>,
    origin: usize,
    scanned: usize,
    plain: Range<usize>,
    marks: u64,
    /// The first `more_length` of these belong to `plain`.
    more_marks: Box<[u64; WINDOW]>,
    more_length: usize,
}

impl Buffer {
    pub(crate) fn new(classifier: Classifier) -> Self {
        Self {
            bytes: Vec::new(),
            filled: 0,
            classifier,
            blocks: Box::new([Block::default(); WINDOW + 1]),
            origin: 0,
            scanned: 0,
            plain: 0..0,
            marks: 0,
            more_marks: Box::new([0; WINDOW]),
            more_length: 0,
        }
    }

    #[inline]
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes[..self.filled]
    }

    pub(crate) fn set_classifier(&mut self, classifier: Classifier) {
        if self.classifier != classifier {
            (self.classifier, self.scanned) = (classifier, 0);
        }
    }

    /// Lets `read` append up to `room` bytes, and returns how many it did.
    pub(crate) fn fill<E>(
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
    pub(crate) fn discard(&mut self, count: usize) {
        self.bytes.copy_within(count..self.filled, 0);
        self.filled -= count;
        self.scanned = 0;
        match self.plain.start.checked_sub(count) {
            Some(start) => self.plain = start..self.plain.end - count,
            None => self.forget_plain(),
        }
    }

    fn forget_plain(&mut self) {
        (self.plain, self.marks, self.more_length) = (0..0, 0, 0);
    }

    #[inline(never)]
    fn scan(&mut self, from: usize) {
        let bytes = &self.bytes[from..self.filled.min(from + WINDOW * 64)];
        self.classifier.blocks(bytes, &mut self.blocks[..]);
        self.blocks[bytes.len().div_ceil(64)] = Block { marks: 0, specials: u64::MAX };
        (self.origin, self.scanned) = (from, bytes.len());
    }

    /// The masks of the 64 bytes from `offset` into what is scanned.
    #[inline]
    fn window(&self, offset: usize) -> Block {
        let index = offset / 64 % WINDOW;
        let (low, high) = (self.blocks[index], self.blocks[index + 1]);
        let join = |low, high| ((u128::from(high) << 64 | u128::from(low)) >> (offset % 64)) as u64;
        Block { marks: join(low.marks, high.marks), specials: join(low.specials, high.specials) }
    }

    /// Up to `length` bytes from `start`.
    #[inline]
    pub(crate) fn stretch(&mut self, start: usize, length: usize) -> Stretch<'_> {
        if start < self.origin || start + 64 > self.origin + self.scanned {
            self.scan(start);
        }
        let bytes = &self.bytes()[start..];
        Stretch::new(&bytes[..length.min(bytes.len())], self.window(start - self.origin))
    }

    /// `at`, or the place behind the line end that stands there.
    #[inline(always)]
    pub(crate) fn after_line_end(&self, at: usize) -> usize {
        // SAFETY: `fill` makes room before it counts anything as filled.
        match unsafe { self.bytes.get_unchecked(..self.filled) }.get(at..at + 2) {
            Some([b'\n', _]) => at + 1,
            Some([b'\r', next]) => at + 1 + usize::from(*next == b'\n'),
            _ => at,
        }
    }

    /// Takes the segment at `start` as the plain one, if it has no special byte before its terminator, and
    /// from four to `longest` bytes. Returns where it ends, and the first four.
    #[inline(always)]
    pub(crate) fn take_plain(&mut self, start: usize, longest: usize) -> Option<(usize, [u8; 4])> {
        let mut offset = start.wrapping_sub(self.origin);
        if offset >= self.scanned {
            cold_path();
            self.scan(start);
            offset = 0;
        }
        let Block { mut marks, specials } = self.window(offset);
        let last = if specials != 0 {
            marks &= specials ^ (specials - 1);
            let last = specials.trailing_zeros() as usize;
            // An empty last value follows a trailing separator.
            if last < 3 || marks >> (last - 1) & 1 == 1 {
                cold_path();
                return None;
            }
            last
        } else {
            cold_path();
            self.follow_long(offset)?
        };
        if offset + last >= self.scanned || last >= longest {
            cold_path();
            return None;
        }
        let end = start + last + 1;
        // SAFETY: these bytes are scanned, and are four or more.
        let (head, special) = unsafe {
            let text = self.bytes.get_unchecked(start..end);
            (*text.first_chunk().unwrap_unchecked(), *text.get_unchecked(last))
        };
        if special != self.classifier.terminator() {
            cold_path();
            return None;
        }
        (self.plain, self.marks, self.more_length) = (start..end, marks, last / 64);
        Some((end, head))
    }

    /// Gathers the marks of a segment without a special byte in its first 64 bytes, and finds its first.
    #[inline(never)]
    fn follow_long(&mut self, offset: usize) -> Option<usize> {
        self.forget_plain();
        let mut before = self.window(offset).marks;
        for (index, at) in (offset + 64..self.scanned).step_by(64).enumerate() {
            let Block { marks, specials } = self.window(at);
            self.more_marks[index] = marks & (specials ^ specials.wrapping_sub(1));
            if specials != 0 {
                let last = specials.trailing_zeros();
                let is_trailing = (marks << 1 | before >> 63) >> last & 1 == 1;
                return (!is_trailing).then_some(at - offset + last as usize);
            }
            before = marks;
        }
        None
    }

    /// The segment that [`take_plain`](Self::take_plain) took last.
    #[inline(always)]
    pub(crate) fn plain(&self) -> Marked<'_> {
        debug_assert!(self.bytes()[self.plain.clone()].is_ascii());
        // SAFETY: `take_plain` found no special byte among these bytes but the terminator, which is ASCII
        // in every classifier, and kept no mark behind them. They lay within one window. Since then
        // `fill` has only written behind them, and `discard` has moved or forgotten them.
        let (text, more) = unsafe {
            let text = std::str::from_utf8_unchecked(self.bytes.get_unchecked(self.plain.clone()));
            (text, self.more_marks.get_unchecked(..self.more_length))
        };
        Marked { text, first: self.marks, more }
    }
}
