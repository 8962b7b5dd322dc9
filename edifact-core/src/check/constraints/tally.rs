//! What one segment leaves for later ones: counts, sums and the values that have been seen.
//!
//! A sum or a set belongs to a counter, and starts afresh when that is at zero. So a new occurrence
//! of a group only has counters to reset.

use std::collections::HashMap;

use compact_str::CompactString;

use super::bits::{Bits, Premise};
use super::exact::Exact;
use crate::check::patterns::Patterns;
use crate::ledger::Ledger;
use crate::segment::ValueRef;
use crate::spec::{Constraint, Demand, Test};
use crate::spot::Spot;

const ENDING_BUCKETS: usize = 1024;
/// The most endings that one is compared with.
const LONGEST_CHAIN: usize = 32;

#[derive(Debug, Default)]
pub(in crate::check) struct Tally {
    pub(super) bits: Bits,
    /// Those whose bits are not set are at zero, whatever stands here.
    counters: Vec<u32>,
    /// What was so when groups ended without a finding, by the address of their constraints.
    endings: Vec<Vec<(usize, Premise)>>,
    /// A sum in both places, or the least and the greatest of some claims. `None` once something
    /// was no number, or too large.
    numbers: HashMap<usize, Option<[Exact; 2]>>,
    sets: Vec<Set>,
    /// The number of the current segment among those with constraints, and of its message's first.
    segment: u64,
    message: u64,
    pub(super) patterns: Patterns,
    pub(super) ledger: Ledger,
}

#[derive(Debug)]
struct Set {
    key: &'static str,
    /// Without one, the set lasts for the interchange.
    counter: Option<usize>,
    /// Where each value stood first.
    seen: HashMap<CompactString, (u64, Spot)>,
}

impl Tally {
    pub(in crate::check) fn new(ledger: Option<Ledger>) -> Self {
        ledger.map_or_else(Self::default, |ledger| Self { ledger, ..Self::default() })
    }

    /// For a new occurrence of the group that has these constraints.
    #[inline(never)]
    pub(in crate::check) fn reset(&mut self, constraints: &[Constraint]) {
        for constraint in constraints {
            match constraint.demand {
                Demand::Reset(counter) => self.bits.clear(counter, counter),
                Demand::ResetAll(first, last) => return self.bits.clear(first, last),
                _ => {}
            }
        }
    }

    /// Whether the counters alone show that a group which ends now breaks none of these.
    pub(in crate::check) fn clears(&self, constraints: &[Constraint]) -> bool {
        self.clears_by(constraints, &mut None)
    }

    /// The same, by an earlier ending of the group if there is one like this.
    #[inline]
    pub(in crate::check) fn clears_again(&mut self, constraints: &[Constraint]) -> bool {
        let address = constraints.as_ptr().addr();
        let bucket = address / size_of::<Constraint>() % ENDING_BUCKETS;
        let is_it =
            |(its, premise): &(usize, Premise)| *its == address && premise.holds(&self.bits);
        if constraints.is_empty() || self.endings.get(bucket).is_some_and(|it| it.iter().any(is_it))
        {
            debug_assert!(self.clears(constraints));
            return true;
        }
        self.learn_ending(constraints, bucket)
    }

    #[cold]
    fn learn_ending(&mut self, constraints: &[Constraint], bucket: usize) -> bool {
        let mut premise = Some(Premise::default());
        let clears = self.clears_by(constraints, &mut premise);
        self.endings.resize_with(ENDING_BUCKETS, Vec::new);
        let premise = premise.filter(|_| clears && self.endings[bucket].len() < LONGEST_CHAIN);
        self.endings[bucket].extend(premise.map(|it| (constraints.as_ptr().addr(), it)));
        clears
    }

    /// Notes in `premise` what the answer rests on, and takes it away if that is more than bits.
    fn clears_by(&self, constraints: &[Constraint], premise: &mut Option<Premise>) -> bool {
        constraints.iter().all(|constraint| {
            let fails = |test: &Test| {
                let Test::Counted(counter, negated) = *test else { return false };
                premise.iter_mut().for_each(|premise| premise.add(counter, &self.bits));
                self.bits.has(counter) == negated
            };
            constraint.tests.iter().any(fails)
                || match constraint.demand {
                    Demand::Reset(_) | Demand::ResetAll(..) | Demand::Asides(_) => true,
                    Demand::Within(inner) => self.clears_by(inner, premise),
                    Demand::AtLeast(counter, min) => {
                        *premise = None;
                        self.get(counter) >= min
                    }
                    _ => false,
                }
        })
    }

