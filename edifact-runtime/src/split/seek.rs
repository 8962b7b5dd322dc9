//! Before, between and after interchanges.

use super::header::{self, Advice, Found, Header};
use super::probe::{NeedInput, is_padding};
use super::{Piece, Splitter, State, sniff};
use crate::finding::{Fault, Location, Rule};
use crate::segment::Tag;
use crate::syntax::{Encoding, Form, Repertoire, Syntax, Width};

/// The bytes of stray text that are shown, and judged to say what the file is.
const SAMPLE: usize = 64;

#[derive(Debug, Default)]
pub(super) struct Seeker {
    /// The encoding of the whole input, by the caller's word, a mark or its looks.
    pub(super) encoding: Option<Encoding>,
    pub(super) has_mark: bool,
    pub(super) has_found: bool,
    /// The start of the text that is being passed over, and what it looks like.
    stray: Option<(Location, &'static str)>,
    /// The last character passed over.
    previous: Option<u8>,
}

impl Splitter {
    pub(super) fn start(&mut self, faults: &mut Vec<Fault>) -> Result<Piece, NeedInput> {
        let first = self.probe(0).bytes(8)?;
        let (mark, unmarked) = (sniff::byte_order_mark(first), sniff::unmarked_width(first));
        let unmarked = unmarked.map(|width| Encoding(Form::Wide(width)));
        let named = self.options.encoding;
        // "UTF-16" does not say in which order; the bytes do.
        let seen = mark.map(|(encoding, _)| encoding).or(unmarked);
        let is_same_size = |seen: &Encoding| {
            named.is_none_or(|named| named.width().size() > 1 && seen.width().size() > 1)
        };
        self.seeker.encoding = seen.filter(is_same_size).or(named);
        self.locator.switch(
            self.buffer.bytes(),
            0,
            self.seeker.encoding.unwrap_or(Encoding::LATIN_1),
        );
        if let Some((encoding, size)) = mark {
            self.pass_mark(encoding, size, faults);
        }
        self.state = State::Seeking;
        Ok(Piece::Nothing)
    }

    fn pass_mark(&mut self, encoding: Encoding, size: usize, faults: &mut Vec<Fault>) {
        let at = self.current.end;
        let message =
            format!("a byte-order mark says that this is {encoding}; an interchange has none");
        faults.push(
            Fault::new(Rule::ByteOrderMark, message).located(self.locate_raw(at..at, at..at)),
        );
        self.locator.skip(self.buffer.bytes(), at..at + size);
        self.seeker.has_mark = true;
        self.move_to(at + size);
    }

    /// A service segment right behind a trailer is misplaced, not stray text.
    pub(super) fn after_trailer(&mut self) -> Result<Piece, NeedInput> {
        let mut probe = self.probe(self.current.end);
        probe.skip_blanks()?;
        let tag = probe.tag()?;
        let is_opening =
            matches!(tag, Tag::UNA | Tag::UNB | Tag::UIB) || (tag == Tag::UNH && !self.is_bare);
        let goes_on = tag.is_service()
            && !is_opening
            && probe.unfolded()? == Some(self.syntax.characters.element);
        self.state = if goes_on { State::Segments } else { State::Seeking };
        Ok(Piece::Nothing)
    }

    pub(super) fn seek(&mut self, faults: &mut Vec<Fault>) -> Result<Piece, NeedInput> {
        let encoding = self.seeker.encoding.unwrap_or(Encoding::LATIN_1);
        self.locator.switch(self.buffer.bytes(), self.current.end, encoding);
        loop {
            let (at, probe) = (self.current.end, self.probe(self.current.end));
            let Some(byte) = probe.clone().raw()? else { return Ok(self.end_of_input(faults)) };
            if matches!(byte, 0xEF | 0xFF) {
                let mark = sniff::byte_order_mark(probe.bytes(4)?)
                    .filter(|(mark, _)| mark.width() == probe.width);
                if let Some((encoding, size)) = mark {
                    self.seeker.encoding = self
                        .options
                        .encoding
                        .filter(|_| probe.width == Width::Byte)
                        .or(Some(encoding));
                    self.pass_mark(encoding, size, faults);
                    return Ok(Piece::Nothing);
                }
            }
            let step = probe.width.size();
            if byte == b'U' {
                let at_boundary =
                    self.seeker.previous.is_none_or(|previous| !previous.is_ascii_alphanumeric());
                match header::find(&probe, at_boundary)? {
                    Found::Header(header) => return self.open(at, &header, faults),
                    Found::LoneAdvice { end, is_complete } => {
                        return Ok(self.lone_advice(at..end, is_complete, faults));
                    }
                    Found::Nothing => {}
                }
            }
            if !is_padding(byte) && self.seeker.stray.is_none() {
                let sample = probe.bytes(SAMPLE * step)?.to_vec();
                let location = self.locate_raw(at..at + sample.len(), at..at + step);
                let looks = sniff::describe(&sample, location.excerpt.trim_start_matches('…'));
                self.seeker.stray = Some((location, looks));
            }
            self.seeker.previous = Some(byte);
            self.move_to(at + step);
        }
    }

