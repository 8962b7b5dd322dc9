//! Within an interchange: the segments that the hot path leaves.

use super::guess::Guess;
use super::header::{self, Found};
use super::probe::{NeedInput, is_blank, is_padding};
use super::{Piece, Splitter, State};
use crate::Limits;
use crate::finding::{Fault, Rule, quoted};
use crate::segment::Tag;
use crate::syntax::{Encoding, Repertoire, Width};

pub(super) fn line_wrap() -> Fault {
    Fault::new(Rule::LineWrap, "line ends inside segments were removed, as a transport's folding")
}

impl Splitter {
    pub(super) fn segment_or_header(
        &mut self,
        faults: &mut Vec<Fault>,
    ) -> Result<Piece, NeedInput> {
        if self.opening.is_none() && !self.gatherer.has_started() {
            let Some(first) = self.skip_blanks()? else {
                self.state = State::Done { is_cut: false };
                return Ok(Piece::End { is_cut: false });
            };
            let (at, probe) = (self.current.end, self.probe(self.current.end));
            // The next interchange may come without this one's trailer, and with other characters.
            if first == b'U'
                && matches!(probe.clone().tag()?, Tag::UNA | Tag::UNB | Tag::UIB)
                && let Found::Header(header) = header::find(&probe, true)?
            {
                return self.open(at, &header, faults);
            }
        }
        let (start, longest) = (self.current.end, self.plain_length);
        if !self.is_transcoded()
            && !self.gatherer.has_started()
            && let Some(end) = self.take_plain(start, longest)
        {
            (self.current, self.is_cooked) = (start..end, false);
            return Ok(self.accept(faults));
        }
        self.cook(faults)
    }

    /// Moves to the segment at `start`, if it is ordinary and needs no tolerance that is news.
    #[inline(never)]
    pub(super) fn cook_ordinary(&mut self, mut start: usize) -> bool {
        while self.buffer.bytes().get(start).is_some_and(|byte| is_blank(*byte)) {
            start += 1;
        }
        let (stretch, mut faults) = (self.buffer.stretch(start, self.quick_length), Vec::new());
        let length = self.cooker.cook(stretch, &self.recipe, &mut faults);
        let tolerated = &self.cooker.tolerated;
        let is_unremarkable = faults.is_empty()
            && self.cooker.segment.as_segment().is_ordinary()
            && tolerated.needless_release.or(tolerated.windows).is_none()
            && (tolerated.fold.is_none() || self.warned.contains(&Rule::LineWrap))
            && (tolerated.utf8.is_none() || self.recipe.prefers_utf8)
            && self.cooker.guess != Some(Guess::NotUtf8);
        let Some(length) = length.filter(|_| is_unremarkable) else { return false };
        (self.current, self.is_cooked) = (start..start + length, true);
        true
    }

    /// Moves over what stands between segments, and returns the character after that.
    fn skip_blanks(&mut self) -> Result<Option<u8>, NeedInput> {
        loop {
            let mut probe = self.probe(self.current.end);
            match probe.raw()? {
                Some(byte)
                    if is_blank(byte)
                        || (is_padding(byte) && !self.syntax.characters.is_service(byte)) =>
                {
                    self.move_to(probe.at)
                }
                other => return Ok(other),
            }
        }
    }

