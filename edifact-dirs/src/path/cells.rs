//! The steps within a segment, and what stands in brackets.

use std::ops::Range;
use std::sync::Arc;

use super::places::{Found, ambiguity, any_of, lacking, picked, pinned};
use super::{Cells, Filter, Guard, Miss, Route, Start};
use crate::layout::Record;
use crate::model::path::{Path, Prefix, Qualifier, Step};

/// Where `steps` fit in a segment. A component's composite may be left out.
pub(super) fn within(segment: &Arc<Record>, steps: &[Step]) -> Result<Vec<Found>, Miss> {
    let found = |cells, steps| {
        let route = Route { start: Start::Base, levels: vec![], segment: segment.clone(), cells };
        Found { route, steps }
    };
    let Some((step, rest)) = steps.split_first() else { return Ok(vec![found(None, Vec::new())]) };
    let inside = |(elements, step): (Range<usize>, Step), rest: &[Step]| {
        let field = &segment.fields[elements.start];
        let Some(composite) = field.record() else {
            refuse_more(&step, rest)?;
            let cells = Cells { elements, components: None, guards: Vec::new() };
            return Ok(vec![found(Some(cells), vec![step])]);
        };
        let guards = step.qualifiers.iter().map(|qualifier| guard(composite, qualifier, &step));
        let cells = Cells { elements, components: None, guards: guards.collect::<Result<_, _>>()? };
        let Some((next, rest)) = rest.split_first() else {
            return Ok(vec![found(Some(cells), vec![step])]);
        };
        let component = |(components, next): (Range<usize>, Step)| {
            refuse_more(&next, rest)?;
            let cells = Cells { components: Some(components), ..cells.clone() };
            Ok(vec![found(Some(cells), vec![step.clone(), next])])
        };
        any_of(rows(composite, next).into_iter().map(component), || lacking(&composite.tag, next))
    };
    let lacks = || lacking(&segment.tag, step);
    let direct = rows(segment, step);
    if !direct.is_empty() {
        return any_of(direct.into_iter().map(|row| inside(row, rest)), lacks);
    }
    let mut hosts: Vec<&str> = Vec::new();
    for composite in segment.fields.iter().filter_map(|field| field.record()) {
        if !rows(composite, step).is_empty() && !hosts.contains(&&*composite.tag) {
            hosts.push(&composite.tag);
        }
    }
    let rows = hosts.iter().flat_map(|host| rows(segment, &Step::plain(host, &step.tag.origin)));
    let rows: Vec<_> = rows.collect();
    let mut found = any_of(rows.iter().map(|row| inside(row.clone(), steps)), lacks)?;
    // The only composite that has the component needs no step.
    found.iter_mut().filter(|_| rows.len() == 1).for_each(|found| _ = found.steps.remove(0));
    Ok(found)
}

fn refuse_more(element: &Step, rest: &[Step]) -> Result<(), Miss> {
    let tag = &element.tag;
    match rest.first() {
        Some(next) => Err(Miss::new(&next.tag.origin, format!("{} has no components", tag.value))),
        None if element.qualifiers.is_empty() => Ok(()),
        None => Err(Miss::new(
            &tag.origin,
            format!(
                "{} is a value, and only a group, a segment or a composite takes a qualifier",
                tag.value
            ),
        )),
    }
}

/// Each row of equal fields that the step names, with the step that tells it from the others.
fn rows(record: &Record, step: &Step) -> Vec<(Range<usize>, Step)> {
    let fields = &record.fields;
    let has_tag = |index: &usize| {
        fields[*index].tag() == step.tag.value
            && (step.pick.is_none() || !fields[*index].is_further())
    };
    let places: Vec<usize> = (0..fields.len()).filter(has_tag).collect();
    let left = picked(step, &places, fields);
    let rows: Vec<&[usize]> = left.chunk_by(|a, b| a + 1 == *b).collect();
    let row = |row: &&[usize]| {
        let (first, last) = (row[0], row[row.len() - 1]);
        let step = pinned(step, first, if rows.len() > 1 { &places } else { &[] }, fields);
        (first..last + fields[last].row_length().unwrap_or(1), step)
    };
    rows.iter().map(row).collect()
}

