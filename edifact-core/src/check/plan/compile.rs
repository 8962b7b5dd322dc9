//! From a segment's spec and a profile's constraints to slots and a program.

use std::iter::repeat;

use super::program::{Condition, Op, Program, Rare, ValueTest};
use super::quick::Quick;
use super::slots::Slots;
use super::values::each_slot;
use crate::keys::{Keys, code_key};
use crate::once::OnceMap;
use crate::spec::{Constraint, Demand, Note, Role, SegmentSpec, Target, Test};

static NO_VALUES: SegmentSpec = SegmentSpec::new("", "", &[], &[]);

/// The check of one segment's values, with all that the profiles ask of them.
#[derive(Debug)]
pub(super) struct SegmentPlan {
    pub(super) key: SegmentKey,
    pub(super) slots: Slots,
    pub(super) program: Program,
}

/// The addresses of all that a [`SegmentPlan`] depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct SegmentKey([usize; 3]);

impl SegmentKey {
    pub(super) fn new(spec: &'static SegmentSpec, constraints: &'static [Constraint]) -> Self {
        Self([std::ptr::from_ref(spec).addr(), constraints.as_ptr().addr(), constraints.len()])
    }
}

impl SegmentPlan {
    pub(super) fn of(
        spec: &'static SegmentSpec,
        constraints: &'static [Constraint],
    ) -> &'static Self {
        static PLANS: OnceMap<SegmentKey, SegmentPlan> = OnceMap::new();
        let key = SegmentKey::new(spec, constraints);
        PLANS.get_or_make(key, || {
            let mut compiler = Compiler::new(spec);
            compiler.counting(constraints);
            compiler.directory();
            compiler.judging(constraints, &Compiler::of_segment);
            if constraints.iter().any(Constraint::is_aside) {
                compiler.ops.push(Op::Listed);
            }
            Self { key, slots: compiler.slots, program: Program(compiler.ops) }
        })
    }

    pub(super) fn blank() -> &'static Self {
        Self::of(&NO_VALUES, &[])
    }
}

/// What is asked of a group as it ends.
pub(super) fn ending(constraints: &'static [Constraint]) -> Program {
    let mut compiler = Compiler::new(&NO_VALUES);
    compiler.judging(constraints, &|compiler, constraint| match constraint.demand {
        Demand::Reset(_) | Demand::ResetAll(..) => {}
        Demand::AtLeast(counter, min) => compiler.ops.push(Op::AtLeast(counter, min)),
        _ => compiler.ops.push(Op::Fail),
    });
    Program(compiler.ops)
}

struct Compiler {
    spec: &'static SegmentSpec,
    slots: Slots,
    ops: Vec<Op>,
    /// How many conditions the next operation lies under.
    depth: usize,
}

impl Compiler {
    fn new(spec: &'static SegmentSpec) -> Self {
        Self { spec, slots: Slots::new(spec), ops: Vec::new(), depth: 0 }
    }

    fn mask(&self, element: usize, component: Option<usize>) -> u64 {
        self.slots.mask(Target::new(Some(element), component))
    }

    /// Puts what `body` adds, if anything, under these tests.
    fn when(&mut self, tests: &'static [Test], body: impl FnOnce(&mut Self)) {
        let start = self.ops.len();
        self.depth += tests.len();
        body(self);
        self.depth -= tests.len();
        if self.ops.len() > start {
            self.guard(start, self.conditions(tests));
        }
    }

    /// Adds an operation that runs only if one of the slots `beside` it has a value, or always.
    fn push_beside(&mut self, op: Op, beside: Option<u64>) {
        self.ops.push(op);
        let condition = beside.map(|slots| Condition::Present(slots, false));
        self.guard(self.ops.len() - 1, condition.into_iter().collect());
    }

    /// Puts the operations from `start` on under conditions.
    fn guard(&mut self, start: usize, conditions: Vec<Condition>) {
        for condition in conditions.into_iter().rev() {
            match (condition, &mut self.ops[start..]) {
                // This is how a profile asks for a segment.
                (Condition::Counted(counter, true), [op @ Op::Fail]) => {
                    *op = Op::AtLeast(counter, 1)
                }
                (condition, body) => {
                    let length = body.len();
                    self.ops.insert(start, Op::If(condition, length));
                }
            }
        }
    }

