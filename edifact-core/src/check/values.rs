//! The body of a message and the values of any segment: by the plan, or else by the plain checker.

use super::constraints::Context;
use super::plan::{Values, Verdict};
use super::{Checker, Current, Region, segment, value};
use crate::finding::Finding;
use crate::rule::Rule;
use crate::scan::Padded;
use crate::segment::Segment;
use crate::tag::Tag;

impl Checker {
    /// Whether an ordinary segment would need nothing of the envelope but to be counted.
    pub(super) fn is_in_body(&self) -> bool {
        matches!(self.current.region, Region::Body | Region::Header) && !self.nesting.is_explicit()
    }

    /// Whether it would also have no table to be placed in.
    pub(crate) fn only_counts(&self) -> bool {
        self.is_in_body() && !self.walker.is_open()
    }

    /// Takes an ordinary segment while it [`only_counts`](Self::only_counts).
    #[inline]
    pub(crate) fn count_in_body(&mut self) {
        self.current = Current::unplaced(Region::Body);
        self.runner.forget_values();
        self.envelope.count_body_segment();
    }

    /// Whether a segment needs no more than an ordinary one. In a table, a UNS is like any other.
    #[inline]
    pub(crate) fn takes_as_ordinary(&self, segment: Segment<'_>) -> bool {
        let is_section = segment.packed_tag == Tag::UNS && segment.is_plain;
        segment.is_ordinary() || (is_section && self.walker.is_open() && !self.security.is_in_use())
    }

    /// Places an ordinary segment. Unless it has a place in a message's table without doubt, this
    /// changes nothing and returns false.
    #[inline(always)]
    pub(crate) fn place_by_plan(&mut self, tag: Tag) -> bool {
        let Self { envelope, tally, style, policy, walker, runner, .. } = self;
        let context = Context { envelope, tally, style, policy };
        let Some(current) = runner.advance(tag, walker, context) else { return false };
        self.current = *current;
        self.envelope.count_body_segment();
        true
    }

    /// Checks the values of the segment that was placed last. A `padded` text saves a copy.
    #[inline(never)]
    pub(crate) fn check_values(
        &mut self,
        segment: Segment<'_>,
        padded: Option<Padded<'_>>,
        faults: &mut Vec<Finding>,
    ) {
        self.runner.set_separators(segment.separators);
        if !(segment.is_plain && self.runner.choose(&self.current)) {
            return self.check_plainly(segment, false, faults);
        }
        let mut room = padded.map_or_else(|| std::mem::take(&mut self.runner.room), |_| Vec::new());
        let text = padded.unwrap_or_else(|| Padded::copy(segment.marked, &mut room));
        let verdict = self.read_slots(text);
        self.finish_values(verdict, &segment, text, faults);
        if padded.is_none() {
            self.runner.room = room;
        }
    }

    /// The first part of that. The segment has the separators of the last one that went through all
    /// of it, and was [placed by the plan](Self::place_by_plan).
    #[inline(always)]
    pub(crate) fn read_slots(&mut self, text: Padded<'_>) -> Verdict {
        self.runner.read(text)
    }

    /// The second part, which has nothing to do if the values have passed.
    #[inline(always)]
    pub(crate) fn finish_values(
        &mut self,
        mut verdict: Verdict,
        segment: &Segment<'_>,
        text: Padded<'_>,
        faults: &mut Vec<Finding>,
    ) {
        if verdict == Verdict::Unfinished {
            let Self { envelope, tally, style, policy, runner, .. } = self;
            verdict =
                runner.run_program(segment, text, &mut Context { envelope, tally, style, policy });
        }
        match verdict {
            Verdict::Passed | Verdict::Unfinished => {}
            Verdict::Unlisted => self.report_codes(*segment, faults),
            Verdict::Doubtful { is_counted } => self.check_plainly(*segment, is_counted, faults),
        }
    }

    /// The values of the current segment by their slots, if its plan has passed them.
    #[inline(always)]
    pub(crate) fn values(&self) -> Option<&Values> {
        self.runner.values()
    }

    /// The text that those lie in, if the segment came without padding.
    pub(crate) fn padded_copy(&self) -> &[u8] {
        &self.runner.room
    }

    /// The number of one of those slots.
    #[inline(always)]
    pub(crate) fn slot(&self, element: usize, component: usize) -> Option<usize> {
        self.runner.slot(element, component)
    }

    /// Makes a finding only of a code that the policy keeps, and that is not just counted.
    #[inline(never)]
    fn report_codes(&mut self, segment: Segment<'_>, faults: &mut Vec<Finding>) {
        if self.policy.judge(Rule::UnknownCode, Rule::UnknownCode.severity()).is_none() {
            return;
        }
        // That of a header may be held back, or lose a password.
        let mut repeats = self.repeats.as_mut().filter(|_| !segment.packed_tag.is_service());
        for (element, spot, code) in self.runner.unlisted(segment) {
            if !repeats.as_mut().is_some_and(|repeats| repeats.count(element, code)) {
                faults.push(value::unknown_code(code, element).at(spot));
            }
        }
    }

    /// Checks without a plan. The profiles' counters may have taken the segment already, or one
    /// that it stands in for: then it `is_counted`.
    #[inline(never)]
    pub(crate) fn check_plainly(
        &mut self,
        segment: Segment<'_>,
        is_counted: bool,
        faults: &mut Vec<Finding>,
    ) {
        let (first, Current { spec, constraints, .. }) = (faults.len(), self.current);
        self.runner.forget_values();
        if let Some(spec) = spec {
            segment::check(segment, spec, &self.style, faults);
        }
        if segment.packed_tag == Tag::UCM && self.style.version.may_answer_version_1() {
            let is_optional_there = |fault: &mut Finding| {
                fault.rule == Rule::MissingElement && fault.spot.component >= Some(2)
            };
            faults.extract_if(first.., is_optional_there).for_each(drop);
        }
        if !constraints.is_empty() {
            let (_, mut context) = self.parts();
            if !is_counted {
                context.count(constraints, segment);
            }
            context.check_segment(constraints, segment, spec, first, faults);
        }
    }
}
