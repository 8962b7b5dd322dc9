//! Telling the variants of one segment or group apart, by the codes in their first segments.

use super::guide::{Entry, Item, Pair, UNSTATED};
use crate::diagnostic::Report;
use crate::model::Code;

/// The indices of a data element and of a component in it.
pub(super) type Spot = (usize, usize);

/// A variant, and the places whose codes no other one has.
pub(super) struct Variant {
    pub(super) entry: Entry,
    pub(super) keys: Vec<Spot>,
}

impl Variant {
    pub(super) fn codes(&self, spot: Spot) -> &[Code] {
        value_at(&self.entry, spot).map_or(&[], |(_, value)| &value.codes)
    }
}

/// The data element and the value at a place of an entry's first segment.
fn value_at(entry: &Entry, (element, component): Spot) -> Option<(&Item, &Item)> {
    let item = entry.trigger().items.get(element)?;
    let value = item.components.get(component).or((component == 0).then_some(item))?;
    Some((item, value))
}

/// How surely a code at one place rules another variant out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    /// The other has other codes there.
    OtherCodes,
    Unused,
    /// The other has any text there, which is unlikely to be the code.
    FreeText,
}

pub(super) fn are_disjoint(a: &[Code], b: &[Code]) -> bool {
    let values: std::collections::HashSet<&str> = a.iter().map(|code| &*code.value).collect();
    !b.iter().any(|code| values.contains(&*code.value))
}

fn evidence(own: &Entry, other: &Entry, spot: Spot) -> Option<Evidence> {
    let (item, value) = value_at(own, spot)?;
    if value.codes.is_empty() || !item.status.is_required() || !value.status.is_required() {
        return None;
    }
    match value_at(other, spot).filter(|(a, b)| a.status.own != 'N' && b.status.own != 'N') {
        None => Some(Evidence::Unused),
        Some((_, theirs)) if theirs.codes.is_empty() => Some(Evidence::FreeText),
        Some((_, theirs)) => {
            are_disjoint(&value.codes, &theirs.codes).then_some(Evidence::OtherCodes)
        }
    }
}

/// The first of the places that tell `own` from `other` best.
fn best_key(own: &Entry, other: &Entry) -> Option<(Evidence, Spot)> {
    let items = own.trigger().items.iter().enumerate();
    let spots =
        items.flat_map(|(at, item)| (0..item.components.len().max(1)).map(move |it| (at, it)));
    spots.filter_map(|spot| Some((evidence(own, other, spot)?, spot))).min()
}

fn can_be_told_apart(a: &Entry, b: &Entry) -> bool {
    best_key(a, b).zip(best_key(b, a)).is_some_and(|(a, b)| a.0.min(b.0) < Evidence::FreeText)
}

/// The variants at one position. Those that no code tells apart become one.
pub(super) fn of(entries: &[&Entry], report: &mut Report) -> Vec<Variant> {
    let mut distinct: Vec<Entry> = Vec::new();
    for entry in entries {
        let (mut entry, mut at) = ((*entry).clone(), distinct.len());
        while let Some(twin) = distinct.iter().position(|it| !can_be_told_apart(it, &entry)) {
            let message = format!(
                "no code tells \"{}\" from \"{}\", so the profile takes what either allows",
                entry.name, distinct[twin].name
            );
            report.warning(&entry.origin, message);
            (entry, at) = (either(distinct.remove(twin), entry), at.min(twin));
        }
        distinct.insert(at.min(distinct.len()), entry);
    }
    let keys = |(index, own): (usize, &Entry)| {
        let mut keys: Vec<Spot> = Vec::new();
        for (_, other) in distinct.iter().enumerate().filter(|(at, _)| *at != index) {
            let is_sure =
                |key: &Spot| evidence(own, other, *key).is_some_and(|it| it < Evidence::FreeText);
            if !keys.iter().any(is_sure) {
                keys.extend(
                    best_key(own, other).map(|(_, key)| key).filter(|it| !keys.contains(it)),
                );
            }
        }
        keys.sort_unstable();
        keys
    };
    let keys: Vec<Vec<Spot>> = distinct.iter().enumerate().map(keys).collect();
    distinct.into_iter().zip(keys).map(|(entry, keys)| Variant { entry, keys }).collect()
}

fn either(mut a: Entry, b: Entry) -> Entry {
    a.name = either_name(a.name, &b.name);
    // One occurrence does for both, so it is required if either is.
    if !a.status.is_required() && b.status.own != 'N' {
        a.status = b.status;
    }
    a.max.own =
        a.max.own.saturating_add(b.max.own).min(a.max.standard.max(a.max.own).max(b.max.own));
    a.items = either_items(a.items, b.items);
    let (mut own, mut theirs) = (a.entries.into_iter(), b.entries.into_iter());
    let trigger = own.next().zip(theirs.next()).map(|(a, b)| either(a, b));
    let optional = |entry: Entry| match entry.status.standard {
        'M' => Entry { status: Pair { own: UNSTATED, ..entry.status }, ..entry },
        _ => Entry { status: optional(entry.status), ..entry },
    };
    a.entries = trigger.into_iter().chain(own.chain(theirs).map(optional)).collect();
    a
}

fn either_name(a: String, b: &str) -> String {
    if a == b || a.len() > 120 { a } else { format!("{a} / {b}") }
}

fn optional(status: Pair<char>) -> Pair<char> {
    if status.is_required() && status.standard != 'M' {
        Pair { own: 'D', ..status }
    } else {
        status
    }
}

fn either_items(a: Vec<Item>, b: Vec<Item>) -> Vec<Item> {
    let (mut a, mut b) = (a.into_iter(), b.into_iter());
    let alone = |only: Item| Item { status: optional(only.status), ..only };
    let next = || match (a.next(), b.next()) {
        (Some(only), None) | (None, Some(only)) => Some(alone(only)),
        (Some(a), Some(b)) if b.status.own == 'N' => Some(alone(a)),
        (Some(a), Some(b)) if a.status.own == 'N' => Some(alone(b)),
        (Some(a), Some(b)) => Some(either_item(a, b)),
        (None, None) => None,
    };
    std::iter::from_fn(next).collect()
}

fn either_item(mut a: Item, b: Item) -> Item {
    if a.codes.is_empty() || b.codes.is_empty() {
        a.codes.clear();
    } else {
        let known: std::collections::HashSet<String> =
            a.codes.iter().map(|it| it.value.clone()).collect();
        a.codes.extend(b.codes.into_iter().filter(|code| !known.contains(&code.value)));
    }
    Item {
        name: either_name(a.name, &b.name),
        status: if b.status.is_required() { a.status } else { b.status },
        format: a.format.zip(b.format).map(|(a, b)| Pair { own: a.own.joined(b.own), ..a }),
        components: either_items(a.components, b.components),
        ..a
    }
}
