//! Segments that cannot be borrowed as they are: those with release characters, folds or bytes
//! outside ASCII. They are copied, a plain run at a time.

use std::ops::Range;

use smallvec::SmallVec;

use super::curly::Curly;
use super::decoding::Decoding;
use super::guess::{Guess, guess};
use super::multibyte::{korean_character, utf8_character};
use crate::finding::Finding;
use crate::rule::Rule;
use crate::scan::{Separator, Stretch};
use crate::segment::SegmentBuf;
use crate::syntax::{Encoding, Form, Repertoire, Syntax};
use crate::tag::Tag;

/// Where the raw bytes first needed each tolerance.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tolerated {
    pub(super) fold: Option<usize>,
    pub(super) needless_release: Option<usize>,
    pub(super) utf8: Option<usize>,
    pub(super) windows: Option<usize>,
    /// This one is a place in the text.
    pub(super) trailing_separator: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Decoder {
    pub(super) segment: SegmentBuf,
    pub(super) tolerated: Tolerated,
    /// Pairs of a place in the text and in the raw bytes, from which the two run in step.
    shifts: SmallVec<[(usize, usize); 4]>,
    may_have_trailing_separator: bool,
    /// Whether this segment is read as UTF-8, once a high byte has made that a question.
    pub(super) guess: Option<Guess>,
    /// A character of the current value has been reported; one finding for each value is enough.
    last_invalid: Option<usize>,
    /// A curly terminator has ended a segment, so the next real one may be far away.
    pub(super) has_met_curly: bool,
}

impl Decoder {
    /// One with room for usual segments: copies are rare, and the first may come late.
    pub(super) fn new() -> Self {
        let mut decoder = Self::default();
        decoder.segment.text.reserve(256);
        decoder
    }

    /// As [`decode`](Self::decode), for bytes that have not been scanned.
    pub(super) fn decode_bytes(
        &mut self,
        raw: &[u8],
        decoding: &Decoding,
        faults: &mut Vec<Finding>,
    ) -> Option<usize> {
        self.decode(decoding.classifier.stretch(raw, false), decoding, faults)
    }

    /// Decodes the segment at the start of `raw` and returns its length. If it has no terminator,
    /// it is decoded as far as it goes, and the result is `None`.
    #[inline(always)]
    pub(super) fn decode(
        &mut self,
        raw: Stretch<'_>,
        decoding: &Decoding,
        faults: &mut Vec<Finding>,
    ) -> Option<usize> {
        self.segment.text.clear();
        self.shifts.clear();
        (self.tolerated, self.guess, self.last_invalid) = (Tolerated::default(), None, None);
        self.may_have_trailing_separator = false;
        let length = self.copy(raw, decoding, faults);
        let segment = &mut self.segment;
        self.may_have_trailing_separator |= segment.text.ends_in_mark();
        segment.text.push_mark(decoding.classifier.terminator());
        segment.separators = decoding.classifier.separators();
        let marked = segment.text.as_marked();
        let text = marked.text().as_bytes();
        segment.is_plain = marked.first_marks() & 0xF == 8
            && segment.separators.kind(text[3]) == Separator::Element;
        let tag = if segment.is_plain { &text[..3] } else { segment.as_segment().tag().as_bytes() };
        segment.packed_tag = Tag::new(tag);
        if self.may_have_trailing_separator {
            self.tolerated.trailing_separator = segment.as_segment().trailing_separator();
            segment.is_plain &= self.tolerated.trailing_separator.is_none();
        }
        length
    }

    /// The raw bytes that `span` of the text came from.
    pub(super) fn raw_span(&self, span: Range<usize>) -> Range<usize> {
        let raw = |at: usize| match self.shifts.partition_point(|(text, _)| *text <= at) {
            0 => at,
            after => self.shifts[after - 1].1 + (at - self.shifts[after - 1].0),
        };
        raw(span.start)..raw(span.end)
    }

    #[inline]
    fn copy(
        &mut self,
        mut stretch: Stretch<'_>,
        decoding: &Decoding,
        faults: &mut Vec<Finding>,
    ) -> Option<usize> {
        let (raw, mut start) = (stretch.bytes(), 0);
        while start < raw.len() {
            let mut at = start + self.segment.text.push_plain(&stretch);
            if stretch.reaches(at - start) {
                if raw[at] == decoding.syntax.characters.terminator {
                    return Some(at + 1);
                }
                at = match Curly::at(raw, at, decoding) {
                    None => self.special(raw, at, decoding, faults),
                    Some(curly) if self.take_curly(&curly, at, decoding, faults) => {
                        return Some(curly.end);
                    }
                    Some(curly) => curly.end,
                };
                self.shifts.push((self.segment.text.len(), at));
            }
            let scan = || decoding.classifier.stretch(&raw[at..], self.segment.text.ends_in_mark());
            (stretch, start) = (stretch.behind(at - start).unwrap_or_else(scan), at);
        }
        None
    }

    /// Reports it, and returns whether it ends the segment.
    #[cold]
    fn take_curly(
        &mut self,
        curly: &Curly,
        at: usize,
        decoding: &Decoding,
        faults: &mut Vec<Finding>,
    ) -> bool {
        let (start, ends) = (self.segment.text.len(), curly.is_certain && !decoding.is_transcoded);
        let may_be_utf8 = !decoding.is_certain && self.guess.is_none_or(|it| it == Guess::Utf8);
        if curly.end > at + 1 && may_be_utf8 && decoding.syntax.encoding != Encoding::UTF_8 {
            self.tolerated.utf8.get_or_insert(at);
        }
        self.has_met_curly |= ends;
        if !ends {
            self.segment.text.push(curly.mark);
        }
        faults.push(curly.finding().spanning(start..self.segment.text.len().max(start + 1)));
        ends
    }