/// The filters for a step's brackets, on its segment.
pub(super) fn filters(segment: &Arc<Record>, step: &Step) -> Result<Vec<Filter>, Miss> {
    let origin = &step.tag.origin;
    let filter = |Qualifier { element, codes, negated }: &Qualifier| {
        let cells = match &within(segment, element)?[..] {
            [only] => only.route.cells.clone(),
            several => {
                let (steps, origin) = (element.clone(), origin.clone());
                let mut miss = ambiguity(&Path { prefix: Prefix::None, steps, origin }, several);
                miss.message = format!("in the brackets, {}", miss.message);
                return Err(miss);
            }
        };
        let first_value = Cells { elements: 0..1, components: Some(0..1), guards: Vec::new() };
        let cells = cells.unwrap_or(first_value);
        check_codes(segment, &cells, codes, step)?;
        Ok(Filter { cells, codes: codes.clone(), negated: *negated })
    };
    step.qualifiers.iter().map(filter).collect()
}

pub(super) fn misplaced_negation(step: &Step) -> Miss {
    Miss::new(&step.tag.origin, "`!=` in brackets goes only with a profile's segments and groups")
}

fn guard(composite: &Record, qualifier: &Qualifier, step: &Step) -> Result<Guard, Miss> {
    let components = match qualifier.element.as_slice() {
        _ if qualifier.negated => return Err(misplaced_negation(step)),
        [] => 0..1,
        [host, _] if host.tag.value != composite.tag => return Err(lacking(&composite.tag, host)),
        [.., component] => match &rows(composite, component)[..] {
            [(only, _)] => only.clone(),
            [] => return Err(lacking(&composite.tag, component)),
            _ => {
                let message = format!(
                    "{} has {component} in several places: pick one with `@`",
                    composite.tag
                );
                return Err(Miss {
                    is_ambiguous: true,
                    ..Miss::new(&component.tag.origin, message)
                });
            }
        },
    };
    let cells = Cells { elements: components.clone(), components: None, guards: Vec::new() };
    check_codes(composite, &cells, &qualifier.codes, step)?;
    Ok(Guard { components, codes: qualifier.codes.clone() })
}

/// Refuses codes that no value there could ever be.
fn check_codes(record: &Record, cells: &Cells, codes: &[String], step: &Step) -> Result<(), Miss> {
    let refuse = |message: String| Err(Miss::new(&step.tag.origin, message));
    let Some(element) = cells.element(record) else {
        return refuse("a qualifier needs a simple data element or a component".to_owned());
    };
    let (tag, format) = (&element.tag, element.format);
    match format.too_long(codes) {
        Some(code) => refuse(format!("{code} is too long for {tag}, which is {format}")),
        None if codes.iter().any(String::is_empty) => refuse("a qualifier is empty".to_owned()),
        None => Ok(()),
    }
}

/// In `PIA[7143=SA]/7140`, both are in a row of composites, and the same composite is meant. So
/// is the same occurrence of one that repeats, as in `COM[3155=FX]/3148`.
pub(super) fn bind_to_row(cells: &mut Cells, segment: &Record, filters: &[Filter]) {
    let repeats = segment.fields.get(cells.elements.start).is_some_and(|field| field.max > 1);
    let is_row = (cells.elements.len() > 1 || repeats) && cells.components.is_some();
    for filter in filters
        .iter()
        .filter(|it| is_row && !it.negated && it.cells.elements.start == cells.elements.start)
    {
        let codes = || filter.codes.clone();
        let guard =
            filter.cells.components.clone().map(|components| Guard { components, codes: codes() });
        cells.guards.extend(guard);
    }
}
