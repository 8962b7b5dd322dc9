//! Where in a message a statement holds, and from there to targets and tests.

use std::sync::Arc;

use super::Demands;
use crate::layout::{Content, Field, Kind, Record, Target, Test};
use crate::model::path::{Choice, Path, Pick, Prefix};
use crate::model::profile::{Scope, Statement};
use crate::path::{Cells, Filter, Level, Miss, Resolver, Route, find_all};

/// A segment or a group of a message, or values in a segment.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Place {
    /// With cells, the last is that of their segment.
    pub(super) levels: Vec<Level>,
    pub(super) cells: Option<Cells>,
}

/// A statement at one of its places.
#[derive(Clone)]
pub(super) struct Placed<'s> {
    pub(super) statement: &'s Statement,
    /// That of its alternatives which the table has.
    pub(super) path: &'s Path,
    pub(super) place: Place,
}

impl<'s> Placed<'s> {
    pub(super) fn demands(&self, tests: Vec<Test>) -> Demands<'s> {
        Demands { statement: self.statement, path: self.path, tests }
    }
}

impl Place {
    /// Where a route from the group at `base` ends.
    pub(super) fn of(message: &Record, base: &[usize], route: Route) -> Self {
        let base = base.iter().map(|index| plain(*index));
        let mut place = Self { levels: base.chain(route.levels).collect(), cells: route.cells };
        if place.cells.is_some() && place.segment(message).len() > place.levels.len() {
            place.levels.push(plain(0));
        }
        place
    }

    pub(super) fn indices(&self) -> Vec<usize> {
        indices(&self.levels)
    }

    /// The indices of its segment, or of its group's trigger.
    pub(super) fn segment(&self, message: &Record) -> Vec<usize> {
        segment_at(message, &self.indices())
    }

    /// Its levels, with the filters of a trigger on its group, where they mean the same.
    pub(super) fn lifted(&self) -> Vec<Level> {
        let mut levels = self.levels.clone();
        if let [.., group, Level { index: 0, filters }] = &mut levels[..] {
            group.filters.append(filters);
        }
        levels
    }
}

pub(super) fn plain(index: usize) -> Level {
    Level { index, filters: Vec::new() }
}

pub(super) fn indices(levels: &[Level]) -> Vec<usize> {
    levels.iter().map(|level| level.index).collect()
}

/// Whether `specific` is, or lies within, occurrences that `general` takes in.
pub(crate) fn takes_in(general: &[Level], specific: &[Level]) -> bool {
    let within = |(general, specific): (&Level, &Level)| {
        let implies = |wide: &Filter, narrow: &Filter| {
            let (fewer, more) = if wide.negated { (wide, narrow) } else { (narrow, wide) };
            wide.negated == narrow.negated
                && is_same_value(&wide.cells, &narrow.cells)
                && fewer.codes.iter().all(|code| more.codes.contains(code))
        };
        general.index == specific.index
            && general.filters.iter().all(|a| specific.filters.iter().any(|b| implies(a, b)))
    };
    general.len() <= specific.len() && general.iter().zip(specific).all(within)
}

/// A stand-alone element is its own first component.
pub(super) fn is_same_value(a: &Cells, b: &Cells) -> bool {
    let components = |cells: &Cells| cells.components.clone().unwrap_or(0..1);
    a.elements == b.elements && components(a) == components(b) && a.guards == b.guards
}

/// Whether the statements under a heading are about this message.
pub(crate) fn is_about(scope: &Scope, message: &Record) -> bool {
    let (Scope::Message { name, release }, Kind::Message(id)) = (scope, &message.kind) else {
        return true;
    };
    let is_its_release = |it: &String| it.strip_prefix(&id.version) == Some(&id.release);
    name.value == message.tag && release.as_ref().is_none_or(is_its_release)
}

