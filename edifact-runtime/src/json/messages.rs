//! One line for each message.

mod pull;

use std::borrow::BorrowMut;
use std::io::{Read, Write};

pub use pull::LineReader;

use edifact_core::internal::{Slots, with_best_instructions};

use super::outline::Outline;
use super::output::Output;
use super::text::{Octets, key, separate, string};
use super::{named, positional};
use crate::spec::SegmentSpec;
use crate::{CHUNK, Error, Finding, Parser, Place, Reader, Rule, Scope, Segment, SegmentBuf, Step};

/// Writes one object a line for each message: its headers `unb` or `uib` and `ung`, and `message`
/// with the fields that the generated types have. Where a header is sent twice in a row, `reopens`
/// names it. Trailers are left out.
///
/// Nothing else is. A segment without a field is listed by position under `unplaced`, with its
/// number in the message as `at`. A message without a directory, and whatever stands between
/// messages, is listed by position under `segments`. An object is in base64 on the segment before it.
pub fn write_messages<R: Read>(
    mut reader: impl BorrowMut<Reader<R>>,
    mut out: impl Write,
    mut report: impl FnMut(Finding),
) -> Result<(), Error> {
    let reader = reader.borrow_mut();
    Lines::after(reader.parser().place()).write(reader, &mut out, &mut report)?;
    Ok(out.flush()?)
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
    out: Output,
    /// What the plain writers give, on its way there.
    piece: Vec<u8>,
    /// Where the open line starts in that.
    line_start: usize,
    line: Line,
    /// The members for the interchange's header and the group's.
    headers: [Vec<u8>; 2],
    /// The same, as the last line had them.
    shown: [Vec<u8>; 2],
    /// The key of a header that has come again, equal to the last line's.
    repeated_header: Option<String>,
    /// A header has come that no line has shown yet.
    owes_headers: bool,
    outline: Outline,
    /// The depth from which segments are in a surplus occurrence, and so have no field.
    surplus_depth: Option<usize>,
    /// The open line's segments by position, and the octets of the last one's object.
    loose: Vec<u8>,
    octets: Option<Octets>,
    segments: u64,
    /// The number of the last segment in `loose`.
    last_loose: u64,
}

impl Lines {
    fn write(
        &mut self,
        reader: &mut Reader<impl Read>,
        out: &mut dyn Write,
        report: &mut dyn FnMut(Finding),
    ) -> Result<(), Error> {
        let outcome = loop {
            match self.step(reader, report) {
                Ok(true) if self.line_start >= CHUNK => self.send_whole_lines(out)?,
                Ok(true) => {}
                outcome => break outcome.map(drop),
            }
        };
        if outcome.is_ok() {
            self.end_line();
        }
        // Whatever has failed, the lines before it are whole.
        outcome.and(self.send_whole_lines(out))
    }

    /// Takes all up to the next step, and that. Returns whether there was one.
    fn step(
        &mut self,
        reader: &mut Reader<impl Read>,
        report: &mut dyn FnMut(Finding),
    ) -> Result<bool, Error> {
        let limit = reader.parser().limits().message_size;
        self.take_body(reader.parser(), limit);
        if self.size() <= limit {
            match reader.next_step()? {
                Some(Step::Finding(finding)) => report(finding),
                Some(step) => self.take(&step),
                None => return Ok(false),
            }
        }
        if self.size() > limit {
            let message =
                format!("this message takes more than the limit of {limit} bytes as JSON");
            let finding = reader.parser().locate(Finding::new(Rule::LimitExceeded, message));
            return Err(Error::of_findings(vec![finding]));
        }
        Ok(true)
    }

    fn send_whole_lines(&mut self, out: &mut dyn Write) -> Result<(), Error> {
        let end = std::mem::take(&mut self.line_start);
        out.write_all(&self.out.as_bytes()[..end])?;
        self.out.discard(end);
        Ok(())
    }