    /// Handles the special byte at `at`, and returns where to go on.
    #[inline]
    fn special(
        &mut self,
        raw: &[u8],
        at: usize,
        decoding: &Decoding,
        faults: &mut Vec<Finding>,
    ) -> usize {
        let (byte, characters) = (raw[at], decoding.syntax.characters);
        let separators = decoding.classifier.separators();
        let separator = match byte {
            _ if byte == characters.element => decoding.classifier.element(),
            _ if byte == characters.component => separators.component,
            _ if Some(byte) == characters.repetition => separators.repetition,
            _ if Some(byte) == characters.release => {
                let next = self.after_folds(raw, at + 1, decoding);
                let Some(&released) = raw.get(next) else { return next };
                if !characters.is_service(released) {
                    self.tolerated.needless_release.get_or_insert(at);
                }
                return self.character(raw, next, decoding, faults);
            }
            _ if decoding.is_fold(byte) => {
                let next = self.after_folds(raw, at, decoding);
                self.may_have_trailing_separator |= self.segment.text.ends_in_mark()
                    && raw.get(next).is_some_and(|byte| characters.is_service(*byte));
                return next;
            }
            _ => return self.character(raw, at, decoding, faults),
        };
        self.may_have_trailing_separator = true;
        self.segment.text.push_mark(separator);
        at + 1
    }

    #[inline]
    fn after_folds(&mut self, raw: &[u8], at: usize, decoding: &Decoding) -> usize {
        let folds = raw[at..].iter().take_while(|byte| decoding.is_fold(**byte)).count();
        if folds > 0 {
            self.tolerated.fold.get_or_insert(at);
        }
        at + folds
    }

    /// Decodes the character at `at` and checks it against the repertoire.
    fn character(
        &mut self,
        raw: &[u8],
        at: usize,
        decoding: &Decoding,
        faults: &mut Vec<Finding>,
    ) -> usize {
        let Syntax { encoding, repertoire, version, .. } = decoding.syntax;
        let byte = raw[at];
        let (decoded, next) = match byte.is_ascii() {
            true => (Some(char::from(byte)), at + 1),
            false => self.high_character(raw, at, decoding),
        };
        let c = decoded.unwrap_or_else(|| encoding.guess(byte));
        let start = self.segment.text.len();
        self.segment.text.push(c);
        let is_kept_break = matches!(c, '\r' | '\n');
        let is_windows = decoded.is_none() && c > 'ÿ';
        if is_windows && repertoire != Repertoire::Unstated {
            self.tolerated.windows.get_or_insert(at);
        }
        let is_latin = matches!(repertoire.standard(), Repertoire::LevelA | Repertoire::LevelB)
            && encoding.upper_half().is_some();
        let is_decoded = decoded.is_some() || is_windows || is_latin;
        if !(is_decoded && (repertoire.contains(c, version) || is_kept_break)) {
            self.report_invalid(start, c, (!is_decoded).then_some(byte), decoding, faults);
        }
        next
    }

    /// The character that starts with the high byte at `at`, if any does, and where to go on.
    #[inline]
    fn high_character(
        &mut self,
        raw: &[u8],
        at: usize,
        decoding: &Decoding,
    ) -> (Option<char>, usize) {
        let encoding = decoding.syntax.encoding;
        let own = || if self.has_met_curly { Curly::cut(raw, decoding) } else { raw };
        let is_guessed = encoding != Encoding::UTF_8
            && *self.guess.get_or_insert_with(|| guess(own(), decoding)) == Guess::Utf8;
        if is_guessed {
            self.tolerated.utf8.get_or_insert(at);
        } else if let Some(table) = encoding.upper_half() {
            return (Some(table[usize::from(raw[at] - 0x80)]).filter(|c| *c != '\0'), at + 1);
        }
        let (c, size) = match encoding.0 {
            Form::EucKr if !is_guessed => korean_character(&raw[at..], decoding),
            _ => utf8_character(&raw[at..], decoding),
        }
        .unzip();
        let next = at + size.unwrap_or(1);
        if raw[at..next].iter().any(|byte| decoding.is_fold(*byte)) {
            self.tolerated.fold.get_or_insert(at);
        }
        (c, next)
    }

    #[cold]
    fn report_invalid(
        &mut self,
        start: usize,
        c: char,
        undecodable: Option<u8>,
        decoding: &Decoding,
        faults: &mut Vec<Finding>,
    ) {
        let since = self.last_invalid.replace(start);
        if since.is_some_and(|since| {
            !(since..start).any(|at| self.segment.text.as_marked().is_marked(at))
        }) {
            return;
        }
        let Syntax { encoding, repertoire, .. } = decoding.syntax;
        let message = match undecodable {
            Some(byte) if encoding == Encoding::UTF_8 => format!(
                "byte {byte:02X} cannot be decoded; if the file is in another encoding, name that"
            ),
            Some(byte) => format!("byte {byte:02X} is not a character of {encoding}"),
            None => format!(
                "\"{c}\" (U+{:04X}) is not in {repertoire}; {}",
                u32::from(c),
                repertoire.advice_for(c)
            ),
        };
        faults.push(
            Finding::new(Rule::InvalidCharacter, message).spanning(start..self.segment.text.len()),
        );
    }
}
