//! Finding the end of a segment that arrives in pieces, or in an encoding where bytes cannot be
//! taken at face value. This resumes where it stopped, so that tiny chunks cost linear time.

use std::ops::Range;

use super::decoding::Decoding;
use crate::syntax::iso2022::{self, Decoded};
use crate::syntax::{Form, Width};

/// Stands in the UTF-8 for what could not be decoded, and is reported when that is decoded.
const MALFORMED: u8 = 0xFF;

#[derive(Clone, Debug, Default)]
pub(super) struct Gatherer {
    /// The raw bytes of the segment that are behind us.
    consumed: usize,
    has_started: bool,
    is_released: bool,
    pub(super) shift_state: iso2022::State,
    /// The segment so far in UTF-8, if it is being transcoded.
    pub(super) utf8: Vec<u8>,
    /// For each byte of that, where its character starts in the raw bytes.
    origins: Vec<usize>,
    pub(super) unknown_escape: Option<Range<usize>>,
    pub(super) undesignated: Option<usize>,
}

impl Gatherer {
    pub(super) fn restart(&mut self) {
        (self.consumed, self.is_released, self.unknown_escape, self.undesignated) =
            (0, false, None, None);
        self.has_started = true;
        self.utf8.clear();
        self.origins.clear();
    }

    pub(super) fn has_started(&self) -> bool {
        self.has_started
    }

    /// Ends the segment, but keeps what is needed to locate faults in it.
    pub(super) fn finish(&mut self) {
        self.has_started = false;
    }

    /// The length of the segment at the start of `raw`, once its terminator is there. The first
    /// `narrow` bytes are ASCII whatever the form.
    pub(super) fn gather(
        &mut self,
        raw: &[u8],
        form: Form,
        narrow: usize,
        decoding: &Decoding,
    ) -> Option<usize> {
        let characters = decoding.syntax.characters;
        loop {
            let (start, rest) = (self.consumed, &raw[self.consumed..]);
            let (decoded, size) = match form {
                Form::Iso2022 => self.shift_state.decode(rest)?,
                Form::Wide(width) => {
                    let (c, size) =
                        if start < narrow { Width::Byte } else { width }.decode(rest)?;
                    (c.map_or(Decoded::Malformed, Decoded::Char), size)
                }
                _ => (Decoded::Char((*rest.first()?).into()), 1),
            };
            self.consumed += size;
            if matches!(form, Form::Iso2022 | Form::Wide(_)) {
                self.transcode(&decoded, start);
            }
            let byte = match decoded {
                Decoded::Char(c) => u8::try_from(c).ok(),
                Decoded::Nothing | Decoded::UnknownEscape => continue,
                _ => None,
            };
            if byte == Some(characters.terminator) && !self.is_released {
                return Some(self.consumed);
            }
            if !byte.is_some_and(|byte| decoding.is_fold(byte)) {
                self.is_released =
                    !self.is_released && byte.is_some() && byte == characters.release;
            }
        }
    }

    fn transcode(&mut self, decoded: &Decoded, start: usize) {
        match *decoded {
            Decoded::Char(c) => self.utf8.extend(c.encode_utf8(&mut [0; 4]).as_bytes()),
            Decoded::Undesignated(byte) => {
                self.undesignated.get_or_insert(start);
                self.utf8.push(byte);
            }
            Decoded::Malformed => self.utf8.push(MALFORMED),
            Decoded::UnknownEscape => _ = self.unknown_escape.get_or_insert(start..self.consumed),
            Decoded::Nothing => {}
        }
        self.origins.resize(self.utf8.len(), start);
    }

    /// Where byte `at` of what was decoded stands in the raw bytes.
    pub(super) fn raw_offset(&self, at: usize) -> usize {
        if self.origins.is_empty() {
            at
        } else {
            self.origins.get(at).copied().unwrap_or(self.consumed)
        }
    }
}
