//! An entry of its own for each variant that a profile names, in generated types and diagrams.
//!
//! The variants of an entry stand before it and share its place in the order. The entry itself is
//! left for the occurrences that are none of them.

mod known;

use std::sync::Arc;

use self::known::Known;
use super::counters::at_most;
use super::place::{
    Place, Placed, field_at, field_mut, filter_tests, indices, is_same_value, members, plain,
    record_at, record_mut, takes_in, way_to,
};
use super::state::Overlay;
use crate::layout::{Constraint, Content, Demand, Field, Home, Record, Target, Test, naming};
use crate::model::MAX_ENTRIES;
use crate::model::profile::Clause;
use crate::path::{Cells, Filter, Level};

/// A clause without `if`, and where it holds.
pub(super) struct Fact {
    pub(super) place: Place,
    pub(super) clause: Clause,
}

pub(super) fn facts(all: &[Placed<'_>]) -> Vec<Fact> {
    let facts = |Placed { statement, place, .. }: &Placed<'_>| {
        // `SG2/NAD[BY] R` is about each SG2, and `SG2[BY] R` about one.
        let levels = if place.cells.is_some() { place.lifted() } else { place.levels.clone() };
        let place = Place { levels, cells: place.cells.clone() };
        let fact = |clause: &Clause| Fact { place: place.clone(), clause: clause.clone() };
        statement.clauses.iter().map(|clause| fact(&clause.value)).collect::<Vec<_>>()
    };
    all.iter().filter(|placed| placed.statement.conditions.is_empty()).flat_map(facts).collect()
}

impl Fact {
    /// The name that it gives to some occurrences of an entry.
    fn variant(&self) -> Option<(&[Filter], &str)> {
        let (Clause::Name(name), None) = (&self.clause, &self.place.cells) else { return None };
        let own = self.place.levels.last().filter(|it| it.index > 0 && !it.filters.is_empty())?;
        Some((&own.filters, name))
    }
}

impl Overlay<'_, '_> {
    /// Keeps the directory's status and maximum for the sum of the variants of an entry.
    pub(super) fn bound_variants(&mut self, facts: &[Fact]) {
        let named = facts.iter().filter(|fact| fact.variant().is_some());
        let mut entries: Vec<Vec<usize>> = named.map(|fact| fact.place.indices()).collect();
        entries.sort();
        entries.dedup();
        for entry in entries {
            let (field, parent) = (field_at(self.message, &entry), &entry[..entry.len() - 1]);
            let (is_mandatory, max, label) = (field.mandatory, field.max, field.tag().to_owned());
            let is_group = field.group().is_some();
            let segment = super::place::segment_at(self.message, &entry);
            let counter = self.counters.of(parent, &segment, Vec::new());
            let constraint = |demand, tests| Constraint {
                label: label.clone(),
                ..Constraint::silent(Target::SEGMENT, demand, tests)
            };
            let limit = constraint(at_most(is_group, counter, max), Vec::new());
            field_mut(self.message, &segment).constraints.push(limit);
            let lack = constraint(Demand::Status('R'), vec![Test::Counted(counter, true)]);
            record_mut(self.message, parent).constraints.extend(is_mandatory.then_some(lack));
        }
    }
}

/// Gives the variants in a group their entries. `original` gets copies in the same places.
pub(super) fn split(group: &mut Record, original: &mut Record, above: &[Level], facts: &[&Fact]) {
    let fields = std::mem::take(&mut group.fields).into_iter();
    let fields: Vec<(Field, Field)> = fields.zip(std::mem::take(&mut original.fields)).collect();
    let mut names = naming::Unique::default();
    fields.iter().for_each(|(field, _)| _ = names.name(field.name.clone()));
    // A note is about entries by index.
    let has_notes = !group.notes.is_empty()
        || group.constraints.iter().any(|it| matches!(it.demand, Demand::Note(_)));
    let mut room = if has_notes { 0 } else { MAX_ENTRIES.saturating_sub(fields.len()) };
    for (index, (field, before)) in fields.into_iter().enumerate() {
        let is_here =
            |fact: &&&Fact| fact.place.levels.get(above.len()).is_some_and(|it| it.index == index);
        let facts: Vec<&Fact> = facts.iter().filter(is_here).copied().collect();
        let mut variants = variants_among(&facts, above.len());
        variants.truncate(room);
        room -= variants.len();
        let own = variants.iter().map(|filters| Level { index, filters: filters.to_vec() });
        for level in own.chain([plain(index)]) {
            let (mut field, mut before) = (field.clone(), before.clone());
            let levels = [above, &[level]].concat();
            let holds = |fact: &&&Fact| takes_in(&fact.place.levels[..levels.len()], &levels);
            let facts: Vec<&Fact> = facts.iter().filter(holds).copied().collect();
            if !variants.is_empty() {
                single_out(&mut field, &levels, &variants, &facts);
            }
            if index > 0 {
                refine_entry(&mut field, &levels, !variants.is_empty(), &facts, &mut names);
            }
            match (&mut field.content, &mut before.content) {
                _ if facts.is_empty() => {}
                (Content::Record(segment), _) if segment.kind.holds_values() => {
                    refine_values(segment, &facts);
                }
                (Content::Record(inner), Content::Record(before)) => {
                    split(Arc::make_mut(inner), Arc::make_mut(before), &levels, &facts);
                }
                _ => {}
            }
            group.fields.push(field);
            original.fields.push(before);
        }
    }
}

