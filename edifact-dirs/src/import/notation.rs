//! The paths and clauses of a profile, as text.

use super::guide::{Entry, Item, Pair};
use super::variants::{Key, Spot};
use crate::model::Format;

/// A status, behind the `widen` that it needs if the directory makes the place mandatory.
pub(super) fn status(status: Pair<char>) -> String {
    let is_loosened = status.standard == 'M' && !status.is_required();
    format!("{}{}", if is_loosened { "widen status  " } else { "" }, status.own)
}

/// The clauses for a format that is not the directory's. It may be wider in one way, and narrower
/// in another.
pub(super) fn format(Pair { standard, own }: Pair<Format>) -> [Option<String>; 2] {
    [
        (!own.is_within(standard)).then(|| format!("widen format {own}")),
        (own != own.joined(standard)).then(|| format!("format {own}")),
    ]
}

pub(super) fn name(name: &str) -> Option<String> {
    (!name.is_empty()).then(|| format!("name {}", phrase(name)))
}

pub(super) fn phrase(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// In quotes, unless it can be taken for nothing else.
pub(super) fn word(text: &str) -> String {
    let is_plain = text.starts_with(|c: char| c.is_ascii_uppercase() || c.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "-._".contains(c));
    if is_plain { text.to_owned() } else { format!("\"{}\"", text.replace('"', "'")) }
}

pub(super) fn list(codes: &[&str]) -> String {
    codes.iter().map(|code| word(code)).collect::<Vec<_>>().join(" ")
}

/// The step to an item and to no other.
///
/// A guide leaves out no item before the last that it uses. But it leaves out those behind, and
/// one of them may have the same tag.
pub(super) fn step(items: &[Item], index: usize) -> String {
    let tag = &items[index].tag;
    match items.iter().filter(|item| item.tag == *tag).count() {
        1 => format!("{tag}@first"),
        _ => format!("{tag}@{:03}", (index + 1) * 10),
    }
}

/// The steps from a segment to a value, each with those before it.
pub(super) fn ways_to(items: &[Item], (element, component): Spot) -> Vec<String> {
    let (outer, components) = (step(items, element), &items[element].components);
    let inner =
        (!components.is_empty()).then(|| format!("{outer}/{}", step(components, component)));
    [outer].into_iter().chain(inner).collect()
}

pub(super) fn brackets(keys: &[Key<'_>]) -> String {
    let bracket = |Key { items, spot, codes, negated }: &Key<'_>| {
        let value = ways_to(items, *spot).pop().unwrap_or_default();
        match (spot, negated) {
            ((0, 0), false) => format!("[{}]", list(codes)),
            (_, false) => format!("[{value}={}]", list(codes)),
            (_, true) => format!("[{value}!={}]", list(codes)),
        }
    };
    keys.iter().map(bracket).collect()
}

/// The step to an entry, with its position if its tag is among the `others` on its level.
pub(super) fn entry_step<'g>(entry: &Entry, mut others: impl Iterator<Item = &'g str>) -> String {
    match !entry.counter.is_empty() && others.any(|tag| tag == entry.tag) {
        true => format!("{}@{}", entry.tag, entry.counter),
        false => entry.tag.clone(),
    }
}
