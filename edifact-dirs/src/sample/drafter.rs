//! A draft in the making: the constraints that it goes by, and the choices that are left to chance.

use std::collections::{HashMap, HashSet};

use fastrand::Rng;

use super::number;
use super::sent::{Address, Sent, indices};
use crate::layout::{Constraint, Demand, Note, Test, Total};
use crate::rulebook::{Feed, Line, Rulebook};

/// How much of what is optional a sample has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Size {
    /// Only what is required or advised.
    Smallest,
    /// Some of what the profile names, and what such messages commonly have.
    #[default]
    Usual,
    /// Every segment, variant and value that is allowed beside the others.
    Fullest,
}

pub(crate) struct Drafter<'b> {
    pub(super) book: &'b Rulebook,
    /// By the indices of the segment or group at which they are judged.
    constraints: HashMap<Vec<usize>, Vec<&'b Constraint>>,
    /// The indices of the entries that lines are about, or pass through.
    pub(super) named: HashSet<Vec<usize>>,
    /// What totals are about, and whether it is added up or else counted.
    pub(super) totalled: Vec<(&'b Feed, bool)>,
    pub(super) selector: Vec<Test>,
    pub(super) sent: Sent<'b>,
    pub(super) rng: Rng,
    pub(super) size: Size,
    /// The drafts that have been begun.
    pub(super) attempts: usize,
    /// The share of the choices that go against the size or against what is plausible. It grows
    /// as attempts fail.
    pub(super) daring: f32,
    /// The month and the day around which the dates lie.
    pub(super) day: (u32, u32),
}

impl<'b> Drafter<'b> {
    /// One that goes by these lines of the book.
    pub(crate) fn new(
        book: &'b Rulebook,
        lines: impl Iterator<Item = &'b Line>,
        seed: u64,
    ) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut drafter = Self {
            book,
            constraints: HashMap::new(),
            named: HashSet::new(),
            totalled: Vec::new(),
            selector: Vec::new(),
            sent: Sent::new(book),
            day: (rng.u32(1..=12), rng.u32(1..=28)),
            rng,
            size: Size::Usual,
            attempts: 0,
            daring: 0.0,
        };
        for line in lines {
            let way: Vec<usize> = line.levels.iter().map(|level| level.index).collect();
            drafter.named.extend((1..=way.len()).map(|depth| way[..depth].to_vec()));
            drafter.selector.extend_from_slice(&line.selector);
            for (holder, constraint) in &line.constraints {
                drafter.constraints.entry(holder.clone()).or_default().push(constraint);
                if let Demand::Equals(Total { counter, is_sum, .. }) = constraint.demand {
                    drafter
                        .totalled
                        .extend(book.counters[counter].feeds.iter().map(|it| (it, is_sum)));
                }
            }
        }
        drafter
    }

    /// The constraints of a segment or a group whose tests hold.
    pub(super) fn in_force(&self, at: &Address) -> Vec<&'b Constraint> {
        let all = self.constraints.get(&indices(at)).map_or(&[][..], Vec::as_slice);
        let alike = all.chunk_by(|a, b| a.tests == b.tests);
        alike.filter(|row| self.sent.passes(&row[0].tests, at)).flatten().copied().collect()
    }

    /// The count or the sum that a demand at an address wants its value to equal.
    pub(super) fn total(&self, demand: &Demand, at: &Address) -> Option<String> {
        let Demand::Equals(total) = demand else { return None };
        let counted = self.sent.counted(total.counter, at);
        if !total.is_sum {
            return Some(counted.count().to_string());
        }
        let mut values = counted.flat_map(|(segment, target)| segment.values(target));
        values.try_fold(0, |sum: i128, it| sum.checked_add(number::parse(it)?)).map(number::text)
    }

    /// The chance that something optional is sent, given that in a usual sample.
    pub(super) fn chance(&self, usual: f32) -> f32 {
        let chance = match self.size {
            Size::Smallest => 0.0,
            Size::Usual => usual,
            Size::Fullest => 1.0,
        };
        chance * (1.0 - self.daring) + usual.min(0.5) * self.daring
    }

    /// Tests on one value each, by which a segment passes all of `tests`.
    pub(super) fn pins(&mut self, tests: &[Test]) -> Vec<Test> {
        let pins = |test: &Test| match test {
            Test::Any(choices, false) => {
                self.rng.choice(choices).map_or(Vec::new(), |choice| self.pins(choice))
            }
            Test::Any(choices, true) => {
                let mut fail =
                    |all: &Vec<Test>| Some(self.rng.choice(all)?.clone().negated_if(true));
                let failing: Vec<Test> = choices.iter().filter_map(&mut fail).collect();
                // The opposite of a comparison is no test on one value.
                failing.into_iter().filter(|it| !matches!(it, Test::Any(..))).collect()
            }
            _ => vec![test.clone()],
        };
        tests.iter().flat_map(pins).collect()
    }
}

/// Decides which parts are sent. What is not `settled` is as it is wished, if the notes allow that.
pub(super) fn presence(
    mut settled: Vec<Option<bool>>,
    notes: &[&Note],
    mut is_wished: impl FnMut(usize) -> bool,
) -> Option<Vec<bool>> {
    let can_hold = |settled: &[Option<bool>]| {
        let listed = |note: &Note| note.indices.iter().map(|it| settled[*it]).collect::<Vec<_>>();
        notes.iter().all(|note| note.dependency.can_hold(&listed(note)))
    };
    for index in 0..settled.len() {
        if settled[index].is_none() {
            let wish = is_wished(index);
            settled[index] = Some(wish);
            settled[index] = Some(wish == can_hold(&settled));
        }
    }
    can_hold(&settled).then(|| settled.into_iter().flatten().collect())
}

/// The notes among some constraints.
pub(super) fn notes<'c>(
    constraints: impl Iterator<Item = &'c Constraint>,
) -> impl Iterator<Item = &'c Note> {
    constraints.filter_map(|it| if let Demand::Note(note) = &it.demand { Some(note) } else { None })
}
