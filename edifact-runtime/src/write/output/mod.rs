//! The core of writing, without I/O: segments in, checked bytes out, and a way back.

mod complete;
mod emit;
mod object;

use super::{Encoder, WriteOptions};
use crate::check::{Checker, Level, Progress};
use crate::finding::{Fault, Kept};
use crate::segment::{Segment, SegmentBuf};
use crate::spec::{GroupSpec, MessageSpec};
use crate::syntax::{Encoding, Syntax, Version};
use crate::{Error, Finding, Policy};

#[derive(Debug)]
pub(crate) struct Output {
    pub(crate) checker: Checker,
    encoder: Encoder,
    /// What has been encoded. The first `settled` bytes will not be taken back.
    pub(super) bytes: Vec<u8>,
    pub(super) settled: usize,
    /// The envelope as it was at `settled`, and the levels that have been opened since.
    checkpoint: Progress,
    opened: Vec<Level>,
    pub(crate) kept: Kept,
    faults: Vec<Fault>,
    /// Segments to build in, so that none is allocated anew.
    #[expect(clippy::vec_box, reason = "one is taken and returned for every segment")]
    buffers: Vec<Box<SegmentBuf>>,
    /// The typed message that needs a header, unless its first segment is one.
    pub(crate) default_header: Option<&'static MessageSpec>,
    object: Option<object::Object>,
    is_fragment: bool,
    options: WriteOptions,
}

impl Output {
    /// An output that waits for an interchange header.
    pub(crate) fn new(options: &WriteOptions) -> Self {
        Self {
            checker: Checker::new(&options.checks),
            encoder: Encoder::new(Syntax::bare(Version::Four), false),
            bytes: Vec::new(),
            settled: 0,
            checkpoint: Progress::default(),
            opened: Vec::new(),
            kept: Kept::new(options.checks.limits.findings),
            faults: Vec::new(),
            buffers: Vec::new(),
            default_header: None,
            object: None,
            is_fragment: false,
            options: options.clone(),
        }
    }

    /// An output in UTF-8 for messages without an interchange, or for the entries of `root`.
    pub(crate) fn bare(
        version: Version,
        root: Option<&'static GroupSpec>,
        options: &WriteOptions,
    ) -> Self {
        let mut output = Self { is_fragment: root.is_some(), ..Self::new(options) };
        output.set_syntax(Syntax { encoding: Encoding::UTF_8, ..Syntax::bare(version) });
        root.into_iter().for_each(|root| output.checker.expect_fragment(root));
        output
    }

    fn set_syntax(&mut self, syntax: Syntax) {
        self.encoder = Encoder::new(syntax, self.options.habits.releases_commas);
        self.checker.open(&syntax, &mut self.faults);
    }

    pub(crate) fn decimal_mark(&self) -> u8 {
        self.encoder.syntax.characters.decimal_mark
    }

    #[inline]
    pub(crate) fn take_buffer(&mut self) -> Box<SegmentBuf> {
        self.buffers.pop().unwrap_or_default()
    }

    #[inline]
    pub(crate) fn return_buffer(&mut self, buffer: Box<SegmentBuf>) {
        self.buffers.push(buffer);
    }

    /// Takes only this typed message next, or again any.
    pub(crate) fn expect(&mut self, message: Option<&'static MessageSpec>) {
        self.checker.catalog.expected.clear();
        self.checker.catalog.expected.extend(message);
    }

    /// Adds a fault to those of the next segment.
    pub(crate) fn add(&mut self, fault: Fault) {
        self.faults.push(fault);
    }

    /// Reports a fault that is in no segment, and that no policy lets pass.
    pub(crate) fn refuse(&mut self, fault: Fault) {
        self.kept.extend(fault.judged(&Policy::new()));
    }

    /// Passes on what is settled.
    pub(crate) fn pass_on(&mut self, out: &mut impl std::io::Write) -> std::io::Result<()> {
        out.write_all(&self.bytes[..self.settled])?;
        self.bytes.drain(..std::mem::take(&mut self.settled));
        Ok(())
    }

    pub(crate) fn is_open(&self, level: Level) -> bool {
        self.checker.envelope.is_open(level)
    }

    #[cold]
    fn report(&mut self, segment: Segment<'_>) {
        for mut fault in self.faults.drain(..) {
            self.checker.attribute(&mut fault, segment);
            self.kept.extend(fault.judged(&self.options.checks.policy));
        }
    }

    /// Keeps what has been put since the last call or, if it had an error, takes all of the
    /// message back.
    #[inline]
    pub(crate) fn settle(&mut self) -> Result<(), Error> {
        if self.kept.has_error() || self.checker.catalog.failure.is_some() {
            return Err(self.roll_back());
        }
        if !self.is_open(Level::Message) && !self.is_open(Level::Package) {
            self.commit();
        }
        Ok(())
    }

    fn commit(&mut self) {
        (self.settled, self.checkpoint) = (self.bytes.len(), self.checker.envelope.progress);
        self.opened.drain(..).for_each(|level| self.checker.envelope.commit(level));
    }

    #[cold]
    fn roll_back(&mut self) -> Error {
        self.bytes.truncate(self.settled);
        self.opened.clear();
        self.object = None;
        self.checker.roll_back(self.checkpoint);
        let findings = self.kept.take();
        self.checker.catalog.failure.take().unwrap_or_else(|| Error::of_findings(findings))
    }

    pub(crate) fn into_findings(mut self) -> Vec<Finding> {
        self.end();
        self.kept.take()
    }

    pub(crate) fn into_string(mut self) -> Result<(String, Vec<Finding>), Error> {
        self.end();
        self.settle()?;
        let text =
            String::from_utf8(self.bytes).map_err(|error| Error::other(error.to_string()))?;
        Ok((text, self.kept.take()))
    }

    fn end(&mut self) {
        self.checker.close(false, &mut self.faults);
        self.report(Segment::BLANK);
    }
}
