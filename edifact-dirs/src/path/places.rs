//! The places that a step may mean on one level, and what is said when several are left.

use super::{Level, Miss, Route};
use crate::layout::Field;
use crate::model::path::{Path, Pick, Step};
use crate::model::same_position;

/// A place where a path fits.
#[derive(Clone)]
pub(super) struct Found {
    pub(super) route: Route,
    /// The steps that name this place and no other.
    pub(super) steps: Vec<Step>,
}

impl Found {
    /// The same place, from further out.
    pub(super) fn behind(mut self, step: Step, levels: Vec<Level>) -> Self {
        self.steps.insert(0, step);
        self.route.levels.splice(..0, levels);
        self
    }
}

/// Those of the `places` in `fields` that the step's `@` leaves.
pub(super) fn picked(step: &Step, places: &[usize], fields: &[Field]) -> Vec<usize> {
    let is_picked = |place: &&usize| match &step.pick {
        None => true,
        Some(Pick::First) => places.first() == Some(place),
        Some(Pick::Last) => places.last() == Some(place),
        Some(Pick::Position(position)) => same_position(position, &fields[**place].position),
    };
    places.iter().filter(is_picked).copied().collect()
}

/// The step with the `@` that tells `place` from the other `places`, if there are any.
pub(super) fn pinned(step: &Step, place: usize, places: &[usize], fields: &[Field]) -> Step {
    let pick = match places {
        _ if step.pick.is_some() => step.pick.clone(),
        [] | [_] => None,
        [first, ..] if *first == place => Some(Pick::First),
        [.., last] if *last == place => Some(Pick::Last),
        _ => Some(Pick::Position(fields[place].position.clone())),
    };
    Step { pick, ..step.clone() }
}

/// That `owner` has nothing for the step.
pub(super) fn lacking(owner: &str, step: &Step) -> Miss {
    let at = match &step.pick {
        Some(Pick::Position(position)) => format!(" at position {position}"),
        _ => String::new(),
    };
    Miss::new(&step.tag.origin, format!("{owner} has no {}{at}", step.tag.value))
}

/// All that the attempts have found, or else the first miss.
pub(super) fn any_of(
    attempts: impl IntoIterator<Item = Result<Vec<Found>, Miss>>,
    otherwise: impl FnOnce() -> Miss,
) -> Result<Vec<Found>, Miss> {
    let (mut found, mut first_miss) = (Vec::new(), None);
    for attempt in attempts {
        match attempt {
            Ok(more) => found.extend(more),
            Err(miss) if miss.is_ambiguous => return Err(miss),
            Err(miss) => _ = first_miss.get_or_insert(miss),
        }
    }
    if found.is_empty() { Err(first_miss.unwrap_or_else(otherwise)) } else { Ok(found) }
}

pub(super) fn ambiguity(path: &Path, found: &[Found]) -> Miss {
    const LISTED: usize = 12;
    let way = |found: &Found| format!("`{}`", Path { steps: found.steps.clone(), ..path.clone() });
    let mut ways: Vec<String> = found.iter().take(LISTED).map(way).collect();
    ways.extend((found.len() > LISTED).then(|| "the like".to_owned()));
    let last = ways.pop().unwrap_or_default();
    let message = format!("it fits {} places: write {} or {last}", found.len(), ways.join(", "));
    Miss { is_ambiguous: true, ..Miss::new(&path.origin, message) }
}