    /// Goes on as if the last line had been that of the message before `place`.
    fn after(place: Place<'_>) -> Self {
        let mut lines = Self::default();
        for (level, scope) in [Scope::Interchange, Scope::Group].into_iter().enumerate() {
            place.header(scope).into_iter().for_each(|header| lines.set_header(level, header));
        }
        Self { shown: lines.headers.clone(), headers: lines.headers, ..Self::default() }
    }

    /// The bytes in the open line.
    #[inline]
    fn size(&self) -> u64 {
        (self.loose.len() + self.out.len() - self.line_start) as u64
    }

    /// Takes the segments that need no steps, until the line passes `limit`.
    #[inline(never)]
    fn take_body(&mut self, parser: &mut Parser, limit: u64) {
        with_best_instructions(
            #[inline(always)]
            || {
                while self.size() <= limit && parser.advance_in_body() {
                    self.content(|| parser.segment(), parser.place());
                }
            },
        );
    }

    fn take(&mut self, step: &Step<'_>) {
        match *step {
            Step::Enter(Scope::Interchange, _) | Step::Leave(Scope::Message) => self.end_line(),
            Step::Enter(Scope::Message, place) => {
                match place.message().filter(|_| !place.trail().is_empty()) {
                    Some(message) => {
                        self.open_line(Line::Named);
                        self.append(|out| key("message", out));
                        self.outline.open_message(&message.body, &mut self.out);
                    }
                    None => self.open_line(Line::Positional),
                }
            }
            Step::Enter(Scope::Package, place) if !place.is_in_message() => {
                self.open_line(Line::Between)
            }
            Step::Leave(Scope::Interchange) => self.leave(0),
            Step::Leave(Scope::Group) => self.leave(1),
            Step::Object(octets) => self.object(octets),
            Step::Segment(segment, place) => match (place.opens(), place.closes()) {
                (Some(Scope::Interchange), _) => self.set_header(0, segment),
                (Some(Scope::Group), _) => self.set_header(1, segment),
                (_, Some(Scope::Interchange | Scope::Group | Scope::Message)) => {}
                // A trailer that closes nothing has its finding.
                _ if !place.is_in_message()
                    && !place.is_damaged()
                    && matches!(segment.tag(), "UNE" | "UNZ" | "UIZ") => {}
                _ => {
                    if !place.is_in_message() && self.line != Line::Between {
                        self.open_line(Line::Between);
                    }
                    self.content(|| segment, place);
                }
            },
            _ => {}
        }
    }

