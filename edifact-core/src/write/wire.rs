//! Segments to bytes: service characters, release characters and the encoding.

use super::sieve::Sieve;
use crate::finding::Finding;
use crate::rule::Rule;
use crate::scan::{Separator, Separators};
use crate::segment::Segment;
use crate::syntax::{Encoding, Form, Syntax, iso2022};
use crate::tag::Tag;
use crate::value::numeral::Numeral;

/// The weight of a byte that cannot be copied as it is. A separator weighs one, and others nothing.
const UNFIT: u32 = 1 << 16;

#[derive(Debug)]
pub(crate) struct Wire {
    pub(crate) syntax: Syntax,
    /// The text is ASCII up to the end of S001, though its encoding is wide (clause 6).
    pub(crate) has_narrow_header: bool,
    /// Write what was read, even if the repertoire lacks it.
    pub(crate) is_lenient: bool,
    releases_commas: bool,
    weights: [u32; 256],
    sieve: Option<Sieve>,
}

impl Wire {
    pub(crate) fn new(syntax: Syntax, releases_commas: bool) -> Self {
        let characters = syntax.characters;
        let releases_commas = releases_commas && !characters.is_service(b',');
        let weights: [u32; 256] = std::array::from_fn(|byte| match byte as u8 {
            byte if !byte.is_ascii() || Some(byte) == characters.release => UNFIT,
            byte if characters.is_service(byte) => 1,
            // It may be a segment's mark of a repeat, which this syntax cannot send.
            b'*' => UNFIT,
            b',' if releases_commas => UNFIT,
            byte if syntax.repertoire.contains(byte.into(), syntax.version) => 0,
            _ => UNFIT,
        });
        let weighs = |weight| move |byte: u8| weights[usize::from(byte)] == weight;
        let sieve = Sieve::new(weighs(1), weighs(UNFIT));
        Self { syntax, has_narrow_header: true, is_lenient: false, releases_commas, weights, sieve }
    }

    /// Writes the UNA, if the syntax has one.
    pub(crate) fn advice(&self, has_lines: bool, out: &mut Vec<u8>) {
        let Some(advice) = self.syntax.advice else { return };
        let line_end = (has_lines && !self.ends_with_line_end()).then_some(b'\n');
        for byte in b"UNA".iter().copied().chain(advice).chain(line_end) {
            self.service(byte, self.has_narrow_header, out);
        }
    }

    #[inline]
    pub(crate) fn line_end(&self, out: &mut Vec<u8>) {
        if !self.ends_with_line_end() {
            self.service(b'\n', false, out);
        }
    }

    fn ends_with_line_end(&self) -> bool {
        matches!(self.syntax.characters.terminator, b'\r' | b'\n')
    }

    #[inline]
    pub(crate) fn segment(
        &self,
        segment: Segment<'_>,
        out: &mut Vec<u8>,
        faults: &mut Vec<Finding>,
    ) {
        if self.is_ready(segment) {
            out.extend_from_slice(segment.text().as_bytes());
        } else {
            self.encode(segment, out, faults);
        }
    }

    /// Whether the segment's text is already what is to be sent: it has our separators, they stand
    /// nowhere but at its marks, and every other byte is ASCII within the repertoire.
    #[inline(always)]
    pub(super) fn is_ready(&self, segment: Segment<'_>) -> bool {
        let (bytes, characters) = (segment.text().as_bytes(), self.syntax.characters);
        let Separators { component, repetition } = segment.separators;
        let has_ours = component == characters.component
            && characters
                .repetition
                .map_or(matches!(repetition, b'*' | 0xFF), |ours| ours == repetition)
            && bytes.get(3).is_some_and(|byte| *byte == characters.element)
            && bytes.last() == Some(&characters.terminator);
        let weigh = || bytes.iter().map(|byte| self.weights[usize::from(*byte)]).sum::<u32>();
        let marks = || segment.marked.count();
        let is_weighable = has_ours
            && segment.is_plain
            && bytes.len() < UNFIT as usize
            && !matches!(self.syntax.encoding.0, Form::Wide(_));
        if is_weighable
            && let Some(sieve) = &self.sieve
            && let Some(passes) = sieve.passes(bytes, segment.marked.first_marks())
        {
            return passes;
        }
        is_weighable && weigh() == marks()
    }

