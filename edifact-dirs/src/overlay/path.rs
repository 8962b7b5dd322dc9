//! Finding what a profile's path names.

use crate::diagnostic::{Origin, suggestion};
use crate::layout::{Content, Field, Kind, Record, Target};
use crate::model::profile::Step;
use crate::model::same_position;

/// Why a path names nothing.
pub(super) struct Miss(pub(super) Origin, pub(super) String);

/// The indices of the fields that a step names. Several only where they form one collection.
fn fields(record: &Record, step: &Step) -> Result<Vec<usize>, Miss> {
    let tag = step.tag.value.as_str();
    let is_named = |field: &Field| {
        field.tag() == tag
            // A path names the first composite of an array, and all the cells of that.
            && (record.kind == Kind::Composite || !field.is_further())
            && step.position.as_ref().is_none_or(|p| same_position(p, &field.position))
    };
    let found: Vec<usize> =
        (0..record.fields.len()).filter(|i| is_named(&record.fields[*i])).collect();
    let message = match found.as_slice() {
        [first, ..] if found.len() <= record.run_length(*first) => return Ok(found),
        [_, rest @ ..] if rest.iter().all(|i| record.fields[*i].is_further()) => return Ok(found),
        [] => {
            let at = step.position.as_ref().map_or(String::new(), |p| format!(" at position {p}"));
            let others = record.fields.iter().map(Field::tag).filter(|other| *other != tag);
            format!("{} has no {tag}{at}{}", record.tag, suggestion(tag, others))
        }
        several => {
            let choices = several.iter().map(|i| format!("{tag}@{}", record.fields[*i].position));
            let choices = choices.collect::<Vec<_>>().join(" or ");
            format!("{} has {tag} more than once: write {choices}", record.tag)
        }
    };
    Err(Miss(step.tag.origin.clone(), message))
}

/// The elements or components that `steps` name in a segment. A component's composite may be
/// left out where only one has it.
pub(super) fn targets(segment: &Record, steps: &[Step]) -> Result<Vec<Target>, Miss> {
    let target = |element, component| Target { element: Some(element), component };
    let components = |element: usize, step: &Step| {
        let Some(composite) = segment.fields[element].record() else {
            let message = format!("{} has no components", segment.fields[element].tag());
            return Err(Miss(step.tag.origin.clone(), message));
        };
        Ok(fields(composite, step)?.into_iter().map(|c| target(element, Some(c))).collect())
    };
    if let Some(step) = steps.iter().find(|step| !step.qualifiers.is_empty()) {
        let message = "only a segment or a group takes a qualifier in brackets; use `if` here";
        return Err(Miss(step.tag.origin.clone(), message.to_owned()));
    }
    match steps {
        [] => Ok(vec![Target::SEGMENT]),
        [step] => fields(segment, step).map(|found| vec![target(found[0], None)]).or_else(|miss| {
            let listed = (0..segment.fields.len()).filter(|e| !segment.fields[*e].is_further());
            let mut hosts = listed.filter_map(|e| components(e, step).ok());
            match (hosts.next(), hosts.next()) {
                (Some(only), None) => Ok(only),
                (Some(_), Some(_)) => {
                    let tag = &step.tag.value;
                    Err(Miss(
                        miss.0,
                        format!("{} has {tag} in several composites: name one", segment.tag),
                    ))
                }
                _ => Err(miss),
            }
        }),
        [element, component] => components(fields(segment, element)?[0], component),
        [_, _, surplus, ..] => {
            Err(Miss(surplus.tag.origin.clone(), "a component has no parts".to_owned()))
        }
    }
}

/// Where a condition of a statement on `about` points within the same segment. A component of
/// the same composite comes first.
pub(super) fn neighbour(segment: &Record, about: Target, steps: &[Step]) -> Result<Target, Miss> {
    let sibling = || {
        let composite = segment.fields[about.element?].record()?;
        let [step] = steps else { return None };
        Some(Target { component: Some(fields(composite, step).ok()?[0]), ..about })
    };
    sibling().map_or_else(|| Ok(targets(segment, steps)?[0]), Ok)
}

