//! The core of writing, without I/O: segments in, checked bytes out, and a way back.

use compact_str::ToCompactString;

use super::normalize::normalized;
use super::{Encoder, WriteOptions};
use crate::check::{Checker, Envelope, Level, Progress};
use crate::finding::{Fault, Rule, Severity};
use crate::read::Kept;
use crate::segment::{Segment, SegmentBuf, Tag};
use crate::spec::{GroupSpec, MessageSpec, SegmentSpec};
use crate::syntax::{Encoding, Syntax, Version};
use crate::{Error, Finding, Policy};

#[derive(Debug)]
pub(crate) struct Output {
    pub(crate) checker: Checker,
    encoder: Encoder,
    /// What has been encoded. The first `settled` bytes will not be taken back.
    pub(super) bytes: Vec<u8>,
    pub(super) settled: usize,
    /// The envelope as it was at `settled`, and the levels that have been opened since.
    checkpoint: Progress,
    opened: Vec<Level>,
    pub(crate) kept: Kept,
    faults: Vec<Fault>,
    /// Segments to build in, so that none is allocated anew.
    #[expect(clippy::vec_box, reason = "one is taken and returned for every segment")]
    buffers: Vec<Box<SegmentBuf>>,
    /// The typed message that needs a header, unless its first segment is one.
    pub(crate) default_header: Option<&'static MessageSpec>,
    /// The length that the last UNO or USD stated, until its octets are written.
    announced: Option<u64>,
    is_fragment: bool,
    options: WriteOptions,
}

impl Output {
    /// An output that waits for an interchange header.
    pub(crate) fn new(options: &WriteOptions) -> Self {
        Self {
            checker: Checker::new(options.checks.catalog()),
            encoder: Encoder::new(Syntax::bare(Version::Four)),
            bytes: Vec::new(),
            settled: 0,
            checkpoint: Progress::default(),
            opened: Vec::new(),
            kept: Kept::new(options.checks.limits.findings),
            faults: Vec::new(),
            buffers: Vec::new(),
            default_header: None,
            announced: None,
            is_fragment: false,
            options: options.clone(),
        }
    }

    /// An output in UTF-8 for messages without an interchange, or for the entries of `root`.
    pub(crate) fn bare(
        version: Version,
        root: Option<&'static GroupSpec>,
        options: &WriteOptions,
    ) -> Self {
        let mut output = Self { is_fragment: root.is_some(), ..Self::new(options) };
        output.set_syntax(Syntax { encoding: Encoding::UTF_8, ..Syntax::bare(version) });
        root.into_iter().for_each(|root| output.checker.expect_fragment(root));
        output
    }

    fn set_syntax(&mut self, syntax: Syntax) {
        self.encoder = Encoder::new(syntax);
        self.checker.open(&syntax, &mut self.faults);
    }

    /// Settles the syntax by an interchange header, and writes the UNA.
    fn begin(&mut self, header: Segment<'_>) {
        let s001 = header.components(0);
        let mut syntax = Syntax::declared(s001, header.packed_tag == Tag::UIB, &mut self.faults);
        if self.is_fragment {
            syntax.encoding = Encoding::UTF_8;
            return self.set_syntax(syntax);
        }
        let mut characters = self.options.characters;
        let is_implied = characters.is_implied(syntax.version);
        if characters.repetition.is_none()
            && !characters.is_service(b'*')
            && characters.release.is_some()
        {
            // A version 4 UNA may not have a space there (Annex B).
            characters.repetition = Some(b'*');
        }
        syntax.characters = characters.under(syntax.version);
        syntax.advice =
            (self.options.has_advice || !is_implied).then(|| syntax.characters.advice());
        self.set_syntax(syntax);
        self.encoder.advice(self.options.has_lines, &mut self.bytes);
    }

    pub(crate) fn decimal_mark(&self) -> u8 {
        self.encoder.syntax.characters.decimal_mark
    }