    fn cook(&mut self, faults: &mut Vec<Fault>) -> Result<Piece, NeedInput> {
        let (start, limit) = (self.current.end, self.options.limits.segment_size);
        let available = &self.buffer.bytes()[start..];
        let raw = &available[..available.len().min(limit)];
        let (first_fault, is_transcoded) = (faults.len(), self.is_transcoded());
        let mut length = None;
        if !is_transcoded && !self.gatherer.has_started() {
            length = self.cooker.cook_bytes(raw, &self.recipe, faults);
        }
        let is_cooked = length.is_some();
        if !is_cooked {
            faults.truncate(first_fault);
            if !self.gatherer.has_started() {
                self.gatherer.restart();
            }
            let narrow = self.wide_from.saturating_sub(self.locator.base + start as u64) as usize;
            length = self.gatherer.gather(raw, self.syntax.encoding.0, narrow, &self.recipe);
        }
        if length.is_none() && available.len() > limit {
            self.current = start..start + limit;
            let message = format!(
                "this segment is longer than the limit of {limit} bytes; is the terminator right?"
            );
            return Ok(self.give_up(message, faults));
        } else if length.is_none() && !self.is_complete {
            return Err(NeedInput);
        }
        if !is_cooked {
            let text = if is_transcoded {
                &self.gatherer.utf8
            } else {
                &raw[..length.unwrap_or(raw.len())]
            };
            let padding =
                text.iter().rev().take_while(|byte| length.is_none() && is_padding(**byte)).count();
            self.cooker.cook_bytes(&text[..text.len() - padding], &self.recipe, faults);
        }
        (self.current, self.is_cooked) = (start..start + length.unwrap_or(raw.len()), true);
        self.gatherer.finish();
        if self.cooker.guess == Some(Guess::NotUtf8) {
            self.rule_out_utf8();
        }
        Ok(self.judge_cooked(length.is_none(), first_fault, faults))
    }

    /// Lets the header hold for the rest of the interchange.
    fn rule_out_utf8(&mut self) {
        self.recipe.is_certain = true;
        if std::mem::take(&mut self.recipe.prefers_utf8) {
            self.locator.switch(self.buffer.bytes(), self.current.start, self.syntax.encoding);
        }
    }

    fn give_up(&mut self, message: String, faults: &mut Vec<Fault>) -> Piece {
        let location =
            self.locate_raw(self.current.clone(), self.current.start..self.current.start + 1);
        faults.push(Fault::new(Rule::LimitExceeded, message).located(location));
        self.state = State::Done { is_cut: true };
        Piece::End { is_cut: true }
    }

    fn judge_cooked(&mut self, is_cut: bool, first_fault: usize, faults: &mut Vec<Fault>) -> Piece {
        let segment = self.segment();
        // Its size has been judged by the bytes as they came.
        let limits = Limits { segment_size: usize::MAX, ..self.options.limits };
        if let Some(excess) = limits.excess(segment) {
            faults.truncate(first_fault);
            return self.give_up(excess, faults);
        }
        if is_cut || segment.packed_tag == Tag::INVALID {
            // Whatever else is wrong here follows from that.
            faults.truncate(first_fault);
            faults.push(if is_cut { self.unterminated() } else { self.invalid_tag() });
            self.opening = None;
            if is_cut {
                self.state = State::Done { is_cut };
            }
            return Piece::Damaged { is_cut };
        }
        if let Some(at) = self.cooker.tolerated.trailing_separator {
            let message = "nothing follows this separator, so it should be left out";
            faults.push(Fault::new(Rule::TrailingSeparator, message).spanning(at..at + 1));
        }
        self.report_tolerances(faults);
        self.accept(faults)
    }

    fn unterminated(&self) -> Fault {
        let (end, terminator) =
            (self.segment().text().len() - 1, char::from(self.syntax.characters.terminator));
        let lines = self.raw().split(|byte| *byte == b'\n').skip(1);
        let has_segments_on_lines =
            lines.filter_map(|line| line.split_at_checked(3)).any(|(tag, rest)| {
                Tag::new(tag) != Tag::INVALID
                    && rest.first() == Some(&self.syntax.characters.element)
            });
        let hint = if has_segments_on_lines {
            "a line end serves as one only if a UNA says so"
        } else {
            "was the file cut?"
        };
        let message =
            format!("the input ends before this segment's terminator ({terminator}); {hint}");
        Fault::new(Rule::UnterminatedSegment, message).spanning(0..end)
    }

