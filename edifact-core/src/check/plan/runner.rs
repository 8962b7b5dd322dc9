//! Running the plans for one checker.

use foldhash::HashMap;

use super::compile::{SegmentKey, SegmentPlan};
use super::states::{MessagePlan, State};
use super::values::{Values, each_slot};
use crate::check::constraints::Context;
use crate::check::current::Current;
use crate::check::value::Style;
use crate::check::walker::Walker;
use crate::scan::{Padded, Separators};
use crate::segment::Segment;
use crate::spec::ElementSpec;
use crate::spot::Spot;
use crate::tag::Tag;

#[derive(Clone, Debug)]
pub(in crate::check) struct Runner {
    /// Without plans, all is left to the plain checker. Tests compare the two.
    is_on: bool,
    /// Where the walker is, while an ordinary segment needs nothing but a place.
    state: Option<&'static State>,
    /// That of the current segment.
    plan: &'static SegmentPlan,
    values: Values,
    /// The plan has passed those.
    has_values: bool,
    /// For a segment that comes without padding.
    pub(in crate::check) room: Vec<u8>,
    /// The plans that have been used, to find them again without a lock.
    messages: HashMap<usize, &'static MessagePlan>,
    segments: HashMap<SegmentKey, &'static SegmentPlan>,
}

/// What a plan makes of a segment's values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
    Passed,
    /// Nothing is wrong, but that some codes are [in no list](Runner::unlisted).
    Unlisted,
    /// They fit their slots, and the [program](Runner::run_program) has yet to run.
    Unfinished,
    /// The plain checker must judge them. The profiles' counters may have taken them already.
    Doubtful {
        is_counted: bool,
    },
}

impl Runner {
    pub(in crate::check) fn new(style: &Style, is_on: bool) -> Self {
        Self {
            is_on,
            state: None,
            plan: SegmentPlan::blank(),
            values: Values::new(style),
            has_values: false,
            room: Vec::with_capacity(512),
            messages: HashMap::default(),
            segments: HashMap::default(),
        }
    }

    pub(in crate::check) fn set_style(&mut self, style: &Style) {
        self.values.set_style(style);
    }

    /// Leaves placing to the walker, until it is [resumed](Self::resume).
    #[inline]
    pub(in crate::check) fn stop(&mut self) {
        (self.state, self.has_values) = (None, false);
    }

    /// Goes on from where the walker has come.
    pub(in crate::check) fn resume(&mut self, walker: &Walker) {
        let has_begun = |_: &_| self.is_on && walker.is_open() && walker.frames[0].number() > 0;
        self.state = walker.root().filter(has_begun).map(|root| {
            let known = self.messages.entry(std::ptr::from_ref(root).addr());
            known.or_insert_with(|| MessagePlan::of(root)).state(walker)
        });
    }

    /// Moves the walker on to a segment with this tag. Where there may be something to report, it
    /// changes nothing.
    #[inline(always)]
    pub(in crate::check) fn advance(
        &mut self,
        tag: Tag,
        walker: &mut Walker,
        context: Context<'_>,
    ) -> Option<&'static Current> {
        let (from, Context { envelope, tally, style, policy }) = (self.state?, context);
        let transition = from.transition(tag)?;
        if !transition.endings.is_empty() {
            let context = &mut Context { envelope, tally, style, policy };
            transition
                .endings
                .iter()
                .all(|it| it.run_alone(&mut self.values, context))
                .then_some(())?;
        }
        walker.make(&transition.step, tally)?;
        let state = transition.target().unwrap_or_else(|| from.plan.state(walker));
        (self.state, self.plan) = (Some(state), state.values);
        Some(&state.current)
    }

    /// Takes the plan for the segment that was placed last. Returns whether there is one.
    #[inline]
    pub(in crate::check) fn choose(&mut self, current: &Current) -> bool {
        let Some(spec) = current.spec.filter(|_| self.is_on) else { return false };
        let key = SegmentKey::new(spec, current.constraints);
        if self.plan.key != key {
            let make = || SegmentPlan::of(spec, current.constraints);
            let known = self.segments.get(&key).copied();
            self.plan = known.unwrap_or_else(|| self.segments.entry(key).or_insert_with(make));
        }
        true
    }

    /// Tells it the separators of the segments that follow.
    #[inline]
    pub(in crate::check) fn set_separators(&mut self, separators: Separators) {
        self.values.set_separators(separators);
    }

    /// Checks the values of the current segment, which has a bare tag, by their slots.
    #[inline(always)]
    pub(in crate::check) fn read(&mut self, text: Padded<'_>) -> Verdict {
        let plan = self.plan;
        match plan.slots.read(text, &mut self.values) {
            false => Verdict::Doubtful { is_counted: false },
            true if plan.program.is_empty() => self.pass(),
            true => Verdict::Unfinished,
        }
    }

    #[inline(always)]
    pub(in crate::check) fn run_program(
        &mut self,
        segment: &Segment<'_>,
        text: Padded<'_>,
        context: &mut Context<'_>,
    ) -> Verdict {
        match self.plan.program.run(segment, text.bytes(), &mut self.values, context) {
            true => self.pass(),
            false => Verdict::Doubtful { is_counted: true },
        }
    }

    #[inline(always)]
    fn pass(&mut self) -> Verdict {
        self.has_values = true;
        if self.values.unlisted == 0 { Verdict::Passed } else { Verdict::Unlisted }
    }

    /// The codes of the current segment that are in no list, with their elements and places.
    pub(in crate::check) fn unlisted<'a>(
        &self,
        segment: Segment<'a>,
    ) -> impl Iterator<Item = (&'static ElementSpec, Spot, &'a str)> {
        each_slot(self.values.unlisted).map(move |slot| {
            let (element, spot) = self.plan.slots.elements[slot];
            (element, spot, self.values.get(segment, slot))
        })
    }

    #[inline(always)]
    pub(in crate::check) fn values(&self) -> Option<&Values> {
        self.has_values.then_some(&self.values)
    }

    #[inline(always)]
    pub(in crate::check) fn slot(&self, element: usize, component: usize) -> Option<usize> {
        self.plan.slots.of(element, component)
    }

    #[inline]
    pub(in crate::check) fn forget_values(&mut self) {
        self.has_values = false;
    }
}
