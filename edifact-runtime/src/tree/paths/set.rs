//! Setting the value at a path.

use edifact_core::internal::Century;

use crate::route::{Cell, Cells, Contents, Kind, Level, Route, Start};
use crate::spec::{GroupSpec, SegmentSpec};
use crate::tree::{Group, Leaf, Node};
use crate::{IsoDate, SegmentBuf, Spot, Temporal, ValueError};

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
        ([only], _) => {
            let was_bare = is_bare(&group.nodes()[*only], level);
            into(&mut group.nodes_mut()[*only])?;
            // What has lost its last value goes too, and leaves no bare qualifier.
            if value.is_empty()
                && level.index > 0
                && !was_bare
                && is_bare(&group.nodes()[*only], level)
            {
                group.nodes_mut().remove(*only);
            }
            Ok(())
        }
        ([], _) if value.is_empty() => Ok(()),
        ([], Some(table)) => {
            let mut segment = SegmentBuf::new(table.entries[level.index].trigger.tag);
            let mut contents = Contents::default();
            contents.qualify(&level.filters).map_err(|error| error.to_string())?;
            contents.copy_to(&mut segment, 0);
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

/// Whether a node holds nothing but the qualifiers of a step.
fn is_bare(node: &Node, level: &Level) -> bool {
    let values =
        node.first().map_or(0, |it| it.segment().values().filter(|it| !it.is_empty()).count());
    values <= level.filters.len() && !matches!(node, Node::Group(group) if group.nodes().len() > 1)
}

pub(super) fn in_leaf(leaf: &mut Leaf, cells: &Cells, value: &str) -> Result<(), Refusal> {
    let spec: &SegmentSpec = leaf.spec().ok_or("this segment has no spec")?;
    let (segment, parts, mut present) = (leaf.segment(), cells.date_parts(spec), Vec::new());
    match parts {
        Some(parts) => cells.each_date(parts, segment, |spot, _, _| present.push(spot)),
        None => cells.each(segment, |spot, _| present.push(spot)),
    }
    let old = match present[..] {
        [] if value.is_empty() => return Ok(()),
        [] | [_] => present.pop(),
        _ => {
            return Err(format!(
                "it has {} values; pick one with `@` or a qualifier",
                present.len()
            ));
        }
    };
    // Of a data element that repeats, the occurrence is meant that has the value or its qualifier.
    let guarded = segment.values().map(|it| it.spot()).find(|it| {
        it.element.is_some_and(|element| cells.elements.contains(&element))
            && cells.passes(segment, *it)
    });
    let occurrence = old.or(guarded).map_or(0, |spot| spot.occurrence);
    let (mut contents, mut changed) = (Contents::default(), SegmentBuf::from(segment));
    for value in segment.values().filter(|it| it.occurrence() == occurrence && !it.is_empty()) {
        _ = contents.put_at(
            (value.element(), value.component()),
            Cell::new(value.as_str(), Kind::Fixed, 0),
        );
        changed.set(value.element(), occurrence, value.component(), "");
    }
    replace(&mut contents, spec, cells, old, value).map_err(|error| error.to_string())?;
    contents.copy_to(&mut changed, occurrence);
    if changed.as_segment() != segment {
        *leaf.segment_mut() = changed;
    }
    Ok(())
}

/// Puts a value in place of the `old` one, or else where a map would.
fn replace(
    contents: &mut Contents,
    spec: &SegmentSpec,
    cells: &Cells,
    old: Option<Spot>,
    value: &str,
) -> Result<(), ValueError> {
    let (old, parts) = (old.and_then(|it| it.element.zip(it.component)), cells.date_parts(spec));
    old.into_iter().for_each(|place| _ = contents.remove(place));
    let old_format =
        old.zip(parts).and_then(|(place, parts)| contents.remove((place.0, parts.second)));
    if value.is_empty() {
        // The codes that only told this composite from others go with its last value.
        let own = contents
            .cells()
            .iter()
            .map(Cell::place)
            .filter(|it| old.is_some_and(|old| old.0 == it.0));
        let own: Vec<_> = own.collect();
        if own
            .iter()
            .all(|it| cells.guards.iter().any(|(components, _)| components.contains(&it.1)))
        {
            own.into_iter().for_each(|place| _ = contents.remove(place));
        }
        return Ok(());
    }
    let cell = match parts.map(|_| value.parse::<IsoDate>()).transpose()? {
        Some(date) => {
            // A date keeps the format that was there, if that holds it.
            let qualifier = old.and_then(|place| contents.get((place.0, 0))).map_or("", Cell::text);
            let century = Century::USUAL.for_date(qualifier, None);
            let kept = old
                .zip(parts)
                .zip(old_format.filter(|it| century.format(&date, it.text()).is_ok()));
            kept.into_iter().try_for_each(|((place, parts), it)| {
                contents.put_at((place.0, parts.second), it)
            })?;
            Cell::date(&date.format(date.usual_format())?, date.usual_format(), 0)
        }
        None => Cell::new(value, Kind::Fixed, 0),
    };
    if !contents.put(cells, &mut old.into_iter().chain(cells.places(spec, false)), &cell)? {
        return Err(ValueError::new("the segment has no free place for it"));
    }
    let mut outcome = Ok(());
    contents.settle_dates(spec, None, |error, _| outcome = Err(error));
    outcome
}

/// Whether a node of a group with this table is one that `level` names.
pub(super) fn is_at(node: &Node, table: Option<&'static GroupSpec>, level: &Level) -> bool {
    let entries = node.entry().zip(table.and_then(|table| table.entries.get(level.index)));
    entries.is_some_and(|(own, wanted)| std::ptr::eq(own, wanted))
        && node.first().is_some_and(|first| level.holds(first.segment()))
}
