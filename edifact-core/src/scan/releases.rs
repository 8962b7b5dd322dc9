//! Segments of up to 64 bytes whose only special bytes, before the terminator, release a service
//! character. Meter readings have one in every date.

use super::classify::{Block, Classifier};

/// Two blocks: the last of the bytes that are copied at a time may start at the end of the first.
pub(super) const REACH: usize = 128;

/// Whether byte `last` has the last of these marks, and the one before it has none: that would be
/// a trailing separator.
#[inline]
pub(super) fn ends_well(marks: u64, last: usize) -> bool {
    marks.wrapping_shr(last.wrapping_sub(1) as u32) == 0b10
}

/// Copies a segment without its release characters, if those are its only other special bytes.
/// Returns the place of its terminator in `raw`, and the length and marks of the copy.
#[inline]
pub(super) fn resolve(
    raw: &[u8; REACH],
    Block { mut marks, mut specials }: Block,
    classifier: &Classifier,
    copy: &mut [u8; REACH],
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
