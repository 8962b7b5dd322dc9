//! Characters of several bytes, which a fold may cut in two.

use super::decoding::Decoding;
use crate::syntax::korean;

/// The UTF-8 character at the start of `raw` and its size there, folds within it included.
pub(super) fn utf8_character(raw: &[u8], decoding: &Decoding) -> Option<(char, usize)> {
    let length = match raw[0] {
        0xC2..=0xDF => 2,
        0xE0..=0xEF => 3,
        0xF0..=0xF4 => 4,
        _ => return None,
    };
    let mut unfolded = raw.iter().enumerate().filter(|(_, byte)| !decoding.is_fold(**byte));
    let (mut bytes, mut size) = ([0; 4], 0);
    for slot in &mut bytes[..length] {
        let (index, byte) = unfolded.next().filter(|(_, byte)| !byte.is_ascii())?;
        (*slot, size) = (*byte, index + 1);
    }
    Some((std::str::from_utf8(&bytes[..length]).ok()?.chars().next()?, size))
}

/// The same for EUC-KR. A service character is never taken for a second byte.
pub(super) fn korean_character(raw: &[u8], decoding: &Decoding) -> Option<(char, usize)> {
    let second = (1..raw.len()).find(|at| !decoding.is_fold(raw[*at]))?;
    let c = korean::decode([raw[0], raw[second]])?;
    (!decoding.syntax.characters.is_service(raw[second])).then_some((c, second + 1))
}
