//! Reading from anything that implements `io::Read`.

use std::io::{self, Read};

use edifact_core::internal;

use crate::{Error, Event, Finding, Findings, Parser, ReadOptions, Segment, Step};

/// Reads interchanges, and checks them as it goes. It buffers, and holds one segment at a time.
///
/// ```
/// use edifact_runtime::Reader;
///
/// let input = "UNB+UNOC:3+ME+YOU+260102:0304+R1'UNH+1+ORDERS:D:96A:UN'FTX+AAI+++1?+1'UNT+3+1'UNZ+1+R1'";
/// let mut reader = Reader::new(input.as_bytes());
/// while let Some(segment) = reader.next_segment()? {
///     if segment.tag() == "FTX" {
///         assert_eq!(segment.get(3, 0), Some("1+1"));
///     }
/// }
/// # Ok::<(), edifact_runtime::Error>(())
/// ```
#[derive(Debug)]
pub struct Reader<R> {
    pub(crate) input: R,
    pub(crate) parser: Parser,
    /// The findings that are kept for the caller.
    pub(crate) kept: Findings,
    /// Those that came with the segment that is held, or with an object.
    fresh: Vec<Finding>,
    /// The parser's current segment has not been given yet.
    holds_segment: bool,
}

/// A step that no longer borrows.
enum Taken {
    Segment,
    Object,
    Other,
    End,
}

impl<R: Read> Reader<R> {
    /// A reader with the default options.
    pub fn new(input: R) -> Self {
        Self::with_options(input, &ReadOptions::new())
    }

    /// A reader with other options.
    pub fn with_options(input: R, options: &ReadOptions) -> Self {
        let parser = Parser::new(options);
        let kept = Findings::new(parser.limits().findings);
        Self { input, parser, kept, fresh: Vec::new(), holds_segment: false }
    }

    /// The parser under it.
    #[inline]
    pub fn parser(&mut self) -> &mut Parser {
        &mut self.parser
    }

    /// The next step of the walk, or `None` at the end of the input. Faults in the input are steps.
    ///
    /// ```
    /// use edifact_runtime::{Reader, Scope, Step};
    ///
    /// let mut reader = Reader::new(&b"UNH+1+ORDERS:D:96A:UN'BGM+220'UNT+3+1'"[..]);
    /// let mut outline = String::new();
    /// while let Some(step) = reader.next_step()? {
    ///     match step {
    ///         Step::Enter(Scope::Message, _) => outline += "[ ",
    ///         Step::Segment(segment, _) => outline += &format!("{} ", segment.tag()),
    ///         Step::Leave(Scope::Message) => outline += "]",
    ///         _ => {}
    ///     }
    /// }
    /// assert_eq!(outline, "[ UNH BGM UNT ]");
    /// # Ok::<(), edifact_runtime::Error>(())
    /// ```
    #[inline]
    pub fn next_step(&mut self) -> Result<Option<Step<'_>>, Error> {
        if !self.fresh.is_empty() {
            Ok(Some(Step::Finding(self.fresh.remove(0))))
        } else if std::mem::take(&mut self.holds_segment) {
            Ok(Some(Step::Segment(self.parser.segment(), self.parser.place())))
        } else {
            self.parser.pull(&mut self.input)
        }
    }

    /// Whether steps that were taken from the parser are yet to be given.
    pub(crate) fn holds_steps(&self) -> bool {
        self.holds_segment || !self.fresh.is_empty()
    }

    /// The next segment, finding or piece of an object, or `None` at the end of the input.
    #[inline]
    pub fn next_event(&mut self) -> Result<Option<Event<'_>>, Error> {
        if self.holds_segment || !self.parser.advance_in_body() {
            loop {
                match self.next_step()? {
                    Some(Step::Segment(..)) => break,
                    Some(Step::Object(_)) => return Ok(Some(Event::Object(self.parser.object()))),
                    Some(Step::Finding(finding)) => return Ok(Some(Event::Finding(finding))),
                    Some(_) => {}
                    None => return Ok(None),
                }
            }
        }
        Ok(Some(Event::Segment(self.parser.segment(), self.parser.place())))
    }

    /// Checks on to the next finding, or to the end of the input.
    pub fn next_finding(&mut self) -> Result<Option<Finding>, Error> {
        loop {
            match self.next_step()? {
                Some(Step::Finding(finding)) => return Ok(Some(finding)),
                Some(Step::Segment(..)) => pass_body(&mut self.parser),
                Some(_) => {}
                None => return Ok(None),
            }
        }
    }

    /// The next segment, or `None` at the end of the input.
    ///
    /// An error in the syntax or the envelope fails the call. Reading can go on after it, with the
    /// faulty segment itself. Warnings are kept for [`take_findings`](Self::take_findings), and an
    /// object is skipped unless [`read_object`](Self::read_object) takes it.
    #[inline(always)]
    pub fn next_segment(&mut self) -> Result<Option<Segment<'_>>, Error> {
        if !self.holds_segment && internal::count_queued(&mut self.parser) {
            return Ok(Some(self.parser.segment()));
        }
        internal::cold_path();
        Ok(self.settle()?.then(|| self.parser.segment()))
    }

    /// Deals with findings, and goes on to a segment. Returns whether there is one.
    #[inline(never)]
    fn settle(&mut self) -> Result<bool, Error> {
        if !self.holds_segment && self.parser.advance_in_body() {
            return Ok(true);
        }
        loop {
            let is_over = !self.holds_segment && matches!(self.take()?, Taken::End);
            if !self.fresh.is_empty() && (self.holds_segment || !self.parser.has_steps()) {
                self.take_errors()?;
            }
            if is_over || std::mem::take(&mut self.holds_segment) {
                return Ok(!is_over);
            }
        }
    }

    /// Takes a step, and holds on to a finding or a segment.
    fn take(&mut self) -> Result<Taken, Error> {
        Ok(match self.parser.pull(&mut self.input)? {
            Some(Step::Segment(..)) => {
                self.holds_segment = true;
                Taken::Segment
            }
            Some(Step::Finding(finding)) => {
                self.fresh.push(finding);
                Taken::Other
            }
            Some(Step::Object(_)) => Taken::Object,
            Some(_) => Taken::Other,
            None => Taken::End,
        })
    }

    fn take_errors(&mut self) -> Result<(), Error> {
        if self.fresh.iter().any(Finding::is_error) {
            let mut errors = Findings::new(self.parser.limits().findings);
            errors.extend(self.fresh.drain(..));
            return Err(Error::of_findings(errors.take()));
        }
        self.kept.extend(self.fresh.drain(..));
        Ok(())
    }

    /// Copies the object that follows the current segment to `out`, and returns its length.
    /// That is 0 if the next thing in the input is a segment.
    pub fn read_object(&mut self, mut out: impl io::Write) -> Result<u64, Error> {
        let mut length = 0;
        while !self.holds_segment {
            match self.take()? {
                Taken::Object => {
                    out.write_all(self.parser.object())?;
                    length += self.parser.object().len() as u64;
                }
                Taken::End => return self.take_errors().map(|()| length),
                Taken::Segment | Taken::Other => {}
            }
        }
        Ok(length)
    }

    /// The warnings that [`next_segment`](Self::next_segment) has kept since the last call.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        self.kept.take()
    }
}

#[inline(never)]
fn pass_body(parser: &mut Parser) {
    edifact_core::internal::with_best_instructions(
        #[inline(always)]
        || while parser.advance_in_body() {},
    );
}
