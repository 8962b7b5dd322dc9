//! What one segment leaves for later ones: counts, sums and the values that have been seen.
//!
//! A sum or a set belongs to a counter, and starts afresh when that is at zero. So a new occurrence
//! of a group only has counters to reset.

use compact_str::CompactString;
use foldhash::HashMap;

use super::exact::Exact;
use crate::ledger::Ledger;
use crate::spec::{Constraint, Demand};
use crate::spot::Spot;

#[derive(Clone, Debug, Default)]
pub(in crate::check) struct Tally {
    /// Those behind the last are at zero.
    counters: Vec<u32>,
    /// A sum in both places, or the least and the greatest of some claims. `None` once something
    /// was no number, or too large.
    numbers: HashMap<usize, Option<[Exact; 2]>>,
    sets: Vec<Set>,
    /// The number of the current segment among those with constraints, and of its message's first.
    segment: u64,
    message: u64,
    /// The number of the last segment with a value that its set had already.
    last_repeat: u64,
    pub(super) ledger: Ledger,
}

#[derive(Clone, Debug)]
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
                Demand::Reset(counter) => self.clear(counter, counter),
                Demand::ResetAll(first, last) => return self.clear(first, last),
                _ => {}
            }
        }
    }

    #[inline]
    fn clear(&mut self, first: usize, last: usize) {
        let end = self.counters.len().min(last + 1);
        self.counters.get_mut(first..end).unwrap_or_default().fill(0);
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

    #[inline]
    pub(in crate::check) fn next_segment(&mut self) {
        self.segment += 1;
    }

    #[inline]
    pub(in crate::check) fn get(&self, counter: usize) -> u32 {
        self.counters.get(counter).copied().unwrap_or(0)
    }

    #[inline]
    pub(in crate::check) fn count(&mut self, counter: usize) {
        match self.counters.get_mut(counter) {
            Some(count) => *count = count.saturating_add(1),
            None => self.add_counter(counter),
        }
    }

    #[cold]
    fn add_counter(&mut self, counter: usize) {
        self.counters.resize(counter, 0);
        self.counters.push(1);
    }

    /// Keeps the value at `spot`, if the demand is to.
    #[inline(never)]
    pub(in crate::check) fn take(&mut self, demand: &Demand, value: &str, spot: Spot) {
        match *demand {
            Demand::Add(counter) => {
                self.fold(counter, value, |[sum, _], value| Some([sum.checked_add(value)?; 2]));
            }
            Demand::Claim(counter) => {
                self.fold(counter, value, |[least, most], it| Some([least.min(it), most.max(it)]));
            }
            Demand::Remember(key, counter) => self.remember(key, counter, value, spot),
            _ => {}
        }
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

    fn remember(&mut self, key: &'static str, counter: Option<usize>, value: &str, spot: Spot) {
        let index = self.set(key, counter).unwrap_or_else(|| {
            self.sets.push(Set { key, counter, seen: HashMap::default() });
            self.sets.len() - 1
        });
        if let Some(counter) = counter.filter(|counter| self.get(*counter) == 0) {
            self.sets[index].seen.clear();
            self.count(counter);
        }
        let (seen, place) = (&mut self.sets[index].seen, (self.segment, spot));
        if *seen.entry(identity(value).into()).or_insert(place) != place {
            self.last_repeat = self.segment;
        }
    }

    /// Whether some value of the current segment has stood in another place before.
    #[inline]
    pub(in crate::check) fn has_repeat(&self) -> bool {
        self.last_repeat == self.segment
    }

    /// Whether this one has.
    pub(super) fn is_repeated(
        &self,
        key: &str,
        counter: Option<usize>,
        value: &str,
        spot: Spot,
    ) -> bool {
        let first = self.set(key, counter).and_then(|set| self.sets[set].seen.get(identity(value)));
        first.is_some_and(|first| *first != (self.segment, spot))
    }

    fn set(&self, key: &str, counter: Option<usize>) -> Option<usize> {
        self.sets.iter().position(|set| set.counter == counter && set.key == key)
    }
}

/// Trailing spaces mean nothing (ISO 9735-1, 9.1).
fn identity(value: &str) -> &str {
    value.trim_end_matches(' ')
}
