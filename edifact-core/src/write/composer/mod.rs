//! The core of writing, without I/O: segments in, checked bytes out, and a way back.

mod advice;
mod complete;
mod emit;
mod object;
mod sent;
mod spelling;

use std::io;

pub use self::sent::{can_repeat, put_as_sent, put_gap};
pub use self::spelling::spelt;
use super::{Wire, WriteOptions};
use crate::check::{Checker, Level, Progress};
use crate::error::Error;
use crate::finding::{Finding, Findings};
use crate::options::Limits;
use crate::policy::Policy;
use crate::segment::{Segment, SegmentBuf};
use crate::spec::{Entry, Format, GroupSpec, MessageSpec};
use crate::spot::Spot;
use crate::syntax::{Encoding, Syntax, Version};
use crate::tag::Tag;
use crate::walk::Scope;

/// A writer without I/O. It completes, checks and encodes the segments that are [`put`](Self::put),
/// and holds their bytes until they are [committed](Self::commit) and [passed on](Self::pass_on).
#[derive(Debug)]
pub struct Composer {
    checker: Checker,
    wire: Wire,
    /// What has been encoded. The first `settled` bytes will not be taken back.
    bytes: Vec<u8>,
    settled: usize,
    /// The envelope as it was at `settled`, and the levels that have been opened since.
    checkpoint: Progress,
    opened: Vec<Level>,
    kept: Findings,
    faults: Vec<Finding>,
    /// Segments to build in, so that none is allocated anew.
    buffers: Vec<SegmentBuf>,
    object: Option<Object>,
    is_fragment: bool,
    /// Part of something went out and the rest did not, so the interchange cannot be completed.
    is_broken: bool,
    /// An object has gone out before its package is complete, so that cannot be taken back.
    has_streamed: bool,
    is_fresh: bool,
    options: WriteOptions,
}

/// An object that has been announced, until the first segment behind it.
#[derive(Clone, Copy, Debug)]
struct Object {
    /// The stated length, until the octets are written.
    length: Option<u64>,
    /// The segments that must still come before them.
    before: u32,
    trailer: Tag,
}

impl Composer {
    /// A composer of one interchange, which waits for its header.
    pub fn new(options: &WriteOptions) -> Self {
        Self {
            checker: Checker::new(&options.checks),
            wire: Wire::new(Syntax::bare(Version::Four), false),
            bytes: Vec::new(),
            settled: 0,
            checkpoint: Progress::default(),
            opened: Vec::new(),
            kept: Findings::new(options.checks.limits.findings),
            faults: Vec::new(),
            buffers: Vec::new(),
            object: None,
            is_fragment: false,
            is_broken: false,
            has_streamed: false,
            is_fresh: true,
            options: options.clone(),
        }
    }

    /// A composer in UTF-8 and this syntax version, of messages without an interchange or else of
    /// the entries of `root`.
    pub fn bare(version: u8, root: Option<&'static GroupSpec>, options: &WriteOptions) -> Self {
        let mut composer =
            Self { is_fragment: root.is_some(), is_fresh: false, ..Self::new(options) };
        let syntax = Syntax::bare(Version::numbered(version));
        composer.set_syntax(Syntax { encoding: Encoding::UTF_8, ..syntax });
        root.into_iter().for_each(|root| composer.checker.expect_fragment(root));
        composer
    }

    fn set_syntax(&mut self, syntax: Syntax) {
        self.wire = Wire::new(syntax, self.options.habits.releases_commas);
        self.checker.open(&syntax, &mut self.faults);
    }

    /// The decimal mark that it writes numbers with.
    #[inline]
    pub fn decimal_mark(&self) -> char {
        self.wire.syntax.characters.decimal_mark.into()
    }

    /// The policy of its options.
    pub fn policy(&self) -> &Policy {
        &self.options.checks.policy
    }

    /// The limits of its options.
    pub fn limits(&self) -> Limits {
        self.options.checks.limits
    }

    /// The version and release that its options [name](WriteOptions::as_release), such as `D` and `96A`.
    pub fn release(&self) -> Option<[&str; 2]> {
        self.options.checks.release.as_ref().map(|names| names.each_ref().map(String::as_str))
    }

