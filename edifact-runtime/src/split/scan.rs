//! The input buffer with its masks, and the plain segments that can be lent straight from it.
//!
//! This is the crate's only `unsafe`. The buffer's rests on two invariants, which its private fields
//! keep: what is scanned lies within what is filled, and the bytes in `plain` are filled and ASCII.

#![allow(unsafe_code, reason = "checking again would cost as much as all the rest")]

use std::ops::Range;

use super::classify::{Block, Classifier};
use crate::segment::{Opening, Segment, Separators, Tag};

/// Blocks classified in one go: few enough to stay in the first-level cache.
const WINDOW: usize = 128;

#[derive(Debug)]
pub(super) struct Buffer {
    bytes: Vec<u8>,
    filled: usize,
    classifier: Classifier,
    separators: Separators,
    opening: Opening,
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
            opening: Opening::new(classifier.element()),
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
        self.opening = Opening::new(classifier.element());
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
        let bytes = &self.bytes[from..self.filled.min(from + WINDOW * 64)];
        self.classifier.blocks(bytes, &mut self.blocks[..]);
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

    /// The masks of the 64 bytes from `start`, if they are at hand.
    #[inline]
    pub(super) fn block_at(&self, start: usize) -> Option<Block> {
        let offset = start.checked_sub(self.origin)?;
        (offset + 64 <= self.scanned).then(|| self.window(offset))
    }

    /// Where the next segment starts, if nothing but line ends stands from `at` to there.
    #[inline(always)]
    pub(super) fn after_line_ends(&self, mut at: usize) -> usize {
        // SAFETY: `fill` makes room before it counts anything as filled.
        let bytes = unsafe { self.bytes.get_unchecked(..self.filled) };
        while matches!(bytes.get(at), Some(b'\n' | b'\r')) {
            at += 1;
        }
        at
    }

    /// Takes the segment at `start` as the current one, if it opens in the usual way, has no stop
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
        if offset + last >= self.scanned || last >= longest || marks & 0xF != 8 {
            return None;
        }
        let end = start + last + 1;
        // SAFETY: these bytes are scanned. There are four or more, since none is marked behind them.
        let (head, terminator) = unsafe {
            let text = self.bytes.get_unchecked(start..end);
            (text.first_chunk().unwrap_unchecked(), *text.get_unchecked(last))
        };
        let tag = self.opening.tag(*head).filter(|_| terminator == self.classifier.terminator())?;
        (self.plain, self.marks, self.tag) = (start..end, marks, tag);
        Some(end)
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
    #[inline(always)]
    pub(super) fn plain_segment(&self) -> Segment<'_> {
        debug_assert!(self.bytes()[self.plain.clone()].is_ascii());
        // SAFETY: `take_plain` found no stop among these bytes but the terminator, which is ASCII
        // in every classifier, and every byte outside ASCII is a stop. Since then `fill` has only
        // written behind them, and `discard` has moved the range with them or emptied it.
        let text =
            unsafe { std::str::from_utf8_unchecked(self.bytes.get_unchecked(self.plain.clone())) };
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

/// The first `length` of these bytes, if that is at most eight and the first eight are ASCII.
#[inline(always)]
pub(crate) fn ascii_prefix(bytes: &[u8], length: usize) -> Option<&str> {
    let head = bytes
        .first_chunk::<8>()
        .filter(|head| u64::from_ne_bytes(**head) & 0x8080_8080_8080_8080 == 0)?;
    // SAFETY: ASCII is UTF-8.
    Some(unsafe { std::str::from_utf8_unchecked(head.get(..length)?) })
}

/// Cuts a text at ASCII bytes, so that one test of each proves both ends of a slice to be sound.
#[derive(Clone, Debug)]
pub(crate) struct Slicer<'a> {
    text: &'a str,
    /// Zero, or one past an ASCII byte.
    start: usize,
}

impl<'a> Slicer<'a> {
    #[inline]
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, start: 0 }
    }

    #[inline]
    pub(crate) fn position(&self) -> usize {
        self.start
    }

    #[inline]
    pub(crate) fn is_done(&self) -> bool {
        self.start >= self.text.len()
    }

    /// The text up to `end` and the byte there, if that lies ahead and is ASCII. Moves behind it.
    #[inline(always)]
    pub(crate) fn until(&mut self, end: usize) -> Option<(&'a str, u8)> {
        let byte =
            *self.text.as_bytes().get(end).filter(|byte| byte.is_ascii() && self.start <= end)?;
        let start = std::mem::replace(&mut self.start, end + 1);
        // SAFETY: the ends are in order and in the text, and beside an ASCII byte is a boundary.
        Some((unsafe { self.text.get_unchecked(start..end) }, byte))
    }
}
