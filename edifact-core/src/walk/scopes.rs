//! The scopes that are open, and the steps that wait to be given.

use std::collections::VecDeque;

use super::Scope;
use crate::check::{Envelope, Level, Occurrence};
use crate::finding::Finding;
use crate::rule::Rule;
use crate::tag::Tag;

/// A step that does not borrow yet.
#[derive(Debug)]
pub(super) enum Pending {
    Enter(Scope),
    Leave(Scope),
    Segment,
    Object,
    Finding(Finding),
}

#[derive(Debug, Default)]
pub(super) struct Scopes {
    pub(super) queue: VecDeque<Pending>,
    open: Vec<Scope>,
    /// How many of those are segment groups.
    groups: usize,
}

impl Scopes {
    /// The same open scopes, without the steps that wait.
    pub(super) fn fork(&self) -> Self {
        Self { queue: VecDeque::new(), open: self.open.clone(), groups: self.groups }
    }

    pub(super) fn carried(&self) -> impl PartialEq {
        let Self { open, groups, queue } = self;
        (open, groups, queue.len())
    }

    pub(super) fn is_open(&self, level: Level) -> bool {
        self.open.iter().any(|scope| scope.level() == Some(level))
    }

    pub(super) fn enter(&mut self, scope: Scope) {
        self.groups += usize::from(scope.level().is_none());
        self.open.push(scope);
        self.queue.push_back(Pending::Enter(scope));
    }

    pub(super) fn leave(&mut self) {
        if let Some(scope) = self.open.pop() {
            self.groups -= usize::from(scope.level().is_none());
            self.queue.push_back(Pending::Leave(scope));
        }
    }

    /// Leaves the envelopes that `is_closed` names, each behind the finding on its missing trailer.
    pub(super) fn close(&mut self, is_closed: impl Fn(Level) -> bool, findings: &mut Vec<Finding>) {
        let outermost = self.open.iter().position(|scope| scope.level().is_some_and(&is_closed));
        while self.open.len() > outermost.unwrap_or(usize::MAX) {
            if let Some(level) = self.open.last().and_then(|scope| scope.level()) {
                let is_its_trailer = |finding: &mut Finding| {
                    let tag = Tag::new(finding.segment().unwrap_or_default().as_bytes());
                    finding.rule == Rule::MissingSegment
                        && Envelope::closed_by(tag).is_some_and(|(closed, _)| closed == level)
                };
                self.queue.extend(findings.extract_if(.., is_its_trailer).map(Pending::Finding));
            }
            self.leave();
        }
    }

    /// Whether a segment that begins an occurrence at `depth` of `trail` changes no group.
    #[inline]
    pub(super) fn stays(&self, trail: &[Occurrence], depth: usize) -> bool {
        trail.is_empty() || (self.groups == depth && trail.len() == depth + 1)
    }

    /// Leaves the segment groups below `depth`, and enters those of `parents` from there.
    pub(super) fn follow_groups(&mut self, parents: &[Occurrence], depth: usize) {
        // The groups around a package wait until that is closed.
        if self.open.last() == Some(&Scope::Package) {
            return;
        }
        while self.groups > depth {
            self.leave();
        }
        for parent in &parents[self.groups..] {
            self.enter(Scope::SegmentGroup(parent.entry()));
        }
    }
}
