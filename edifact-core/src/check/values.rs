//! The values of the segment that was placed last: by its shape, or else by the checks.

use super::constraints::{Context, Recalled};
use super::repeats::Counters;
use super::{Checker, Likeness, segment};
use crate::finding::Finding;
use crate::rule::Rule;
use crate::segment::{Segment, Short};
use crate::spec::SegmentSpec;
use crate::tag::Tag;

impl Checker {
    /// Whether a profile has rules on them.
    #[inline]
    pub(crate) fn has_constraints(&self) -> bool {
        !self.constraints.is_empty()
    }

    /// Whether they need no [check](Self::check_values). A `padded` text saves a copy.
    #[inline(always)]
    pub(crate) fn has_known_shape(
        &mut self,
        segment: Segment<'_>,
        padded: Option<&[u8; 128]>,
    ) -> bool {
        self.is_known = false;
        if self.spec.is_none() && !self.has_constraints() {
            return true;
        }
        let mut block;
        let short = match padded.and_then(|padded| padded.first_chunk()) {
            Some(block) => Some(Short::new(segment, block)),
            None => {
                block = [0; 64];
                Short::copy(segment, &mut block)
            }
        };
        if self.has_constraints() {
            return self.has_cached_pass(segment, short);
        }
        short.is_some_and(|short| self.knows_short(segment, short, true))
    }

    /// Whether the directory has nothing to say of them, or only what it `may_count`. Without a
    /// spec, that is not known.
    #[inline(always)]
    pub(crate) fn knows_short(
        &mut self,
        segment: Segment<'_>,
        short: Short<'_>,
        may_count: bool,
    ) -> bool {
        let Some(spec) = self.spec else { return false };
        self.is_known = self.shapes.knows(short, spec, may_count);
        if cfg!(debug_assertions) && self.is_known {
            let mut faults = Vec::new();
            segment::check(segment, spec, &self.style, &mut faults);
            let counted = self.shapes.counted().map(Finding::sentence);
            let agree = faults.iter().map(Finding::sentence).eq(counted);
            assert!(agree, "a shape let {segment} through: {faults:?}");
        }
        self.is_known
    }

    /// Whether a segment with constraints passes as an earlier one did. It is then counted, too.
    #[inline(always)]
    fn has_cached_pass(&mut self, segment: Segment<'_>, short: Option<Short<'_>>) -> bool {
        let Self { envelope, tally, style, policy, .. } = self;
        let mut context = Context { envelope, tally, style, policy };
        self.recalled = match self.spec.zip(short) {
            Some((spec, short)) => {
                self.passes.recall((self.constraints, spec), (segment, short), &mut context)
            }
            None => Recalled::Nothing,
        };
        if cfg!(debug_assertions) && self.recalled == Recalled::Passed {
            let mut faults = Vec::new();
            self.judge_values(segment, &mut faults);
            assert!(faults.is_empty(), "a cached pass let {segment} through: {faults:?}");
        }
        self.recalled == Recalled::Passed
    }

    #[inline(never)]
    fn check_constrained(&mut self, segment: Segment<'_>, faults: &mut Vec<Finding>) {
        let constraints = self.constraints;
        if self.recalled != Recalled::Counted {
            self.parts().1.count(constraints, segment);
        }
        self.is_known = Short::copy(segment, &mut [0; 64])
            .is_some_and(|short| self.knows_short(segment, short, false));
        self.judge_values(segment, faults);
        let Self { envelope, tally, style, policy, passes, .. } = self;
        match (self.spec.filter(|_| faults.is_empty()), self.recalled) {
            (Some(spec), Recalled::Nothing) => {
                passes.shapes.add(segment, spec, style, Counters::default());
            }
            (Some(spec), Recalled::Shape) => {
                passes.learn(
                    (constraints, spec),
                    segment,
                    &Context { envelope, tally, style, policy },
                );
            }
            _ => {}
        }
    }

    #[inline]
    pub(crate) fn likeness(&self) -> Option<Likeness> {
        if self.is_known && self.spec.is_some() {
            self.shapes.likeness()
        } else if self.recalled == Recalled::Passed && self.has_constraints() {
            // These take their slots from the other end.
            let likeness = self.passes.shapes.likeness()?;
            Some(Likeness { slot: Likeness::SLOTS - 1 - likeness.slot, ..likeness })
        } else {
            None
        }
    }

    #[inline(never)]
    pub(crate) fn check_values(&mut self, segment: Segment<'_>, faults: &mut Vec<Finding>) {
        if self.has_constraints() {
            return self.check_constrained(segment, faults);
        }
        self.judge_values(segment, faults);
    }

    /// Checks a segment in place of the last one, which has been counted already.
    pub(crate) fn recheck_values(&mut self, segment: Segment<'_>, faults: &mut Vec<Finding>) {
        (self.is_known, self.recalled) = (false, Recalled::Nothing);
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
        if self.has_constraints() {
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