    #[inline(never)]
    pub(super) fn encode(
        &self,
        segment: Segment<'_>,
        out: &mut Vec<u8>,
        faults: &mut Vec<Finding>,
    ) {
        let characters = self.syntax.characters;
        let mut cursor = segment.cursor_at_tag();
        let mut shift_state = iso2022::State::default();
        let is_header = matches!(segment.packed_tag, Tag::UNB | Tag::UIB) && self.has_narrow_header;
        let mut narrow_elements = if is_header { 2 } else { 0 };
        while let (start, Some((value, separator))) = (cursor.position(), cursor.next_value()) {
            let is_plain = value.bytes().all(|byte| self.weights[usize::from(byte)] == 0);
            let releases_commas = self.releases_commas && Numeral::parse(value).is_err();
            if is_plain && (narrow_elements > 0 || !matches!(self.syntax.encoding.0, Form::Wide(_)))
            {
                out.extend_from_slice(value.as_bytes());
            } else if let Some((at, message)) = value.char_indices().find_map(|(at, c)| {
                if let Some(release) = characters.release.filter(|_| c == ',' && releases_commas) {
                    shift_state.reset(out);
                    self.service(release, false, out);
                }
                Some((at, self.character(c, &mut shift_state, out).err()?))
            }) {
                faults.push(
                    Finding::new(Rule::InvalidCharacter, message)
                        .spanning(start + at..start + value.len()),
                );
            }
            narrow_elements -= usize::from(narrow_elements > 0 && separator == Separator::Element);
            let byte = match (separator, characters.repetition) {
                _ if cursor.is_done() => characters.terminator,
                (Separator::Component, _) => characters.component,
                (Separator::Element, _) => characters.element,
                (Separator::Repetition, Some(repetition)) => repetition,
                (Separator::Repetition, None) => {
                    let message = "an element repeats, which takes syntax version 4 and a repetition separator";
                    return faults.push(
                        Finding::new(Rule::TooManyRepeats, message)
                            .spanning(cursor.position()..cursor.position()),
                    );
                }
            };
            shift_state.reset(out);
            self.service(byte, narrow_elements > 0, out);
        }
    }

    #[inline]
    fn service(&self, byte: u8, is_narrow: bool, out: &mut Vec<u8>) {
        match self.syntax.encoding.0 {
            Form::Wide(width) if !is_narrow => _ = width.encode(byte.into(), out),
            _ => out.push(byte),
        }
    }

    fn character(
        &self,
        c: char,
        shift_state: &mut iso2022::State,
        out: &mut Vec<u8>,
    ) -> Result<(), String> {
        let Syntax { characters, repertoire, version, encoding, .. } = self.syntax;
        if let Ok(byte) = u8::try_from(c)
            && self.weights[usize::from(byte)] == 0
            && !matches!(encoding.0, Form::Wide(_) | Form::Iso2022)
        {
            out.push(byte);
            return Ok(());
        }
        let shown = || format!("\"{c}\" (U+{:04X})", u32::from(c));
        let is_service = u8::try_from(c).is_ok_and(|byte| characters.is_service(byte));
        if !(self.is_lenient || repertoire.contains(c, version)) {
            return Err(format!(
                "{} is not in {repertoire}; {}",
                shown(),
                repertoire.advice_for(c)
            ));
        } else if is_service {
            let release = characters.release.ok_or_else(|| {
                format!("{} is a service character, and there is no release character", shown())
            })?;
            shift_state.reset(out);
            self.service(release, false, out);
        }
        let encoded = match encoding.0 {
            Form::Iso2022 => shift_state.encode(c, out),
            _ => encoding
                .encode(c, out)
                .or_else(|| self.is_lenient.then(|| encode_as_guessed(encoding, c, out))?),
        };
        encoded.ok_or_else(|| format!("{} cannot be written in {encoding}", shown()))
    }
}

/// Writes the undefined byte that a reader would take for `c`.
fn encode_as_guessed(encoding: Encoding, c: char, out: &mut Vec<u8>) -> Option<()> {
    (0x80..=0xFF).find(|byte| encoding.guess(*byte) == c).map(|byte| out.push(byte))
}
