//! The core of reading: bytes in, events out.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::hint::cold_path;

use crate::check::{Checker, Envelope, Level, Progress, Standing};
use crate::finding::{Fault, Finding};
use crate::segment::{Segment, Tag};
use crate::spec::GroupSpec;
use crate::split::{NeedInput, Piece, Splitter};
use crate::{Error, Policy, ReadOptions};

/// One thing that reading comes upon.
#[derive(Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A segment as it was sent, faults or not. A UNA is none.
    Segment(Segment<'a>, Place<'a>),
    /// A fault. Those of a segment come before it.
    Finding(Finding),
    /// The next octets of a package's object, or of encrypted data.
    Object(&'a [u8]),
}

/// Where a segment stands.
#[derive(Clone, Copy, Debug)]
pub struct Place<'a>(pub(crate) &'a Parser);

impl<'a> Place<'a> {
    /// Bytes into the input.
    pub fn offset(&self) -> u64 {
        self.0.splitter.offset()
    }

    /// The numbers of the segment groups around it, outermost first. There are none unless its
    /// message is being checked against a directory.
    pub fn groups(&self) -> impl Iterator<Item = u32> + use<'a> {
        let checker = &self.0.checker;
        let parents = if checker.is_placed { checker.walker.parents() } else { &[] };
        parents.iter().filter_map(|frame| Some(frame.current().group?.number))
    }
}

/// What the parser has come to. Its findings are queued by then.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Segment,
    Object,
    /// A new syntax is in force.
    Opening,
    /// Only findings.
    Nothing,
    End,
}

/// A reader without I/O, for input that is pushed, as from an async socket. It can be fed in
/// pieces of any size, and gives the same events as a [`Reader`](crate::Reader).
///
/// ```
/// use edifact_runtime::{Event, Parser, ReadOptions};
///
/// let mut parser = Parser::new(&ReadOptions::new());
/// let mut tags = Vec::new();
/// for piece in [&b"UNH+1+ORDERS:D:96A:UN'BG"[..], b"M+220'UNT+3+1'", b""] {
///     if piece.is_empty() { parser.finish() } else { parser.feed(piece) }
///     while let Some(event) = parser.next_event()? {
///         if let Event::Segment(segment, _) = event {
///             tags.push(segment.tag().to_owned());
///         }
///     }
/// }
/// assert_eq!(tags, ["UNH", "BGM", "UNT"]);
/// # Ok::<(), edifact_runtime::Error>(())
/// ```
#[derive(Debug)]
pub struct Parser {
    pub(crate) splitter: Splitter,
    pub(crate) checker: Checker,
    pub(crate) findings: VecDeque<Finding>,
    /// A step that waits until its findings have been taken.
    pub(crate) held: Option<Step>,
    faults: Vec<Fault>,
    pub(crate) policy: Policy,
    /// A segment is split, but not yet placed.
    is_placing: bool,
    /// The current segment lacks its terminator.
    pub(crate) is_cut: bool,
    /// The envelope as it was before that segment.
    before_cut: Progress,
    /// Nothing is waiting, and an ordinary segment needs only to be counted.
    is_skimming: bool,
}

impl Parser {
    /// A parser at the start of its input.
    pub fn new(options: &ReadOptions) -> Self {
        Self {
            splitter: Splitter::new(options),
            checker: Checker::new(options),
            findings: VecDeque::new(),
            held: None,
            faults: Vec::new(),
            policy: options.policy.clone(),
            is_placing: false,
            is_cut: false,
            before_cut: Progress::default(),
            is_skimming: false,
        }
    }

    /// Expects the entries of `root` and nothing else. A header is read by its own syntax.
    pub(crate) fn expect_fragment(&mut self, root: &'static GroupSpec, has_header: bool) {
        self.checker.expect_fragment(root);
        if !has_header {
            self.splitter.expect_fragment();
        }
    }