    #[inline]
    pub(crate) fn take_buffer(&mut self) -> Box<SegmentBuf> {
        self.buffers.pop().unwrap_or_default()
    }

    #[inline]
    pub(crate) fn return_buffer(&mut self, buffer: Box<SegmentBuf>) {
        self.buffers.push(buffer);
    }

    /// Takes only this typed message next, or again any.
    pub(crate) fn expect(&mut self, message: Option<&'static MessageSpec>) {
        self.checker.catalog.expected.clear();
        self.checker.catalog.expected.extend(message);
    }

    /// Adds a fault to those of the next segment.
    pub(crate) fn add(&mut self, fault: Fault) {
        self.faults.push(fault);
    }

    /// Reports a fault that is in no segment, and that no policy lets pass.
    pub(crate) fn refuse(&mut self, fault: Fault) {
        self.kept.extend(fault.judged(&Policy::new()));
    }

    /// Adds the octets that the last UNO or USD announced.
    pub(crate) fn put_object(&mut self, octets: &[u8]) {
        self.bytes.extend(octets);
        self.count_object(octets.len() as u64);
    }

    pub(super) fn count_object(&mut self, length: u64) {
        self.checker.envelope.count_octets(length);
        let message = match self.announced.take() {
            Some(stated) if stated == length => return,
            Some(stated) if stated < length => {
                format!("the header states {stated} octets, but the object has more")
            }
            Some(stated) => {
                format!("the header states {stated} octets, but the object has {length}")
            }
            None => "an object follows a UNO or a USD that states its length".to_owned(),
        };
        self.refuse(Fault::new(Rule::CountMismatch, message));
    }

    /// Passes on what is settled.
    pub(crate) fn pass_on(&mut self, out: &mut impl std::io::Write) -> std::io::Result<()> {
        out.write_all(&self.bytes[..self.settled])?;
        self.bytes.drain(..std::mem::take(&mut self.settled));
        Ok(())
    }

    pub(super) fn announced_octets(&self) -> Option<u64> {
        self.announced
    }

    #[inline]
    pub(crate) fn put(&mut self, segment: Segment<'_>) {
        self.complete(segment, None);
    }

    /// As [`put`](Self::put), with the spec to check by where the message has none.
    #[inline]
    pub(crate) fn put_typed(&mut self, segment: Segment<'_>, spec: &'static SegmentSpec) {
        self.complete(segment, Some(spec));
    }

    #[inline]
    fn complete(&mut self, segment: Segment<'_>, spec: Option<&'static SegmentSpec>) {
        if segment.packed_tag.is_service() {
            self.complete_service(segment)
        } else {
            self.emit(segment, spec)
        }
    }

    /// Fills in the references of headers, and replaces trailers by right ones.
    fn complete_service(&mut self, segment: Segment<'_>) {
        let tag = segment.packed_tag;
        let (opens, closes) = (Envelope::opened_by(tag), Envelope::closed_by(tag));
        match tag {
            Tag::UNO => self.announced = segment.value(3, 0).parse().ok(),
            Tag::USD => self.announced = segment.value(0, 0).parse().ok(),
            _ => {}
        }
        match (opens, closes) {
            (Some((Level::Interchange, _)), _)
                if self.bytes.is_empty()
                    && self.settled == 0
                    && !self.is_open(Level::Interchange) =>
            {
                self.begin(segment)
            }
            _ if self.is_fragment => {}
            (Some((Level::Interchange, _)), _) | (_, Some((Level::Interchange, _))) => {
                self.add(Fault::new(
                    Rule::UnexpectedSegment,
                    "a writer writes one interchange, and `finish` ends it",
                ));
                return self.report(segment);
            }
            (Some((Level::Group, _)), _)
                if self.is_open(Level::Group) && !self.is_open(Level::Message) =>
            {
                self.close(Level::Group);
                if !self.kept.has_error() {
                    self.commit();
                }
            }
            (_, Some((level, _))) if self.is_open(level) => return self.close(level),
            _ => {}
        }
        self.opened.extend(opens.map(|(level, _)| level));
        match opens.filter(|(level, element)| {
            !self.is_fragment && *level != Level::Interchange && !segment.has(*element, None)
        }) {
            Some((level, element)) if tag != Tag::UIH => {
                let (mut buffer, reference) =
                    (self.take_buffer(), self.next_reference(level, segment));
                buffer.rebuild_with(segment, element, &reference);
                self.emit(buffer.as_segment(), None);
                self.return_buffer(buffer);
            }
            _ => self.emit(segment, None),
        }
    }

