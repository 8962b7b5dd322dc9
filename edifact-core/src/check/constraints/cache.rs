//! How segments have passed their constraints, so that others of the same shape need not be judged.
//!
//! A *cached pass* holds for a segment of the same shape, at the same entry, if the counters and the
//! values that its tests have asked are the same. Left to do is then to count, and to check the
//! values that differ within the shape. Debug builds judge every segment, and assert that it passes.

use std::ops::Range;

use super::bits::Premise;
use super::{Context, View, values_at};
use crate::check::shapes::{Likeness, Shapes};
use crate::segment::{Segment, Short, ValueRef};
use crate::spec::{Class, Constraint, Demand, SegmentSpec, Target, Test};

const BUCKETS: usize = 8192;
const CAPACITY: usize = 16384;
/// The most cached passes that one segment is compared with.
const LONGEST_CHAIN: usize = 24;
/// Each of so many codes may have a cached pass of its own.
const FEW_CODES: usize = 4;

#[derive(Debug, Default)]
pub(in crate::check) struct PassCache {
    /// Those of segments that have passed. The directory alone may have findings in them.
    pub(in crate::check) shapes: Shapes,
    /// For each bucket the index of its last cached pass, or else one that is out of range.
    buckets: Vec<u16>,
    kept: Vec<CachedPass>,
}

#[derive(Debug, Default)]
struct CachedPass {
    /// The id of the shape, and the address of the constraints.
    key: (u64, usize),
    /// The index of the one that was in this bucket before.
    next: u16,
    /// Such segments must always be judged.
    is_void: bool,
    premise: Premise,
    pinned: Vec<Pin>,
    /// The counters that it adds one to, each with a maximum.
    counts: Vec<(usize, u32)>,
    /// What is kept of values, and then what is asked of them.
    open: Vec<OpenValue>,
}

/// A byte that may differ within the shape, but not for the cached pass.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Pin {
    at: u8,
    least: u8,
    /// How far above that it may be.
    leeway: u8,
}

#[derive(Debug)]
struct OpenValue {
    constraint: &'static Constraint,
    span: Range<usize>,
    /// Without its text.
    value: ValueRef<'static>,
}

/// What has come of a segment.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::check) enum Recalled {
    #[default]
    Nothing,
    /// Its shape is known, but has no cached pass here.
    Shape,
    /// It can have no cached pass.
    Void,
    /// It has been counted, and is to be judged.
    Counted,
    Passed,
}

fn bucket((id, address): (u64, usize)) -> usize {
    ((id ^ (address as u64) << 8).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - BUCKETS.ilog2()))
        as usize
}

impl PassCache {
    #[inline(always)]
    pub(in crate::check) fn recall(
        &mut self,
        (constraints, spec): (&'static [Constraint], &SegmentSpec),
        (segment, short): (Segment<'_>, Short<'_>),
        context: &mut Context<'_>,
    ) -> Recalled {
        let is_known = self.shapes.knows(short, spec, false);
        let Some(Likeness { id, .. }) = self.shapes.likeness().filter(|_| is_known) else {
            return Recalled::Nothing;
        };
        let (key, text) = ((id, constraints.as_ptr().addr()), segment.text());
        let mut index = self.buckets.get(bucket(key)).copied().unwrap_or(u16::MAX);
        while let Some(it) = self.kept.get(usize::from(index)) {
            let is_same = |pin: &Pin| {
                let byte = text.as_bytes().get(usize::from(pin.at));
                byte.is_some_and(|byte| byte.wrapping_sub(pin.least) <= pin.leeway)
            };
            if it.key == key
                && it.pinned.iter().all(is_same)
                && it.premise.holds(&context.tally.bits)
            {
                if it.is_void {
                    return Recalled::Void;
                }
                let mut passes = true;
                for (counter, max) in &it.counts {
                    passes &= context.tally.count(*counter) <= *max;
                }
                passes &= it.open.is_empty() || it.settle(segment, context);
                return if passes { Recalled::Passed } else { Recalled::Counted };
            }
            index = it.next;
        }
        Recalled::Shape
    }

    /// Keeps how a segment whose shape has just been recalled has passed.
    #[cold]
    pub(in crate::check) fn learn(
        &mut self,
        (constraints, spec): (&'static [Constraint], &SegmentSpec),
        segment: Segment<'_>,
        context: &Context<'_>,
    ) {
        let Some(Likeness { id, varying, .. }) = self.shapes.likeness() else { return };
        if self.kept.len() == CAPACITY {
            (self.buckets, self.kept) = Default::default();
        }
        self.buckets.resize(BUCKETS, u16::MAX);
        let key = (id, constraints.as_ptr().addr());
        let (next, at) =
            (self.buckets[bucket(key)], |index: u16| self.kept.get(usize::from(index)));
        if std::iter::successors(at(next), |it| at(it.next)).count() == LONGEST_CHAIN {
            return;
        }
        let cached = CachedPass { key, next, ..CachedPass::default() };
        let mut study = Study { view: context.view(segment), spec, varying, cached };
        let is_void =
            study.counting(constraints).and_then(|()| study.judging(constraints)).is_none();
        self.buckets[bucket(key)] = self.kept.len() as u16;
        self.kept.push(CachedPass { is_void, ..study.cached });
    }
}

impl CachedPass {
    /// Takes note of the open values, and returns whether they pass.
    #[inline(never)]
    fn settle(&self, segment: Segment<'_>, context: &mut Context<'_>) -> bool {
        context.tally.next_segment();
        let mut passes = true;
        for OpenValue { constraint, span, value } in &self.open {
            let value = value.with_text(&segment.text()[span.clone()]);
            if !context.tally.take(constraint.demand, value) {
                passes &= context.view(segment).breach_of_value(constraint, value).is_none();
            }
        }
        passes
    }
}

/// Follows the constraints for a segment that has passed them. Its methods give `None` where the
/// outcome depends on more than a cached pass can hold.
struct Study<'a> {
    view: View<'a>,
    spec: &'a SegmentSpec,
    varying: u64,
    cached: CachedPass,
}

impl Study<'_> {
    fn counting(&mut self, constraints: &'static [Constraint]) -> Option<()> {
        use Demand::{Add, Claim, Count, Counts, Remember};
        for constraint in constraints {
            match constraint.demand {
                Count(_) | Counts(_) | Add(_) | Claim(_) | Remember(..)
                    if !self.passes(constraint.tests)? => {}
                Count(counter) => self.cached.counts.push((counter, u32::MAX)),
                Counts(inner) => self.counting(inner)?,
                Add(_) | Claim(_) | Remember(..) => self.leave_open(constraint, |_, _| true),
                _ => {}
            }
        }
        Some(())
    }