    /// The entry that the last segment began an occurrence of: its own, or as a trigger its group's.
    pub fn entry(&self) -> Option<&'static Entry> {
        let walker = &self.checker.walker;
        walker
            .frames
            .get(walker.depth)
            .filter(|_| self.checker.current.is_placed)
            .map(|it| it.entry())
    }

    /// Whether an envelope has its header, but not yet its trailer.
    #[inline]
    pub fn is_open(&self, scope: Scope) -> bool {
        scope.level().is_some_and(|level| self.checker.envelope.is_open(level))
    }

    /// The header of an envelope that is open.
    pub fn header(&self, scope: Scope) -> Option<Segment<'_>> {
        self.checker.envelope.header_of(scope.level()?).filter(|_| self.is_open(scope))
    }

    /// Takes only this message next, or with `None` again any.
    pub fn expect(&mut self, message: Option<&'static MessageSpec>) {
        self.checker.catalog.expect_only(message, false);
    }

    /// As [`expect`](Self::expect), whatever release the message's header names.
    pub fn assume(&mut self, message: Option<&'static MessageSpec>) {
        self.checker.catalog.expect_only(message, true);
    }

    /// The spec by which it would check a message with this type, version, release and agency. The
    /// error has a finding if there is none, and otherwise tells of a faulty directory.
    pub fn message_spec(&mut self, identifier: [&str; 4]) -> Result<&'static MessageSpec, Error> {
        self.checker.catalog.require(identifier, &mut self.faults)
    }

    /// Adds a finding to those of the next segment.
    pub fn add(&mut self, finding: Finding) {
        self.faults.push(finding);
    }

    /// The findings since the last call or failed commit. Errors that are taken fail no commit.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        self.kept.take()
    }

    /// Keeps what has been put since the last call. If that had an error, all of the open message
    /// is taken back instead.
    #[inline]
    pub fn commit(&mut self) -> Result<(), Error> {
        if self.kept.has_error() || self.checker.catalog.failure.0.is_some() || self.is_broken {
            return Err(self.roll_back());
        }
        if !self.is_open(Scope::Message) {
            self.has_streamed &= self.is_around_object();
            if !self.is_open(Scope::Package) {
                self.settle();
            }
        }
        Ok(())
    }

    /// How many bytes are ready to be passed on: those of complete messages.
    #[inline]
    pub fn ready(&self) -> usize {
        self.settled
    }

    /// Writes the bytes that are ready. After a failure, every commit fails.
    pub fn pass_on(&mut self, out: &mut impl io::Write) -> io::Result<()> {
        self.is_fresh &= self.settled == 0;
        out.write_all(&self.bytes[..self.settled]).inspect_err(|_| self.is_broken = true)?;
        self.bytes.drain(..std::mem::take(&mut self.settled));
        Ok(())
    }

    /// Reports what is still open or missing at the end of a [`bare`](Self::bare) composer's input.
    pub fn end(&mut self) {
        self.checker.close(false, &mut self.faults);
        self.report(Segment::BLANK);
    }

    fn take_buffer(&mut self) -> SegmentBuf {
        self.buffers.pop().unwrap_or_default()
    }

    fn return_buffer(&mut self, buffer: SegmentBuf) {
        self.buffers.push(buffer);
    }

    /// Reports a fault that is in no segment, and that no policy lets pass.
    fn refuse(&mut self, fault: Finding) {
        self.kept.extend(fault.judged(&Policy::new()));
    }

    #[cold]
    fn report(&mut self, segment: Segment<'_>) {
        for mut fault in self.faults.drain(..) {
            self.checker.attribute(&mut fault, segment);
            let fault = self.checker.review(fault, segment);
            self.kept.extend(fault.and_then(|it| it.judged(&self.options.checks.policy)));
        }
    }

    fn settle(&mut self) {
        (self.settled, self.checkpoint) = (self.bytes.len(), self.checker.envelope.progress);
        self.is_fresh &= self.opened.iter().all(|level| *level < Level::Message);
        self.opened.drain(..).for_each(|level| self.checker.envelope.commit(level));
    }

    #[cold]
    fn roll_back(&mut self) -> Error {
        self.bytes.truncate(self.settled);
        self.opened.clear();
        self.object = None;
        self.checker.roll_back(self.checkpoint);
        let findings = self.kept.take();
        if self.is_broken {
            return Error::other("an earlier failure has left this interchange incomplete");
        }
        self.is_broken = self.has_streamed;
        self.checker.catalog.failure.0.take().unwrap_or_else(|| Error::of_findings(findings))
    }
}

/// Whether a composer could be dropped without a loss: it has no message, and has passed nothing on.
#[inline]
pub fn is_fresh(composer: &Composer) -> bool {
    composer.is_fresh
}

/// Whether a message's header decides which profiles hold for it, and so what its spec is.
pub fn has_partners(composer: &Composer) -> bool {
    composer.checker.has_partners()
}

/// Puts the profiles in force that are for the message with this header, which comes next.
pub fn choose_partners(composer: &mut Composer, header: Segment<'_>) {
    composer.checker.choose_partners(header, &mut composer.faults);
}

/// The format that the directory and the profiles would ask of the value at `spot`, if this
/// segment came next. There is none if a profile wants no value there.
pub fn format_at(
    composer: &Composer,
    segment: Segment<'_>,
    spot: Spot,
    listed: Format,
) -> Option<Format> {
    composer.checker.format_at(segment, spot, listed)
}

/// Adds a finding that belongs to no segment.
pub fn add_alone(composer: &mut Composer, finding: Finding) {
    composer.kept.extend(finding.judged(&composer.options.checks.policy));
}