    /// The next number that no header on this level has used yet.
    fn next_reference(&self, level: Level, header: Segment<'_>) -> compact_str::CompactString {
        let container = if level == Level::Group || !self.is_open(Level::Group) {
            Level::Interchange
        } else {
            Level::Group
        };
        let envelope = &self.checker.envelope;
        let numbers = (envelope.count(container) + 1..).map(|number| number.to_compact_string());
        numbers
            .into_iter()
            .find(|reference| !envelope.is_taken(header, reference))
            .unwrap_or_default()
    }

    pub(crate) fn is_open(&self, level: Level) -> bool {
        self.checker.envelope.is_open(level)
    }

    /// Writes the trailer of a level, if that is open.
    pub(crate) fn close(&mut self, level: Level) {
        if !self.is_open(level) {
            return;
        } else if self.announced.is_some() {
            // An object of no octets need not be written.
            self.count_object(0);
        }
        let mut trailer = self.take_buffer();
        if self.checker.envelope.trailer(level, &mut trailer).is_some() {
            self.emit(trailer.as_segment(), None);
        }
        self.return_buffer(trailer);
    }

    /// Places, checks and encodes a segment as it is.
    #[inline]
    pub(super) fn emit(&mut self, segment: Segment<'_>, fallback: Option<&'static SegmentSpec>) {
        if !(segment.is_ordinary() && self.checker.place_in_body(segment.packed_tag)) {
            self.place(segment);
        }
        self.checker.spec = self.checker.spec.or(fallback);
        let first = self.faults.len();
        if !self.checker.has_precedent(segment) {
            self.checker.check_values(segment, &mut self.faults);
        }
        if self.faults.is_empty() && segment.is_plain && !self.options.has_explicit_nesting {
            self.encode(segment);
        } else {
            self.mend(segment, first);
        }
    }

    #[inline(never)]
    fn place(&mut self, segment: Segment<'_>) {
        if segment.packed_tag == Tag::INVALID {
            let message = format!(
                "{} is not a segment tag: expected three capitals or digits",
                crate::finding::quoted(segment.tag())
            );
            self.add(Fault::new(Rule::InvalidTag, message));
            self.checker.pass_damaged();
        } else {
            // With the next tag given, placing cannot ask for more input.
            _ = self.checker.place(segment, || Ok(Tag::INVALID), &mut self.faults);
        }
    }

    /// Writes a segment in its proper form, and checks that in place of what was given.
    #[inline(never)]
    fn mend(&mut self, segment: Segment<'_>, first_value_fault: usize) {
        let (spec, style, mark) =
            (self.checker.spec, self.checker.style, char::from(self.decimal_mark()));
        let is_nested =
            self.options.has_explicit_nesting && self.checker.is_placed && !self.is_fragment;
        let indicators = match is_nested
            && (segment.packed_tag == Tag::TXT || !segment.packed_tag.is_service())
        {
            true => self.checker.walker.indicators(),
            false => segment.nesting().map(str::to_owned).collect(),
        };
        let mut mended = self.take_buffer();
        let faults = &self.faults[first_value_fault..];
        mended.rebuild(segment, &indicators, |spot, value| {
            let element = spec?.element(spot.element?, spot.component?)?;
            faults
                .iter()
                .any(|fault| {
                    fault.spot.overlaps(spot)
                        && (fault.severity == Severity::Error || !self.options.keeps_values)
                })
                .then(|| normalized(value, element, &style, mark))?
        });
        self.faults.truncate(first_value_fault);
        if is_nested && !indicators.is_empty() && !style.version.has_explicit_nesting() {
            self.add(Fault::new(
                Rule::InvalidNesting,
                "a tag has no indicators in syntax version 4 (7.6)",
            ));
        }
        self.checker.recheck_values(mended.as_segment(), &mut self.faults);
        self.encode(mended.as_segment());
        self.return_buffer(mended);
    }

