//! Splitting ahead: the ordinary segments up to the next one that is not.
//!
//! One loop finds them all, so it can use the processor's newer instructions, which code that is
//! inlined into a user's loop cannot.

use std::ops::Range;

use super::classify::Classifier;
use super::masks::{Masks, WINDOW};
use super::releases::{self, REACH, ends_well};
use super::vector::{Job, Vector};
use crate::hint::cold_path;
use crate::tag::{Opening, Tag};

pub(super) const CAPACITY: usize = 128;
/// The room for segments without their release characters.
pub(super) const COPIES: usize = 2048;
/// No segment in the queue has more bytes.
pub(crate) const LONGEST_QUEUED: usize = 64 * (1 + MORE_WORDS);
const MORE_WORDS: usize = 7;
/// What must be classified from the end of a segment to look at the next: a line end, too.
pub(super) const AHEAD: usize = 2 + 64;

/// A text in the buffer that is known to be ASCII, and its marks.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lent {
    /// Where it starts and ends in the input.
    pub(super) raw: [usize; 2],
    /// Counted from the start of the copies, which the input follows.
    pub(super) start: usize,
    pub(super) marks: u64,
    pub(super) length: u16,
    /// The index of its further words of marks among the buffer's, and how many it has.
    pub(super) more: [u8; 2],
    pub(super) tag: Tag,
}

impl Lent {
    pub(super) const NONE: Self =
        Self { raw: [0; 2], start: 0, marks: 0, length: 0, more: [0; 2], tag: Tag::INVALID };

    #[inline(always)]
    pub(super) fn new(
        raw: Range<usize>,
        start: usize,
        length: usize,
        marks: u64,
        tag: Tag,
    ) -> Self {
        let more = [0, ((length - 1) / 64) as u8];
        Self { raw: [raw.start, raw.end], start, marks, length: length as u16, more, tag }
    }
}

pub(super) struct Split<'a> {
    pub(super) copies: &'a mut [u8; COPIES],
    /// With [`REACH`] bytes of slack.
    pub(super) input: &'a [u8],
    pub(super) masks: &'a Masks,
    pub(super) classifier: &'a Classifier,
    pub(super) opening: Opening,
    /// Behind a terminator, and within the masks.
    pub(super) from: usize,
    pub(super) lents: &'a mut [Lent; CAPACITY],
    pub(super) more_marks: &'a mut [u64; WINDOW],
    pub(super) outcome: &'a mut Outcome,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Outcome {
    pub(super) count: usize,
    /// The segment behind those cannot be queued.
    pub(super) is_blocked: bool,
}

impl Job for Split<'_> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self { copies, input, masks, classifier, opening, from, lents, more_marks, outcome } =
            self;
        let bits = masks.bits();
        let (origin, terminator) = (masks.origin(), classifier.terminator());
        let end = (origin + masks.length() + 1).saturating_sub(AHEAD);
        assert!(origin <= from && end + AHEAD + REACH <= input.len() + 1 || end <= from);
        // SAFETY: by the assertion, a line end and `REACH` bytes more follow any place before `end`.
        let behind = |at: usize| unsafe { &*input.as_ptr().add(at).cast::<[u8; REACH]>() };
        let (mut at, mut copied, mut words) = (from, 0, 0);
        let mut free = &mut lents[..];
        outcome.is_blocked = false;
        while at < end
            && let [lent, ..] = free
        {
            let start = at + line_end(behind(at));
            let (raw, block) = (behind(start), bits.short_block_at(start - origin));
            // Bytes outside ASCII may pass here, but they are special.
            let Some(tag) = opening.user_tag(raw.as_chunks().0[0]) else {
                outcome.is_blocked = true;
                break;
            };
            let last = block.specials.trailing_zeros() as usize;
            let marks = block.marks & (block.specials ^ block.specials.wrapping_sub(1));
            if raw[last] == terminator && ends_well(marks, last) {
                at = start + last + 1;
                *lent = Lent {
                    more: [0; 2],
                    ..Lent::new(start..at, COPIES + start, last + 1, marks, tag)
                };
            } else if block.specials == 0 {
                cold_path();
                let Some(room) = more_marks.get_mut(words..words + MORE_WORDS) else { break };
                let found = masks.follow(start - origin, room);
                let Some((last, marks)) = found.filter(|it| input[start + it.0] == terminator)
                else {
                    outcome.is_blocked = true;
                    break;
                };
                at = start + last + 1;
                *lent = Lent::new(start..at, COPIES + start, last + 1, marks, tag);
                (lent.more[0], words) = (words as u8, words + last / 64);
            } else {
                cold_path();
                let Some(copy) = copies.get_mut(copied..).and_then(<[u8]>::first_chunk_mut) else {
                    break;
                };
                let Some((last, length, marks)) = releases::resolve(raw, block, classifier, copy)
                else {
                    outcome.is_blocked = true;
                    break;
                };
                at = start + last + 1;
                *lent = Lent::new(start..at, copied, length, marks, tag);
                copied += length;
            }
            free = &mut free[1..];
        }
        outcome.count = CAPACITY - free.len();
    }
}

/// The length of the line end that `bytes` start with.
#[inline(always)]
pub(super) fn line_end(bytes: &[u8]) -> usize {
    match bytes {
        [b'\n', ..] => 1,
        [b'\r', next, ..] => {
            cold_path();
            1 + usize::from(*next == b'\n')
        }
        _ => 0,
    }
}
