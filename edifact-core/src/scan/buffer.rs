//! The input buffer with its masks, and the plain segments that can be lent straight from it.
//!
//! What is classified lies within what is filled, and the bytes that are lent are ASCII.

use std::ops::Range;

use super::batch::{Batch, COPIES, Lent, SLACK, Search};
use super::classify::{Block, Classifier};
use super::masks::{Masks, WINDOW};
use super::skim::Skim;
use super::vector::run_widest;
use super::{Marked, Stretch};
use crate::tag::{Opening, Tag};

#[derive(Clone, Debug)]
pub(crate) struct Buffer {
    /// Room for copies, `filled` bytes of input, and slack.
    bytes: Vec<u8>,
    filled: usize,
    classifier: Classifier,
    masks: Masks,
    batch: Batch,
    lent: Lent,
    more_marks: Box<[u64; WINDOW]>,
}

impl Buffer {
    pub(crate) fn new(classifier: Classifier) -> Self {
        Self {
            bytes: vec![0; COPIES + SLACK],
            filled: 0,
            classifier,
            masks: Masks::new(),
            batch: Batch::new(),
            lent: Lent::default(),
            more_marks: Box::new([0; WINDOW]),
        }
    }

    #[inline]
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes[COPIES..][..self.filled]
    }

    pub(crate) fn set_classifier(&mut self, classifier: Classifier) {
        if self.classifier != classifier {
            self.classifier = classifier;
            self.forget_masks();
            // A small interchange may soon be followed by one with other characters.
            self.masks.start_with(16);
        }
    }

    fn forget_masks(&mut self) {
        self.masks.forget();
        self.batch.clear();
    }

    /// Lets `read` append up to `room` bytes, and returns how many it did.
    pub(crate) fn fill<E>(
        &mut self,
        room: usize,
        read: impl FnOnce(&mut [u8]) -> Result<usize, E>,
    ) -> Result<usize, E> {
        let start = COPIES + self.filled;
        self.bytes.resize(self.bytes.len().max(start + room + SLACK), 0);
        let count = read(&mut self.bytes[start..start + room])?.min(room);
        self.filled += count;
        self.forget_masks();
        Ok(count)
    }

    /// Drops the first `count` bytes.
    pub(crate) fn discard(&mut self, count: usize) {
        self.bytes.copy_within(COPIES + count..COPIES + self.filled, COPIES);
        self.filled -= count;
        self.forget_masks();
        if self.lent.start >= COPIES + count {
            self.lent.start -= count;
        } else if self.lent.start >= COPIES {
            self.lent = Lent::default();
        }
    }

    /// Returns where `start` lies in the masks.
    #[inline]
    fn cover(&mut self, start: usize) -> usize {
        self.masks.cover(&self.bytes[COPIES..][..self.filled], start, &self.classifier);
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

    /// Looks for a batch of segments from `start`. Nothing is lent after that.
    #[inline]
    pub(crate) fn find_batch(&mut self, start: usize) {
        self.cover(start);
        self.lent = Lent::default();
        let Self { batch, bytes, masks, classifier, .. } = self;
        run_widest(Search { batch, bytes, masks, classifier, start });
    }

    /// Lends the next segment of the batch, and returns its place in the input.
    #[inline]
    pub(crate) fn take_from_batch(&mut self) -> Option<Range<usize>> {
        let found = self.batch.pop()?;
        self.lent = found.lent;
        Some(found.raw[0]..found.raw[1])
    }

    /// Passes over the segments from `start` that leave nothing to remember. Returns how many those
    /// are, and where they end.
    pub(crate) fn skim(&mut self, start: usize) -> (u64, usize) {
        let (classifier, mut passed) = (&self.classifier, (0, 0));
        run_widest(Skim { bytes: &self.bytes()[start..], classifier, passed: &mut passed });
        // What comes next is mostly a service segment or two, and then more to pass over.
        self.masks.start_with(2);
        self.batch.clear();
        (passed.0, start + passed.1)
    }

    #[inline]
    pub(crate) fn forget_batch(&mut self) {
        self.batch.clear();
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
        let tag = Opening::new(self.classifier.element()).tag(*text.first_chunk()?)?;
        let (length, more) = (last + 1, (last / 64) as u32);
        self.lent = Lent { start: COPIES + start, length, marks, more, tag };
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
        // forgotten them, and `find_batch` has forgotten them before it overwrote a copy.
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
        if self.lent.start >= COPIES {
            return at;
        }
        let is_release = |place| raw.get(place) == Some(&self.classifier.release());
        (0..at).fold(0, |place, _| place + 1 + usize::from(is_release(place)))
    }
}
