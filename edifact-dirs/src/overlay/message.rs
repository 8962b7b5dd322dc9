//! Laying profiles over the body of one message.

use std::sync::Arc;

use super::arrange::arrange;
use super::counters::{Counters, for_each_list, has_constraints};
use super::element::{self, Draft};
use super::place::{Placed, field_mut, is_about, members, places, record_at, record_mut};
use super::reshape::name_reshaped;
use super::state::{Layer, Overlay, Purpose, reported};
use super::{additions, lint, variants};
use crate::diagnostic::Report;
use crate::layout::{Content, Home, Record};
use crate::model::profile::{Clause, Statement};
use crate::path::Miss;

/// Lays profiles over a message. What one of them loosens is loose for all. What each asks is
/// checked apart, so that none can contradict another.
pub(crate) fn apply_profiles(
    layers: &[Layer<'_>],
    message: &mut Record,
    purpose: Purpose,
    report: &mut Report,
) {
    let statements: Vec<Vec<Statement>> =
        layers.iter().map(|it| additions::add_segments(it, message, purpose, report)).collect();
    let mut original = message.clone();
    let placed: Vec<Vec<Placed<'_>>> =
        statements.iter().map(|it| place_all(it, &original, report)).collect();
    let mut counters = Counters::default();
    let mut overlay = Overlay::new(message, &mut counters);
    overlay.widen(&placed.concat(), purpose, report);
    let (loosened, mut facts) = (message.clone(), Vec::new());
    for (index, (layer, placed)) in layers.iter().zip(&placed).enumerate() {
        let mut own = loosened.clone();
        if index > 0 {
            for_each_list(&mut own, &mut Vec::clear);
        }
        let mut overlay = Overlay::new(&mut own, &mut counters);
        overlay.apply_all(placed, report);
        for (_, status) in layer.text.others.iter().filter(|it| is_about(&it.0, &original)) {
            facts.extend(overlay.mark_others(placed, status.value));
        }
        if purpose == Purpose::Types {
            facts.extend(variants::facts(placed));
            overlay.bound_variants(&facts);
        }
        if purpose == Purpose::Lint && !report.has_errors() {
            lint::report_dead_lines(&original, placed, &overlay.asked, report);
        }
        if layers.len() > 1 {
            let name = &layer.text.name;
            for_each_list(&mut own, &mut |it| {
                it.iter_mut().for_each(|it| it.author = name.clone())
            });
        }
        if index == 0 { *message = own } else { merge(message, &own) }
    }
    counters.install(message);
    if purpose == Purpose::Types {
        variants::split(message, &mut original, &[], &facts.iter().collect::<Vec<_>>());
    }
    name_reshaped(message, &original);
    for_each_list(message, &mut arrange);
}

pub(super) fn place_all<'s>(
    all: &'s [Statement],
    message: &Record,
    report: &mut Report,
) -> Vec<Placed<'s>> {
    let placed = all.iter().filter_map(|it| reported(it, places(message, it), report));
    placed.flatten().collect()
}

/// Adds the constraints of `other`, which has the same entries.
fn merge(group: &mut Record, other: &Record) {
    group.constraints.extend_from_slice(&other.constraints);
    for (index, field) in other.fields.iter().enumerate() {
        group.fields[index].constraints.extend_from_slice(&field.constraints);
        if let Some(inner) = field.group().filter(|inner| has_constraints(inner)) {
            merge(record_mut(group, &[index]), inner);
        }
    }
}

impl<'s> Overlay<'s, '_> {
    fn apply_all(&mut self, all: &[Placed<'s>], report: &mut Report) {
        for Placed { statement, place, .. } in all.iter().filter(|it| it.place.cells.is_none()) {
            for clause in &statement.clauses {
                if let Clause::Name(name) = &clause.value {
                    self.names.insert(place.levels.clone(), name);
                }
            }
        }
        for placed in all {
            let outcome = self.apply(placed, report);
            reported(placed.statement, outcome, report);
        }
    }

    pub(super) fn apply(&mut self, placed: &Placed<'s>, report: &mut Report) -> Result<(), Miss> {
        let clauses = &placed.statement.clauses;
        let Some(cells) = &placed.place.cells else {
            return clauses.iter().try_for_each(|it| self.apply_to_entry(placed, it, report));
        };
        let indices = placed.place.indices();
        let mut segment = record_at(self.message, &indices).clone();
        let mut row = Vec::new();
        for member in members(&segment, cells) {
            let mut tests = self.qualifier_tests(&placed.place.levels, &indices);
            tests.extend(self.condition_tests(placed, Some(member.targets[0]))?);
            row.push((member, placed.demands(tests)));
        }
        // The service segments keep their types, which live in the runtime.
        let is_service = matches!(segment.home, Home::Service(_));
        let is_widened = !is_service && placed.demands(Vec::new()).is_unconditional();
        for clause in clauses {
            let constraints = &mut field_mut(self.message, &indices).constraints;
            Draft { segment: &mut segment, constraints, is_widened, report }.apply(&row, clause);
            match &clause.value {
                Clause::Unique(reach) => self.unique(placed, *reach, &element::values(&row)),
                Clause::Total { is_sum, source } => {
                    self.total(placed, (*is_sum, source), &element::values(&row))?;
                }
                _ => {}
            }
        }
        if !is_service {
            field_mut(self.message, &indices).content = Content::Record(Arc::new(segment));
        }
        Ok(())
    }
}
