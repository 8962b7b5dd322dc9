//! Walking one input in parts, which may be on several threads.
//!
//! A part ends behind a message's trailer. The parser for a later part starts from a *guess*: it
//! is a copy of an earlier one, put down at what looks like a header, and it walks one message to
//! settle in. Once the true parser has come to the end of that message too, the two are compared.
//! Only if they agree in all that bears on later steps does the part count.

use std::io::Read;

use super::Parser;
use super::parser::Pace;
use crate::check::{Level, Region, RepeatedCodes};
use crate::finding::Finding;
use crate::split::{Piece, Splitter};

/// A parser behind a message, from which those for later parts are made.
#[derive(Debug)]
pub struct Guess(Parser);

/// The state in which a guessed parser has begun its part.
#[derive(Debug)]
pub struct Part(Parser);

impl Guess {
    /// `None` unless the `parser` has [paused](Part::end_behind), and its input can be read in parts.
    pub fn from(parser: &mut Parser) -> Option<Self> {
        let looks_back = parser.profile().is_some_and(|profile| profile.looks_back());
        let is_fit = parser.is_at_pause() && !looks_back;
        is_fit.then(|| Self(parser.fork(|splitter| splitter.moved_to(0))))
    }

    /// Walks up to the first pause behind `offset`, where the `input` starts. The parser goes on
    /// from there.
    pub fn begin(&self, offset: u64, input: &mut dyn Read) -> Option<(Part, Parser)> {
        let Parser { splitter, checker, scopes, .. } = &self.0;
        let mut parser = Parser::of(splitter.moved_to(offset), checker.clone());
        parser.scopes = scopes.fork();
        Part::end_behind(&mut parser, offset);
        while parser.next_pending(Some(input)).ok()?.is_some() {}
        parser.is_at_pause().then(|| {
            parser.checker.begin_part();
            parser.splitter.count_lines();
            (Part(parser.fork(Clone::clone)), parser)
        })
    }
}

impl Part {
    /// Lets the steps pause behind the first message whose trailer starts at `offset` or later.
    /// That may be the one that has just ended.
    pub fn end_behind(parser: &mut Parser, offset: u64) {
        parser.pause_from = offset;
        parser.pace = if parser.is_at_pause() { Pace::Pause } else { Pace::Wait };
    }

    /// The offset of the next byte that a parser needs.
    pub fn next_offset(parser: &Parser) -> u64 {
        parser.splitter.filled()
    }

    /// If the `earlier` parser has paused just as this part began, the `later` one that has walked
    /// the part takes its place, and the part's `findings` get their true lines. Returns whether so.
    pub fn join<'a>(
        self,
        earlier: &mut Parser,
        mut later: Parser,
        findings: impl Iterator<Item = &'a mut Finding>,
    ) -> bool {
        let Self(guessed) = self;
        if !earlier.is_at_pause() {
            return false;
        }
        earlier.splitter.count_lines();
        if guessed.carried() != earlier.carried()
            || !later.checker.follow(&guessed.checker, &mut earlier.checker)
        {
            return false;
        }
        let shift = later.splitter.follow(&guessed.splitter, &earlier.splitter);
        for finding in findings {
            finding.relocate(|location| shift.apply(&mut location.line, &mut location.column));
        }
        *earlier = later;
        true
    }

    /// From now on, an unknown code that the parser has reported may be only counted.
    pub fn count_repeats(parser: &mut Parser) {
        parser.checker.repeats = Some(RepeatedCodes::default());
    }

    /// Ends that, and gives the findings that were counted, without a place, and how often.
    pub fn take_repeats(parser: &mut Parser) -> Vec<(Finding, u64)> {
        let repeats = parser.checker.repeats.take().unwrap_or_default();
        repeats.take(parser.policy()).collect()
    }
}

impl Parser {
    pub(super) fn is_at_pause(&self) -> bool {
        self.checker.current.region == Region::Trailer
            && self.piece == Piece::Segment
            && self.closed == Some(Level::Message)
            && self.splitter.offset() >= self.pause_from
            && !self.splitter.is_before_object()
            // A UNZ that closes nothing leaves a group's scope, but its header stays in force.
            && self.scopes.is_open(Level::Group) == self.checker.envelope.is_open(Level::Group)
    }

    #[inline]
    pub(super) fn is_at_end(&self) -> bool {
        matches!(self.piece, Piece::End { .. })
    }

    fn fork(&mut self, splitter: impl FnOnce(&Splitter) -> Splitter) -> Self {
        let mut fork = Self::of(splitter(&self.splitter), self.checker.fork());
        fork.scopes = self.scopes.fork();
        fork
    }

    /// Two parsers that have paused, and agree in this, will take the same steps from there on.
    fn carried(&self) -> impl PartialEq {
        let Self {
            splitter,
            checker,
            scopes,
            completes_trailer,
            // These are the same at every pause.
            faults: _,
            pace: _,
            piece: _,
            closed: _,
            is_cut: _,
            pause_from: _,
        } = self;
        (splitter.carried(), checker.carried(), scopes.carried(), completes_trailer)
    }
}
