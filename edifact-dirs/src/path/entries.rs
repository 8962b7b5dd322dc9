//! The steps that go through groups to a segment.

use std::sync::Arc;

use super::places::{Found, any_of, lacking, picked, pinned};
use super::{Level, Miss, Resolver, cells};
use crate::layout::{Field, Kind, Record};
use crate::model::path::{Pick, Step};

impl Resolver<'_> {
    /// Where `steps` fit within a message, a group or a segment. Behind a group's number, as in
    /// `SG2/NAD`, its trigger comes before any inner group with the same one.
    pub(super) fn below(
        &self,
        owner: &Record,
        steps: &[Step],
        is_numbered: bool,
    ) -> Result<Vec<Found>, Miss> {
        let own_segment = || trigger(owner).filter(|_| !matches!(owner.kind, Kind::Message(_)));
        let (step, rest) = match steps {
            [step, rest @ ..] if owner.kind == Kind::Segment && step.tag.value == owner.tag => {
                if !step.qualifiers.is_empty() {
                    let message =
                        format!("paths are relative to this {}: qualify it there", owner.tag);
                    return Err(Miss::new(&step.tag.origin, message));
                }
                let found = cells::within(&Arc::new(owner.clone()), rest)?;
                return Ok(found.into_iter().map(|it| it.behind(step.clone(), vec![])).collect());
            }
            _ if owner.kind == Kind::Segment => {
                return cells::within(&Arc::new(owner.clone()), steps);
            }
            [step, rest @ ..] if !step.is_element() => (step, rest),
            _ => {
                let lacks = || lacking(&owner.tag, &steps[0]);
                return cells::within(own_segment().ok_or_else(lacks)?, steps);
            }
        };
        let lacks = || lacking(&title(owner), step);
        if step.is_group() {
            // Group numbers are unique, so the groups above one may be left out.
            let is_it = |field: &Field| field.group().is_some() && field.tag() == step.tag.value;
            let places = find_all(owner, &is_it);
            return any_of(places.iter().map(|at| self.through(owner, at, step, rest)), lacks);
        }
        let has_tag = |index: &usize| tag_of(&owner.fields[*index]) == step.tag.value;
        let mut places: Vec<usize> = (0..owner.fields.len()).filter(has_tag).collect();
        let is_positioned = matches!(step.pick, Some(Pick::Position(_)));
        let own_trigger = places.first().copied().filter(|first| *first == 0 && !is_positioned);
        places.retain(|place| Some(*place) != own_trigger);
        let attempt = |place: usize| {
            let step = pinned(step, place, if place == 0 { &[] } else { &places }, &owner.fields);
            self.through(owner, &[place], &step, rest)
        };
        let mut found =
            any_of(picked(step, &places, &owner.fields).into_iter().map(attempt), lacks);
        let has_only_groups = places.iter().all(|place| owner.fields[*place].group().is_some());
        let is_trigger_meant = step.pick.is_none() && (is_numbered || self.prefers_segments);
        match own_trigger.map(attempt) {
            Some(Ok(own)) if is_trigger_meant && has_only_groups => return Ok(own),
            Some(Ok(own)) if is_trigger_meant && is_numbered && found.is_ok() => {
                return found.map(|others| {
                    own.into_iter().chain(others).map(|it| positioned(it, owner)).collect()
                });
            }
            Some(own) if places.is_empty() => return own,
            Some(Ok(own)) if found.as_ref().is_err_and(|miss| !miss.is_ambiguous) => {
                return Ok(own);
            }
            _ => {}
        }
        let is_segment = |it: &Found| owner.fields[it.route.levels[0].index].group().is_none();
        if let Ok(found) = &mut found
            && self.prefers_segments
            && found.iter().any(is_segment)
        {
            found.retain(is_segment);
        }
        found
    }

    /// Where `steps` fit with their first on any level below `owner`.
    pub(super) fn anywhere(&self, owner: &Record, steps: &[Step]) -> Result<Vec<Found>, Miss> {
        let step = &steps[0];
        if owner.kind == Kind::Segment || step.is_element() || step.is_group() {
            return self.below(owner, steps, false);
        }
        let is_it = |field: &Field| field.group().is_none() && field.tag() == step.tag.value;
        let attempt = |mut place: Vec<usize>| {
            // The entries of a group follow the tag of its trigger.
            if place.len() > 1 && steps.get(1).is_some_and(|next| !next.is_element()) {
                place.pop_if(|index| *index == 0);
            }
            self.through(owner, &place, step, &steps[1..])
        };
        any_of(find_all(owner, &is_it).into_iter().map(attempt), || lacking(&title(owner), step))
    }

    /// Where the `rest` fits behind a step that names the entry at `place`.
    fn through(
        &self,
        owner: &Record,
        place: &[usize],
        step: &Step,
        rest: &[Step],
    ) -> Result<Vec<Found>, Miss> {
        let mut records = place.iter().scan(owner, |level, index| {
            let record = level.fields[*index].record()?;
            *level = record;
            Some(record)
        });
        let lacks = || lacking(&title(owner), step);
        let record = records.nth(place.len() - 1).ok_or_else(lacks)?;
        let segment = trigger(record).unwrap_or(record);
        let filters = cells::filters(segment, step)?;
        // A map could not tell what to write there.
        if !self.prefers_segments && filters.iter().any(|filter| filter.negated) {
            return Err(cells::misplaced_negation(step));
        }
        let found = match rest {
            [next, ..] if !next.is_element() && record.kind != Kind::Segment => {
                self.below(record, rest, step.is_group())?
            }
            _ => cells::within(segment, rest)?,
        };
        let reach = |mut found: Found| {
            if let Some(cells) = &mut found.route.cells
                && found.route.levels.iter().all(|level| level.index == 0)
            {
                cells::bind_to_row(cells, segment, &filters);
            }
            let level = |(depth, index): (usize, &usize)| Level {
                index: *index,
                filters: if depth + 1 == place.len() { filters.clone() } else { Vec::new() },
            };
            found.behind(step.clone(), place.iter().enumerate().map(level).collect())
        };
        Ok(found.into_iter().map(reach).collect())
    }
}

/// The same place, with its first step named by position.
fn positioned(mut found: Found, owner: &Record) -> Found {
    let position = &owner.fields[found.route.levels[0].index].position;
    found.steps[0].pick = Some(Pick::Position(position.clone()));
    found
}

/// The first segment of a group or a message.
pub(super) fn trigger(record: &Record) -> Option<&Arc<Record>> {
    record.fields.first().filter(|_| !record.kind.holds_values())?.record()
}

/// The tag of a segment, or of a group's trigger.
pub(super) fn tag_of(field: &Field) -> &str {
    field.group().and_then(|group| trigger(group)).map_or_else(|| field.tag(), |first| &first.tag)
}

/// `INVOIC`, or for a group `SG25 (LIN)`.
fn title(record: &Record) -> String {
    match (&record.kind, trigger(record)) {
        (Kind::Group(_), Some(first)) => format!("{} ({})", record.tag, first.tag),
        _ => record.tag.clone(),
    }
}

/// The indices of every field below `group` that is `wanted`.
pub(crate) fn find_all(group: &Record, wanted: &dyn Fn(&Field) -> bool) -> Vec<Vec<usize>> {
    let mut found = Vec::new();
    for (index, field) in group.fields.iter().enumerate() {
        found.extend(wanted(field).then(|| vec![index]));
        let below = field.group().map(|group| find_all(group, wanted)).unwrap_or_default();
        found.extend(below.into_iter().map(|rest| [vec![index], rest].concat()));
    }
    found
}
