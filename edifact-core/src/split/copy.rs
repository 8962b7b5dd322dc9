//! The copying path, for the segments that are not plain.

use std::ops::Range;

use super::decode::{Decoder, Tolerated};
use super::decoding::Decoding;
use super::gather::Gatherer;
use super::guess::Guess;
use super::input::Input;
use super::probe::{NeedInput, is_blank, is_padding};
use super::{Piece, curly};
use crate::finding::{Finding, Location, quoted};
use crate::options::{Limits, ReadOptions};
use crate::rule::Rule;
use crate::segment::Segment;
use crate::syntax::{Encoding, Form, Syntax};
use crate::tag::Tag;

#[derive(Clone, Debug)]
pub(super) struct Copier {
    /// The syntax as it was declared.
    pub(super) syntax: Syntax,
    pub(super) decoding: Decoding,
    pub(super) decoder: Decoder,
    pub(super) gatherer: Gatherer,
    /// The offset from which the text is wide, where its header is not.
    pub(super) wide_from: u64,
    /// A byte-order mark has said what the encoding is.
    pub(super) follows_mark: bool,
    /// The tolerances that this interchange has been warned of.
    pub(super) warned: Vec<Rule>,
    limits: Limits,
}

impl Copier {
    pub(super) fn new(syntax: Syntax, options: &ReadOptions) -> Self {
        Self {
            syntax,
            decoding: Decoding::new(syntax, false, options),
            decoder: Decoder::new(),
            gatherer: Gatherer::default(),
            wide_from: 0,
            follows_mark: false,
            warned: Vec::new(),
            limits: options.limits,
        }
    }

    pub(super) fn set_syntax(&mut self, syntax: Syntax, is_certain: bool, options: &ReadOptions) {
        self.syntax = syntax;
        let encoding = if self.is_transcoded() { Encoding::UTF_8 } else { syntax.encoding };
        self.decoding = Decoding::new(Syntax { encoding, ..syntax }, is_certain, options);
        self.decoding.is_transcoded = self.is_transcoded();
        (self.gatherer, self.decoder.tolerated) = (Gatherer::default(), Tolerated::default());
    }

    /// All that bears on how later bytes are read.
    pub(super) fn carried(&self) -> impl PartialEq {
        let Self {
            syntax,
            decoding,
            decoder,
            gatherer,
            wide_from,
            follows_mark,
            warned,
            limits: _,
        } = self;
        // The rest of these two begins afresh with each segment.
        let lasting = (decoder.has_met_curly, &gatherer.shift_state);
        (syntax, decoding, lasting, wide_from, follows_mark, warned)
    }

    #[inline]
    pub(super) fn is_transcoded(&self) -> bool {
        matches!(self.syntax.encoding.0, Form::Wide(_) | Form::Iso2022)
    }

    /// Whether the last segment turned out to be in UTF-8.
    pub(super) fn has_found_utf8(&self) -> bool {
        self.decoder.tolerated.utf8.or(self.gatherer.undesignated).is_some()
    }

