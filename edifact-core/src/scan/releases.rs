//! Segments of up to 64 bytes whose only special bytes, before the terminator, release a service
//! character. Meter readings have one in every date.

use super::block::Block;
use super::classify::Classifier;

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
#[inline(always)]
pub(super) fn resolve(
    raw: &[u8; REACH],
    Block { mut marks, mut specials }: Block,
    classifier: &Classifier,
    copy: &mut [u8; REACH],
) -> Option<(usize, usize, u64)> {
    // A tag and the separator behind it are never special.
    if specials & 0xF != 0 {
        return None;
    }
    copy[..64].copy_from_slice(&raw[..64]);
    let (mut at, mut dropped) = (specials.trailing_zeros() as usize, 0);
    while at < 63 && classifier.is_released(raw[at], raw[at + 1]) {
        let place = (at - dropped) % 64;
        copy[place..][..64].copy_from_slice(&raw[at + 1..][..64]);
        marks = (marks & !(!0 << place)) | ((marks >> 1) & (!1 << place));
        specials &= !3 << at;
        (at, dropped) = (specials.trailing_zeros() as usize, dropped + 1);
        if at < 64 && raw[at] == classifier.terminator() {
            let length = at + 1 - dropped;
            marks &= !(!0 << length);
            return ends_well(marks, length - 1).then_some((at, length, marks));
        }
    }
    None
}
