//! `OTHERS`: a status for all that a profile does not name, within what it describes.

use super::place::{Place, Placed, field_at, field_mut, indices, plain, record_at, takes_in};
use super::state::Overlay;
use super::variants::Fact;
use crate::layout::{Constraint, Demand, Field, Record, Target};
use crate::model::profile::{Clause, Scope};
use crate::path::{Cells, Level};

/// The levels of a statement, and its cells.
type Named<'a> = (Vec<Level>, Option<&'a Cells>);

/// Whether some occurrences may be both at `owner` and on the way of `levels`.
fn meets(owner: &[Level], levels: &[Level]) -> bool {
    let meet = |(a, b): (&[Level], &[Level])| takes_in(a, b) || takes_in(b, a);
    owner.len() <= levels.len() && owner.chunks(1).zip(levels.chunks(1)).all(meet)
}

fn is_own(placed: &&Placed<'_>) -> bool {
    matches!(placed.statement.scope, Scope::Message { .. })
}

impl<'s> Overlay<'s, '_> {
    /// Returns the statuses that it has given to segments and groups.
    pub(super) fn mark_others(&mut self, all: &[Placed<'s>], status: char) -> Vec<Fact> {
        let mut facts = Vec::new();
        for (levels, demand) in self.others(all, status) {
            if demand == Demand::Status(status) {
                let way = indices(&levels);
                let is_named =
                    all.iter().filter(is_own).any(|it| it.place.indices().starts_with(&way));
                // What is forbidden loses its field, which the occurrences of other qualifiers need.
                let is_for_all = levels.iter().all(|level| level.filters.is_empty());
                let field = field_mut(self.message, &way);
                if field.usage.is_none() && !is_named && (is_for_all || status == 'N') {
                    field.usage = Some(status);
                }
                let place = Place { levels: levels.clone(), cells: None };
                facts.push(Fact { place, clause: Clause::Status(status) });
            }
            self.mark(&levels, demand);
        }
        facts
    }

    /// The segments with values that no line names, and then the entries that none names.
    pub(super) fn others(&self, all: &[Placed<'s>], status: char) -> Vec<(Vec<Level>, Demand)> {
        let own = all.iter().filter(is_own);
        let named: Vec<Named<'_>> =
            own.map(|it| (it.place.lifted(), it.place.cells.as_ref())).collect();
        let mut owners: Vec<&[Level]> = vec![&[]];
        for (levels, cells) in &named {
            for owner in (1..levels.len() + usize::from(cells.is_some())).map(|it| &levels[..it]) {
                if !owners.contains(&owner) {
                    owners.push(owner);
                }
            }
        }
        let (mut others, mut unnamed) = (Vec::new(), Vec::<Vec<Level>>::new());
        for owner in owners {
            let within: Vec<&Named<'_>> = named.iter().filter(|it| meets(owner, &it.0)).collect();
            let record = record_at(self.message, &indices(owner));
            if record.kind.holds_values() {
                let bits = named_bits(record, owner, &within);
                others.extend(bits.map(|bits| (owner.to_vec(), Demand::Others(status, bits))));
                continue;
            }
            let is_named = |index| {
                within.iter().any(|it| it.0.get(owner.len()).is_some_and(|it| it.index == index))
            };
            let lacks =
                |(index, field): &(usize, &Field)| !field.is_required() && !is_named(*index);
            let lacking = record.fields.iter().enumerate().filter(lacks);
            unnamed.extend(lacking.map(|(index, _)| [owner, &[plain(index)]].concat()));
        }
        let is_implied = |levels: &Vec<Level>| {
            unnamed.iter().any(|other| takes_in(other, levels) && !takes_in(levels, other))
        };
        let entries = unnamed.iter().filter(|levels| !is_implied(levels));
        others.extend(entries.map(|levels| (levels.clone(), Demand::Status(status))));
        others
    }

    pub(super) fn mark(&mut self, levels: &[Level], demand: Demand) {
        let label = match demand {
            Demand::Status(_) => field_at(self.message, &indices(levels)).tag().to_owned(),
            _ => String::new(),
        };
        let segment = super::place::segment_at(self.message, &indices(levels));
        let tests = self.qualifier_tests(levels, &segment);
        let silent = Constraint::silent(Target::SEGMENT, demand, tests);
        let list = &mut field_mut(self.message, &segment).constraints;
        // Beside the other constraints of its variant, it shares their tests.
        let last = list.iter().rposition(|it| it.tests == silent.tests);
        let at = last.map_or(list.len(), |last| last + 1);
        list.insert(at, Constraint { label, ..silent });
    }
}

/// For each data element, a bit for each component that is named or mandatory. `None` if all are.
fn named_bits(segment: &Record, owner: &[Level], named: &[&Named<'_>]) -> Option<Vec<u64>> {
    let bit = |component: usize| 1u64 << component.min(63);
    let bits = |(element, field): (usize, &Field)| {
        let lines = named.iter().filter_map(|(levels, cells)| Some((levels, (*cells)?)));
        let lines: Vec<_> = lines.filter(|(_, cells)| cells.elements.contains(&element)).collect();
        // What is said of the components in one variant does not describe those in another.
        let is_described = lines
            .iter()
            .any(|(levels, cells)| cells.components.is_some() && takes_in(levels, owner));
        match field.record().filter(|_| is_described) {
            Some(composite) => {
                let named =
                    lines.iter().filter_map(|(_, cells)| cells.components.clone()).flatten();
                let places = composite.fields.iter().enumerate();
                let mandatory = places.filter(|(_, it)| it.mandatory).map(|(index, _)| index);
                let beyond = u64::MAX.checked_shl(composite.fields.len() as u32).unwrap_or(0);
                named.chain(mandatory).fold(beyond, |bits, component| bits | bit(component))
            }
            None if lines.is_empty() && !field.mandatory => 0,
            None => u64::MAX,
        }
    };
    let bits: Vec<u64> = segment.fields.iter().enumerate().map(bits).collect();
    bits.iter().any(|bits| *bits != u64::MAX).then_some(bits)
}
