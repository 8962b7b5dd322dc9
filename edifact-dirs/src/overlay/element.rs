//! Statements on the data elements of one segment.

use std::sync::Arc;

use super::{Demands, checked_status, narrow, note_on};
use crate::diagnostic::Report;
use crate::layout::{Constraint, Content, Demand, Element, Field, Record, Target};
use crate::model::profile::Clause;
use crate::model::{Format, Located, is_composite_tag};

/// Applies the clauses to `targets`, which are one element or the components of one collection,
/// and adds what is to be checked to `constraints`.
pub(super) fn apply(
    segment: &mut Record,
    targets: &[Target],
    demands: &Demands<'_>,
    constraints: &mut Vec<Constraint>,
    report: &mut Report,
) {
    for clause in &demands.statement.clauses {
        if let (Clause::Max(max), [_, _, ..]) = (&clause.value, targets) {
            match shorten_run(segment, targets, *max, demands) {
                Ok(surplus) => constraints.extend(surplus),
                Err(message) => report.error(&clause.origin, message),
            }
            continue;
        }
        constraints.extend(demand_holder(segment, targets[0], clause, demands, report));
        // Of a collection, a profile wants the first value; its other rules hold for all.
        let is_wanted = matches!(clause.value, Clause::Status('M' | 'R' | 'A' | 'D' | 'O' | 'C'));
        for target in &targets[..if is_wanted { 1 } else { targets.len() }] {
            let Some((field, label)) = field_mut(segment, *target) else { continue };
            if narrow(field, clause, demands.is_unconditional(), report) {
                let earlier: Vec<&Demand> = constraints
                    .iter()
                    .filter(|earlier| earlier.target == *target && earlier.tests.is_empty())
                    .map(|earlier| &earlier.demand)
                    .collect();
                let demand = demand(field, clause, &earlier, report);
                if demands.is_unconditional() && matches!(clause.value, Clause::Status(_)) {
                    // A later status replaces the advice of the profile that this one extends.
                    constraints.retain(|earlier| {
                        earlier.target != *target
                            || !matches!(earlier.demand, Demand::Status('A' | 'N'))
                    });
                }
                constraints
                    .extend(demand.map(|demand| demands.constraint(*target, &label, demand)));
            }
        }
    }
}

/// Forbids the components of a collection behind the first `max`.
fn shorten_run(
    segment: &mut Record,
    run: &[Target],
    max: u32,
    demands: &Demands<'_>,
) -> Result<Vec<Constraint>, String> {
    let label = field_mut(segment, run[0]).map(|(_, label)| label).unwrap_or_default();
    let surplus = run.get(max as usize..).ok_or_else(|| {
        format!("{label} has {} places; a profile cannot widen that to {max}", run.len())
    })?;
    Ok(surplus.iter().map(|at| demands.constraint(*at, &label, Demand::Surplus(max))).collect())
}

/// A path that wants a component without naming its composite wants the composite, too.
fn demand_holder(
    segment: &mut Record,
    component: Target,
    clause: &Located<Clause>,
    demands: &Demands<'_>,
    report: &mut Report,
) -> Option<Constraint> {
    let above = demands.statement.path.steps.iter().rev().nth(1);
    let is_named = above.is_some_and(|step| is_composite_tag(&step.tag.value) && !step.is_group());
    let is_wanted = matches!(clause.value, Clause::Status('M' | 'R' | 'A'));
    if is_named || !is_wanted || component.component.is_none() {
        return None;
    }
    let holder = Target { component: None, ..component };
    let (field, label) = field_mut(segment, holder)?;
    if field.is_required() || !narrow(field, clause, demands.is_unconditional(), report) {
        return None;
    }
    demand(field, clause, &[], report).map(|demand| demands.constraint(holder, &label, demand))
}

/// The field at `target`, unshared, and its path in the segment.
fn field_mut(segment: &mut Record, target: Target) -> Option<(&mut Field, String)> {
    let element = &mut segment.fields[target.element?];
    let label = element.tag().to_owned();
    let Some(index) = target.component else { return Some((element, label)) };
    let Content::Record(composite) = &mut element.content else { return None };
    let component = &mut Arc::make_mut(composite).fields[index];
    let label = format!("{label}/{}", component.tag());
    Some((component, label))
}

fn demand(
    field: &Field,
    clause: &Located<Clause>,
    earlier: &[&Demand],
    report: &mut Report,
) -> Option<Demand> {
    let tag = field.tag();
    let outcome = match (&clause.value, &field.content) {
        (Clause::Status(_), _) if field.mandatory => return None,
        (Clause::Status(status), _) => return checked_status(*status).map(Demand::Status),
        (Clause::Max(max), _) => return (*max < field.max).then_some(Demand::Repeats(*max)),
        (Clause::Note(note), Content::Record(composite)) => {
            return note_on(&composite.fields, note, &clause.origin, report).map(Demand::Note);
        }
        (Clause::Note(_), _) => Err(format!("{tag} has no parts for a note to be about")),
        (clause, Content::Element(element)) => value_demand(element, clause, earlier),
        _ => Err(format!("{tag} is a composite: name one of its components")),
    };
    outcome.map_err(|message| report.error(&clause.origin, message)).ok()
}

fn value_demand(element: &Element, clause: &Clause, earlier: &[&Demand]) -> Result<Demand, String> {
    let tag = &element.tag;
    let narrowed = |demand: &&Demand| match demand {
        Demand::Format(format) => Some(*format),
        _ => None,
    };
    let format: Format = earlier.iter().rev().find_map(narrowed).unwrap_or(element.format);
    if let Clause::Codes(codes) | Clause::AddCodes(codes) = clause {
        if let Some(code) = format.too_long(codes) {
            return Err(format!("code {code} is too long for {tag}, which is {format}"));
        }
        let excluded = |code: &&String| {
            earlier
                .iter()
                .any(|demand| matches!(demand, Demand::Codes(only) if !only.contains(code)))
        };
        if let Some(code) = codes.iter().find(excluded) {
            return Err(format!("{tag} is already restricted to other codes than {code}"));
        }
    }
    match clause {
        Clause::Format(narrower) if !narrower.is_within(format) => {
            Err(format!("{tag} is {format}; a profile cannot widen that to {narrower}"))
        }
        Clause::Format(narrower) => Ok(Demand::Format(*narrower)),
        Clause::Codes(codes) => Ok(Demand::Codes(codes.clone())),
        Clause::AddCodes(codes) => Ok(Demand::AddCodes(codes.clone())),
        Clause::Like(pattern) => Ok(Demand::Like(pattern.clone())),
        Clause::Unique if tag == "0062" => Ok(Demand::Unique),
        Clause::Unique => Err("`unique` goes with UNH/0062".to_owned()),
        _ => Ok(Demand::CheckDigit),
    }
}
