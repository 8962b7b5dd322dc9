//! What slots cannot say: dates, dependency notes and a profile's rules, as a list of operations.

use regex_automata::dfa::Automaton;
use regex_automata::dfa::dense::DFA;
use regex_automata::util::primitives::StateID;

use super::number::{NumberForm, non_digits};
use super::values::{Values, each_slot};
use crate::check::constraints::{Context, Exact};
use crate::keys::Keys;
use crate::segment::{Segment, ValueRef};
use crate::spec::{Class, Constraint, Demand, Format, Note, Test};
use crate::spot::Spot;
use crate::value::date;

/// All operations that count come before those that can fail.
#[derive(Debug, Default)]
pub(super) struct Program(pub(super) Vec<Op>);

#[derive(Debug)]
#[repr(u8)]
pub(super) enum Op {
    /// Skips so many operations unless the condition holds.
    If(Condition, usize),
    Count(usize),
    /// Gives the value in a slot to a sum or a set.
    Keep(usize, Spot, &'static Demand),
    /// Leaves the judgement to the plain checker.
    Fail,
    /// One of these slots has a value.
    Require(u64),
    /// None of them has.
    Forbid(u64),
    /// With the slots of each part of a segment or a composite.
    Note(Note, Box<[u64]>),
    AtMost(usize, u32),
    AtLeast(usize, u32),
    /// The slots of a date and of its format.
    Date(usize, usize),
    /// The value in a slot, if there is one, passes the quick test or else the plain checker's.
    Value(usize, Spot, Quick, &'static Constraint),
    /// These codes are known in these slots, too.
    AddCodes(u64, &'static [&'static str]),
    /// All codes are known. A profile may excuse an unknown one, or have a name for its place.
    Listed,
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

/// A test that only passes what meets its demand.
#[derive(Debug)]
#[repr(u8)]
pub(super) enum Quick {
    None,
    /// These stand in for the directory's list.
    Codes(Keys),
    Format(Format),
    Decimals(usize),
    Distinct,
    /// The bound, its digits before the mark, and whether a value may be below, at and above it.
    Compare(Exact, usize, [bool; 3]),
    /// For values in ASCII, with its start.
    Pattern(Box<DFA<Vec<u32>>>, StateID),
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
        let (mut ops, present) = (self.0.iter(), values.present);
        let has = |slot: usize| present >> (slot % 64) & 1 == 1;
        context.tally.next_segment();
        while let Some(op) = ops.next() {
            let passes = match *op {
                Op::If(ref condition, length) => {
                    if !condition.holds(segment, text, values, context) {
                        ops.nth(length - 1);
                    }
                    true
                }
                Op::Count(counter) => {
                    context.tally.count(counter);
                    true
                }
                Op::Keep(slot, spot, demand) if has(slot) => {
                    context.tally.take(demand, values.get(*segment, slot), spot);
                    true
                }
                Op::Fail => false,
                Op::Listed => values.unlisted == 0,
                Op::Require(slots) => present & slots != 0,
                Op::Forbid(slots) => present & slots == 0,
                Op::Note(note, ref parts) => {
                    note.holds(|part| parts.get(part).is_some_and(|slots| present & slots != 0))
                }
                Op::AtMost(counter, max) => context.tally.get(counter) <= max,
                Op::AtLeast(counter, min) => context.tally.get(counter) >= min,
                Op::Date(date, format) if has(date) && has(format) => {
                    let [date, format] = [date, format].map(|slot| values.get(*segment, slot));
                    date::is_valid(date.as_bytes(), format.as_bytes())
                }
                Op::Value(slot, spot, ref quick, constraint) if has(slot) => {
                    values.unlisted &= !(u64::from(matches!(quick, Quick::Codes(_))) << slot);
                    quick.passes(text, values, slot, context) || {
                        let value = ValueRef::at(spot, values.get(*segment, slot));
                        context.view(*segment).breach_of_value(constraint, value).is_none()
                    }
                }
                Op::AddCodes(slots, codes) => {
                    for slot in each_slot(values.unlisted & slots) {
                        let is_added = codes.contains(&values.get(*segment, slot));
                        values.unlisted &= !(u64::from(is_added) << slot);
                    }
                    true
                }
                Op::Keep(..) | Op::Date(..) | Op::Value(..) => true,
            };
            if !passes {
                return false;
            }
        }
        true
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
                (values.present >> slot & 1 == 1 && codes.has_head(values.head(text, slot)))
                    != negated
            }
            Self::Counted(counter, negated) => (context.tally.get(counter) > 0) != negated,
            Self::Other(test) => context.view(*segment).passes(std::slice::from_ref(test)),
        }
    }
}

impl Quick {
    #[inline(always)]
    fn passes(&self, text: &[u8], values: &Values, slot: usize, context: &Context<'_>) -> bool {
        let (head, size) = values.head(text, slot);
        let value = || text.get(values.span(slot)).unwrap_or_default();
        let whole_digits = || {
            let is_number = NumberForm::ANY.allows((head, size));
            is_number.then(|| (non_digits(head) | 1 << size).trailing_zeros() as usize)
        };
        match *self {
            Self::None => false,
            Self::Distinct => !context.tally.has_repeat(),
            Self::Codes(codes) => codes.has_head((head, size)),
            Self::Format(Format { class, is_fixed, length }) => {
                let length = usize::from(length);
                (size == length || (size < length && !is_fixed))
                    && match class {
                        Class::Alphanumeric => !is_fixed || value().is_ascii(),
                        Class::Numeric => {
                            (non_digits(head) | 1 << 16).trailing_zeros() as usize >= size
                        }
                        Class::Alphabetic => false,
                    }
            }
            Self::Decimals(max) => whole_digits().is_some_and(|whole| size <= whole + 1 + max),
            // Most values have more digits than their bound.
            Self::Compare(ref bound, digits, [below, at, above]) => match whole_digits() {
                Some(whole) if whole > digits && head[0] != b'0' => above,
                _ => (str::from_utf8(value()).ok().and_then(Exact::parse))
                    .is_some_and(|it| [below, at, above][(it.cmp(bound) as isize + 1) as usize]),
            },
            Self::Pattern(ref pattern, start) => {
                let end =
                    value().iter().fold(start, |state, byte| pattern.next_state(state, *byte));
                pattern.is_match_state(pattern.next_eoi_state(end)) && value().is_ascii()
            }
        }
    }
}