    fn report_stray(&mut self, faults: &mut Vec<Fault>) {
        if let Some((location, _)) = self.seeker.stray.take() {
            let length = self.offset() - location.offset;
            let message = format!("{length} bytes outside any interchange were passed over");
            faults.push(Fault::new(Rule::StrayData, message).located(location));
        }
    }

    fn end_of_input(&mut self, faults: &mut Vec<Fault>) -> Piece {
        if self.seeker.has_found {
            self.report_stray(faults);
        } else {
            let start = || {
                (Location { line: 1, column: 1, ..Location::default() }, sniff::describe(&[], ""))
            };
            let (location, looks) = self.seeker.stray.take().unwrap_or_else(start);
            faults.push(
                Fault::new(Rule::NotEdifact, format!("this is not EDIFACT: {looks}"))
                    .located(location),
            );
        }
        self.state = State::Done { is_cut: false };
        Piece::End { is_cut: false }
    }

    fn lone_advice(
        &mut self,
        span: std::ops::Range<usize>,
        is_complete: bool,
        faults: &mut Vec<Fault>,
    ) -> Piece {
        self.report_stray(faults);
        let fault = match is_complete {
            true => {
                Fault::new(Rule::MissingSegment, "a UNA must be followed at once by a UNB or UIB")
                    .about("UNB", "UNB")
            }
            false => header::wrong_length((span.len() / self.width().size()).saturating_sub(3))
                .about("UNA", "UNA"),
        };
        faults.push(fault.located(self.locate_raw(span.clone(), span.clone())));
        self.seeker = Seeker { has_found: true, previous: None, stray: None, ..self.seeker };
        self.move_to(span.end);
        Piece::Nothing
    }

    /// Settles the syntax of the interchange whose UNA or header is at `at`.
    pub(super) fn open(
        &mut self,
        at: usize,
        header: &Header,
        faults: &mut Vec<Fault>,
    ) -> Result<Piece, NeedInput> {
        let mut opening = header.open(self.probe(at))?;
        self.report_stray(faults);
        self.warned.clear();
        self.is_bare = matches!(header.tag, Tag::UNH | Tag::UIH);
        if header.tag == Tag::UNH
            && header.advice == Advice::Absent
            && opening.syntax.characters.element == b'+'
        {
            opening.syntax = Syntax::bare(self.options.bare_version);
        }
        let is_certain = self.settle_encoding(&mut opening.syntax, &mut opening.header_faults);
        if opening.syntax.encoding.width() != Width::Byte
            && !opening.syntax.characters.advice().is_ascii()
        {
            opening.advice_fault =
                Some(Fault::new(Rule::InvalidUna, "the UNA's characters must be ASCII (clause 6)"));
            self.state = State::Done { is_cut: true };
        }
        let advice = at..header.start;
        if let Some(fault) = opening.advice_fault {
            faults.push(
                fault.about("UNA", "UNA").located(self.locate_raw(advice.clone(), advice.clone())),
            );
        }
        if let Some(fold) =
            header.fold.filter(|_| header.advice != Advice::Absent && self.is_news(Rule::LineWrap))
        {
            faults.push(super::segments::line_wrap().located(self.locate_raw(advice, fold..fold)));
        }
        if self.is_bare {
            let message = "this message has no interchange header; reading it as syntax version 3";
            opening.header_faults.push(Fault::new(Rule::MissingEnvelope, message));
        }
        self.locator.switch(
            self.buffer.bytes(),
            opening.wide_from.unwrap_or(header.start),
            opening.syntax.encoding,
        );
        self.wide_from = opening.wide_from.map_or(0, |from| self.locator.base + from as u64);
        self.locator.characters = opening.syntax.characters;
        self.set_syntax(opening.syntax, is_certain);
        self.recipe.prefers_utf8 = self.seeker.encoding == Some(Encoding::UTF_8);
        self.seeker = Seeker { has_found: true, previous: None, stray: None, ..self.seeker };
        (self.opening, self.package) = (Some(opening.header_faults), Default::default());
        if self.state != (State::Done { is_cut: true }) {
            self.state = State::Segments;
        }
        self.move_to(header.start);
        Ok(Piece::Opening)
    }

    /// Lets what is known of the whole input win over the header. Returns whether the result is
    /// beyond doubt.
    fn settle_encoding(&mut self, syntax: &mut Syntax, faults: &mut Vec<Fault>) -> bool {
        let Some(known) = self.seeker.encoding else { return false };
        let is_named = self.options.encoding.is_some();
        if is_named {
            faults.retain(|fault| {
                fault.rule != Rule::EncodingMismatch && fault.spot.component != Some(3)
            });
        } else if !self.seeker.has_mark
            && syntax.repertoire != Repertoire::Unicode
            && syntax.encoding.width() == Width::Byte
        {
            let message =
                format!("the header names {}, but the bytes are {known}", syntax.encoding);
            faults.push(Fault::new(Rule::EncodingMismatch, message));
        }
        // Files are joined, so a later interchange may not share the first one's UTF-8 mark.
        if is_named || known != Encoding::UTF_8 || !self.seeker.has_found {
            syntax.encoding = known;
        }
        is_named
    }
}
