//! One variant in place of several that no code tells apart. It takes what any of them allows.

use std::collections::HashSet;

use super::guide::{Entry, Item, Pair};
use super::variants::Member;
use crate::diagnostic::Report;

/// No further name is added to one that has grown so long.
const LONG_NAME: usize = 120;

/// A variant without the entries behind its trigger, and how often it must occur.
///
/// The group around it stands for so many `owners`, and it must suit each of them.
pub(super) fn merged(members: &[Member<'_>], owners: usize, report: &mut Report) -> (Entry, u32) {
    let mut entry = head(members[0].entry);
    let mut limits = vec![(0, 0_u32); owners];
    for (index, Member { entry: own, owner }) in members.iter().enumerate() {
        if let Some(twin) = members[..index].iter().find(|other| other.owner == *owner) {
            let (own_name, twin_name) = (&own.name, &twin.entry.name);
            let message = format!(
                "no code tells \"{own_name}\" from \"{twin_name}\", so the profile takes what \
                 either allows"
            );
            report.warning(&own.origin, message);
        }
        let (min, max) = limits[*owner];
        limits[*owner] =
            (min + u32::from(own.status.is_required()), max.saturating_add(own.max.own));
        if index > 0 {
            entry = either(entry, head(own));
        }
    }
    let min = limits.iter().map(|(min, _)| *min).min().unwrap_or(0);
    let max = limits.iter().map(|(_, max)| *max).max().unwrap_or(1);
    let longest = members.iter().map(|it| it.entry.max.own).fold(entry.max.standard, u32::max);
    entry.max.own = max.min(longest).max(min);
    entry.status = match min {
        0 => optional(entry.status),
        _ if entry.status.is_required() => entry.status,
        _ => Pair { own: 'R', ..entry.status },
    };
    (entry, min)
}

fn head(entry: &Entry) -> Entry {
    let mut head = entry.clone();
    head.entries.truncate(1);
    head
}

fn either(a: Entry, b: Entry) -> Entry {
    let triggers = a.entries.into_iter().zip(b.entries).map(|(a, b)| either(a, b));
    Entry {
        name: either_name(a.name, &b.name),
        remark: either_remark(a.remark, &b.remark),
        status: if a.status.is_used() { a.status } else { b.status },
        items: either_items(a.items, b.items),
        entries: triggers.collect(),
        ..a
    }
}

fn either_name(a: String, b: &str) -> String {
    if a.contains(b) || a.len() > LONG_NAME { a } else { format!("{a} / {b}") }
}

fn either_remark(a: String, b: &str) -> String {
    if a.contains(b) { a } else { format!("{a} {b}").trim().to_owned() }
}

fn optional(status: Pair<char>) -> Pair<char> {
    if status.is_required() { Pair { own: 'D', ..status } } else { status }
}

fn either_items(a: Vec<Item>, b: Vec<Item>) -> Vec<Item> {
    let (mut a, mut b) = (a.into_iter(), b.into_iter());
    let alone = |only: Item| Item { status: optional(only.status), ..only };
    let next = || match (a.next(), b.next()) {
        (Some(only), None) | (None, Some(only)) => Some(alone(only)),
        (Some(a), Some(b)) if !b.status.is_used() => Some(alone(a)),
        (Some(a), Some(b)) if !a.status.is_used() => Some(alone(b)),
        (Some(a), Some(b)) => Some(either_item(a, b)),
        (None, None) => None,
    };
    std::iter::from_fn(next).collect()
}

fn either_item(mut a: Item, b: Item) -> Item {
    let known: HashSet<String> = a.codes.iter().map(|code| code.value.clone()).collect();
    a.codes.extend(b.codes.into_iter().filter(|code| !known.contains(&code.value)));
    Item {
        name: either_name(a.name, &b.name),
        remark: either_remark(a.remark, &b.remark),
        status: if b.status.is_required() { a.status } else { b.status },
        format: a.format.zip(b.format).map(|(a, b)| Pair { own: a.own.joined(b.own), ..a }),
        is_open: a.is_open || b.is_open,
        components: either_items(a.components, b.components),
        ..a
    }
}