    fn judging(&mut self, constraints: &'static [Constraint]) -> Option<()> {
        use Demand::*;
        for constraint in constraints {
            match constraint.demand {
                Count(_) | Counts(_) | Add(_) | Claim(_) | Remember(..) => {}
                Name(_) | GroupName(_) | Meanings(_) | Unique => {}
                _ if !self.passes(constraint.tests)? => {}
                Within(inner) | Asides(inner) => self.judging(inner)?,
                // These go by which values are present, or by faults, which a shape fixes.
                Status(_) | Surplus(_) | Repeats(_) | LeastRepeats(_) | Note(_) | Others(..) => {}
                AddCodes(_) | Allow(_) | Widened(_) => {}
                AtMost(counter, max) | AtMostGroups(counter, max) => {
                    let own = self.cached.counts.iter_mut().find(|it| it.0 == counter)?;
                    own.1 = own.1.min(max);
                }
                Distinct(..) | Equals(..) | UniqueInFile => {
                    self.leave_open(constraint, |_, _| true)
                }
                Codes(codes) if codes.len() <= FEW_CODES => self.pin(constraint.target, false),
                Format(format) if format.class == Class::Numeric => {
                    self.pin(constraint.target, true)
                }
                Format(format) => self.leave_open(constraint, |study, value| {
                    let own = study.spec.element(value.element(), value.component());
                    let is_number = own.is_some_and(|it| it.is_number() || it.is_measure());
                    // A number differs only in its digits, and a text not in its bytes' count.
                    let is_short_text = format.class == Class::Alphanumeric
                        && !format.is_fixed
                        && value.len() <= format.length.into();
                    study.varies(value) && !is_number && !is_short_text
                }),
                _ => self.leave_open(constraint, Self::varies),
            }
        }
        Some(())
    }

    fn span(&self, value: ValueRef<'_>) -> Range<usize> {
        let start = self.view.segment.offset_of(&value);
        start..start + value.len()
    }

    fn varies(&self, value: ValueRef<'_>) -> bool {
        let is_fixed = |at| self.cached.pinned.iter().any(|it| (it.at, it.leeway) == (at as u8, 0));
        self.span(value).any(|at| self.varying >> at & 1 == 1 && !is_fixed(at))
    }

    fn leave_open(
        &mut self,
        constraint: &'static Constraint,
        is_open: impl Fn(&Self, ValueRef<'_>) -> bool,
    ) {
        for value in values_at(self.view.segment, constraint.target) {
            if is_open(self, value) {
                let (span, value) = (self.span(value), value.with_text(""));
                self.cached.open.push(OpenValue { constraint, span, value });
            }
        }
    }

    /// Whether all tests hold. What they ask becomes part of the cached pass.
    fn passes(&mut self, tests: &[Test]) -> Option<bool> {
        for test in tests {
            match *test {
                // What the segment counts itself is above zero whatever came before.
                Test::Counted(counter, _)
                    if self.cached.counts.iter().any(|it| it.0 == counter) => {}
                Test::Counted(counter, _) => {
                    self.cached.premise.add(counter, &self.view.tally.bits)
                }
                Test::Value(_, [], _) => {}
                Test::Value(target, ..) | Test::Compare("", target, ..) => self.pin(target, false),
                Test::Any(choices, _) => {
                    choices.iter().try_for_each(|it| self.passes(it).map(drop))?
                }
                _ => return None,
            }
            if !self.view.passes(std::slice::from_ref(test)) {
                return Some(false);
            }
        }
        Some(true)
    }

    /// Holds the values at a target as they are, or with `any_digits` as numbers of the same form.
    fn pin(&mut self, target: Target, any_digits: bool) {
        for value in values_at(self.view.segment, target) {
            for (at, byte) in self.span(value).zip(value.bytes()) {
                let (least, leeway) =
                    if any_digits && byte.is_ascii_digit() { (b'0', 9) } else { (byte, 0) };
                let pin = Pin { at: at as u8, least, leeway };
                if self.varying >> at & 1 == 1 && !self.cached.pinned.contains(&pin) {
                    self.cached.pinned.push(pin);
                }
            }
        }
    }
}
