//! Writing an input again as it came, in a tidy layout.

use std::io::{Read, Write};

use crate::check::{Envelope, Level};
use crate::options::CHUNK;
use crate::read::{Parser, Step};
use crate::segment::{SegmentBuf, Tag};
use crate::syntax::{Encoding, Syntax, Version};
use crate::value::numeral::Numeral;
use crate::write::{Encoder, Habits};
use crate::{Error, Finding, Policy, Reader, Rule, Severity};

/// Writes interchanges again with the same values, service characters and encoding, faults and
/// all. Folds, needless release characters and text between interchanges are left out.
///
/// ```
/// use edifact_runtime::{Reader, Rewriter};
///
/// let (input, mut out) = ("UNH+1+ORDERS:D:96A:UN'BGM+220'UNT+9+1'", Vec::new());
/// Rewriter::new().fix_counts(true).rewrite(Reader::new(input.as_bytes()), &mut out, drop)?;
/// assert_eq!(out, b"UNH+1+ORDERS:D:96A:UN'\nBGM+220'\nUNT+3+1'\n");
/// # Ok::<(), edifact_runtime::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Rewriter {
    is_compact: bool,
    fixes_counts: bool,
    habits: Habits,
}

impl Rewriter {
    /// Writes one segment a line.
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes no line ends.
    pub fn compact(self, is_compact: bool) -> Self {
        Self { is_compact, ..self }
    }

    /// Fixes the wrong counts and references of trailers, and adds the terminator that a last one
    /// lacks. A trailer that is missing is not made up.
    pub fn fix_counts(self, fixes_counts: bool) -> Self {
        Self { fixes_counts, ..self }
    }

    /// As [`WriteOptions::pad_counts`](crate::WriteOptions::pad_counts).
    pub fn pad_counts(mut self, width: u8) -> Self {
        self.habits.count_width = width;
        self
    }

    /// As [`WriteOptions::release_commas`](crate::WriteOptions::release_commas).
    pub fn release_commas(mut self, releases_commas: bool) -> Self {
        self.habits.releases_commas = releases_commas;
        self
    }

    /// Rewrites all of the input, and reports each finding that still holds.
    pub fn rewrite<R: Read>(
        &self,
        mut reader: Reader<R>,
        mut out: impl Write,
        mut report: impl FnMut(Finding),
    ) -> Result<(), Error> {
        let mut encoder = Encoder::new(Syntax::bare(Version::Three), false);
        let (mut bytes, mut faults) = (Vec::new(), Vec::new());
        let (mut is_first, mut owes_line_end) = (true, false);
        loop {
            let step = reader.step()?;
            let parser = &mut reader.parser;
            // A line end before an object, or within a text that an apostrophe cut, would be data.
            let goes_on = step == Step::Object
                || (step == Step::Segment && parser.is_damaged() && !parser.is_cut);
            if step != Step::Nothing && std::mem::take(&mut owes_line_end) && !goes_on {
                encoder.line_end(&mut bytes);
            }
            match step {
                Step::Opening => {
                    encoder = self.open(parser, std::mem::take(&mut is_first), &mut bytes)
                }
                Step::Object => bytes.extend(parser.splitter.raw()),
                Step::Segment => {
                    if self.fixes_counts && parser.is_cut {
                        terminate(parser);
                    }
                    let mended = self.fixes_counts.then(|| mend(parser)).flatten();
                    let segment =
                        mended.as_ref().map_or(parser.splitter.segment(), SegmentBuf::as_segment);
                    let padded = parser.checker.spec.and_then(|it| self.habits.padded(segment, it));
                    let segment = padded.as_ref().map_or(segment, SegmentBuf::as_segment);
                    encoder.syntax.encoding = parser.splitter.syntax().encoding;
                    encoder.segment(segment, &mut bytes, &mut faults);
                    if parser.is_cut {
                        bytes.truncate(bytes.len() - encoder.syntax.encoding.width().size());
                    }
                    owes_line_end = !self.is_compact && !parser.is_cut;
                }
                Step::Nothing | Step::End => {}
            }
            parser.findings.drain(..).for_each(&mut report);
            if let Some(fault) = faults.pop() {
                let location = parser.splitter.locate(fault.span.clone().unwrap_or_default());
                return Err(Error::of_findings(
                    fault.located(location).judged(&Policy::new()).into_iter().collect(),
                ));
            }
            if bytes.len() >= CHUNK || step == Step::End {
                out.write_all(&bytes)?;
                bytes.clear();
            }
            if step == Step::End {
                return Ok(out.flush()?);
            }
        }
    }

