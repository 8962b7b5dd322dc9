//! The placed segments of one message, and the findings that belong to it.

use std::io::Read;

use crate::check::Standing;
use crate::finding::{Fault, Kept, Rule, Severity};
use crate::read::{Parser, Step, pull};
use crate::segment::Segment;
use crate::{Error, Finding};

pub(super) struct Feed<'a> {
    pub(super) parser: &'a mut Parser,
    input: &'a mut dyn Read,
    pub(super) kept: &'a mut Kept,
    /// How many findings had been kept before the current segment.
    pub(super) earlier: usize,
    /// The offset at which the message becomes too large, and the size that is.
    limit: (u64, u64),
    is_over: bool,
    failure: Option<Error>,
}

impl std::fmt::Debug for Feed<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Feed").finish_non_exhaustive()
    }
}

impl<'a> Feed<'a> {
    pub(super) fn new(
        parser: &'a mut Parser,
        input: &'a mut dyn Read,
        kept: &'a mut Kept,
        size_limit: u64,
    ) -> Self {
        let limit = (parser.splitter.offset().saturating_add(size_limit), size_limit);
        Self { parser, input, kept, earlier: 0, limit, is_over: false, failure: None }
    }

    /// Checks the rest of the message, and gives the value if all was well.
    pub(super) fn finish<T>(&mut self, value: Option<T>) -> Result<T, Error> {
        while !self.is_over {
            self.next();
        }
        match (self.failure.take(), value) {
            (Some(failure), _) => Err(failure),
            (None, Some(value)) if !self.kept.has_error() => Ok(value),
            (None, _) => Err(refusal(self.kept.take())),
        }
    }

    /// The level and entry of the next segment that has a place.
    #[inline(always)]
    pub(super) fn next(&mut self) -> Option<(usize, usize)> {
        while !self.is_over {
            self.earlier = self.kept.as_slice().len();
            match pull(self.parser, self.input) {
                Ok(Step::Segment)
                    if self.parser.findings.is_empty()
                        && self.parser.standing() == Standing::Body =>
                {
                    if let Some(place) = self.place() {
                        return Some(place);
                    }
                }
                Ok(step) => {
                    if let Some(place) = self.take_unless_beyond(step) {
                        return Some(place);
                    }
                }
                Err(error) => (self.failure, self.is_over) = (Some(error.into()), true),
            }
        }
        None
    }

    #[inline(never)]
    fn take_unless_beyond(&mut self, step: Step) -> Option<(usize, usize)> {
        let is_beyond = match step {
            Step::Opening => !self.parser.checker.walker.is_open(),
            Step::Segment => matches!(self.parser.standing(), Standing::Header | Standing::Outside),
            _ => false,
        };
        if !is_beyond {
            return self.take(step);
        }
        // The trailer is missing. The step, and all that is said of it, belongs to what follows.
        let is_ours = |finding: &mut Finding| {
            finding.rule == Rule::MissingSegment
                && matches!(finding.segment(), Some("UNT" | "UIT" | "UNP"))
        };
        while let Some(finding) = self.parser.findings.pop_front_if(is_ours) {
            self.kept.push(finding);
        }
        (self.parser.held, self.is_over) = (Some(step), true);
        None
    }

    pub(super) fn take(&mut self, step: Step) -> Option<(usize, usize)> {
        self.kept.extend(self.parser.findings.drain(..));
        self.is_over = step == Step::End
            || (step == Step::Segment && self.parser.standing() == Standing::Trailer);
        if step == Step::Segment
            && self.parser.standing() == Standing::Aside
            && !self.parser.is_damaged()
        {
            self.report(passed_over(self.parser.splitter.segment()));
        }
        if step == Step::Segment { self.place() } else { None }
    }

    #[inline]
    fn place(&mut self) -> Option<(usize, usize)> {
        if self.parser.splitter.offset() > self.limit.0 && !self.kept.has_error() {
            let message = format!(
                "this is larger than the limit of {} bytes for one typed value; read it in parts",
                self.limit.1
            );
            self.report(Fault::new(Rule::LimitExceeded, message));
        }
        let (checker, has_error) = (&self.parser.checker, self.kept.has_error());
        let frame = checker
            .walker
            .frames
            .get(checker.walker.depth)
            .filter(|_| checker.is_placed && !has_error)?;
        Some((checker.walker.depth + 1, frame.entry))
    }

    /// Adds a fault of the typed layer, unless the checker has said as much of the same value.
    #[cold]
    pub(super) fn report(&mut self, fault: Fault) {
        let is_said = |finding: &Finding| {
            let is_relaxed_error = finding.rule.severity() == Severity::Error;
            fault.spot.element.is_some() && finding.spot.overlaps(fault.spot) && is_relaxed_error
        };
        if self.kept.as_slice().get(self.earlier..).is_some_and(|fresh| fresh.iter().any(is_said)) {
            return;
        }
        let has_segment = !self.is_over || self.parser.standing() == Standing::Trailer;
        if let Some(finding) = self.parser.finding(fault, has_segment) {
            self.kept.replace_or_push(finding);
        }
    }
}

/// The warning for a segment that typed reading has no place for.
pub(super) fn passed_over(segment: Segment<'_>) -> Fault {
    let message =
        format!("typed reading passes over this {}; `Reader::next_event` gives it", segment.tag());
    Fault::new(Rule::UnexpectedSegment, message).raised_as(Severity::Warning)
}

/// The error for a message that gave no value.
fn refusal(mut findings: Vec<Finding>) -> Error {
    if !findings.iter().any(Finding::is_error) {
        // A relaxed rule left a field without any value of its type.
        let is_relaxed = |finding: &&mut Finding| {
            finding.rule.severity() == Severity::Error || finding.rule == Rule::UnknownCode
        };
        let Some(finding) = findings.iter_mut().rfind(is_relaxed) else {
            return Error::other(
                "a rule was allowed that leaves a mandatory field without a value",
            );
        };
        finding.severity = Severity::Error;
    }
    Error::of_findings(findings)
}
