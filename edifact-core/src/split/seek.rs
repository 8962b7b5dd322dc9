//! Before, between and after interchanges.

use super::header::{self, Found, Header};
use super::input::Input;
use super::probe::{NeedInput, is_padding};
use super::sniff;
use crate::finding::{Finding, Location};
use crate::rule::Rule;
use crate::syntax::{Encoding, Form, Repertoire, Syntax, Width};

/// The bytes of stray text that are shown, and judged to say what the file is.
const SAMPLE: usize = 64;

/// What the seeker has come to.
pub(super) enum Sought {
    /// A header, or its UNA, at the current place.
    Header(Header),
    /// Only faults.
    Nothing,
    End,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Seeker {
    /// The encoding that the caller has named.
    named: Option<Encoding>,
    /// The encoding of the whole input, by the caller's word, a mark or its looks.
    pub(super) encoding: Option<Encoding>,
    pub(super) has_mark: bool,
    has_found: bool,
    /// The start of the text that is being skipped, and what it looks like.
    stray: Option<(Location, &'static str)>,
    /// The last character skipped.
    previous: Option<u8>,
}

impl Seeker {
    pub(super) fn new(named: Option<Encoding>) -> Self {
        Self { named, ..Self::default() }
    }

    /// All that bears on how later bytes are read.
    pub(super) fn carried(&self) -> impl PartialEq {
        let Self { named, encoding, has_mark, has_found, stray, previous } = self;
        (named, encoding, has_mark, has_found, stray.is_some(), previous)
    }

    pub(super) fn width(&self) -> Width {
        self.encoding.map_or(Width::Byte, Encoding::width)
    }

    /// Takes note that the input is EDIFACT, and that what follows starts afresh.
    pub(super) fn note_found(&mut self) {
        (self.has_found, self.previous, self.stray) = (true, None, None);
    }

    pub(super) fn start(
        &mut self,
        input: &mut Input,
        faults: &mut Vec<Finding>,
    ) -> Result<(), NeedInput> {
        let first = input.probe(0, self.width()).bytes(8)?;
        let (mark, unmarked) = (sniff::byte_order_mark(first), sniff::unmarked_width(first));
        let unmarked = unmarked.map(|width| Encoding(Form::Wide(width)));
        let named = self.named;
        // "UTF-16" does not say in which order; the bytes do.
        let seen = mark.map(|(encoding, _)| encoding).or(unmarked);
        let is_same_size = |seen: &Encoding| {
            named.is_none_or(|named| named.width().size() > 1 && seen.width().size() > 1)
        };
        self.encoding = seen.filter(is_same_size).or(named);
        input.locator.switch(input.buffer.bytes(), 0, self.encoding.unwrap_or(Encoding::LATIN_1));
        if let Some((encoding, size)) = mark {
            self.pass_mark(input, encoding, size, faults);
        }
        Ok(())
    }

    fn pass_mark(
        &mut self,
        input: &mut Input,
        encoding: Encoding,
        size: usize,
        faults: &mut Vec<Finding>,
    ) {
        let at = input.current.end;
        let message =
            format!("a byte-order mark says that this is {encoding}; an interchange has none");
        faults
            .push(Finding::new(Rule::ByteOrderMark, message).located(input.locate(at..at, at..at)));
        input.locator.skip(input.buffer.bytes(), at..at + size);
        self.has_mark = true;
        input.move_to(at + size);
    }

    pub(super) fn seek(
        &mut self,
        input: &mut Input,
        faults: &mut Vec<Finding>,
    ) -> Result<Sought, NeedInput> {
        let encoding = self.encoding.unwrap_or(Encoding::LATIN_1);
        input.locator.switch(input.buffer.bytes(), input.current.end, encoding);
        loop {
            let (at, probe) = (input.current.end, input.probe(input.current.end, self.width()));
            let Some(byte) = probe.clone().raw()? else {
                return Ok(self.end_of_input(input, faults));
            };
            if matches!(byte, 0xEF | 0xFF) {
                let mark = sniff::byte_order_mark(probe.bytes(4)?)
                    .filter(|(mark, _)| mark.width() == probe.width);
                if let Some((encoding, size)) = mark {
                    self.encoding =
                        self.named.filter(|_| probe.width == Width::Byte).or(Some(encoding));
                    self.pass_mark(input, encoding, size, faults);
                    return Ok(Sought::Nothing);
                }
            }
            let step = probe.width.size();
            if byte == b'U' {
                let at_boundary =
                    self.previous.is_none_or(|previous| !previous.is_ascii_alphanumeric());
                match header::find(&probe, at_boundary)? {
                    Found::Header(header) => return Ok(Sought::Header(header)),
                    Found::LoneAdvice { end, is_complete } => {
                        return Ok(self.lone_advice(input, at..end, is_complete, faults));
                    }
                    Found::Nothing => {}
                }
            }
            if !is_padding(byte) && self.stray.is_none() {
                let sample = probe.bytes(SAMPLE * step)?.to_vec();
                let location = input.locate(at..at + sample.len(), at..at + step);
                let looks = sniff::describe(
                    &sample,
                    location.source.excerpt(location.column).0.trim_start_matches('…'),
                );
                self.stray = Some((location, looks));
            }
            self.previous = Some(byte);
            input.move_to(at + step);
        }
    }

    pub(super) fn report_stray(&mut self, input: &mut Input, faults: &mut Vec<Finding>) {
        if let Some((location, _)) = self.stray.take() {
            let length = input.offset() - location.offset;
            let message = format!("{length} bytes outside any interchange were skipped");
            faults.push(Finding::new(Rule::StrayData, message).located(location));
        }
    }

    fn end_of_input(&mut self, input: &mut Input, faults: &mut Vec<Finding>) -> Sought {
        if self.has_found {
            self.report_stray(input, faults);
        } else {
            let start = || {
                (Location { line: 1, column: 1, ..Location::default() }, sniff::describe(&[], ""))
            };
            let (location, looks) = self.stray.take().unwrap_or_else(start);
            faults.push(
                Finding::new(Rule::NotEdifact, format!("this is not EDIFACT: {looks}"))
                    .located(location),
            );
        }
        Sought::End
    }

    fn lone_advice(
        &mut self,
        input: &mut Input,
        span: std::ops::Range<usize>,
        is_complete: bool,
        faults: &mut Vec<Finding>,
    ) -> Sought {
        self.report_stray(input, faults);
        let fault = match is_complete {
            true => {
                Finding::new(Rule::MissingSegment, "a UNA must be followed at once by a UNB or UIB")
                    .about("UNB", "UNB")
            }
            false => header::wrong_length((span.len() / self.width().size()).saturating_sub(3))
                .about("UNA", "UNA"),
        };
        faults.push(fault.located(input.locate(span.clone(), span.clone())));
        self.note_found();
        input.move_to(span.end);
        Sought::Nothing
    }

    /// Lets what is known of the whole input win over the header. Returns whether the result is
    /// beyond doubt.
    pub(super) fn settle_encoding(
        &mut self,
        syntax: &mut Syntax,
        faults: &mut Vec<Finding>,
    ) -> bool {
        let Some(known) = self.encoding else { return false };
        let is_named = self.named.is_some();
        if is_named {
            faults.retain(|fault| {
                fault.rule != Rule::EncodingMismatch && fault.spot.component != Some(3)
            });
        } else if !self.has_mark
            && syntax.repertoire != Repertoire::Unicode
            && syntax.encoding.width() == Width::Byte
        {
            let message =
                format!("the header names {}, but the bytes are {known}", syntax.encoding);
            faults.push(Finding::new(Rule::EncodingMismatch, message));
        }
        // Files are joined, so a later interchange may not share the first one's UTF-8 mark.
        if is_named || known != Encoding::UTF_8 || !self.has_found {
            syntax.encoding = known;
        }
        is_named
    }
}