/// A way down a message to a segment or a group.
#[derive(Clone, Debug, Default)]
pub(super) struct Route<'p> {
    /// The index of the field on each level.
    pub(super) indices: Vec<usize>,
    /// For each qualified step, how many indices lead to it, and its qualifiers.
    pub(super) qualified: Vec<(usize, &'p [String])>,
    /// The steps that go on inside the segment.
    pub(super) rest: &'p [Step],
}

/// Follows `steps` from the group at `start`. Group numbers are unique, so the groups above one
/// may be left out.
pub(super) fn route<'p>(
    message: &Record,
    start: &[usize],
    steps: &'p [Step],
) -> Result<Route<'p>, Miss> {
    let mut route = Route { indices: start.to_vec(), qualified: Vec::new(), rest: steps };
    let mut level = Some(group_at(message, start));
    while let (Some(group), [step, rest @ ..]) = (level, route.rest) {
        match fields(group, step) {
            Ok(found) => route.indices.push(found[0]),
            Err(miss) => {
                let is_it =
                    |field: &Field| field.group().is_some() && field.tag() == step.tag.value;
                let found = find_all(group, &is_it).into_iter().next();
                route
                    .indices
                    .extend(found.ok_or_else(|| with_hosts(miss, group, &step.tag.value))?);
            }
        }
        if !step.qualifiers.is_empty() {
            route.qualified.push((route.indices.len(), &step.qualifiers));
        }
        route.rest = rest;
        level = field_at(message, &route.indices).group().map(|group| &**group);
    }
    Ok(route)
}

/// Says in which of the groups below `group` a segment stands that it lacks itself.
fn with_hosts(Miss(origin, message): Miss, group: &Record, tag: &str) -> Miss {
    let places = find_all(group, &|field| field.tag() == tag);
    if places.is_empty() || places.iter().any(|place| place.len() == 1) {
        return Miss(origin, message);
    }
    let host =
        |place: &Vec<usize>| format!("{}/{tag}", group_at(group, &place[..place.len() - 1]).tag);
    let hosts: Vec<String> = places.iter().take(4).map(host).collect();
    Miss(
        origin,
        format!(
            "{} has {tag} only within groups: write {}, or */{tag}",
            group.tag,
            hosts.join(", ")
        ),
    )
}

/// Refuses a qualifier or a condition that no value at `target` could ever meet.
pub(super) fn check_values(
    segment: &Record,
    target: Target,
    values: &[String],
    origin: &Origin,
) -> Result<(), Miss> {
    let Some(field) = target.element.and_then(|element| segment.fields.get(element)) else {
        return Ok(());
    };
    let field =
        field.record().zip(target.component).map_or(field, |(composite, at)| &composite.fields[at]);
    let Content::Element(element) = &field.content else { return Ok(()) };
    let (tag, format) = (&element.tag, element.format);
    match format.too_long(values) {
        Some(value) => {
            Err(Miss(origin.clone(), format!("{value} is too long for {tag}, which is {format}")))
        }
        None => Ok(()),
    }
}

/// The indices of every field below `group` that is `wanted`.
pub(super) fn find_all(group: &Record, wanted: &dyn Fn(&Field) -> bool) -> Vec<Vec<usize>> {
    let mut found = Vec::new();
    for (index, field) in group.fields.iter().enumerate() {
        found.extend(wanted(field).then(|| vec![index]));
        let below = field.group().map(|group| find_all(group, wanted)).unwrap_or_default();
        found.extend(below.into_iter().map(|rest| [vec![index], rest].concat()));
    }
    found
}

pub(super) fn group_at<'r>(message: &'r Record, indices: &[usize]) -> &'r Record {
    indices.iter().fold(message, |level, index| level.fields[*index].record().map_or(level, |r| r))
}

pub(super) fn field_at<'r>(message: &'r Record, indices: &[usize]) -> &'r Field {
    let (last, parents) = indices.split_last().expect("a route has a step");
    &group_at(message, parents).fields[*last]
}