    fn invalid_tag(&self) -> Fault {
        let (tag, characters) = (self.segment().tag(), self.syntax.characters);
        let terminator = char::from(characters.terminator);
        let hint = match characters.release.map(char::from) {
            _ if Tag::new(tag.to_uppercase().as_bytes()) != Tag::INVALID
                && self.segment().values().next().is_some() =>
            {
                "tags are in capitals, not lower case".to_owned()
            }
            _ if self.segment().text().len() == 1 => {
                format!("the terminator ({terminator}) stands twice")
            }
            Some(release) => format!(
                "if the {terminator} before it is an apostrophe in a text, it must be released as {release}{terminator}"
            ),
            None => format!("the {terminator} before it may be part of a text"),
        };
        Fault::new(Rule::InvalidTag, format!("{} is not a segment tag; {hint}", quoted(tag)))
    }

    fn report_tolerances(&mut self, faults: &mut Vec<Fault>) {
        let (tolerated, declared) = (self.cooker.tolerated, self.syntax.encoding);
        if tolerated.utf8.is_some() && !self.recipe.prefers_utf8 {
            self.recipe.prefers_utf8 = true;
            self.locator.switch(self.buffer.bytes(), self.current.start, Encoding::UTF_8);
        }
        let mut warn = |splitter: &mut Self,
                        at: Option<usize>,
                        width: usize,
                        rule,
                        fault: &dyn Fn() -> Fault| {
            if let Some(at) = at.filter(|_| splitter.is_news(rule)) {
                faults.push(fault().located(splitter.locate_cooked(at..at + width)));
            }
        };
        warn(self, tolerated.fold, 0, Rule::LineWrap, &line_wrap);
        warn(self, tolerated.needless_release, 1, Rule::NeedlessRelease, &|| {
            Fault::new(
                Rule::NeedlessRelease,
                "this release character precedes no service character, and was dropped",
            )
        });
        let mismatch = |found| {
            Fault::new(
                Rule::EncodingMismatch,
                format!("the header names {declared}, but the bytes are {found}"),
            )
        };
        let is_expected = self.syntax.repertoire == Repertoire::Unstated || self.seeker.has_mark;
        let utf8 = tolerated.utf8.filter(|_| !is_expected);
        let size = utf8.and_then(|at| self.raw().get(at)).map_or(0, |lead| lead.leading_ones());
        warn(self, utf8, size as usize, Rule::EncodingMismatch, &|| mismatch("UTF-8"));
        warn(self, tolerated.windows, 1, Rule::EncodingMismatch, &|| mismatch("Windows-1252"));
        if self.is_transcoded() && self.width() == Width::Byte {
            self.report_code_extension(mismatch("UTF-8"), faults);
        }
    }

    fn report_code_extension(&mut self, mismatch: Fault, faults: &mut Vec<Fault>) {
        let (context, start) = (self.current.clone(), self.current.start);
        if let Some(escape) = self.gatherer.unknown_escape.clone() {
            let span = start + escape.start..start + escape.end;
            let sequence = String::from_utf8_lossy(&self.buffer.bytes()[span.start + 1..span.end])
                .into_owned();
            let message = format!(
                "the escape sequence ESC {sequence} is not supported: expected a part of ISO 8859 or ISO-2022-JP"
            );
            faults.push(
                Fault::new(Rule::UnsupportedSyntax, message)
                    .located(self.locate_raw(context.clone(), span)),
            );
        }
        let is_utf8 = std::str::from_utf8(&self.gatherer.utf8).is_ok();
        if let Some(at) =
            self.gatherer.undesignated.filter(|_| is_utf8 && self.is_news(Rule::EncodingMismatch))
        {
            faults.push(mismatch.located(self.locate_raw(context, start + at..start + at + 1)));
        }
    }

    /// Follows the service segments that change what comes next.
    fn accept(&mut self, faults: &mut Vec<Fault>) -> Piece {
        faults.extend(self.opening.take().into_iter().flatten());
        match self.segment().packed_tag {
            Tag::UNH | Tag::UIH => self.in_message = true,
            Tag::UNT | Tag::UIT | Tag::UNE => self.in_message = false,
            Tag::UNZ | Tag::UIZ => (self.in_message, self.state) = (false, State::Closed),
            _ => {}
        }
        if self.is_bare && !self.in_message && self.segment().packed_tag != Tag::UNG {
            self.state = State::Closed;
        }
        if !self.is_fragment {
            self.follow_package();
        }
        Piece::Segment
    }
}