    /// Adds a segment to the open line.
    #[inline(always)]
    fn content<'a>(&mut self, segment: impl Fn() -> Segment<'a> + Copy, place: Place<'_>) {
        if self.octets.is_some() {
            self.end_object();
        }
        self.segments += 1;
        if !(self.line == Line::Named && self.by_name(segment, place)) {
            self.by_position(segment());
        }
    }

    /// Takes the header of the interchange, at `level` 0, or of the group.
    fn set_header(&mut self, level: usize, header: Segment<'_>) {
        self.end_line();
        let (out, name) = (&mut self.headers[level], header.tag().to_lowercase());
        key(&name, out);
        match SegmentSpec::service(header.tag()).filter(|_| header.nesting().next().is_none()) {
            Some(spec) => named::write(header, spec, false, out),
            None => {
                out.push(b'{');
                positional::members(header, out);
                out.push(b'}');
            }
        }
        self.owes_headers = true;
        if self.headers[..=level] == self.shown[..=level] {
            self.repeated_header.get_or_insert(name);
        }
    }

    fn leave(&mut self, level: usize) {
        // An empty interchange or group gets a line of its own.
        if self.owes_headers {
            self.open_line(Line::Between);
        }
        self.end_line();
        self.headers[level].clear();
    }

    fn open_line(&mut self, line: Line) {
        self.end_line();
        (self.line, self.segments, self.owes_headers, self.surplus_depth) = (line, 0, false, None);
        self.out.append(b"{");
        for (index, header) in self.headers.iter().filter(|it| !it.is_empty()).enumerate() {
            self.out.write(b",", index);
            self.out.append(header);
        }
        self.shown
            .iter_mut()
            .zip(&self.headers)
            .for_each(|(shown, header)| shown.clone_from(header));
        if let Some(name) = self.repeated_header.take() {
            self.append(|out| key("reopens", out));
            self.append(|out| string(&name, out));
        }
    }

    fn end_line(&mut self) {
        self.end_object();
        let line = std::mem::take(&mut self.line);
        if line == Line::None {
            return;
        }
        self.outline.close(0, &mut self.out);
        if !self.loose.is_empty() {
            self.append(|out| key(if line == Line::Named { "unplaced" } else { "segments" }, out));
            [b"[", &self.loose[..], b"]"].into_iter().for_each(|text| self.out.append(text));
            self.loose.clear();
        }
        self.out.append(b"}\n");
        self.line_start = self.out.len();
    }

    /// Writes a placed segment into its field. Returns false if it has none, or does not fit it.
    #[inline(always)]
    fn by_name<'a>(&mut self, segment: impl Fn() -> Segment<'a> + Copy, place: Place<'_>) -> bool {
        let depth = place.depth();
        let Some(occurrence) = place.trail().get(depth) else { return false };
        let entry = occurrence.entry();
        let is_surplus = entry.max == 1 && occurrence.number() > 1;
        if is_surplus || self.surplus_depth.is_some() {
            self.surplus_depth = self
                .surplus_depth
                .filter(|surplus| depth > *surplus)
                .or(is_surplus.then_some(depth));
        }
        if self.surplus_depth.is_some() {
            return false;
        } else if Slots::at(place).is_none() && segment().nesting().next().is_some() {
            self.outline.pass((depth, occurrence.index()), &mut self.out);
            return false;
        }
        let Some(member) = self.outline.lead_to((depth, occurrence.index()), &mut self.out) else {
            return false;
        };
        // A header is checked by its syntax version, and not by the spec that names its fields.
        let has_its_spec = place.spec().is_some_and(|spec| std::ptr::eq(spec, entry.trigger));
        let keys = member.keys().filter(|_| has_its_spec);
        if keys.and_then(|keys| keys.write(place, &mut self.out)).is_none() {
            let allows_comma = place.syntax().allows_decimal_mark(',');
            self.append(|out| named::write(segment(), entry.trigger, allows_comma, out));
        }
        true
    }

    /// Appends what a plain writer gives. It sees the last byte, to know whether a comma is due.
    #[inline(never)]
    fn append(&mut self, write: impl FnOnce(&mut Vec<u8>)) {
        self.piece.clear();
        self.piece.push(self.out.as_bytes().last().copied().unwrap_or(b'{'));
        write(&mut self.piece);
        self.out.append(&self.piece[1..]);
    }

    #[inline(never)]
    fn by_position(&mut self, segment: Segment<'_>) {
        self.last_loose = self.segments;
        separate(&mut self.loose);
        self.loose.push(b'{');
        if self.line == Line::Named {
            key("at", &mut self.loose);
            self.loose.extend(self.segments.to_string().bytes());
        }
        let trimmed = segment.has_trailing_separator().then(|| SegmentBuf::from(segment));
        positional::members(
            trimmed.as_ref().map_or(segment, SegmentBuf::as_segment),
            &mut self.loose,
        );
        self.loose.push(b'}');
    }

    fn object(&mut self, octets: &[u8]) {
        // A UNO that counts wrongly puts its object behind a field, a header or a trailer.
        if self.loose.is_empty() || self.last_loose != self.segments {
            if self.line == Line::None {
                self.open_line(Line::Between);
            }
            self.segments += 1;
            self.by_position(Segment::BLANK);
        }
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