/// The places of a statement. Outside `MESSAGE`, a message may lack its first tag.
pub(super) fn places<'s>(message: &Record, it: &'s Statement) -> Result<Vec<Placed<'s>>, Miss> {
    let resolver = Resolver::new(message).preferring_segments();
    let is_general = !matches!(it.scope, Scope::Message { .. });
    let mut first_miss = None;
    for path in &it.path.paths {
        let first = &path.steps[0];
        let is_picked = matches!(first.pick, Some(Pick::First | Pick::Last));
        let is_anywhere = is_general && path.prefix == Prefix::None && !is_picked;
        let prefix = if is_anywhere { Prefix::Anywhere } else { path.prefix };
        let has_tag = |field: &Field| field.tag() == first.tag.value;
        if is_general && !first.is_group() && find_all(message, &has_tag).is_empty() {
            continue;
        }
        match resolver.routes(&Path { prefix, ..path.clone() }) {
            Ok(routes) => {
                let place = |route| Place::of(message, &[], route);
                let placed = |route| Placed { statement: it, path, place: place(route) };
                return Ok(routes.into_iter().map(placed).collect());
            }
            Err(miss) if miss.is_ambiguous => return Err(miss),
            Err(miss) => _ = first_miss.get_or_insert(miss),
        }
    }
    match first_miss.filter(|_| !it.path.or_none) {
        Some(miss) if is_general => Err(miss),
        Some(miss) => Err(resolver.resolve(&it.path).err().unwrap_or(miss)),
        None => Ok(Vec::new()),
    }
}

/// The values that a path names in a segment, with that alternative. `None` is for `| none`.
pub(super) fn cells_in<'c>(
    segment: &Record,
    choice: &'c Choice,
) -> Result<Option<(&'c Path, Option<Cells>)>, Miss> {
    let resolver = Resolver::new(segment);
    let bare = |path: &Path| Path { prefix: Prefix::None, ..path.clone() };
    for path in &choice.paths {
        if let Ok(mut routes) = resolver.routes(&bare(path)) {
            return Ok(routes.pop().map(|route| (path, route.cells)));
        }
    }
    let paths = choice.paths.iter().map(bare).collect();
    resolver.resolve(&Choice { paths, ..choice.clone() }).map(|_| None)
}

/// One data element of a row, or all the further ones of an array.
pub(super) struct Member {
    /// The element as a whole, or each of the components.
    pub(super) targets: Vec<Target>,
    pub(super) guards: Vec<Test>,
}

pub(super) fn members(segment: &Record, cells: &Cells) -> Vec<Member> {
    let listed = cells.elements.start..cells.elements.end.min(segment.fields.len());
    let member = |element: usize| {
        let further = if element + 1 == listed.end { cells.elements.end - listed.end } else { 0 };
        let at = |component| Target { further, ..Target::new(element, component) };
        let guard = |guard: &crate::path::Guard| {
            let test = |it| vec![Test::Value(at(Some(it)), guard.codes.clone(), false)];
            Test::any(guard.components.clone().map(test).collect())
        };
        let targets = match &cells.components {
            Some(components) => components.clone().map(|it| at(Some(it))).collect(),
            None => vec![at(None)],
        };
        Member { targets, guards: cells.guards.iter().map(guard).collect() }
    };
    listed.clone().map(member).collect()
}

/// The tests by which a segment passes filters.
pub(super) fn filter_tests(segment: &Record, filters: &[Filter]) -> Vec<Test> {
    let test = |Filter { cells, codes, negated }: &Filter| {
        let targets = members(segment, cells).into_iter().flat_map(|member| member.targets);
        Test::any(targets.map(|it| vec![Test::Value(it, codes.clone(), false)]).collect())
            .negated_if(*negated)
    };
    filters.iter().map(test).collect()
}

pub(super) fn segment_at(message: &Record, indices: &[usize]) -> Vec<usize> {
    let trigger = (!record_at(message, indices).kind.holds_values()).then_some(0);
    indices.iter().copied().chain(trigger).collect()
}

pub(super) fn record_at<'r>(message: &'r Record, indices: &[usize]) -> &'r Record {
    message.at(indices)
}

pub(super) fn field_at<'r>(message: &'r Record, indices: &[usize]) -> &'r Field {
    let (last, parents) = indices.split_last().expect("a place has a level");
    &record_at(message, parents).fields[*last]
}

/// The record at `indices`, unshared.
pub(super) fn record_mut<'r>(message: &'r mut Record, indices: &[usize]) -> &'r mut Record {
    indices.iter().fold(message, |level, index| match &mut level.fields[*index].content {
        Content::Record(record) => Arc::make_mut(record),
        _ => unreachable!("a place lies within groups, segments and composites"),
    })
}

pub(super) fn field_mut<'r>(message: &'r mut Record, indices: &[usize]) -> &'r mut Field {
    let (last, parents) = indices.split_last().expect("a place has a level");
    &mut record_mut(message, parents).fields[*last]
}

/// The indices of a target in its segment.
pub(super) fn way_to(target: Target) -> Vec<usize> {
    target.element.into_iter().chain(target.component).collect()
}
