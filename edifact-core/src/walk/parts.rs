//! Walking one input in parts, which may be on several threads. This is for the command, and no
//! promise to anyone else.
//!
//! A part ends behind a message's trailer. One parser goes through the whole input. Each part it
//! either walks itself, or leaves to a fork and only *skims*: it follows the envelopes, and counts
//! the segments between. So a fork starts from the true state, and nothing is guessed.

use std::io;

use super::Parser;
use super::parser::Pace;
use crate::check::{Level, Standing};
use crate::error::Error;
use crate::finding::Finding;
use crate::split::Piece;

#[doc(hidden)]
impl Parser {
    /// Lets the steps go on for `size` bytes or more, to the end of a message or of the input.
    /// No part may be under way.
    pub fn begin_part(&mut self, size: u64) {
        self.pause_from = self.splitter.offset().saturating_add(size);
        self.pace = Pace::Wait;
    }

    pub(super) fn is_at_pause(&self) -> bool {
        self.checker.standing == Standing::Trailer
            && self.closed == Some(Level::Message)
            && self.splitter.offset() >= self.pause_from
            && !self.splitter.is_before_object()
            // A UNZ that closes nothing leaves a group's scope, but its header stays in force.
            && self.scopes.is_open(Level::Group) == self.checker.envelope.is_open(Level::Group)
    }

    /// Whether it has come to the end of the input, or of what will be read of it.
    #[inline]
    pub fn is_at_end(&self) -> bool {
        matches!(self.piece, Piece::End { .. })
    }

    /// Whether [`fork`](Self::fork) may be used. Skimming checks no values that a profile could look back at.
    pub fn can_fork(&self) -> bool {
        self.profile().is_none_or(|it| !it.looks_back()) && self.checker.catalog.expected.is_empty()
    }

    /// A parser for the part that has just begun, which this one must then [`skim`](Self::skim).
    /// The fork must take no step in bytes that this one has not yet used up.
    pub fn fork(&mut self) -> Self {
        let options = self.splitter.options();
        let mut fork = Self::of(self.splitter.clone(), self.checker.fork(options));
        (fork.scopes, fork.piece, fork.closed) = (self.scopes.fork(), self.piece, self.closed);
        fork.pause_from = self.pause_from;
        fork
    }

    /// Goes to the end of the part without steps. It reads no more than its fork needs.
    pub fn skim(&mut self, input: &mut dyn io::Read) -> Result<(), Error> {
        while self.next_pending(Some(input))?.is_some() {
            // A damaged segment is counted here too, which matters only if it is the first.
            while self.pace == Pace::Count && self.advance_in_body() {
                self.checker.envelope.count_body_segments(self.splitter.skim());
            }
        }
        self.checker.stop_skimming();
        Ok(())
    }

    /// Takes over what the fork for an earlier part has learnt of the specs, and which findings it
    /// has given.
    pub fn learn_from(&mut self, earlier: Self) {
        self.checker.learn_from(earlier.checker);
    }

    /// From now on, a finding in a segment's values that says the same as an earlier one may be only
    /// counted, for [`take_repeats`](Self::take_repeats).
    pub fn count_repeats(&mut self) {
        // A profile has its say on each finding.
        self.checker.shapes.repeats.is_on = self.profile().is_none();
    }

    /// The findings that have been counted since the last call, without a place, and how often.
    pub fn take_repeats(&mut self) -> Vec<(Finding, u64)> {
        let policy = &self.splitter.options().policy;
        let repeats = self.checker.shapes.repeats.take();
        repeats.filter_map(|(finding, count)| Some((finding.judged(policy)?, count))).collect()
    }
}