    /// Adds the next bytes of the input.
    pub fn feed(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            let Ok(()) = self.splitter.fill(bytes.len(), |room| {
                room.copy_from_slice(bytes);
                Ok::<_, Infallible>(bytes.len())
            });
        }
    }

    /// Says that the input has ended.
    pub fn finish(&mut self) {
        let Ok(()) = self.splitter.fill(0, |_| Ok::<_, Infallible>(0));
    }

    /// The next event; `None` until more is fed, or for good once the finished input is used up.
    ///
    /// Faults in the input are events. This fails only if a directory or a profile is unusable.
    pub fn next_event(&mut self) -> Result<Option<Event<'_>>, Error> {
        while self.held.is_none() && self.findings.is_empty() {
            let Ok(step) = self.step() else { return Ok(None) };
            self.hold(step)?;
        }
        Ok(self.take_event())
    }

    #[inline]
    pub(crate) fn hold(&mut self, step: Step) -> Result<(), Error> {
        self.is_skimming = false;
        self.held = Some(step).filter(|step| !matches!(step, Step::Nothing | Step::Opening));
        self.take_failure()
    }

    #[inline]
    pub(crate) fn take_failure(&mut self) -> Result<(), Error> {
        self.checker.catalog.failure.take().map_or(Ok(()), Err)
    }

    #[inline]
    pub(crate) fn take_event(&mut self) -> Option<Event<'_>> {
        if let Some(finding) = self.findings.pop_front() {
            return Some(Event::Finding(finding));
        }
        match self.held.take()? {
            Step::Segment => Some(Event::Segment(self.splitter.segment(), Place(self))),
            Step::Object => Some(Event::Object(self.splitter.raw())),
            _ => None,
        }
    }

    /// Lets [`skim`](Self::skim) take over, if the message that is open has no spec.
    pub(crate) fn try_skimming(&mut self) {
        self.is_skimming =
            self.checker.only_counts() && self.held.is_none() && self.findings.is_empty();
    }

    /// What [`step`](Self::step) comes down to while skimming. Returns whether it found a segment.
    #[inline(always)]
    pub(crate) fn skim(&mut self) -> bool {
        let is_found = self.is_skimming && self.splitter.next_ordinary();
        if is_found {
            self.checker.envelope.count_body_segment();
        }
        is_found
    }

    #[inline(always)]
    pub(crate) fn step(&mut self) -> Result<Step, NeedInput> {
        if self.is_placing || !self.splitter.next_ordinary() {
            cold_path();
            return self.step_slowly();
        }
        if !self.checker.place_in_body(self.splitter.segment().packed_tag) {
            cold_path();
            self.is_placing = true;
            return self.step_slowly();
        }
        if !self.checker.has_precedent(self.splitter.segment()) {
            self.check_values();
        }
        Ok(Step::Segment)
    }

    #[inline(never)]
    fn check_values(&mut self) {
        self.checker.check_values(self.splitter.segment(), &mut self.faults);
        if !self.faults.is_empty() {
            self.report(true);
        }
    }

    #[inline(never)]
    fn step_slowly(&mut self) -> Result<Step, NeedInput> {
        self.is_skimming = false;
        let piece =
            if self.is_placing { Piece::Segment } else { self.splitter.next(&mut self.faults)? };
        let step = match piece {
            Piece::Segment => return self.place(),
            Piece::Damaged { is_cut } => {
                (self.is_cut, self.before_cut) = (is_cut, self.checker.envelope.progress);
                self.checker.pass_damaged();
                Step::Segment
            }
            Piece::Opening => {
                self.checker.open(&self.splitter.syntax(), &mut self.faults);
                Step::Opening
            }
            Piece::Object => {
                self.checker.count_octets(self.splitter.raw().len() as u64);
                Step::Object
            }
            Piece::Nothing => Step::Nothing,
            Piece::End { is_cut } => {
                self.checker.close(is_cut, &mut self.faults);
                Step::End
            }
        };
        self.report(step == Step::Segment);
        Ok(step)
    }

    fn place(&mut self) -> Result<Step, NeedInput> {
        let (splitter, segment) = (&self.splitter, self.splitter.segment());
        if !(segment.is_ordinary() && self.checker.place_in_body(segment.packed_tag)) {
            self.is_placing = true;
            self.checker.place(segment, || splitter.peek_tag(), &mut self.faults)?;
        }
        self.is_placing = false;
        if !self.checker.has_precedent(segment) {
            self.checker.check_values(segment, &mut self.faults);
        }
        if let Some((level, _)) = segment
            .packed_tag
            .is_service()
            .then(|| Envelope::opened_by(segment.packed_tag))
            .flatten()
        {
            self.checker.envelope.commit(level);
        }
        if !self.faults.is_empty() {
            self.report(true);
        }
        Ok(Step::Segment)
    }

    #[cold]
    fn report(&mut self, has_segment: bool) {
        let mut faults = std::mem::take(&mut self.faults);
        for fault in faults.drain(..) {
            let finding = self.finding(fault, has_segment);
            self.findings.extend(finding);
        }
        self.faults = faults;
    }

    /// Locates a fault, in the current segment if there is one, and puts it to the policy.
    pub(crate) fn finding(&mut self, mut fault: Fault, has_segment: bool) -> Option<Finding> {
        self.policy.judge(fault.rule, fault.severity)?;
        if has_segment {
            let segment = self.splitter.segment();
            let span = fault.span.clone().unwrap_or_else(|| segment.span(fault.spot));
            self.checker.attribute(&mut fault, segment);
            fault.location = fault.location.or_else(|| Some(self.splitter.locate(span)));
        }
        fault.location = fault.location.or_else(|| Some(self.splitter.locate_end()));
        fault.judged(&self.policy)
    }

    /// Checks the segment that the input ends in as if it had its terminator.
    pub(crate) fn take_as_terminated(&mut self) {
        self.is_cut = false;
        self.checker.envelope.progress = self.before_cut;
        // Nothing follows, so no more input is needed.
        _ = self.place();
    }

    pub(crate) fn standing(&self) -> Standing {
        self.checker.standing
    }

    /// The header in force on a level.
    pub(crate) fn header(&self, level: Level) -> Option<Segment<'_>> {
        self.checker.envelope.header_of(level)
    }

    /// Whether the current segment has a malformed tag or lacks its terminator.
    pub(crate) fn is_damaged(&self) -> bool {
        self.is_cut || self.splitter.segment().packed_tag == Tag::INVALID
    }
}
