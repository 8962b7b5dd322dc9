//! Finding the passwords in raw input, so that no excerpt shows one.
//!
//! This trusts nothing but the tag and the character behind it, since the text may be damaged, or
//! lie outside any interchange.

use std::ops::Range;

use crate::syntax::{ServiceCharacters, Width};
use crate::tag::Tag;

/// The passwords of the UNB and UNG segments that begin in `bytes`, in order. A wide header is in
/// ASCII before `wide_from`.
pub(super) fn find(
    bytes: &[u8],
    (wide_from, width): (usize, Width),
    characters: ServiceCharacters,
) -> Vec<Range<usize>> {
    let mut passwords = Vec::new();
    let mut recent = [0; 3];
    let mut header: Option<Header> = None;
    let mut at = 0;
    while at < bytes.len() {
        let width = if at < wide_from { Width::Byte } else { width };
        let Some(unit) = width.unit(&bytes[at..]) else { break };
        let (unit, size) = (u8::try_from(unit).unwrap_or(0xFF), width.size());
        let unit_range = at..(at + size).min(bytes.len());
        at += size;
        if matches!(unit, b'\r' | b'\n') && unit != characters.terminator {
            continue;
        }
        if let Some(open) = &mut header {
            if !open.take(unit, unit_range, characters) {
                passwords.extend(header.take().and_then(|header| header.password));
            }
        } else if let Some(element) = Tag::new(&recent).password()
            && !unit.is_ascii_alphanumeric()
        {
            header = Some(Header { separator: unit, ahead: element, ..Header::default() });
        }
        recent = [recent[1], recent[2], unit.to_ascii_uppercase()];
    }
    passwords.extend(header.and_then(|header| header.password));
    passwords
}

#[derive(Default)]
struct Header {
    separator: u8,
    /// The data elements that still lie before the password.
    ahead: usize,
    is_released: bool,
    password: Option<Range<usize>>,
}

impl Header {
    /// Takes the next character, and returns whether more of the password may follow.
    fn take(&mut self, unit: u8, place: Range<usize>, characters: ServiceCharacters) -> bool {
        let is_data = self.is_released;
        self.is_released = !is_data && Some(unit) == characters.release;
        if !is_data && unit == characters.terminator {
            return false;
        } else if !is_data && unit == self.separator {
            return self.ahead.checked_sub(1).map(|ahead| self.ahead = ahead).is_some();
        } else if self.ahead == 0 {
            self.password.get_or_insert(place.clone()).end = place.end;
        }
        true
    }
}
