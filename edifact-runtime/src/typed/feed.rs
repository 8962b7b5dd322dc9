//! The placed segments of one message, and the findings that belong to it.

use std::io::Read;

use crate::{Error, Finding, Findings, Parser, Rule, Scope, Segment, Severity, Step};

pub(super) struct Feed<'a> {
    pub(super) parser: &'a mut Parser,
    input: &'a mut dyn Read,
    pub(super) kept: &'a mut Findings,
    /// How many findings had been kept before the current segment.
    pub(super) earlier: usize,
    /// The offset at which the message becomes too large.
    limit: u64,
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
        kept: &'a mut Findings,
    ) -> Self {
        let limit = parser.place().offset().saturating_add(parser.limits().message_size);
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
            self.earlier = self.kept.len();
            let place =
                if self.parser.advance_in_body() { self.place() } else { self.take_steps() };
            if place.is_some() {
                return place;
            }
        }
        None
    }

    /// Takes the steps up to the next segment.
    #[inline(never)]
    fn take_steps(&mut self) -> Option<(usize, usize)> {
        while !self.is_over {
            match self.parser.pull(self.input) {
                Ok(Some(Step::Segment(..))) => return self.take_segment(),
                Ok(Some(Step::Finding(finding))) => self.kept.push(finding),
                Ok(Some(Step::Leave(Scope::Message)) | None) => self.is_over = true,
                Ok(Some(_)) => {}
                Err(error) => (self.failure, self.is_over) = (Some(error), true),
            }
        }
        None
    }

    /// Takes the segment that the parser has come to.
    pub(super) fn take_segment(&mut self) -> Option<(usize, usize)> {
        let place = self.parser.place();
        self.is_over = place.closes() == Some(Scope::Message);
        if place.is_aside() && !place.is_damaged() {
            self.report(passed_over(self.parser.segment()));
        }
        self.place()
    }

    #[inline]
    fn place(&mut self) -> Option<(usize, usize)> {
        if self.parser.place().offset() > self.limit && !self.kept.has_error() {
            let message = format!(
                "this is larger than the limit of {} bytes for one typed value; read it in parts",
                self.parser.limits().message_size
            );
            self.report(Finding::new(Rule::LimitExceeded, message));
        }
        let place = self.parser.place();
        let occurrence = place.trail().get(place.depth()).filter(|_| !self.kept.has_error())?;
        Some((place.depth() + 1, occurrence.index()))
    }

    /// Adds a fault of the typed layer, unless the checker has said as much of the same value.
    #[cold]
    pub(super) fn report(&mut self, fault: Finding) {
        let is_said = |finding: &Finding| {
            let is_relaxed_error = finding.rule().severity() == Severity::Error;
            fault.spot().element.is_some()
                && finding.spot().overlaps(fault.spot())
                && is_relaxed_error
        };
        if !self.kept.get(self.earlier..).is_some_and(|fresh| fresh.iter().any(is_said))
            && let Some(finding) = self.parser.raise(fault)
        {
            self.kept.replace_or_push(finding);
        }
    }
}

/// The warning for a segment that typed reading has no place for.
pub(super) fn passed_over(segment: Segment<'_>) -> Finding {
    let message =
        format!("typed reading skips this {}; `Reader::next_event` gives it", segment.tag());
    Finding::new(Rule::UnexpectedSegment, message).with_severity(Severity::Warning)
}

/// The error for a message that gave no value.
fn refusal(mut findings: Vec<Finding>) -> Error {
    if !findings.iter().any(Finding::is_error) {
        // A relaxed rule left a field without any value of its type.
        let is_relaxed = |finding: &&mut Finding| {
            finding.rule().severity() == Severity::Error || finding.rule() == Rule::UnknownCode
        };
        let Some(finding) = findings.iter_mut().rfind(is_relaxed) else {
            return Error::other(
                "a rule was allowed that leaves a mandatory field without a value",
            );
        };
        *finding = finding.clone().with_severity(Severity::Error);
    }
    Error::of_findings(findings)
}
