//! The core of reading: bytes in, steps out.

use std::convert::Infallible;

use super::scopes::Scopes;
use crate::check::{Checker, Level, Verdict};
use crate::finding::Finding;
use crate::hint::cold_path;
use crate::load::Profile;
use crate::options::{Limits, ReadOptions};
use crate::policy::Policy;
use crate::segment::Segment;
use crate::spec::{GroupSpec, MessageSpec};
use crate::split::{Piece, Splitter};

/// What the next ordinary segment needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Pace {
    /// Only to be counted, since its message has no spec.
    Count,
    Check,
    /// To wait: there are steps to give first.
    Wait,
    /// It is split already, but has no place yet.
    Place,
    /// To be asked for anew: a part of the input has ended.
    Pause,
}

/// A reader without I/O, for input that is pushed, as from an async socket. It can be fed in
/// pieces of any size, and gives the same steps as a `Reader`.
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
    pub(super) splitter: Splitter,
    pub(super) checker: Checker,
    pub(super) scopes: Scopes,
    /// Those of the current piece, until they are queued.
    pub(super) faults: Vec<Finding>,
    pub(super) pace: Pace,
    /// The last piece that was not an ordinary segment.
    pub(super) piece: Piece,
    /// The level that the current segment has closed.
    pub(super) closed: Option<Level>,
    /// The current segment lacks its terminator.
    pub(super) is_cut: bool,
    pub(super) completes_trailer: bool,
    /// The steps pause behind the first message trailer that starts here or later.
    pub(super) pause_from: u64,
}

impl Parser {
    /// A parser at the start of its input.
    pub fn new(options: &ReadOptions) -> Self {
        Self::of(Splitter::new(options), Checker::new(options))
    }

    pub(super) fn of(splitter: Splitter, checker: Checker) -> Self {
        Self {
            splitter,
            checker,
            scopes: Scopes::default(),
            faults: Vec::new(),
            pace: Pace::Wait,
            piece: Piece::Nothing,
            closed: None,
            is_cut: false,
            completes_trailer: false,
            pause_from: u64::MAX,
        }
    }

    /// Checks messages by these specs instead of the directories, and takes no others.
    pub fn expect(&mut self, messages: &[&'static MessageSpec]) {
        self.checker.catalog.expected = messages.to_vec();
    }

    /// Expects the entries of `root` and nothing else, in syntax version 4 and UTF-8. If the input
    /// `is_header`, that names its own syntax.
    pub fn expect_fragment(&mut self, root: &'static GroupSpec, is_header: bool) {
        self.checker.expect_fragment(root);
        if !is_header {
            self.splitter.expect_fragment();
        }
    }

    /// Takes a last trailer that lacks only its terminator for whole, with a warning.
    pub fn complete_last_trailer(&mut self) {
        self.completes_trailer = true;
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

    /// A shortcut for tight loops. Moves to the next [`segment`](Self::segment), if that lies in the
    /// body of a message and has no finding. Otherwise, go on with the next step.
    ///
    /// The segment groups that this passes through give no steps: see [`Place::trail`](super::Place::trail).
    #[inline(always)]
    pub fn advance_in_body(&mut self) -> bool {
        if self.pace == Pace::Check {
            return self.check_in_body();
        }
        count_queued(self) || (self.pace == Pace::Count && self.count_ordinary())
    }

    fn count_ordinary(&mut self) -> bool {
        let is_found = self.splitter.find_ordinary();
        if is_found {
            self.checker.count_in_body();
        }
        is_found
    }

    #[inline(always)]
    fn check_in_body(&mut self) -> bool {
        if !(self.splitter.next_queued() || self.splitter.find_ordinary()) {
            return false;
        }
        let short = self.splitter.padded().and_then(|(text, tag)| Some((text.if_short()?, tag)));
        let Some((text, tag)) = short else { return self.check_ordinary() };
        if !self.checker.place_by_plan(tag) {
            cold_path();
            self.pace = Pace::Place;
            return false;
        }
        let verdict = self.checker.read_slots(text);
        verdict == Verdict::Passed || self.finish_borrowed(verdict)
    }

    /// Whether steps are waiting that belong with the last one, such as a finding's segment.
    pub fn has_steps(&self) -> bool {
        !self.scopes.queue.is_empty()
    }

    /// The segment of the last step, or of those that wait.
    #[inline]
    pub fn segment(&self) -> Segment<'_> {
        self.splitter.segment()
    }

    /// The octets of the last [`Step::Object`](super::Step::Object).
    pub fn object(&self) -> &[u8] {
        self.splitter.raw()
    }

    /// Which of the [expected](Self::expect) messages the current one is.
    pub fn expected_index(&self) -> Option<usize> {
        self.checker.message.and(self.checker.catalog.chosen)
    }

    /// The policy of its options.
    pub fn policy(&self) -> &Policy {
        &self.splitter.options().policy
    }

    /// The limits of its options.
    #[inline]
    pub fn limits(&self) -> Limits {
        self.splitter.options().limits
    }

    /// The profile of its options.
    pub fn profile(&self) -> Option<&Profile> {
        self.splitter.options().profile.as_ref()
    }

    /// Puts a finding to the policy and the profile and, if they keep it, [locates](Self::locate) it.
    pub fn raise(&mut self, finding: Finding) -> Option<Finding> {
        let finding = finding.judged(self.policy()).map(|finding| self.locate(finding))?;
        match self.piece {
            Piece::Segment => self.checker.review(finding, self.splitter.segment()),
            _ => Some(finding),
        }
    }

    /// Gives a finding its line and path: in the current segment, or else at the current place.
    pub fn locate(&mut self, mut finding: Finding) -> Finding {
        if matches!(self.piece, Piece::Segment | Piece::Damaged { .. }) {
            let segment = self.splitter.segment();
            let span = finding.detail.span.clone().unwrap_or_else(|| segment.span(finding.spot));
            self.checker.attribute(&mut finding, segment);
            if finding.detail.location.is_none() {
                return finding.located(self.splitter.locate(span));
            }
        }
        match finding.detail.location {
            Some(_) => finding,
            None => finding.located(self.splitter.locate_end()),
        }
    }
}

/// The part of [`Parser::advance_in_body`] that is small enough for any loop.
#[inline(always)]
pub fn count_queued(parser: &mut Parser) -> bool {
    let is_found = parser.pace == Pace::Count && parser.splitter.next_queued();
    if is_found {
        // The segment before it has been counted in the body, too.
        parser.checker.envelope.count_body_segment();
    }
    is_found
}