    fn open(&self, parser: &Parser, is_first: bool, bytes: &mut Vec<u8>) -> Encoder {
        let mut syntax = parser.splitter.syntax();
        // A UNA that was set aside as faulty may still be needed.
        if syntax.advice.is_none() && !syntax.characters.is_implied(syntax.version) {
            syntax.advice = Some(syntax.characters.advice());
        }
        let mut encoder = Encoder::new(syntax, self.habits.releases_commas);
        (encoder.is_lenient, encoder.has_narrow_header) =
            (true, parser.splitter.has_narrow_header());
        if is_first
            && parser.splitter.has_byte_order_mark()
            && (syntax.encoding == Encoding::UTF_8 || syntax.encoding.width().size() > 1)
        {
            syntax.encoding.encode('\u{feff}', bytes);
        }
        encoder.advice(!self.is_compact, bytes);
        encoder
    }
}

/// Takes a segment that the input ends in for whole, if it is the last trailer with all of its
/// reference. Anything else may have been cut.
fn terminate(parser: &mut Parser) {
    let (segment, envelope) = (parser.splitter.segment(), &parser.checker.envelope);
    let outermost =
        if envelope.is_open(Level::Interchange) { Level::Interchange } else { Level::Message };
    let is_whole = Envelope::closed_by(segment.packed_tag).is_some_and(|(level, count)| {
        let has_both = segment.has(count, None) && envelope.is_open(level);
        level == outermost
            && has_both
            && segment.value(1 - count, 0) == envelope.last_reference(level)
    });
    if is_whole {
        for finding in parser.findings.iter_mut().filter(|it| it.rule == Rule::UnterminatedSegment)
        {
            finding.severity = Severity::Warning;
            finding.message = "the last trailer had no terminator; one was added".to_owned();
        }
        parser.take_as_terminated();
    }
}

/// The current segment with a right count and reference, if it is a trailer with wrong ones. The
/// findings that this settles are dropped.
fn mend(parser: &mut Parser) -> Option<SegmentBuf> {
    let (segment, envelope) = (parser.splitter.segment(), &parser.checker.envelope);
    let (level, count_element) =
        Envelope::closed_by(segment.packed_tag).filter(|(level, _)| *level != Level::Package)?;
    if !envelope.was_closed_rightly() || parser.is_damaged() {
        return None;
    }
    let (stated, count) = (segment.value(count_element, 0), envelope.count(level));
    let is_optional = matches!(segment.packed_tag, Tag::UIT | Tag::UIZ);
    let is_right = (stated.is_empty() && is_optional)
        || Numeral::parse(stated).is_ok_and(|it| it.to_integer() == Some(count.into()));
    // A partner who pads keeps the width.
    let width = if stated.starts_with('0') { stated.len() } else { 0 };
    let count = (!is_right && !envelope.is_in_doubt(level)).then(|| format!("{count:0width$}"));
    let (echoed, own) = (segment.value(1 - count_element, 0), envelope.last_reference(level));
    let is_right = echoed.trim_end_matches(' ') == own.trim_end_matches(' ')
        || (echoed.is_empty() && is_optional);
    let reference =
        (!is_right && !own.is_empty() && segment.packed_tag != Tag::UIZ).then(|| own.to_owned());
    let mut mended: Option<SegmentBuf> = None;
    for (element, right) in [(count_element, count), (1 - count_element, reference)] {
        let Some(right) = right else { continue };
        parser.findings.retain(|finding| {
            finding.spot.element != Some(element) || finding.rule == Rule::ExtraElement
        });
        let mut next = SegmentBuf::default();
        next.rebuild_with(mended.as_ref().map_or(segment, SegmentBuf::as_segment), element, &right);
        mended = Some(next);
    }
    mended
}
