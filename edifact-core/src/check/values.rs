//! The values of the segment that was placed last: by its shape, or else by the checks.

use super::repeats::Counters;
use super::{Checker, Likeness, segment};
use crate::finding::Finding;
use crate::rule::Rule;
use crate::segment::Segment;
use crate::spec::SegmentSpec;
use crate::tag::Tag;

impl Checker {
    /// Whether they need no [check](Self::check_values).
    #[inline(always)]
    pub(crate) fn has_known_shape(&mut self, segment: Segment<'_>) -> bool {
        let is_free = self.constraints.is_empty();
        let Some(spec) = self.spec else {
            self.is_known = false;
            return is_free;
        };
        self.is_known = self.shapes.knows(segment, spec, is_free);
        if cfg!(debug_assertions) && self.is_known {
            let mut faults = Vec::new();
            segment::check(segment, spec, &self.style, &mut faults);
            let counted = self.shapes.counted().map(Finding::sentence);
            let agree = faults.iter().map(Finding::sentence).eq(counted);
            assert!(agree, "a shape let {segment} through: {faults:?}");
        }
        is_free && self.is_known
    }

    #[inline]
    pub(crate) fn likeness(&self) -> Option<Likeness> {
        if self.is_known && self.spec.is_some() { self.shapes.likeness() } else { None }
    }

    #[inline(never)]
    pub(crate) fn check_values(&mut self, segment: Segment<'_>, faults: &mut Vec<Finding>) {
        if !self.constraints.is_empty() {
            let constraints = self.constraints;
            self.parts().1.count(constraints, segment);
        }
        self.judge_values(segment, faults);
    }

    /// Checks a segment in place of the last one, which has been counted already.
    pub(crate) fn recheck_values(&mut self, segment: Segment<'_>, faults: &mut Vec<Finding>) {
        self.is_known = false;
        self.judge_values(segment, faults);
    }

    #[inline]
    fn judge_values(&mut self, segment: Segment<'_>, faults: &mut Vec<Finding>) {
        let first = faults.len();
        if let Some(spec) = self.spec.filter(|_| !self.is_known) {
            segment::check(segment, spec, &self.style, faults);
            if faults.len() == first {
                self.shapes.add(segment, spec, &self.style, Counters::default());
            } else if segment.packed_tag == Tag::UCM && self.style.version.may_answer_version_1() {
                let is_optional_there = |fault: &mut Finding| {
                    fault.rule == Rule::MissingElement && fault.spot.component >= Some(2)
                };
                faults.extract_if(first.., is_optional_there).for_each(drop);
            } else if self.shapes.repeats.is_on
                && self.count_repeats(segment, spec, &faults[first..])
            {
                faults.truncate(first);
            }
        }
        if !self.constraints.is_empty() {
            let (constraints, spec) = (self.constraints, self.spec);
            self.parts().1.check_segment(constraints, segment, spec, first, faults);
        }
    }

    /// Counts the faults, if all have been given before.
    fn count_repeats(
        &mut self,
        segment: Segment<'_>,
        spec: &'static SegmentSpec,
        faults: &[Finding],
    ) -> bool {
        // A profile may yet take one back, and a password is yet to be taken out of its sentence.
        let are_final = self.constraints.is_empty() && segment.password_element().is_none();
        let counters = are_final.then(|| self.shapes.repeats.recognise(faults)).flatten();
        if let Some(counters) = counters {
            self.shapes.repeats.count(counters);
            self.shapes.add(segment, spec, &self.style, counters);
        }
        counters.is_some()
    }
}
