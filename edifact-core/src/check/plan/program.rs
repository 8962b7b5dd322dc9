//! What slots cannot say: dependency notes and a profile's rules, as a list of operations.

use super::quick::Quick;
use super::values::{Values, each_slot};
use crate::check::constraints::Context;
use crate::keys::Keys;
use crate::segment::{Segment, ValueRef};
use crate::spec::{Constraint, Demand, Note, Test};
use crate::spot::Spot;

/// All operations that count come before those that can fail.
#[derive(Debug, Default)]
pub(super) struct Program(pub(super) Vec<Op>);

#[derive(Debug)]
#[repr(u8)]
pub(super) enum Op {
    /// Skips so many operations unless the condition holds.
    If(Condition, usize),
    Count(usize),
    /// Leaves the judgement to the plain checker.
    Fail,
    /// One of these slots has a value.
    Require(u64),
    /// None of them has.
    Forbid(u64),
    AtMost(usize, u32),
    AtLeast(usize, u32),
    /// The value in a slot, if there is one, passes a test.
    Value(usize, Box<ValueTest>),
    /// All codes are known. A profile may excuse an unknown one, or have a name for its place.
    Listed,
    Rare(Box<Rare>),
}

/// The operations that are kept out of the loop, so that it stays small.
#[derive(Debug)]
pub(super) enum Rare {
    /// Gives the value in a slot to a sum or a set.
    Keep(usize, Spot, &'static Demand),
    /// With the slots of each part of a segment or a composite.
    Note(Note, Box<[u64]>),
    /// The slots of a date and of its format.
    Date(usize, usize),
    /// These codes are known in these slots, too.
    AddCodes(u64, &'static [&'static str]),
}

/// A demand on a value. Where the quick test does not pass it, the plain checker is asked.
#[derive(Debug)]
pub(super) struct ValueTest {
    pub(super) quick: Quick,
    pub(super) spot: Spot,
    pub(super) constraint: &'static Constraint,
}

#[derive(Debug)]
#[repr(u8)]
pub(super) enum Condition {
    /// Whether one of the slots has a value. A flag turns a condition round.
    Present(u64, bool),
    /// Whether a slot has one of some short codes.
    Code(usize, Keys, bool),
    Counted(usize, bool),
    /// Any other, for the plain checker.
    Other(&'static Test),
}

impl Program {
    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Runs one that asks nothing of a segment.
    #[inline(always)]
    pub(super) fn run_alone(&self, values: &mut Values, context: &mut Context<'_>) -> bool {
        self.run(&Segment::BLANK, &[], values, context)
    }

    /// Returns whether nothing is in doubt. `text` is the segment's, with padding.
    #[inline(never)]
    pub(super) fn run(
        &self,
        segment: &Segment<'_>,
        text: &[u8],
        values: &mut Values,
        context: &mut Context<'_>,
    ) -> bool {
        let mut ops = &self.0[..];
        context.tally.next_segment();
        while let Some(op) = ops.split_off_first() {
            let passes = match *op {
                Op::If(ref condition, length) => {
                    if !condition.holds(segment, text, values, context) {
                        ops = &ops[length..];
                    }
                    true
                }
                Op::Count(counter) => {
                    context.tally.count(counter);
                    true
                }
                Op::Fail => false,
                Op::Require(slots) => values.present & slots != 0,
                Op::Forbid(slots) => values.present & slots == 0,
                Op::AtMost(counter, max) => context.tally.get(counter) <= max,
                Op::AtLeast(counter, min) => context.tally.get(counter) >= min,
                Op::Value(slot, ref test) => {
                    !values.has(slot)
                        || test.quick.passes(text, values, slot, context.tally)
                        || test.ask_checker(segment, slot, values, context)
                }
                Op::Listed => values.unlisted == 0,
                Op::Rare(ref op) => op.run(segment, values, context),
            };
            if !passes {
                return false;
            }
        }
        true
    }
}

impl From<Rare> for Op {
    fn from(op: Rare) -> Self {
        Self::Rare(Box::new(op))
    }
}

impl Rare {
    #[inline(never)]
    fn run(&self, &segment: &Segment<'_>, values: &mut Values, context: &mut Context<'_>) -> bool {
        match *self {
            Self::Keep(slot, spot, demand) if values.has(slot) => {
                context.tally.take(demand, values.get(segment, slot), spot);
            }
            Self::Note(note, ref parts) => {
                return note
                    .holds(|part| parts.get(part).is_some_and(|it| values.present & it != 0));
            }
            Self::Date(date, format) if values.has(date) && values.has(format) => {
                return values.is_date(segment.text(), date, format);
            }
            Self::AddCodes(slots, codes) => {
                for slot in each_slot(values.unlisted & slots) {
                    let is_added = codes.contains(&values.get(segment, slot));
                    values.unlisted &= !(u64::from(is_added) << slot);
                }
            }
            Self::Keep(..) | Self::Date(..) => {}
        }
        true
    }
}

impl ValueTest {
    #[inline(never)]
    fn ask_checker(
        &self,
        &segment: &Segment<'_>,
        slot: usize,
        values: &Values,
        context: &Context<'_>,
    ) -> bool {
        let value = ValueRef::at(self.spot, values.get(segment, slot));
        context.view(segment).breach_of_value(self.constraint, value).is_none()
    }
}

impl Condition {
    #[inline(always)]
    fn holds(
        &self,
        segment: &Segment<'_>,
        text: &[u8],
        values: &Values,
        context: &Context<'_>,
    ) -> bool {
        match *self {
            Self::Present(slots, negated) => (values.present & slots != 0) != negated,
            Self::Code(slot, codes, negated) => {
                (values.has(slot) && codes.has_head(values.head(text, slot))) != negated
            }
            Self::Counted(counter, negated) => (context.tally.get(counter) > 0) != negated,
            Self::Other(test) => ask_checker(test, segment, context),
        }
    }
}

#[inline(never)]
fn ask_checker(test: &Test, segment: &Segment<'_>, context: &Context<'_>) -> bool {
    context.view(*segment).passes(std::slice::from_ref(test))
}
