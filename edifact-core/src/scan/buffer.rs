//! The input buffer with its masks, and the plain segments that can be borrowed straight from it.
//!
//! What is classified lies within what is filled, and the bytes that are borrowed are ASCII.

use std::ops::Range;

use super::classify::Classifier;
use super::masks::{Masks, WINDOW};
use super::padded::{PADDING, Padded};
use super::queue::{self, CAPACITY, COPIES, Lent, Outcome, Split};
use super::releases::REACH;
use super::vector::run_widest;
use super::{Marked, Stretch};
use crate::tag::{Opening, Tag};

/// The bytes behind the input, so that whole blocks can be read anywhere.
const SLACK: usize = REACH;

#[derive(Clone, Debug)]
pub(crate) struct Buffer {
    /// Room for copies, `filled` bytes of input, and slack.
    bytes: Vec<u8>,
    filled: usize,
    classifier: Classifier,
    opening: Opening,
    masks: Masks,
    /// The segment at index `lent` is the current one, and those from there to `queued` follow it.
    lents: Box<[Lent; CAPACITY]>,
    lent: usize,
    queued: usize,
    /// The end of the last queue, if the segment behind it cannot be queued.
    blocked_at: Option<usize>,
    more_marks: Box<[u64; WINDOW]>,
}

impl Buffer {
    pub(crate) fn new(classifier: Classifier) -> Self {
        Self {
            bytes: vec![0; COPIES + SLACK],
            filled: 0,
            classifier,
            opening: Opening::new(classifier.element()),
            masks: Masks::new(),
            lents: Box::new([Lent::NONE; CAPACITY]),
            lent: 0,
            queued: 0,
            blocked_at: None,
            more_marks: Box::new([0; WINDOW]),
        }
    }

    #[inline]
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes[COPIES..][..self.filled]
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
        self.clear_queue();
        self.blocked_at = None;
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
        let lent = &mut self.lents[self.lent];
        if lent.start >= COPIES + count {
            lent.start -= count;
        } else if lent.start >= COPIES {
            *lent = Lent::NONE;
        }
    }

    /// Returns where `start` lies in the masks.
    #[inline]
    fn cover(&mut self, start: usize) -> usize {
        self.clear_queue();
        self.masks.cover(&self.bytes[COPIES..][..self.filled], start, 64, &self.classifier);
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
        at + self.bytes().get(at..at + 2).map_or(0, queue::line_end)
    }

    /// Lends the segment at `from`, or behind a line end there, and queues those that follow it:
    /// as long as they are not very long, have a user's tag, and no special bytes but release characters.
    /// Returns the place of the first in the input.
    #[inline]
    pub(crate) fn fill_queue(&mut self, from: usize) -> Option<Range<usize>> {
        if self.blocked_at == Some(from) {
            return None;
        }
        self.lend(Lent::NONE);
        let Self { bytes, filled, masks, classifier, lents, opening, more_marks, .. } = self;
        let ((copies, input), mut outcome) = (bytes.split_first_chunk_mut()?, Outcome::default());
        masks.cover(&input[..*filled], from, queue::AHEAD, classifier);
        let opening = *opening;
        run_widest(Split {
            copies,
            input,
            masks,
            classifier,
            opening,
            from,
            lents,
            more_marks,
            outcome: &mut outcome,
        });
        let ([start, end], [_, last_end]) = (lents[0].raw, lents[..outcome.count].last()?.raw);
        (self.queued, self.blocked_at) = (outcome.count, outcome.is_blocked.then_some(last_end));
        Some(start..end)
    }

    /// Lends the next segment of the queue, and returns its place in the input.
    #[inline(always)]
    pub(crate) fn take_queued(&mut self) -> Option<Range<usize>> {
        self.lent = Some(self.lent + 1).filter(|next| *next < self.queued)?;
        let [start, end] = self.current().raw;
        Some(start..end)
    }

    #[inline]
    pub(crate) fn clear_queue(&mut self) {
        self.queued = 0;
    }

    #[inline]
    fn lend(&mut self, lent: Lent) {
        (self.lents[0], self.lent, self.queued) = (lent, 0, 0);
    }

    #[inline(always)]
    fn current(&self) -> &Lent {
        // SAFETY: `lent` is 0, or was below the count of a queue.
        unsafe { self.lents.get_unchecked(self.lent) }
    }

    /// Lends the segment at `start`, if it has a tag, no special byte before its terminator, and up
    /// to `longest` bytes. Returns where it ends.
    pub(crate) fn take_plain(&mut self, start: usize, longest: usize) -> Option<usize> {
        let offset = self.cover(start);
        self.lend(Lent::NONE);
        let found = self.masks.follow(offset, &mut self.more_marks[..]);
        let (last, marks) = found.filter(|(last, _)| *last < longest)?;
        let text = &self.bytes()[start..=start + last];
        if text[last] != self.classifier.terminator() {
            return None;
        }
        let tag = self.opening.tag(*text.first_chunk()?)?;
        let raw = start..start + last + 1;
        self.lend(Lent::new(raw.clone(), COPIES + start, raw.len(), marks, tag));
        Some(raw.end)
    }

    /// The segment that was lent last, and its tag.
    #[inline(always)]
    pub(crate) fn lent(&self) -> (Marked<'_>, Tag) {
        let Lent { start, length, marks, more: [from, count], tag, .. } = *self.current();
        let length = usize::from(length);
        debug_assert!(self.bytes[start..start + length].is_ascii());
        // SAFETY: there was no special byte among these but the terminator and released service
        // characters, which are ASCII in every classifier, and no mark was kept behind them. They lay
        // within one window. Since then `fill` has only written behind them, `discard` has moved or
        // forgotten them, and `fill_queue` and `take_plain` have forgotten them before they overwrote
        // a copy or further marks.
        let (text, more) = unsafe {
            let text =
                std::str::from_utf8_unchecked(self.bytes.get_unchecked(start..start + length));
            (text, self.more_marks.get_unchecked(from.into()..).get_unchecked(..count.into()))
        };
        (Marked { text, first: marks, more }, tag)
    }

    /// The same text, with the bytes behind it.
    #[inline(always)]
    pub(crate) fn lent_padded(&self) -> (Padded<'_>, Tag) {
        const { assert!(PADDING <= SLACK) };
        let (start, (marked, tag)) = (self.current().start, self.lent());
        // SAFETY: the segment lies in the copies or in what is filled, and the slack follows.
        let bytes = unsafe { self.bytes.get_unchecked(start..start + marked.text.len() + PADDING) };
        (Padded { bytes, marked }, tag)
    }

    /// Where byte `at` of the lent segment lies in its `raw` bytes, which may have release characters.
    #[inline]
    pub(crate) fn raw_offset(&self, raw: &[u8], at: usize) -> usize {
        if self.current().start >= COPIES {
            return at;
        }
        let is_release = |place| raw.get(place) == Some(&self.classifier.release());
        (0..at).fold(0, |place, _| place + 1 + usize::from(is_release(place)))
    }
}
