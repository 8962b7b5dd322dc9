//! Reading from anything that implements `io::Read`.

use std::io::{self, Read};

use super::{Event, Parser, Step};
use crate::finding::Kept;
use crate::options::CHUNK;
use crate::segment::Segment;
use crate::{Error, Finding, Limits, ReadOptions};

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
    pub(crate) kept: Kept,
    pub(crate) limits: Limits,
}

impl<R: Read> Reader<R> {
    /// A reader with the default options.
    pub fn new(input: R) -> Self {
        Self::with_options(input, &ReadOptions::new())
    }

    /// A reader with other options.
    pub fn with_options(input: R, options: &ReadOptions) -> Self {
        let limits = options.limits;
        Self { input, parser: Parser::new(options), kept: Kept::new(limits.findings), limits }
    }

    /// The next segment, or `None` at the end of the input.
    ///
    /// An error in the syntax or the envelope fails the call. Reading can go on after it, with the
    /// faulty segment itself. Warnings are kept for [`take_findings`](Self::take_findings), and an
    /// object is passed over unless [`read_object`](Self::read_object) takes it.
    #[inline(always)]
    pub fn next_segment(&mut self) -> Result<Option<Segment<'_>>, Error> {
        if self.parser.skim() {
            return Ok(Some(self.parser.splitter.segment()));
        }
        std::hint::cold_path();
        Ok(self.settle()?.then(|| self.parser.splitter.segment()))
    }

    /// Deals with findings, and goes on to a segment. Returns whether there is one.
    #[inline(never)]
    fn settle(&mut self) -> Result<bool, Error> {
        loop {
            self.take_errors()?;
            match self.parser.held.take() {
                Some(Step::Segment) => {
                    self.parser.try_skimming();
                    return Ok(true);
                }
                Some(Step::End) => return Ok(false),
                _ => {
                    let step = pull(&mut self.parser, &mut self.input)?;
                    self.parser.hold(step)?;
                }
            }
        }
    }

    fn take_errors(&mut self) -> Result<(), Error> {
        let findings = &mut self.parser.findings;
        if findings.is_empty() {
            return Ok(());
        } else if findings.iter().any(Finding::is_error) {
            let mut errors = Kept::new(self.limits.findings);
            errors.extend(findings.drain(..));
            return Err(Error::of_findings(errors.take()));
        }
        self.kept.extend(findings.drain(..));
        Ok(())
    }

    /// Copies the object that follows the current segment to `out`, and returns its length.
    /// That is 0 if the next thing in the input is a segment.
    pub fn read_object(&mut self, mut out: impl io::Write) -> Result<u64, Error> {
        let mut length = 0;
        loop {
            match self.parser.held {
                Some(Step::Object) => {
                    out.write_all(self.parser.splitter.raw())?;
                    length += self.parser.splitter.raw().len() as u64;
                }
                Some(Step::End) => return self.take_errors().map(|()| length),
                Some(_) => return Ok(length),
                None => {}
            }
            self.parser.held = None;
            let step = pull(&mut self.parser, &mut self.input)?;
            self.parser.hold(step)?;
        }
    }

    /// The next segment, finding or piece of an object, or `None` at the end of the input.
    ///
    /// Faults in the input are events, so this is the way to see them all.
    #[inline]
    pub fn next_event(&mut self) -> Result<Option<Event<'_>>, Error> {
        while self.parser.held.is_none() && self.parser.findings.is_empty() {
            let step = pull(&mut self.parser, &mut self.input)?;
            self.parser.hold(step)?;
        }
        Ok(self.parser.take_event())
    }

    /// Checks on to the next finding, or to the end of the input.
    pub fn next_finding(&mut self) -> Result<Option<Finding>, Error> {
        self.parser.held = None;
        while self.parser.findings.is_empty() {
            if self.parser.step().or_else(|_| pull(&mut self.parser, &mut self.input))? == Step::End
            {
                break;
            }
            self.parser.take_failure()?;
        }
        Ok(self.parser.findings.pop_front())
    }

    /// The parser's next step, for the modules that work on whole interchanges.
    #[inline]
    pub(crate) fn step(&mut self) -> Result<Step, Error> {
        let step =
            self.parser.held.take().map_or_else(|| pull(&mut self.parser, &mut self.input), Ok)?;
        self.parser.take_failure().map(|()| step)
    }

    /// The warnings that [`next_segment`](Self::next_segment) has kept since the last call.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        self.kept.take()
    }
}

/// The parser's next step, with as much input as that takes.
#[inline]
pub(crate) fn pull<R: Read + ?Sized>(parser: &mut Parser, input: &mut R) -> io::Result<Step> {
    loop {
        if let Ok(step) = parser.step() {
            return Ok(step);
        }
        match parser.splitter.fill(CHUNK, |room| input.read(room)) {
            Err(error) if error.kind() != io::ErrorKind::Interrupted => return Err(error),
            _ => {}
        }
    }
}