    fn conditions(&self, tests: &'static [Test]) -> Vec<Condition> {
        let is_short = |code: &&str| code_key(code.as_bytes()).is_some();
        let condition = |test: &'static Test| match *test {
            Test::Counted(counter, negated) => Condition::Counted(counter, negated),
            Test::Value(target, codes, negated) if target.element.is_some() => {
                match self.slots.mask(target) {
                    slots if codes.is_empty() => Condition::Present(slots, negated),
                    slots if slots.is_power_of_two() && codes.iter().all(is_short) => {
                        let codes = Keys::of_codes(codes.iter().copied());
                        Condition::Code(slots.trailing_zeros() as usize, codes, negated)
                    }
                    _ => Condition::Other(test),
                }
            }
            _ => Condition::Other(test),
        };
        tests.iter().map(condition).collect()
    }

    /// Asks for one of the `slots` wherever one of those `beside` them has a value, or always.
    fn require(&mut self, slots: u64, beside: Option<u64>) {
        if self.depth == 0 && slots.is_power_of_two() {
            return self.slots.require(slots, beside);
        }
        self.push_beside(Op::Require(slots), beside);
    }

    /// A note on the components of a data element, or without one on the segment's elements.
    fn note(&mut self, note: Note, element: Option<usize>) {
        let part = |index| element.map_or(self.mask(index, None), |it| self.mask(it, Some(index)));
        let parts = (0..=note.indices.iter().copied().max().unwrap_or(0)).map(part).collect();
        self.push_beside(Rare::Note(note, parts).into(), element.map(|it| self.mask(it, None)));
    }

    fn directory(&mut self) {
        for (index, item) in self.spec.items.iter().enumerate() {
            let all = self.mask(index, None);
            let with = |is_meant: &dyn Fn(&crate::spec::ElementSpec) -> bool| {
                self.slots.mask_of(|it, spot| spot.element == Some(index) && is_meant(it))
            };
            let mandatory = with(&|it| it.mandatory);
            let [dates, formats] =
                [Role::DateValue, Role::DateFormat].map(|role| with(&|it| it.role == role));
            self.slots.require(mandatory, (!item.mandatory).then_some(all));
            if item.mandatory && mandatory == 0 {
                self.require(all, None);
            }
            for (date, format) in each_slot(dates).flat_map(|it| repeat(it).zip(each_slot(formats)))
            {
                if !self.slots.check_date(date, format) {
                    self.ops.push(Rare::Date(date, format).into());
                }
            }
            let notes = item.composite.iter().flat_map(|composite| composite.notes);
            notes.for_each(|note| self.note(*note, Some(index)));
        }
        self.spec.notes.iter().for_each(|note| self.note(*note, None));
    }

    fn counting(&mut self, constraints: &'static [Constraint]) {
        for Constraint { target, demand, tests, .. } in constraints {
            self.when(tests, |it| match *demand {
                Demand::Count(counter) => it.ops.push(Op::Count(counter)),
                Demand::Counts(inner) => it.counting(inner),
                Demand::Add(_) | Demand::Claim(_) | Demand::Remember(..) => {
                    let keep =
                        |slot: usize| Rare::Keep(slot, it.slots.elements[slot].1, demand).into();
                    it.ops.extend(each_slot(it.slots.mask(*target)).map(keep));
                }
                _ => {}
            });
        }
    }

    fn judging(
        &mut self,
        constraints: &'static [Constraint],
        add: &dyn Fn(&mut Self, &'static Constraint),
    ) {
        use Demand::{Add, Claim, Count, Counts, Remember, Unique, Within};
        for constraint in constraints.iter().filter(|it| !it.is_aside()) {
            self.when(constraint.tests, |it| match constraint.demand {
                Count(_) | Counts(_) | Add(_) | Claim(_) | Remember(..) | Unique => {}
                Within(inner) => it.judging(inner, add),
                _ => add(it, constraint),
            });
        }
    }

    fn of_segment(&mut self, constraint: &'static Constraint) {
        let (target, slots) = (constraint.target, self.slots.mask(constraint.target));
        let op = match (constraint.demand, target.element) {
            (Demand::Others(_, named), _) => Op::Forbid(self.slots.mask_of(|_, spot| {
                let bits = spot.element.and_then(|it| named.get(it).or(named.last()));
                bits.unwrap_or(&0) >> spot.component.unwrap_or(0).min(63) & 1 == 0
            })),
            (Demand::Note(note), element) => return self.note(note, element),
            (Demand::AtMost(counter, max) | Demand::AtMostGroups(counter, max), None) => {
                Op::AtMost(counter, max)
            }
            (_, None) => Op::Fail,
            (Demand::Status('R' | 'A'), Some(element)) => {
                // A component is asked for only where its composite is sent.
                return self.require(slots, target.component.map(|_| self.mask(element, None)));
            }
            (Demand::Status(_) | Demand::Surplus(_) | Demand::Repeats(0), _) => Op::Forbid(slots),
            // No plan takes a segment with a second occurrence.
            (Demand::Repeats(_) | Demand::LeastRepeats(0), _) => return,
            (Demand::LeastRepeats(1), _) => Op::Require(slots),
            (Demand::LeastRepeats(_), _) => Op::Fail,
            (Demand::AddCodes(codes), _) => Rare::AddCodes(slots, codes).into(),
            (demand, _) => {
                let spot = |slot: usize| self.slots.elements[slot].1;
                let op = |slot| {
                    let test =
                        ValueTest { quick: Quick::new(demand), spot: spot(slot), constraint };
                    Op::Value(slot, Box::new(test))
                };
                return self.ops.extend(each_slot(slots).map(op));
            }
        };
        self.ops.push(op);
    }
}
