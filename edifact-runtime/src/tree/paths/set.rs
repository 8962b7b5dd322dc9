//! Setting the value at a path.

use crate::route::{Cells, Level, Route, Start, written_date};
use crate::spec::SegmentSpec;
use crate::tree::{Group, Leaf, Node};
use crate::{IsoDate, SegmentBuf, Spot, Temporal};

use super::is_at;

/// Why nothing was set.
pub(super) type Refusal = String;

pub(super) fn in_group(group: &mut Group, route: &Route, value: &str) -> Result<(), Refusal> {
    match route.start {
        Start::Header(tag)
            if group.trigger().is_none_or(|header| header.segment().tag() != tag) =>
        {
            Err(format!("the {tag} is not part of the message; give it to the writer"))
        }
        _ => below(group, &route.levels, &route.cells, value),
    }
}

fn below(group: &mut Group, levels: &[Level], cells: &Cells, value: &str) -> Result<(), Refusal> {
    let (table, trigger) = (group.table(), Level { index: 0, filters: Vec::new() });
    let (level, rest) = levels.split_first().unwrap_or((&trigger, &[]));
    let is_it = |(at, node): &(usize, &Node)| match level.index {
        0 => *at == 0 && node.first().is_some_and(|first| level.holds(first.segment())),
        _ => is_at(node, table, level),
    };
    let places: Vec<usize> =
        group.nodes().iter().enumerate().filter(is_it).map(|(at, _)| at).collect();
    let into = |node: &mut Node| match node {
        Node::Group(inner) => below(inner, rest, cells, value),
        Node::Segment(leaf) => in_leaf(leaf, cells, value),
    };
    match (&places[..], table.filter(|_| level.index > 0)) {
        ([only], _) => into(&mut group.nodes_mut()[*only]),
        ([], _) if value.is_empty() => Ok(()),
        ([], Some(table)) => {
            let mut segment = SegmentBuf::new(table.entries[level.index].trigger.tag);
            for filter in &level.filters {
                let component = filter.cells.components.as_ref().map_or(0, |it| it.start);
                segment.set(filter.cells.elements.start, 0, component, &filter.codes[0]);
            }
            let node = group.insert_into(level.index, segment);
            let (outcome, address) = (into(node), std::ptr::from_ref(&*node));
            if outcome.is_err() {
                let added = group.nodes().iter().position(|node| std::ptr::eq(node, address));
                added.map(|added| group.nodes_mut().remove(added));
            }
            outcome
        }
        ([], None) => Err("this group has another trigger".to_owned()),
        ([first, ..], _) => {
            let tag = group.nodes()[*first].tag();
            Err(format!(
                "{tag} occurs {} times; add a qualifier, or go through `each_mut`",
                places.len()
            ))
        }
    }
}

pub(super) fn in_leaf(leaf: &mut Leaf, cells: &Cells, value: &str) -> Result<(), Refusal> {
    let spec: &SegmentSpec = leaf.spec().ok_or("this segment has no spec")?;
    let (segment, parts, mut present) = (leaf.segment(), cells.date_parts(spec), Vec::new());
    match parts {
        Some(parts) => {
            cells.each_date(parts, segment, |spot, _, code| present.push((spot, code.to_owned())))
        }
        None => cells.each(segment, |spot, _| present.push((spot, String::new()))),
    }
    if present.len() > 1 {
        return Err(format!("it has {} values; pick one with `@` or a qualifier", present.len()));
    } else if present.is_empty() && value.is_empty() {
        return Ok(());
    }
    let is_free = |element| !segment.values().any(|it| it.element() == element && !it.is_empty());
    let passes = |element: &usize| cells.passes(segment, Spot::element(*element));
    let free = || {
        cells
            .elements
            .clone()
            .find(passes)
            .or_else(|| cells.elements.clone().find(|it| is_free(*it)))
    };
    let (spot, old_code) = present.pop().unwrap_or_default();
    let element = spot.element.or_else(free).ok_or("the segment has no free place for it")?;
    let component = spot.component.or(cells.components.as_ref().map(|it| it.start));
    let mut values = vec![(component.unwrap_or(0), value.to_owned())];
    if let Some((parts, format)) = parts.and_then(|parts| Some((parts, parts.format?))) {
        let (value, code) =
            if value.is_empty() { Default::default() } else { date(value, &old_code, format)? };
        values = vec![(parts.value, value), (parts.second, code)];
    }
    if !passes(&element) {
        values.extend(
            cells.guards.iter().map(|(components, codes)| (components.start, codes[0].to_string())),
        );
    }
    for (component, value) in values {
        leaf.segment_mut().set(element, spot.occurrence, component, &value);
    }
    Ok(())
}

/// A date keeps the format that was there, if that holds it.
fn date(
    text: &str,
    old_code: &str,
    format: &crate::spec::ElementSpec,
) -> Result<(String, String), Refusal> {
    let written = text.parse::<IsoDate>().and_then(|date| match date.format(old_code) {
        Ok(value) => Ok((value, old_code.into())),
        Err(_) => {
            written_date((&date.format(date.usual_format())?, date.usual_format()), None, format)
        }
    });
    written.map(|(value, code)| (value, code.into())).map_err(|error| error.to_string())
}
