//! Telling the variants of one segment or group apart, by the codes in their first segments.
//!
//! One value parts them into branches, and further values part those. So every segment belongs to
//! one variant at most, and one that belongs to none lacks a code that some fork asks for.

use std::collections::HashSet;

use super::guide::{Entry, Item};

/// The indices of a data element and of a component in it.
pub(super) type Spot = (usize, usize);

/// A variant, and which of the variants of the group around it has it.
#[derive(Clone, Copy)]
pub(super) struct Member<'g> {
    pub(super) entry: &'g Entry,
    pub(super) owner: usize,
}

/// A value with the codes that lead to a branch, or with those that lead away from it.
#[derive(Clone)]
pub(super) struct Key<'g> {
    /// The data elements of a variant that has the value.
    pub(super) items: &'g [Item],
    pub(super) spot: Spot,
    pub(super) codes: Vec<&'g str>,
    pub(super) negated: bool,
}

/// The variants at one position.
#[derive(Default)]
pub(super) struct Division<'g> {
    /// Variants that no code tells apart, with the keys that lead to them.
    pub(super) leaves: Vec<(Vec<Key<'g>>, Vec<Member<'g>>)>,
    /// The values that must have one of their codes, each with the keys that lead to it.
    pub(super) forks: Vec<(Vec<Key<'g>>, Key<'g>)>,
}

/// Variants that may have the same value at a spot.
struct Branch<'g> {
    members: Vec<Member<'g>>,
    codes: Vec<&'g str>,
    /// One of them may have no value there, or any text.
    takes_the_rest: bool,
}

impl<'g> Division<'g> {
    pub(super) fn of(members: Vec<Member<'g>>) -> Self {
        let (mut division, mut open) = (Self::default(), vec![(Vec::new(), members)]);
        while let Some((keys, members)) = open.pop() {
            let Some((fork, branches)) = best_fork(&members) else {
                division.leaves.push((keys, members));
                continue;
            };
            let is_closed = branches.iter().all(|branch| !branch.takes_the_rest);
            division.forks.extend(is_closed.then(|| (keys.clone(), fork.clone())));
            for Branch { members, codes, takes_the_rest: negated } in branches.into_iter().rev() {
                let codes = if negated { fork.codes.clone() } else { codes };
                let key = Key { codes, negated, ..fork };
                open.push(([&keys[..], &[key]].concat(), members));
            }
        }
        division
    }
}

/// The first of the values that part the variants best, with the codes of its plain branches.
fn best_fork<'g>(members: &[Member<'g>]) -> Option<(Key<'g>, Vec<Branch<'g>>)> {
    let mut seen = HashSet::new();
    let all_items = members.iter().map(|member| &member.entry.trigger().items[..]);
    let places = all_items.flat_map(|items| spots(items).map(move |spot| (items, spot)));
    let forks = places.filter(|(_, spot)| seen.insert(*spot)).filter_map(|(items, spot)| {
        let branches = Some(branches(members, spot)).filter(|branches| branches.len() > 1)?;
        let plain = branches.iter().filter(|branch| !branch.takes_the_rest);
        let codes = plain.flat_map(|branch| &branch.codes).copied().collect();
        Some((Key { items, spot, codes, negated: false }, branches))
    });
    forks.min_by_key(|(Key { spot, .. }, branches)| {
        // Free text is unlikely to be another variant's code, but it can be.
        let is_free = |it: &Member<'_>| used_at(it.entry, *spot).is_some_and(|(it, _)| it.is_open);
        (members.iter().any(is_free), branches.iter().any(|it| it.takes_the_rest), *spot)
    })
}

fn spots(items: &[Item]) -> impl Iterator<Item = Spot> {
    let components = |item: &Item| 0..item.components.len().max(1);
    items.iter().enumerate().flat_map(move |(at, item)| components(item).map(move |it| (at, it)))
}

/// The value at a spot of an entry's first segment and whether it is always there, if it is used.
fn used_at(entry: &Entry, (element, component): Spot) -> Option<(&Item, bool)> {
    let item = entry.trigger().items.get(element)?;
    let is_simple = item.components.is_empty() && component == 0;
    let value = if is_simple { item } else { item.components.get(component)? };
    let is_required = item.status.is_required() && value.status.is_required();
    (item.status.is_used() && value.status.is_used()).then_some((value, is_required))
}

fn branches<'g>(members: &[Member<'g>], spot: Spot) -> Vec<Branch<'g>> {
    let mut branches: Vec<Branch<'g>> = Vec::new();
    for member in members {
        let value = used_at(member.entry, spot);
        let codes = value.map_or(Vec::new(), |(value, _)| value.only_codes());
        let takes_the_rest = codes.is_empty() || value.is_some_and(|(_, is_required)| !is_required);
        let own: HashSet<&str> = codes.iter().copied().collect();
        let overlaps = |other: &Branch<'_>| {
            other.takes_the_rest && takes_the_rest || other.codes.iter().any(|it| own.contains(it))
        };
        let at = branches.iter().position(overlaps).unwrap_or(branches.len());
        let others = branches.extract_if(.., |other| overlaps(other));
        let joined = others.chain([Branch { members: vec![*member], codes, takes_the_rest }]);
        let joined = joined.reduce(Branch::join);
        branches.splice(at..at, joined);
    }
    branches
}

impl Branch<'_> {
    fn join(mut self, other: Self) -> Self {
        let known: HashSet<&str> = self.codes.iter().copied().collect();
        self.codes.extend(other.codes.into_iter().filter(|code| !known.contains(code)));
        self.members.extend(other.members);
        Self { takes_the_rest: self.takes_the_rest || other.takes_the_rest, ..self }
    }
}