    #[inline]
    pub(super) fn segment(&self) -> Segment<'_> {
        self.decoder.segment.as_segment()
    }

    /// The location of bytes of the segment as the decoder was given them.
    pub(super) fn locate_decoded(&self, input: &mut Input, span: Range<usize>) -> Location {
        let raw = |at| if self.is_transcoded() { self.gatherer.raw_offset(at) } else { at };
        let start = input.current.start;
        input.locate(input.current.clone(), start + raw(span.start)..start + raw(span.end))
    }

    /// Moves to the segment at `start`, if it is ordinary and needs no tolerance that is news.
    #[inline(never)]
    pub(super) fn next_ordinary(
        &mut self,
        input: &mut Input,
        mut start: usize,
        longest: usize,
    ) -> bool {
        while input.buffer.bytes().get(start).is_some_and(|byte| is_blank(*byte)) {
            start += 1;
        }
        let (stretch, mut faults) = (input.buffer.stretch(start, longest), Vec::new());
        let length = self.decoder.decode(stretch, &self.decoding, &mut faults);
        let tolerated = &self.decoder.tolerated;
        let is_unremarkable = faults.is_empty()
            && self.decoder.segment.as_segment().is_ordinary()
            && tolerated.needless_release.or(tolerated.windows).is_none()
            && (tolerated.fold.is_none() || self.warned.contains(&Rule::LineWrap))
            && (tolerated.utf8.is_none() || self.decoding.prefers_utf8);
        let Some(length) = length.filter(|_| is_unremarkable) else { return false };
        input.current = start..start + length;
        if self.decoder.guess == Some(Guess::NotUtf8) {
            self.rule_out_utf8(input);
        }
        true
    }

    pub(super) fn next(
        &mut self,
        input: &mut Input,
        faults: &mut Vec<Finding>,
    ) -> Result<Piece, NeedInput> {
        let (start, limit) = (input.current.end, self.limits.segment_size);
        let available = &input.buffer.bytes()[start..];
        let raw = &available[..available.len().min(limit)];
        let (first_fault, is_transcoded) = (faults.len(), self.is_transcoded());
        let mut length = None;
        if !is_transcoded && !self.gatherer.has_started() {
            length = self.decoder.decode_bytes(raw, &self.decoding, faults);
        }
        let is_decoded = length.is_some();
        if !is_decoded {
            faults.truncate(first_fault);
            if !self.gatherer.has_started() {
                self.gatherer.restart();
            }
            let narrow = self.wide_from.saturating_sub(input.locator.base + start as u64) as usize;
            length = self.gatherer.gather(raw, self.syntax.encoding.0, narrow, &self.decoding);
        }
        let is_too_long = available.len() > limit;
        if length.is_none() && !is_too_long && !input.is_complete {
            return Err(NeedInput);
        }
        if !is_decoded {
            let text = if is_transcoded {
                &self.gatherer.utf8
            } else {
                &raw[..length.unwrap_or(raw.len())]
            };
            let padding =
                text.iter().rev().take_while(|byte| length.is_none() && is_padding(**byte)).count();
            let decoded =
                self.decoder.decode_bytes(&text[..text.len() - padding], &self.decoding, faults);
            // A curly terminator may end it sooner.
            length = decoded.filter(|_| !is_transcoded).or(length);
        }
        if length.is_none() && is_too_long {
            faults.truncate(first_fault);
            input.current = start..start + limit;
            let message = format!(
                "this segment is longer than the limit of {limit} bytes; is the terminator right?"
            );
            return Ok(give_up(input, message, faults));
        }
        input.current = start..start + length.unwrap_or(raw.len());
        self.gatherer.finish();
        if self.decoder.guess == Some(Guess::NotUtf8) {
            self.rule_out_utf8(input);
        }
        Ok(self.judge(input, length.is_none(), first_fault, faults))
    }

    fn judge(
        &mut self,
        input: &mut Input,
        is_cut: bool,
        first_fault: usize,
        faults: &mut Vec<Finding>,
    ) -> Piece {
        let segment = self.segment();
        // Its size has been judged by the bytes as they came.
        let limits = Limits { segment_size: usize::MAX, ..self.limits };
        if let Some(excess) = limits.excess(segment) {
            faults.truncate(first_fault);
            return give_up(input, excess, faults);
        }
        if is_cut || segment.packed_tag == Tag::INVALID {
            // Whatever else is wrong here follows from that.
            faults.truncate(first_fault);
            faults.push(if is_cut { self.unterminated(input) } else { self.invalid_tag() });
            return Piece::Damaged { is_cut };
        }
        if let Some(at) = self.decoder.tolerated.trailing_separator {
            let message = "nothing follows this separator, so it should be left out";
            faults.push(Finding::new(Rule::TrailingSeparator, message).spanning(at..at + 1));
        }
        self.report_tolerances(input, faults);
        Piece::Segment
    }

    fn unterminated(&self, input: &Input) -> Finding {
        let (end, terminator) =
            (self.segment().text().len() - 1, char::from(self.syntax.characters.terminator));
        let lines = input.raw().split(|byte| *byte == b'\n').skip(1);
        let has_segments_on_lines =
            lines.filter_map(|line| line.split_at_checked(3)).any(|(tag, rest)| {
                Tag::new(tag) != Tag::INVALID
                    && rest.first() == Some(&self.syntax.characters.element)
            });
        let hint = if self.segment().text()[..end].trim_end().ends_with(curly::MARKS) {
            curly::CAUSE
        } else if has_segments_on_lines {
            "a line end serves as one only if a UNA says so"
        } else {
            "was the file cut?"
        };
        let message =
            format!("the input ends before this segment's terminator ({terminator}); {hint}");
        Finding::new(Rule::UnterminatedSegment, message).spanning(0..end)
    }

    fn invalid_tag(&self) -> Finding {
        let (tag, characters) = (self.segment().tag(), self.syntax.characters);
        let terminator = char::from(characters.terminator);
        let hint = match characters.release.map(char::from) {
            _ if Tag::new(tag.to_uppercase().as_bytes()) != Tag::INVALID
                && self.segment().values().next().is_some() =>
            {
                "tags are in capitals, not lower case".to_owned()
            }
            _ if self.segment().text().len() == 1 => {
                format!("the terminator ({terminator}) appears twice")
            }
            Some(release) => format!(
                "if the {terminator} before it is an apostrophe in a text, it must be released as {release}{terminator}"
            ),
            None => format!("the {terminator} before it may be part of a text"),
        };
        Finding::new(Rule::InvalidTag, format!("{} is not a segment tag; {hint}", quoted(tag)))
    }
}

fn give_up(input: &mut Input, message: String, faults: &mut Vec<Finding>) -> Piece {
    let location =
        input.locate(input.current.clone(), input.current.start..input.current.start + 1);
    faults.push(Finding::new(Rule::LimitExceeded, message).located(location));
    Piece::End { is_cut: true }
}
