//! From the splitter's pieces to the steps that wait: all but the sound, ordinary segments.

use super::parser::Pace;
use super::scopes::Pending;
use super::{Parser, Scope};
use crate::check::{Envelope, Level, Region, Verdict};
use crate::finding::Finding;
use crate::rule::{Rule, Severity};
use crate::split::{NeedInput, Piece};

impl Parser {
    /// Places and checks an ordinary segment that is long, or had to be decoded. Returns whether it needs no steps.
    #[inline(never)]
    pub(super) fn check_ordinary(&mut self) -> bool {
        let segment = self.splitter.segment();
        if !self.checker.place_by_plan(segment.packed_tag) {
            self.pace = Pace::Place;
            return false;
        }
        self.checker.check_values(segment, self.splitter.padded().map(|it| it.0), &mut self.faults);
        self.faults.is_empty() || self.judge_body_segment()
    }

    /// The rest of the same for any other.
    #[inline(never)]
    pub(super) fn finish_borrowed(&mut self, verdict: Verdict) -> bool {
        if let Some((text, _)) = self.splitter.padded() {
            self.checker.finish_values(verdict, &self.splitter.segment(), text, &mut self.faults);
        }
        self.faults.is_empty() || self.judge_body_segment()
    }

    /// Returns whether the policy has dropped all faults of a segment, which then needs no steps.
    #[inline(never)]
    fn judge_body_segment(&mut self) -> bool {
        self.judge_faults();
        let is_sound = self.faults.is_empty();
        if !is_sound {
            self.queue_segment();
        }
        is_sound
    }

    /// Takes the next piece of any kind, and queues its steps.
    pub(super) fn advance(&mut self) -> Result<(), NeedInput> {
        if self.pace != Pace::Place {
            self.pace = Pace::Wait;
            let is_header_due = self.piece == Piece::Opening;
            self.piece = self.splitter.next(&mut self.faults)?;
            if is_header_due && self.piece == Piece::Segment {
                return self.take_segment(true);
            }
        }
        match self.piece {
            Piece::Segment => return self.take_segment(false),
            Piece::Damaged { is_cut: true }
                if self.completes_trailer
                    && self.checker.envelope.is_last_trailer(self.segment()) =>
            {
                let message = "the last trailer had no terminator; one was added";
                let warning = Finding::new(Rule::UnterminatedSegment, message);
                self.faults = vec![warning.with_severity(Severity::Warning)];
                return self.take_segment(false);
            }
            Piece::Damaged { is_cut } => {
                (self.is_cut, self.closed) = (is_cut, None);
                self.checker.pass_damaged();
            }
            Piece::Opening => self.checker.open(&self.splitter.syntax(), &mut self.faults),
            Piece::Object => self.checker.count_octets(self.splitter.raw().len() as u64),
            Piece::End { is_cut } => self.checker.close(is_cut, &mut self.faults),
            Piece::Nothing => {}
        }
        self.judge_faults();
        self.queue_piece();
        Ok(())
    }

    /// Queues the steps of anything but a sound segment.
    fn queue_piece(&mut self) {
        let (scopes, findings) = (&mut self.scopes, &mut self.faults);
        if matches!(self.piece, Piece::Opening | Piece::End { .. }) {
            // What stopped the reading belongs to what was open then.
            let count = findings.iter().take_while(|it| it.rule != Rule::MissingSegment).count();
            let before = if self.piece == Piece::Opening { 0 } else { count };
            scopes.queue.extend(findings.drain(..before).map(Pending::Finding));
            scopes.close(|_| true, findings);
        }
        if self.piece == Piece::Opening {
            let stray = findings.extract_if(.., |finding| finding.rule == Rule::StrayData);
            scopes.queue.extend(stray.map(Pending::Finding));
            scopes.enter(Scope::Interchange);
        }
        scopes.queue.extend(findings.drain(..).map(Pending::Finding));
        match self.piece {
            Piece::Damaged { .. } => scopes.queue.push_back(Pending::Segment),
            Piece::Object => scopes.queue.push_back(Pending::Object),
            _ => {}
        }
    }

    /// Places and checks the current segment. If it `is_first`, its interchange has been entered.
    fn take_segment(&mut self, is_first: bool) -> Result<(), NeedInput> {
        let (splitter, segment) = (&self.splitter, self.splitter.segment());
        let tag = segment.packed_tag;
        let is_ordinary = self.checker.takes_as_ordinary(segment);
        if is_ordinary && self.checker.only_counts() {
            self.checker.count_in_body();
        } else if !(is_ordinary && self.checker.place_by_plan(tag)) {
            self.pace = Pace::Place;
            self.checker.place(segment, || splitter.peek_tag(), &mut self.faults)?;
        }
        self.checker.check_values(segment, splitter.padded().map(|it| it.0), &mut self.faults);
        self.judge_faults();
        self.closed = None;
        if self.checker.current.region == Region::Body {
        } else if let Some((level, _)) = Envelope::opened_by(tag) {
            self.checker.envelope.commit(level);
            if !(is_first && level == Level::Interchange) {
                self.scopes.close(|open| open >= level, &mut self.faults);
                self.scopes.enter(Scope::of(level));
            }
        } else if let Some((level, _)) =
            Envelope::closed_by(tag).filter(|it| self.scopes.is_open(it.0))
        {
            self.scopes.close(|open| open > level, &mut self.faults);
            self.closed = Some(level);
        }
        self.queue_segment();
        Ok(())
    }

    pub(super) fn queue_segment(&mut self) {
        let Self { scopes, checker, .. } = self;
        if !self.faults.is_empty() {
            scopes.queue.extend(self.faults.drain(..).map(Pending::Finding));
        }
        if checker.current.region == Region::Trailer {
            scopes.follow_groups(&[], 0);
        } else if checker.current.is_placed {
            scopes.follow_groups(checker.walker.parents(), checker.walker.depth);
        }
        scopes.queue.push_back(Pending::Segment);
        if self.closed.is_some() && checker.current.region != Region::Body {
            scopes.leave();
        }
        self.pace = Pace::Wait;
    }

    /// Puts the faults to the policy, and locates those that it keeps.
    #[inline]
    fn judge_faults(&mut self) {
        if !self.faults.is_empty() {
            let faults = std::mem::take(&mut self.faults).into_iter();
            self.faults = faults.filter_map(|fault| self.raise(fault)).collect();
        }
    }
}