    pub(in crate::check) fn open_interchange(&mut self) {
        self.sets.retain(|set| set.counter.is_some());
        self.ledger.open_interchange();
    }

    pub(in crate::check) fn open_message(&mut self) {
        self.message = self.segment;
    }

    /// Forgets the values of a message that a writer has refused.
    pub(in crate::check) fn forget_message(&mut self) {
        for set in self.sets.iter_mut().filter(|set| set.counter.is_none()) {
            set.seen.retain(|_, (segment, _)| *segment <= self.message);
        }
    }

    pub(super) fn next_segment(&mut self) {
        self.segment += 1;
    }

    #[inline]
    pub(super) fn get(&self, counter: usize) -> u32 {
        if self.bits.has(counter) { self.counters[counter] } else { 0 }
    }

    /// Adds one, and returns the count.
    #[inline]
    pub(super) fn count(&mut self, counter: usize) -> u32 {
        if counter >= self.counters.len() {
            self.counters.resize(counter + 1, 0);
        }
        let count = &mut self.counters[counter];
        *count = if self.bits.set(counter) { count.saturating_add(1) } else { 1 };
        *count
    }

    /// Keeps a value as the demand says. Returns whether it is a demand to keep something.
    pub(super) fn take(&mut self, demand: Demand, value: ValueRef<'_>) -> bool {
        match demand {
            Demand::Add(counter) => {
                self.fold(counter, &value, |[sum, _], value| Some([sum.checked_add(value)?; 2]));
            }
            Demand::Claim(counter) => {
                self.fold(counter, &value, |[least, most], it| Some([least.min(it), most.max(it)]));
            }
            Demand::Remember(key, counter) => self.remember(key, counter, value),
            _ => return false,
        }
        true
    }

    fn fold(
        &mut self,
        counter: usize,
        value: &str,
        by: fn([Exact; 2], Exact) -> Option<[Exact; 2]>,
    ) {
        let folded = Exact::parse(value).and_then(|value| match self.get(counter) {
            0 => Some([value; 2]),
            _ => by(self.numbers(counter)?, value),
        });
        self.numbers.insert(counter, folded);
        self.count(counter);
    }

    pub(super) fn numbers(&self, counter: usize) -> Option<[Exact; 2]> {
        self.numbers.get(&counter).copied().flatten()
    }

    /// The sum or the count so far, unless it cannot be known.
    pub(super) fn total(&self, counter: usize, is_sum: bool) -> Option<Exact> {
        match self.get(counter) {
            1.. if is_sum => self.numbers(counter).map(|[sum, _]| sum),
            count => Some(count.into()),
        }
    }

    fn remember(&mut self, key: &'static str, counter: Option<usize>, it: ValueRef<'_>) {
        let index = self.set(key, counter).unwrap_or_else(|| {
            self.sets.push(Set { key, counter, seen: HashMap::new() });
            self.sets.len() - 1
        });
        if let Some(counter) = counter.filter(|counter| self.get(*counter) == 0) {
            self.sets[index].seen.clear();
            self.count(counter);
        }
        self.sets[index].seen.entry(identity(&it).into()).or_insert((self.segment, it.spot()));
    }

    /// Whether a value of the current segment has stood in another place before.
    pub(super) fn is_repeated(&self, key: &str, counter: Option<usize>, it: ValueRef<'_>) -> bool {
        let first = self.set(key, counter).and_then(|set| self.sets[set].seen.get(identity(&it)));
        first.is_some_and(|first| *first != (self.segment, it.spot()))
    }

    fn set(&self, key: &str, counter: Option<usize>) -> Option<usize> {
        self.sets.iter().position(|set| set.counter == counter && set.key == key)
    }
}

/// Trailing spaces mean nothing (ISO 9735-1, 9.1).
fn identity(value: &str) -> &str {
    value.trim_end_matches(' ')
}
