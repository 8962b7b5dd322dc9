//! The input buffer with its masks, and the plain segments that can be borrowed straight from it.
//!
//! What is classified lies within what is filled, and the bytes that are borrowed are ASCII.

use std::hint::cold_path;
use std::num::NonZero;
use std::ops::Range;

use super::classify::{Block, Classifier};
use super::masks::{Masks, WINDOW};
use super::releases::{self, REACH, ends_well};
use super::skim::Skim;
use super::vector::run_widest;
use super::{Marked, Stretch};
use crate::tag::{Opening, Tag};

/// The bytes before the input, for a segment without its release characters.
const COPY: usize = REACH;
/// The bytes behind the input, so that whole blocks can be read anywhere.
const SLACK: usize = REACH;
/// The longest segment that is taken the quick way, and the longest line end before it.
pub(crate) const LONGEST_QUICK: usize = 64;
const LINE_END: usize = 2;

/// A text in the buffer that is known to be ASCII, and its marks.
#[derive(Clone, Copy, Debug, Default)]
struct Lent {
    /// This counts the bytes for a copy, too.
    start: usize,
    length: usize,
    marks: u64,
    /// How many of `more_marks` it has.
    more: u32,
    tag: Tag,
}

#[derive(Clone, Debug)]
pub(crate) struct Buffer {
    /// Room for a copy, `filled` bytes of input, and slack.
    bytes: Vec<u8>,
    filled: usize,
    classifier: Classifier,
    opening: Opening,
    masks: Masks,
    /// A segment may be taken the quick way if it starts before this offset into the masks. Those
    /// then reach to its end.
    quick_end: usize,
    lent: Lent,
    more_marks: Box<[u64; WINDOW]>,
}

impl Buffer {
    pub(crate) fn new(classifier: Classifier) -> Self {
        Self {
            bytes: vec![0; COPY + SLACK],
            filled: 0,
            classifier,
            opening: Opening::new(classifier.element()),
            masks: Masks::new(),
            quick_end: 0,
            lent: Lent::default(),
            more_marks: Box::new([0; WINDOW]),
        }
    }

