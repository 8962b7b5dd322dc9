//! Finding a run of ordinary segments in one go, so that taking each costs next to nothing.
//!
//! A segment is found here if it has up to 64 bytes, a user's tag, and no special byte but its
//! terminator and released service characters. One with the latter is copied without their release
//! characters, to the start of the buffer.

use std::hint::cold_path;

use super::classify::{Block, Classifier};
use super::masks::{Masks, block_at};
use super::vector::{Job, Vector};
use crate::tag::{Opening, Tag};

const MOST: usize = 64;
/// The bytes before the input, for the copies. They are written a block at a time.
pub(super) const COPIES: usize = (MOST + 1) * 64;
/// The bytes behind the input, so that whole blocks can be read anywhere.
pub(super) const SLACK: usize = 2 * 64;

/// A text in the buffer that is known to be ASCII, and its marks.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Lent {
    /// This counts the bytes for copies, too.
    pub(super) start: usize,
    pub(super) length: usize,
    pub(super) marks: u64,
    /// How many more words of marks it has.
    pub(super) more: u32,
    pub(super) tag: Tag,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Found {
    pub(super) lent: Lent,
    /// Where it starts and ends in the input.
    pub(super) raw: [usize; 2],
}

#[derive(Clone, Debug)]
pub(super) struct Batch {
    found: Box<[Found; MOST]>,
    next: usize,
    count: usize,
}

impl Batch {
    pub(super) fn new() -> Self {
        Self { found: Box::new([Found::default(); MOST]), next: 0, count: 0 }
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        (self.next, self.count) = (0, 0);
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<&Found> {
        if self.next >= self.count {
            return None;
        }
        self.next += 1;
        Some(&self.found[(self.next - 1) % MOST])
    }
}

/// The job of filling a batch with the segments from `start` on.
pub(super) struct Search<'a> {
    pub(super) batch: &'a mut Batch,
    /// The whole buffer: copies, input and slack.
    pub(super) bytes: &'a mut [u8],
    pub(super) masks: &'a Masks,
    pub(super) classifier: &'a Classifier,
    pub(super) start: usize,
}

impl Job for Search<'_> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self { batch, bytes, masks, classifier, start } = self;
        let (origin, scanned, blocks) = (masks.origin(), masks.length(), masks.blocks());
        let Some((copies, input)) = bytes.split_first_chunk_mut::<COPIES>() else { return };
        let input = &input[origin..][..scanned + SLACK];
        let (opening, terminator) = (Opening::new(classifier.element()), classifier.terminator());
        let (mut at, mut count) = ((start - origin).min(scanned), 0);
        for found in batch.found.iter_mut() {
            // SAFETY: no segment ends behind what is scanned, and the slack follows that.
            let (first, second) =
                unsafe { (*input.get_unchecked(at), input.get_unchecked(at + 1)) };
            if first == b'\n' {
                at += 1;
            } else if first == b'\r' {
                at += 1 + usize::from(*second == b'\n');
            }
            if at >= scanned {
                break;
            }
            // SAFETY: as above.
            let raw = unsafe { &*input.as_ptr().add(at).cast::<[u8; SLACK]>() };
            let Some(tag) = raw.first_chunk().and_then(|head| opening.tag(*head)) else { break };
            let block = block_at(blocks, at);
            let last = block.specials.trailing_zeros() as usize;
            let marks = block.marks & (block.specials ^ block.specials.wrapping_sub(1));
            let place = origin + at;
            if tag.is_service() {
                cold_path();
                break;
            } else if raw[last] == terminator && ends_well(marks, last) {
                let lent = Lent { start: COPIES + place, length: last + 1, marks, more: 0, tag };
                *found = Found { lent, raw: [place, place + last + 1] };
                at += last + 1;
            } else {
                let Some(copy) = copies[count * 64..].first_chunk_mut() else { break };
                let resolved = resolve_releases(raw, block, classifier, copy);
                let Some((last, length, marks)) = resolved.filter(|_| last >= 4) else { break };
                let lent = Lent { start: count * 64, length, marks, more: 0, tag };
                *found = Found { lent, raw: [place, place + last + 1] };
                at += last + 1;
            }
            count += 1;
        }
        (batch.next, batch.count) = (0, count);
    }
}

/// Whether byte `last` is marked, which no byte behind what is scanned is, and the one before it is
/// not: that would be a trailing separator.
#[inline]
fn ends_well(marks: u64, last: usize) -> bool {
    marks.wrapping_shr(last.wrapping_sub(1) as u32) == 0b10
}

/// Copies a segment without its release characters, if those are its only other special bytes.
/// Returns the place of its terminator in `raw`, and the length and marks of the copy.
#[inline(always)]
fn resolve_releases(
    raw: &[u8; SLACK],
    Block { mut marks, mut specials }: Block,
    classifier: &Classifier,
    copy: &mut [u8; 128],
) -> Option<(usize, usize, u64)> {
    copy[..64].copy_from_slice(&raw[..64]);
    let mut dropped = 0;
    loop {
        let at = Some(specials.trailing_zeros() as usize).filter(|at| *at < 64)?;
        let place = (at - dropped) % 64;
        if raw[at] == classifier.terminator() {
            marks &= u64::MAX >> (63 - place);
            return ends_well(marks, place).then_some((at, place + 1, marks));
        } else if !classifier.is_released(raw[at], raw[at + 1]) {
            return None;
        }
        copy[place..][..64].copy_from_slice(&raw[at + 1..][..64]);
        let before = (1 << place) - 1;
        marks = (marks & before) | ((marks >> 1) & (!before << 1));
        specials &= !(3 << at);
        dropped += 1;
    }
}
