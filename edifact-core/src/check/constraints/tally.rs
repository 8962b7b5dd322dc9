//! What one segment leaves for later ones: counts, sums and the values that have been seen.
//!
//! A sum or a set belongs to a counter, and starts afresh when that is at zero. So a new occurrence
//! of a group only has counters to reset.

use std::collections::HashMap;

use compact_str::CompactString;

use super::exact::Exact;
use crate::check::patterns::Patterns;
use crate::segment::ValueRef;
use crate::spec::{Constraint, Demand, Test};
use crate::spot::Spot;

#[derive(Debug, Default)]
pub(in crate::check) struct Tally {
    counters: Vec<u32>,
    /// A sum in both places, or the least and the greatest of some claims. `None` once something
    /// was no number, or too large.
    numbers: HashMap<usize, Option<[Exact; 2]>>,
    sets: Vec<Set>,
    /// The number of the current segment among those with constraints, and of its message's first.
    segment: u64,
    message: u64,
    pub(super) patterns: Patterns,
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
    /// For a new occurrence of the group that has these constraints.
    #[inline(never)]
    pub(in crate::check) fn reset(&mut self, constraints: &[Constraint]) {
        for constraint in constraints {
            match constraint.demand {
                Demand::Reset(counter) => *self.counter(counter) = 0,
                Demand::ResetAll(first, last) => {
                    self.counter(last);
                    return self.counters[first..=last].fill(0);
                }
                _ => {}
            }
        }
    }

    /// Whether the counters alone show that a group which ends now breaks none of these.
    #[inline(never)]
    pub(in crate::check) fn clears(&self, constraints: &[Constraint]) -> bool {
        constraints.iter().all(|constraint| {
            let fails = |test: &Test| match *test {
                Test::Counted(counter, negated) => (self.get(counter) > 0) == negated,
                _ => false,
            };
            constraint.tests.iter().any(fails)
                || match constraint.demand {
                    Demand::Reset(_) | Demand::ResetAll(..) | Demand::Asides(_) => true,
                    Demand::Within(inner) => self.clears(inner),
                    Demand::AtLeast(counter, min) => self.get(counter) >= min,
                    _ => false,
                }
        })
    }

    pub(in crate::check) fn open_interchange(&mut self) {
        self.sets.retain(|set| set.counter.is_some());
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
    fn counter(&mut self, index: usize) -> &mut u32 {
        if index >= self.counters.len() {
            self.counters.resize(index + 1, 0);
        }
        &mut self.counters[index]
    }

    #[inline]
    pub(super) fn get(&self, counter: usize) -> u32 {
        self.counters.get(counter).copied().unwrap_or(0)
    }

    #[inline]
    pub(super) fn count(&mut self, counter: usize) {
        let count = self.counter(counter);
        *count = count.saturating_add(1);
    }

    pub(super) fn add(&mut self, counter: usize, value: &str) {
        self.fold(counter, value, |[sum, _], value| Some([sum.checked_add(value)?; 2]));
    }

    /// Keeps a total that comes before what it counts.
    pub(super) fn claim(&mut self, counter: usize, value: &str) {
        self.fold(counter, value, |[least, most], value| Some([least.min(value), most.max(value)]));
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

    pub(super) fn remember(&mut self, key: &'static str, counter: Option<usize>, it: ValueRef<'_>) {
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