/// The filters of the named variants of the entry at `depth`. One that overlaps an earlier is none.
fn variants_among<'f>(facts: &[&'f Fact], depth: usize) -> Vec<&'f [Filter]> {
    let mut variants: Vec<&[Filter]> = Vec::new();
    let own = facts.iter().filter(|fact| fact.place.levels.len() == depth + 1);
    for (filters, _) in own.filter_map(|fact| fact.variant()) {
        let overlaps = |other: &&[Filter]| {
            let pairs = || filters.iter().flat_map(|a| other.iter().map(move |b| (a, b)));
            let shared = || pairs().filter(|(a, b)| is_same_value(&a.cells, &b.cells));
            shared().next().is_some() && shared().all(|(a, b)| a.meets(b))
        };
        if !variants.iter().any(overlaps) {
            variants.push(filters);
        }
    }
    variants
}

/// Makes a copy of an entry take one variant, or without filters all that the variants leave.
fn single_out(field: &mut Field, levels: &[Level], variants: &[&[Filter]], facts: &[&Fact]) {
    let Some(record) = field.record().cloned() else { return };
    let trigger = if field.group().is_some() { record_at(&record, &[0]) } else { &record };
    let own = levels.last().map_or(&[][..], |level| &level.filters);
    field.mandatory = false;
    field.usage = field.usage.filter(|usage| *usage != 'R');
    if own.is_empty() {
        let plain = variants.iter().filter(|filters| filters.len() == 1).map(|it| &it[0]);
        Known::none_of(trigger, &plain.clone().collect::<Vec<_>>()).simplify(field);
        let is_taken = |cells: &Cells, code: &String| {
            plain.clone().any(|it| is_same_value(&it.cells, cells) && it.takes(code))
        };
        let is_own =
            |fact: &&&Fact| indices(&fact.place.levels[levels.len()..]).iter().all(|it| *it == 0);
        let closes = |fact: &&Fact| match (&fact.clause, &fact.place.cells) {
            (Clause::Codes(codes), Some(cells)) => codes.iter().all(|code| is_taken(cells, code)),
            _ => false,
        };
        // No sound message has any other occurrence, so no field is needed for one.
        field.usage = if facts.iter().filter(is_own).any(closes) { Some('X') } else { field.usage };
        return;
    }
    field.qualifier = Some(Filter::words(own));
    field.selector = filter_tests(trigger, own);
    Known::all_of(trigger, own).simplify(field);
}

/// Gives an entry the name, status and maximum that it has at `levels`.
fn refine_entry(
    field: &mut Field,
    levels: &[Level],
    is_split: bool,
    facts: &[&Fact],
    names: &mut naming::Unique,
) {
    let own =
        facts.iter().filter(|it| it.place.cells.is_none() && it.place.levels.len() == levels.len());
    let mut name = None;
    for Fact { place, clause } in own {
        // What is asked of all occurrences together need not hold for one variant.
        let is_exact =
            place.levels.last() == levels.last() && (!is_split || field.qualifier.is_some());
        match clause {
            Clause::Name(title) if place.levels.last() == levels.last() => name = Some(title),
            Clause::Max(max) => {
                field.narrowed_max = field.narrowed_max.min(Some(*max)).or(Some(*max))
            }
            _ if field.mandatory || matches!(field.usage, Some('R' | 'X')) => {}
            Clause::Status('M' | 'R') | Clause::Min(_) if is_exact => field.usage = Some('R'),
            Clause::Status(status) if is_exact || matches!(status, 'N' | 'X') => {
                field.usage = Some(*status)
            }
            _ => {}
        }
    }
    if let Some(title) = name {
        let wanted = naming::guide_field(title, field.tag());
        field.name = if wanted == field.name && !is_split { wanted } else { names.name(wanted) };
        field.guide_name = Some(title.clone());
    }
}

/// Notes which values of a segment are always there, or never.
fn refine_values(segment: &mut Arc<Record>, facts: &[&Fact]) {
    // The service segments keep their types, which live in the runtime.
    if matches!(segment.home, Home::Service(_)) {
        return;
    }
    for Fact { place, clause } in facts {
        let Some(cells) = place.cells.as_ref().filter(|cells| cells.guards.is_empty()) else {
            continue;
        };
        let (usage, count) = match clause {
            Clause::Status('M' | 'R') => ('R', 1),
            Clause::Status('X') => ('X', usize::MAX),
            _ => continue,
        };
        let targets = members(segment, cells).into_iter().flat_map(|member| member.targets);
        for way in targets.take(count).map(way_to) {
            let field = field_at(segment, &way);
            if !field.is_required() && field.usage != Some('X') {
                field_mut(Arc::make_mut(segment), &way).usage = Some(usage);
            }
        }
    }
}
