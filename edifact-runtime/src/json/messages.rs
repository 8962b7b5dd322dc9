//! One line for each message.

use std::io::{Read, Write};

use super::outline::Outline;
use super::template::Templates;
use super::text::{Octets, key, separate, string};
use super::{named, positional};
use crate::check::{Envelope, Level, Standing};
use crate::finding::Fault;
use crate::options::CHUNK;
use crate::read::{Parser, Step};
use crate::segment::{Segment, SegmentBuf, Tag};
use crate::syntax::Version;
use crate::{Error, Finding, Reader, Rule};

/// Writes one object a line for each message: its headers `unb` or `uib` and `ung`, and `message`
/// with the fields that the generated types have. Where a header is sent twice in a row, `reopens`
/// names it. Trailers are left out.
///
/// Nothing else is. A segment without a field is listed by position under `unplaced`, with its
/// number in the message as `at`. A message without a directory, and whatever stands between
/// messages, is listed by position under `segments`. An object is in base64 on the segment before it.
pub fn write_messages<R: Read>(
    mut reader: Reader<R>,
    mut out: impl Write,
    mut report: impl FnMut(Finding),
) -> Result<(), Error> {
    let mut lines = Lines::default();
    loop {
        let step = reader.step()?;
        let parser = &mut reader.parser;
        if !parser.findings.is_empty() {
            parser.findings.drain(..).for_each(&mut report);
        }
        match step {
            Step::Segment => lines.segment(parser),
            Step::Object => lines.object(parser.splitter.raw()),
            Step::Opening | Step::End => lines.end_interchange(),
            Step::Nothing => {}
        }
        if (lines.loose.len() + lines.text.len() - lines.line_start) as u64
            > reader.limits.message_size
        {
            let message = format!(
                "this message takes more than the limit of {} bytes as JSON",
                reader.limits.message_size
            );
            let finding = reader.parser.finding(Fault::new(Rule::LimitExceeded, message), false);
            return Err(Error::of_findings(finding.into_iter().collect()));
        }
        if lines.line_start >= CHUNK || step == Step::End {
            out.write_all(&lines.text[..lines.line_start])?;
            lines.text.drain(..std::mem::take(&mut lines.line_start));
        }
        if step == Step::End {
            return Ok(out.flush()?);
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Line {
    #[default]
    None,
    Named,
    Positional,
    /// Segments outside any message.
    Between,
}

#[derive(Default)]
struct Lines {
    text: Vec<u8>,
    /// Where the open line starts in that.
    line_start: usize,
    line: Line,
    /// The members for the interchange's header and the group's.
    headers: [Vec<u8>; 2],
    /// The same, as the last line had them.
    shown: [Vec<u8>; 2],
    /// The key of a header that has come again, equal to the last line's.
    reopens: Option<String>,
    /// A header has come that no line has shown yet.
    owes_headers: bool,
    outline: Outline,
    /// A segment that is not yet known to fit its field.
    trial: Vec<u8>,
    /// The depth from which segments are in a surplus occurrence, and so have no field.
    surplus_depth: Option<usize>,
    /// The open line's segments by position, and the octets of the last one's object.
    loose: Vec<u8>,
    octets: Option<Octets>,
    segments: u64,
    templates: Templates,
}

impl Lines {
    #[inline]
    fn segment(&mut self, parser: &Parser) {
        if self.octets.is_some() {
            self.end_object();
        }
        if parser.standing() != Standing::Body && !self.follow_envelope(parser) {
            return;
        }
        self.segments += 1;
        if !(self.line == Line::Named && parser.checker.is_placed && self.named(parser)) {
            self.by_position(parser.splitter.segment());
        }
    }

    /// Opens and ends lines. Returns whether the segment itself is to be written.
    #[inline(never)]
    fn follow_envelope(&mut self, parser: &Parser) -> bool {
        let segment = parser.splitter.segment();
        let (opens, closes) =
            (Envelope::opened_by(segment.packed_tag), Envelope::closed_by(segment.packed_tag));
        match (parser.standing(), opens.or(closes).filter(|_| !parser.is_damaged())) {
            (Standing::Header, _) => self.open_line(if parser.checker.is_placed {
                Line::Named
            } else {
                Line::Positional
            }),
            (Standing::Trailer, _) => {
                self.end_line();
                return false;
            }
            (Standing::Outside, Some((level @ (Level::Interchange | Level::Group), _))) => {
                self.end_line();
                if closes.is_some() {
                    self.show_headers();
                }
                self.set_header(level, opens.map(|_| segment));
                return false;
            }
            (Standing::Outside, _)
                if self.line != Line::Between || segment.packed_tag == Tag::UNO =>
            {
                self.open_line(Line::Between)
            }
            _ => {}
        }
        true
    }

    fn set_header(&mut self, level: Level, header: Option<Segment<'_>>) {
        self.headers[level as usize..].iter_mut().for_each(Vec::clear);
        let Some(header) = header else { return };
        let out = &mut self.headers[level as usize];
        let name = header.tag().to_lowercase();
        key(&name, out);
        let start = out.len();
        if !Version::Four
            .service_segment(header.packed_tag)
            .is_some_and(|spec| named::segment(header, spec, false, out))
        {
            out.truncate(start);
            out.push(b'{');
            positional::members(header, out);
            out.push(b'}');
        }
        self.owes_headers = true;
        if self.headers[..=level as usize] == self.shown[..=level as usize] {
            self.reopens.get_or_insert(name);
        }
    }

    /// Gives an empty interchange or group a line of its own.
    fn show_headers(&mut self) {
        if self.owes_headers {
            self.open_line(Line::Between);
            self.end_line();
        }
    }

    fn end_interchange(&mut self) {
        self.end_line();
        self.show_headers();
        self.set_header(Level::Interchange, None);
    }

    fn open_line(&mut self, line: Line) {
        self.end_line();
        (self.line, self.segments, self.owes_headers, self.surplus_depth) = (line, 0, false, None);
        self.text.push(b'{');
        for header in self.headers.iter().filter(|header| !header.is_empty()) {
            separate(&mut self.text);
            self.text.extend(header);
        }
        self.shown
            .iter_mut()
            .zip(&self.headers)
            .for_each(|(shown, header)| shown.clone_from(header));
        if let Some(name) = self.reopens.take() {
            key("reopens", &mut self.text);
            string(&name, &mut self.text);
        }
        if line == Line::Named {
            key("message", &mut self.text);
            self.outline.open_object(&mut self.text);
        }
    }

    fn end_line(&mut self) {
        self.end_object();
        let line = std::mem::take(&mut self.line);
        if line == Line::None {
            return;
        }
        self.outline.close(0, &mut self.text);
        if !self.loose.is_empty() {
            key(if line == Line::Named { "unplaced" } else { "segments" }, &mut self.text);
            self.text.push(b'[');
            self.text.append(&mut self.loose);
            self.text.push(b']');
        }
        self.text.extend(b"}\n");
        self.line_start = self.text.len();
    }

    /// Writes a placed segment into its field. Returns false if it has none, or does not fit it.
    #[inline]
    fn named(&mut self, parser: &Parser) -> bool {
        let walker = &parser.checker.walker;
        let (depth, frame) = (walker.depth, walker.frames[walker.depth]);
        let entry = frame.current();
        self.surplus_depth = self
            .surplus_depth
            .filter(|surplus| depth > *surplus)
            .or((entry.max == 1 && frame.count > 1).then_some(depth));
        if self.surplus_depth.is_some() {
            return false;
        }
        let (checker, spec, segment) = (&parser.checker, entry.trigger, parser.splitter.segment());
        let likeness =
            checker.likeness.filter(|_| checker.spec.is_some_and(|it| std::ptr::eq(it, spec)));
        if let Some(template) = likeness.and_then(|it| self.templates.find(segment, it)) {
            self.outline.lead_to(depth, entry, &mut self.text);
            template.write(segment, &mut self.text);
            return true;
        }
        self.trial.clear();
        let segment = parser.splitter.segment();
        let allows_comma = checker.style.other_mark() != Some(',');
        if !self.templates.write_and_keep(segment, spec, allows_comma, likeness, &mut self.trial) {
            self.outline.open_groups(depth, entry, &mut self.text);
            return false;
        }
        self.outline.lead_to(depth, entry, &mut self.text);
        self.text.extend_from_slice(&self.trial);
        true
    }

    #[inline(never)]
    fn by_position(&mut self, segment: Segment<'_>) {
        separate(&mut self.loose);
        self.loose.push(b'{');
        if self.line == Line::Named {
            key("at", &mut self.loose);
            self.loose.extend(self.segments.to_string().bytes());
        }
        let trimmed = (!segment.is_plain).then(|| SegmentBuf::from(segment));
        positional::members(
            trimmed.as_ref().map_or(segment, SegmentBuf::as_segment),
            &mut self.loose,
        );
        self.loose.push(b'}');
    }

    fn object(&mut self, octets: &[u8]) {
        let encoder = self.octets.get_or_insert_with(|| {
            self.loose.pop();
            self.loose.extend(b",\"object\":\"");
            Octets::default()
        });
        encoder.push(octets, &mut self.loose);
    }

    fn end_object(&mut self) {
        if let Some(mut octets) = self.octets.take() {
            octets.finish(&mut self.loose);
            self.loose.extend(b"\"}");
        }
    }
}
