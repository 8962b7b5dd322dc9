//! Whether a segment is UTF-8, although its header names another encoding.

use super::decoding::Decoding;
use super::multibyte::utf8_character;
use super::plausibility;
use crate::syntax::{Form, Repertoire, korean};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Guess {
    /// Nothing speaks against the header.
    Declared,
    /// A byte cannot be UTF-8, which settles the rest of the interchange.
    NotUtf8,
    Utf8,
}

/// Judges the segment at the start of `raw`.
#[inline(never)]
pub(super) fn guess(raw: &[u8], decoding: &Decoding) -> Guess {
    if decoding.is_certain {
        return Guess::Declared;
    }
    if read_as_utf8(raw, decoding, |_| ()).is_none() {
        return Guess::NotUtf8;
    }
    if decoding.prefers_utf8 || decoding.syntax.repertoire == Repertoire::Unstated {
        return Guess::Utf8;
    }
    let (encoding, mut utf8) = (decoding.syntax.encoding, String::with_capacity(128));
    read_as_utf8(raw, decoding, |c| utf8.push(c));
    let is_utf8 = match encoding.upper_half() {
        Some(table) => plausibility::favours_utf8(&utf8, table),
        None => encoding.0 == Form::EucKr && is_not_korean(&utf8),
    };
    if is_utf8 { Guess::Utf8 } else { Guess::Declared }
}

/// Gives the segment's characters, without folds and release characters. `None` if it is malformed.
fn read_as_utf8(raw: &[u8], decoding: &Decoding, mut give: impl FnMut(char)) -> Option<()> {
    let characters = decoding.syntax.characters;
    let (mut at, mut is_released) = (0, false);
    while let Some(&byte) =
        raw.get(at).filter(|byte| is_released || **byte != characters.terminator)
    {
        let (c, size) = match byte {
            _ if byte.is_ascii() => (byte.into(), 1),
            _ if characters.is_service(byte) => (' ', 1),
            _ => utf8_character(&raw[at..], decoding)?,
        };
        at += size;
        if !decoding.is_fold(byte) {
            is_released = !is_released && Some(byte) == characters.release;
            if !is_released {
                give(c);
            }
        }
    }
    Some(())
}

/// Whether the bytes of `utf8` are no text in EUC-KR. Those of Hangul can be valid there, but only
/// as a jumble of Hanja, signs and syllables.
fn is_not_korean(utf8: &str) -> bool {
    let is_valid = |pair: &[u8]| {
        pair.try_into().ok().and_then(korean::decode).is_some_and(korean::is_in_ks_x_1001)
    };
    utf8.contains(|c| matches!(c, '가'..='힣'))
        || !utf8.as_bytes().split(u8::is_ascii).flat_map(|run| run.chunks(2)).all(is_valid)
}
