//! The steps by which a profile names entries and values, and which values are codes.

use crate::spec::{ElementSpec, GroupSpec, SegmentSpec};
use crate::{Occurrence, Spot};

/// A data element and perhaps a component. Of equal ones in a row, the first stands for all.
pub(super) type Cell = (usize, Option<usize>);

/// The step for an entry of a group.
pub(super) fn entry_step(group: &GroupSpec, index: usize) -> String {
    let entry = &group.entries[index];
    let is_twice = group.entries.iter().filter(|it| it.label() == entry.label()).nth(1).is_some();
    match is_twice {
        true => format!("{}@{}", entry.trigger.tag, entry.position),
        false => entry.label(),
    }
}

/// The path of the entry that a trail leads to.
pub(super) fn entry_path(body: &'static GroupSpec, trail: &[Occurrence]) -> String {
    let steps = trail.iter().scan(body, |group, it| {
        let step = entry_step(group, it.index());
        *group = it.entry().group.unwrap_or(group);
        Some(step)
    });
    steps.collect::<Vec<_>>().join("/")
}

/// The first of the row that `index` is in, unless the tag has places apart from each other.
fn row_start(tags: &[&str], index: usize) -> Option<usize> {
    let first = tags.iter().position(|tag| *tag == tags[index])?;
    let last = tags.iter().rposition(|tag| *tag == tags[index])?;
    tags[first..=last].iter().all(|tag| *tag == tags[index]).then_some(first)
}

fn item_tags(spec: &SegmentSpec) -> Vec<&'static str> {
    spec.items.iter().map(|item| item.tag()).collect()
}

fn component_tags(spec: &SegmentSpec, element: usize) -> Vec<&'static str> {
    spec.items[element].components.iter().map(|component| component.tag).collect()
}

/// The cell of a spot, if the segment has such a place.
pub(super) fn cell(spec: &SegmentSpec, spot: Spot) -> Option<Cell> {
    let item = spec.item(spot.element?)?;
    let element = spot.element?.min(spec.items.len() - 1);
    let component = spot.component.filter(|_| item.composite.is_some());
    if spot.component.is_some_and(|component| component >= item.components.len()) {
        return None;
    }
    let start = |tags: Vec<&str>, index| row_start(&tags, index).unwrap_or(index);
    Some((
        start(item_tags(spec), element),
        component.map(|it| start(component_tags(spec, element), it)),
    ))
}

/// The path of a cell in its segment.
pub(super) fn cell_path(spec: &SegmentSpec, (element, component): Cell) -> String {
    let step = |tags: Vec<&str>, index: usize, position| match row_start(&tags, index) {
        Some(_) => tags[index].to_owned(),
        None => format!("{}@{position}", tags[index]),
    };
    let item = &spec.items[element];
    let inner =
        component.map(|it| step(component_tags(spec, element), it, item.components[it].position));
    [step(item_tags(spec), element, item.position)]
        .into_iter()
        .chain(inner)
        .collect::<Vec<_>>()
        .join("/")
}

pub(super) fn max_length(element: &ElementSpec) -> usize {
    element.format.to_string().trim_start_matches(['a', 'n', '.']).parse().unwrap_or(0)
}

/// Whether a value is a code, and so may be copied. Anything else could be personal or secret.
pub(super) fn is_code(element: &ElementSpec, value: &str) -> bool {
    let is_plain =
        !value.is_empty() && value.bytes().all(|it| it.is_ascii_uppercase() || it.is_ascii_digit());
    // Currencies and units have no list in the directories, and some releases have none at all.
    let is_named_code = || {
        let name = element.name.to_lowercase();
        ["code", "qualifier"].iter().any(|word| name.contains(word)) && max_length(element) <= 8
    };
    let is_in_address = matches!(element.tag, "3207" | "3229" | "3251");
    is_plain
        && !is_in_address
        && (element.code_name(value).is_some()
            || (value.len() <= max_length(element).min(3)
                && (element.tag == "1001" || element.has_code_list() || is_named_code())))
}
