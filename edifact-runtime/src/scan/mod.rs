//! Finding the separators in a text, and cutting it there.
//!
//! This is the crate's only `unsafe`, and its interface is safe. It rests on two invariants that
//! private fields keep: a byte that is no *stop* is ASCII, and so is a byte that is *marked*.

#![allow(unsafe_code, reason = "checking again would cost as much as all the rest")]

mod buffer;
mod classify;
mod marked;
mod marked_string;
mod prefetch;
mod separators;
mod stretch;
mod vector;

pub(crate) use buffer::Buffer;
pub(crate) use classify::Classifier;
pub(crate) use marked::{Marked, Pieces};
pub(crate) use marked_string::MarkedString;
pub(crate) use prefetch::prefetch;
pub(crate) use separators::{Separator, Separators};
pub(crate) use stretch::Stretch;

/// The first `length` of these bytes, if that is at most eight and the first eight are ASCII.
#[inline(always)]
pub(crate) fn ascii_prefix(bytes: &[u8], length: usize) -> Option<&str> {
    let head = bytes
        .first_chunk::<8>()
        .filter(|head| u64::from_ne_bytes(**head) & 0x8080_8080_8080_8080 == 0)?;
    // SAFETY: ASCII is UTF-8.
    Some(unsafe { std::str::from_utf8_unchecked(head.get(..length)?) })
}