    #[inline]
    fn encode(&mut self, segment: Segment<'_>) {
        let (start, checked) = (self.bytes.len(), self.faults.len());
        self.encoder.segment(segment, &mut self.bytes, &mut self.faults);
        if self.faults.len() > checked {
            self.encode_leniently(segment, start, checked);
        }
        // Nothing may come between a package's segments and its object.
        if self.options.has_lines && self.announced.is_none() {
            self.encoder.line_end(&mut self.bytes);
        }
        if !self.faults.is_empty() {
            self.report(segment);
        }
    }

    /// Where the repertoire is relaxed, writes what the encoding can hold. What it cannot hold
    /// would be lost, so no policy lets that pass.
    #[cold]
    fn encode_leniently(&mut self, segment: Segment<'_>, start: usize, checked: usize) {
        let mut lost = Vec::new();
        self.bytes.truncate(start);
        self.encoder.is_lenient = true;
        self.encoder.segment(segment, &mut self.bytes, &mut lost);
        self.encoder.is_lenient = false;
        let is_line_end = |fault: &Fault| {
            fault.span.clone().is_some_and(|span| segment.text[span].contains(['\r', '\n']))
        };
        if lost.is_empty() && !self.faults[checked..].iter().any(is_line_end) {
            return;
        }
        for mut fault in self.faults.split_off(checked) {
            self.checker.attribute(&mut fault, segment);
            self.refuse(fault);
        }
    }

    #[cold]
    fn report(&mut self, segment: Segment<'_>) {
        for mut fault in self.faults.drain(..) {
            self.checker.attribute(&mut fault, segment);
            self.kept.extend(fault.judged(&self.options.checks.policy));
        }
    }

    /// Keeps what has been put since the last call or, if it had an error, takes all of the
    /// message back.
    #[inline]
    pub(crate) fn settle(&mut self) -> Result<(), Error> {
        if self.kept.has_error() || self.checker.catalog.failure.is_some() {
            return Err(self.roll_back());
        }
        if !self.is_open(Level::Message) && !self.is_open(Level::Package) {
            self.commit();
        }
        Ok(())
    }

    fn commit(&mut self) {
        (self.settled, self.checkpoint) = (self.bytes.len(), self.checker.envelope.progress);
        self.opened.drain(..).for_each(|level| self.checker.envelope.commit(level));
    }

    #[cold]
    fn roll_back(&mut self) -> Error {
        self.bytes.truncate(self.settled);
        self.opened.clear();
        self.announced = None;
        self.checker.roll_back(self.checkpoint);
        let findings = self.kept.take();
        self.checker.catalog.failure.take().unwrap_or_else(|| Error::of_findings(findings))
    }

    pub(crate) fn into_findings(mut self) -> Vec<Finding> {
        self.end();
        self.kept.take()
    }

    pub(crate) fn into_string(mut self) -> Result<String, Error> {
        self.end();
        self.settle()?;
        String::from_utf8(self.bytes).map_err(|error| Error::other(error.to_string()))
    }

    fn end(&mut self) {
        self.checker.close(false, &mut self.faults);
        self.report(Segment::BLANK);
    }
}