    #[inline]
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes[COPY..][..self.filled]
    }

    pub(crate) fn set_classifier(&mut self, classifier: Classifier) {
        if self.classifier != classifier {
            (self.classifier, self.opening) = (classifier, Opening::new(classifier.element()));
            self.forget_masks();
            // A small interchange may soon be followed by one with other characters.
            self.masks.start_with(16);
        }
    }

    fn forget_masks(&mut self) {
        self.masks.forget();
        self.quick_end = 0;
    }

    /// Lets `read` append up to `room` bytes, and returns how many it did.
    pub(crate) fn fill<E>(
        &mut self,
        room: usize,
        read: impl FnOnce(&mut [u8]) -> Result<usize, E>,
    ) -> Result<usize, E> {
        let start = COPY + self.filled;
        self.bytes.resize(self.bytes.len().max(start + room + SLACK), 0);
        let count = read(&mut self.bytes[start..start + room])?.min(room);
        self.filled += count;
        self.forget_masks();
        Ok(count)
    }

    /// Drops the first `count` bytes.
    pub(crate) fn discard(&mut self, count: usize) {
        self.bytes.copy_within(COPY + count..COPY + self.filled, COPY);
        self.filled -= count;
        self.forget_masks();
        if self.lent.start >= COPY + count {
            self.lent.start -= count;
        } else if self.lent.start >= COPY {
            self.lent = Lent::default();
        }
    }

    /// Returns where `start` lies in the masks.
    #[inline]
    fn cover(&mut self, start: usize) -> usize {
        self.quick_end = 0;
        self.masks.cover(&self.bytes[COPY..][..self.filled], start, 64, &self.classifier);
        start - self.masks.origin()
    }

    /// Up to `length` bytes from `start`.
    #[inline]
    pub(crate) fn stretch(&mut self, start: usize, length: usize) -> Stretch<'_> {
        let offset = self.cover(start);
        let bytes = &self.bytes()[start..];
        Stretch::new(&bytes[..length.min(bytes.len())], self.masks.block_at(offset))
    }

    /// `at`, or the place behind the line end that stands there.
    #[inline]
    pub(crate) fn after_line_end(&self, at: usize) -> usize {
        match self.bytes().get(at..at + 2) {
            Some([b'\n', _]) => at + 1,
            Some([b'\r', next]) => at + 1 + usize::from(*next == b'\n'),
            _ => at,
        }
    }

    /// Allows the quick way from `start`, as far as the masks reach.
    #[inline]
    pub(crate) fn allow_quick(&mut self, start: usize) {
        let wanted = LINE_END + LONGEST_QUICK;
        self.masks.cover(&self.bytes[COPY..][..self.filled], start, wanted, &self.classifier);
        self.quick_end = (self.masks.length() + 1).saturating_sub(wanted);
    }

    #[inline]
    pub(crate) fn forbid_quick(&mut self) {
        self.quick_end = 0;
    }

    #[inline]
    pub(crate) fn is_quick_at(&self, at: usize) -> bool {
        at.wrapping_sub(self.masks.origin()) < self.quick_end
    }

    /// Lends the segment at `at`, or behind a line end there, if it is short, has a user's tag, and
    /// has no special bytes but release characters. Returns its place in the input.
    #[inline(always)]
    pub(crate) fn take_quick(&mut self, at: usize) -> Option<Range<usize>> {
        if !self.is_quick_at(at) {
            cold_path();
            return None;
        }
        // SAFETY: by `quick_end`, a line end and a block from here are classified, and so filled.
        let byte = |at: usize| unsafe { *self.bytes.get_unchecked(COPY + at) };
        let start = match byte(at) {
            b'\n' => at + 1,
            b'\r' => at + 1 + usize::from(byte(at + 1) == b'\n'),
            _ => at,
        };
        // SAFETY: as above, and the slack follows.
        let raw = unsafe { &*self.bytes.as_ptr().add(COPY + start).cast::<[u8; SLACK]>() };
        let block = self.masks.block_at(start - self.masks.origin());
        // This refuses a terminator among the four, if those before it are ASCII.
        let Some(tag) = self.opening.tag(*raw.first_chunk()?) else {
            cold_path();
            return None;
        };
        if tag.is_service() {
            cold_path();
            return None;
        }
        let last = block.specials.trailing_zeros() as usize;
        let marks = block.marks & (block.specials ^ block.specials.wrapping_sub(1));
        if raw[last] != self.classifier.terminator() || !ends_well(marks, last) {
            cold_path();
            return Some(start..self.take_released(start, block, tag)?.get());
        }
        self.lent = Lent { start: COPY + start, length: last + 1, marks, more: 0, tag };
        Some(start..start + last + 1)
    }

    /// Lends a copy of the segment at `start`, and returns where that ends.
    #[inline(never)]
    fn take_released(&mut self, start: usize, block: Block, tag: Tag) -> Option<NonZero<usize>> {
        self.lent = Lent::default();
        let (copy, input) = self.bytes.split_first_chunk_mut::<COPY>()?;
        let raw = input.get(start..)?.first_chunk().filter(|_| block.specials & 0xF == 0)?;
        let (last, length, marks) = releases::resolve(raw, block, &self.classifier, copy)?;
        self.lent = Lent { start: 0, length, marks, more: 0, tag };
        NonZero::new(start + last + 1)
    }

    /// Skips the segments from `start` that leave nothing to remember. Returns how many those
    /// are, and where they end.
    pub(crate) fn skim(&mut self, start: usize) -> (u64, usize) {
        let (classifier, mut passed) = (&self.classifier, (0, 0));
        run_widest(Skim { bytes: &self.bytes()[start..], classifier, passed: &mut passed });
        // What comes next is mostly a service segment or two, and then more to skip.
        self.masks.start_with(2);
        self.quick_end = 0;
        (passed.0, start + passed.1)
    }

    /// Lends the segment at `start`, if it has a tag, no special byte before its terminator, and up
    /// to `longest` bytes. Returns where it ends.
    pub(crate) fn take_plain(&mut self, start: usize, longest: usize) -> Option<usize> {
        let offset = self.cover(start);
        let Block { mut marks, specials } = self.masks.block_at(offset);
        let last = if specials != 0 {
            marks &= specials ^ (specials - 1);
            let last = specials.trailing_zeros() as usize;
            // An empty last value follows a trailing separator.
            Some(last).filter(|last| *last >= 3 && marks >> (last - 1) & 1 == 0)?
        } else {
            self.follow_long(offset)?
        };
        if offset + last >= self.masks.length() || last >= longest {
            return None;
        }
        let text = &self.bytes()[start..=start + last];
        if text[last] != self.classifier.terminator() {
            return None;
        }
        let tag = self.opening.tag(*text.first_chunk()?)?;
        let (length, more) = (last + 1, (last / 64) as u32);
        self.lent = Lent { start: COPY + start, length, marks, more, tag };
        Some(start + length)
    }

    /// Gathers the marks of a segment without a special byte in its first 64 bytes, and finds its first.
    fn follow_long(&mut self, offset: usize) -> Option<usize> {
        self.lent = Lent::default();
        let mut before = self.masks.block_at(offset).marks;
        for (index, at) in (offset + 64..self.masks.length()).step_by(64).enumerate() {
            let Block { marks, specials } = self.masks.block_at(at);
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

    /// The segment that was lent last, and its tag.
    #[inline]
    pub(crate) fn lent(&self) -> (Marked<'_>, Tag) {
        let Lent { start, length, marks, more, tag } = self.lent;
        debug_assert!(self.bytes[start..start + length].is_ascii());
        // SAFETY: there was no special byte among these but the terminator and released service
        // characters, which are ASCII in every classifier, and no mark was kept behind them. They lay
        // within one window. Since then `fill` has only written behind them, `discard` has moved or
        // forgotten them, and `take_released` has forgotten them before it overwrote a copy.
        let (text, more) = unsafe {
            let text =
                std::str::from_utf8_unchecked(self.bytes.get_unchecked(start..start + length));
            (text, self.more_marks.get_unchecked(..more as usize))
        };
        (Marked { text, first: marks, more }, tag)
    }

    /// Where byte `at` of the lent segment lies in its `raw` bytes, which may have release characters.
    #[inline]
    pub(crate) fn raw_offset(&self, raw: &[u8], at: usize) -> usize {
        if self.lent.start >= COPY {
            return at;
        }
        let is_release = |place| raw.get(place) == Some(&self.classifier.release());
        (0..at).fold(0, |place, _| place + 1 + usize::from(is_release(place)))
    }
}
