//! The segments that a draft has so far, and what tests and counters say of them.

use std::cell::Cell;
use std::collections::BTreeMap;

use super::number;
use crate::layout::{Target, Test};
use crate::rulebook::{Counted, Rulebook};

/// The segments that one draft may look at. It bounds the work on a profile that asks for millions.
const EFFORT: usize = 20_000_000;

/// For each level down to a segment or a group: the index of the entry, and which occurrence.
pub(super) type Address = [(usize, usize)];

/// One segment of a draft.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DraftSegment {
    /// Such as `NAD`.
    pub tag: String,
    /// The components of each data element. What is absent is empty.
    pub elements: Vec<Vec<String>>,
}

impl DraftSegment {
    /// The values that are present at a target.
    pub(super) fn values(&self, target: Target) -> impl Iterator<Item = &String> {
        let components = target.element.and_then(|it| self.elements.get(it)).into_iter().flatten();
        let is_meant = move |index| target.component.is_none_or(|it| it == index);
        let present = components.enumerate().filter(move |(i, it)| is_meant(*i) && !it.is_empty());
        present.map(|(_, value)| value)
    }

    fn has(&self, target: Target, codes: &[String]) -> bool {
        target.element.is_none()
            || self.values(target).any(|value| codes.is_empty() || codes.contains(value))
    }
}

pub(super) fn indices(address: &Address) -> Vec<usize> {
    address.iter().map(|(index, _)| *index).collect()
}

pub(super) struct Sent<'b> {
    book: &'b Rulebook,
    /// Their addresses put them in the order of the message.
    pub(super) segments: BTreeMap<Vec<(usize, usize)>, DraftSegment>,
    effort: Cell<usize>,
}

impl<'b> Sent<'b> {
    pub(super) fn new(book: &'b Rulebook) -> Self {
        Self { book, segments: BTreeMap::new(), effort: Cell::new(0) }
    }

    pub(super) fn spend(&self, effort: usize) {
        self.effort.set(self.effort.get().saturating_add(effort));
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.effort.get() > EFFORT
    }

    /// Takes a segment out, or a group with all that it holds.
    pub(super) fn remove(&mut self, address: &Address) {
        let within = self.segments.range(address.to_vec()..).map(|(key, _)| key);
        let keys: Vec<_> = within.take_while(|key| key.starts_with(address)).cloned().collect();
        keys.iter().for_each(|key| _ = self.segments.remove(key));
    }

    /// The segments of all occurrences of the entry at `index` of a group.
    fn in_entry(
        &self,
        group: &Address,
        index: usize,
    ) -> impl DoubleEndedIterator<Item = (&Vec<(usize, usize)>, &DraftSegment)> + use<'_> {
        let first = |index| [group, &[(index, 0)]].concat();
        self.segments.range(first(index)..first(index + 1)).inspect(|_| self.spend(1))
    }

    pub(super) fn occurrences(&self, group: &Address, index: usize) -> usize {
        self.in_entry(group, index).next_back().map_or(0, |(key, _)| key[group.len()].1 + 1)
    }

    /// The segments at some indices, within one occurrence of a group on the way there.
    pub(super) fn find<'a>(
        &'a self,
        group: &Address,
        way: &'a [usize],
    ) -> impl Iterator<Item = (&'a Address, &'a DraftSegment)> + use<'a> {
        let all = self.in_entry(group, way.get(group.len()).copied().unwrap_or(0));
        let found = all.filter(move |(key, _)| key.iter().map(|(index, _)| index).eq(way));
        found.map(|(key, segment)| (&key[..], segment))
    }

    /// What a counter has taken in, as seen from an address.
    pub(super) fn counted<'a>(
        &'a self,
        counter: usize,
        at: &'a Address,
    ) -> impl Iterator<Item = (&'a DraftSegment, Target)> {
        let Counted { depth, feeds } = &self.book.counters[counter];
        feeds.iter().flat_map(move |feed| {
            let found = self.find(&at[..at.len().min(*depth)], &feed.segment);
            let passed = found.filter(|(address, _)| self.passes(&feed.tests, address));
            passed.map(|(_, segment)| (segment, feed.target))
        })
    }

    pub(super) fn passes(&self, tests: &[Test], at: &Address) -> bool {
        let segment = |tag: &str| match tag {
            "" => self.segments.get(at),
            _ => self.segments.get(&[(self.book.service(tag)?, 0)][..]),
        };
        let has = |tag, target, codes| segment(tag).is_some_and(|it| it.has(target, codes));
        tests.iter().all(|test| match test {
            Test::Value(target, codes, negated) => has("", *target, codes) != *negated,
            Test::Header(tag, target, codes, negated) => has(tag, *target, codes) != *negated,
            Test::Counted(counter, negated) => self.counted(*counter, at).any(|_| true) != *negated,
            Test::Compare(tag, target, comparison) => segment(tag)
                .is_some_and(|it| it.values(*target).any(|it| number::passes(it, comparison))),
            Test::Any(choices, negated) => choices.iter().any(|it| self.passes(it, at)) != *negated,
            Test::TypesDiffer => false,
        })
    }
}
