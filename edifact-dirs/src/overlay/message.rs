//! Statements on the body of a message.

use std::sync::Arc;

use super::envelope::{header_test, is_on_envelope};
use super::path::{self, Miss, Route, field_at, group_at};
use super::variants::rename_variants;
use super::{Demands, bookkeeping, checked_status, element, narrow, note_on, path_text};
use crate::diagnostic::Report;
use crate::layout::{Content, Demand, Field, Home, Kind, Record, Target, Test, naming};
use crate::model::profile::{Clause, Condition, Path, ProfileText, Scope, Statement};

/// Lays the profile over one message.
pub(crate) fn apply_profile(profile: &ProfileText, message: &mut Record, report: &mut Report) {
    let original = message.clone();
    let Kind::Message(identifier) = &original.kind else { return };
    let in_release = format!("{}{}", identifier.version, identifier.release);
    let mut overlay = Overlay { message, counters: 0 };
    for statement in profile.statements.iter().filter(|statement| !is_on_envelope(statement)) {
        let is_general = match &statement.scope {
            Scope::Message { name, release } => {
                if name.value != original.tag || release.as_ref().is_some_and(|r| *r != in_release)
                {
                    continue;
                }
                false
            }
            Scope::Everywhere | Scope::WhereDefined => true,
        };
        let outcome = routes(&original, &statement.path, is_general)
            .and_then(|routes| routes.iter().try_for_each(|r| overlay.apply(statement, r, report)));
        if let (Err(Miss(origin, text)), false) =
            (outcome, matches!(statement.scope, Scope::WhereDefined))
        {
            report.error(&origin, text);
        }
    }
    rename_variants(message, &original, &Home::Module(naming::module(&original.tag)));
}

/// Warns of each statement under `WHERE DEFINED` that none of `messages` has a place for.
pub(crate) fn report_idle(profile: &ProfileText, messages: &[Record], report: &mut Report) {
    let is_optional =
        |it: &&Statement| matches!(it.scope, Scope::WhereDefined) && !is_on_envelope(it);
    for statement in profile.statements.iter().filter(is_optional) {
        let mut reason = format!("no message has {}", statement.path.steps[0].tag.value);
        let applies = |message: &Record| {
            routes(message, &statement.path, true).into_iter().flatten().any(|route| {
                Overlay { message: &mut message.clone(), counters: 0 }
                    .apply(statement, &route, &mut Report::default())
                    .map_err(|miss| reason = miss.1)
                    .is_ok()
            })
        };
        if !messages.iter().any(applies) {
            report.design_fault(&statement.path.origin, format!("this applies nowhere: {reason}"));
        }
    }
}

fn routes<'p>(message: &Record, path: &'p Path, is_general: bool) -> Result<Vec<Route<'p>>, Miss> {
    if path.steps[0].is_group() || !(is_general || path.anywhere) {
        return Ok(vec![path::route(message, &[], &path.steps)?]);
    }
    let first = &path.steps[0];
    let is_it = |field: &Field| field.group().is_none() && field.tag() == first.tag.value;
    let places = path::find_all(message, &is_it);
    if places.is_empty() && !is_general {
        return Err(Miss(
            first.tag.origin.clone(),
            format!("{} has no {}", message.tag, first.tag.value),
        ));
    }
    let route = |indices: Vec<usize>| {
        let qualified =
            (!first.qualifiers.is_empty()).then_some((indices.len(), &first.qualifiers[..]));
        Route { indices, qualified: qualified.into_iter().collect(), rest: &path.steps[1..] }
    };
    Ok(places.into_iter().map(route).collect())
}

struct Overlay<'m> {
    message: &'m mut Record,
    counters: usize,
}

impl Overlay<'_> {
    fn group_mut(&mut self, indices: &[usize]) -> &mut Record {
        indices.iter().fold(self.message, |level, index| match &mut level.fields[*index].content {
            Content::Record(record) => Arc::make_mut(record),
            _ => unreachable!("a route leads through groups to a segment"),
        })
    }

    fn field_mut(&mut self, indices: &[usize]) -> &mut Field {
        let (last, parents) = indices.split_last().expect("a route has a step");
        &mut self.group_mut(parents).fields[*last]
    }

    /// The segment at `indices`, or the trigger of the group there.
    fn segment_at(&self, indices: &[usize]) -> Vec<usize> {
        let trigger = field_at(self.message, indices).group().map(|_| 0);
        indices.iter().copied().chain(trigger).collect()
    }

    /// Counts the segments at `segment` that pass `tests`, within each occurrence of `scope`.
    fn counter(&mut self, scope: &[usize], segment: &[usize], tests: Vec<Test>) -> usize {
        let counter = self.counters;
        self.counters += 1;
        self.group_mut(scope).constraints.push(bookkeeping(Demand::Reset(counter), Vec::new()));
        self.field_mut(segment).constraints.push(bookkeeping(Demand::Count(counter), tests));
        counter
    }

    fn check_qualifiers(&self, route: &Route<'_>, path: &Path) -> Result<(), Miss> {
        route.qualified.iter().try_for_each(|(depth, qualifiers)| {
            let trigger = group_at(self.message, &self.segment_at(&route.indices[..*depth]));
            path::check_values(trigger, Target::QUALIFIER, qualifiers, &path.origin)
        })
    }

    /// The tests for the qualified steps of a route, as seen from the segment at `segment`.
    fn qualifier_tests(
        &mut self,
        qualified: &[(usize, &[String])],
        route: &[usize],
        segment: &[usize],
    ) -> Vec<Test> {
        let test = |(depth, qualifiers): &(usize, &[String])| {
            let test = Test::Value(Target::QUALIFIER, qualifiers.to_vec(), false);
            match self.segment_at(&route[..*depth]) {
                trigger if trigger == segment => test,
                trigger => {
                    Test::Counted(self.counter(&route[..*depth], &trigger, vec![test]), false)
                }
            }
        };
        qualified.iter().map(test).collect()
    }

    /// The tests for the conditions of a statement on what stands at `route`. `about` is the
    /// place in that segment, if the tests are run there.
    fn condition_tests(
        &mut self,
        statement: &Statement,
        Route { indices: route, qualified, .. }: &Route<'_>,
        about: Option<Target>,
    ) -> Result<Vec<Test>, Miss> {
        let segment = self.segment_at(route);
        let test = |condition: &Condition| {
            let (path, codes, negated) = match condition {
                Condition::Value { path, codes, negated } => (path, codes, *negated),
                Condition::TypesDiffer(origin) => {
                    return Err(Miss(
                        origin.clone(),
                        "`types differ` goes with a status in UNB or UNG".into(),
                    ));
                }
            };
            if let Some(test) = header_test(path, codes, negated)? {
                return Ok(test);
            }
            if let Some(about) = about.filter(|_| path.steps[0].tag.value.len() == 4) {
                let record = group_at(self.message, &segment);
                if !path.steps[0].is_group() {
                    let target = path::neighbour(record, about, &path.steps)?;
                    path::check_values(record, target, codes, &path.origin)?;
                    return Ok(Test::Value(target, codes.clone(), negated));
                }
            }
            // The nearest group that has the path is the one that is meant.
            let mut found =
                (0..route.len()).rev().map(|d| path::route(self.message, &route[..d], &path.steps));
            let nearest = found.next().expect("a route has a step");
            let other = nearest.or_else(|miss| found.find_map(Result::ok).ok_or(miss))?;
            let source = self.segment_at(&other.indices);
            let target = path::targets(group_at(self.message, &source), other.rest)?[0];
            path::check_values(group_at(self.message, &source), target, codes, &path.origin)?;
            self.check_qualifiers(&other, path)?;
            if source == segment && about.is_some() && other.qualified.is_empty() {
                return Ok(Test::Value(target, codes.clone(), negated));
            }
            let shared = route.iter().zip(&other.indices).take_while(|(a, b)| a == b).count();
            let shared = shared.min(route.len() - 1).min(other.indices.len() - 1);
            // Other qualifiers than the statement's own mean another occurrence.
            let is_other = |it: &&(usize, &[String])| {
                qualified.iter().any(|own| own.0 == it.0 && own.1 != it.1)
            };
            let apart = other
                .qualified
                .iter()
                .find(is_other)
                .map_or(shared, |(depth, _)| shared.min(depth - 1));
            if source > segment && apart == shared && (about.is_some() || shared < route.len() - 1)
            {
                let message =
                    "this comes later in the message: a rule can depend only on what precedes it";
                return Err(Miss(path.origin.clone(), message.to_owned()));
            }
            let mut tests = self.qualifier_tests(&other.qualified, &other.indices, &source);
            tests.push(Test::Value(target, codes.clone(), false));
            Ok(Test::Counted(self.counter(&route[..apart], &source, tests), negated))
        };
        statement.conditions.iter().map(test).collect()
    }

    fn apply(
        &mut self,
        statement: &Statement,
        route: &Route<'_>,
        report: &mut Report,
    ) -> Result<(), Miss> {
        self.check_qualifiers(route, &statement.path)?;
        if route.rest.is_empty() {
            return self.apply_to_entry(statement, route, report);
        }
        let mut segment = group_at(self.message, &route.indices).clone();
        let targets = path::targets(&segment, route.rest)?;
        let mut tests = self.qualifier_tests(&route.qualified, &route.indices, &route.indices);
        tests.extend(self.condition_tests(statement, route, Some(targets[0]))?);
        let field = self.field_mut(&route.indices);
        element::apply(
            &mut segment,
            &targets,
            &Demands { statement, tests },
            &mut field.constraints,
            report,
        );
        // The service segments keep their types, which live in the runtime.
        if !matches!(segment.home, Home::Service(_)) {
            field.content = Content::Record(Arc::new(segment));
        }
        Ok(())
    }

    fn apply_to_entry(
        &mut self,
        statement: &Statement,
        route: &Route<'_>,
        report: &mut Report,
    ) -> Result<(), Miss> {
        let (indices, label) = (&route.indices[..], path_text(&statement.path));
        let (parent, segment) = (&indices[..indices.len() - 1], self.segment_at(indices));
        let above = route.qualified.partition_point(|(depth, _)| *depth < indices.len());
        let (above, own) = route.qualified.split_at(above);
        let own = self.qualifier_tests(own, indices, &segment);
        for clause in &statement.clauses {
            let mut demands = Demands { statement, tests: Vec::new() };
            let field = self.field_mut(indices);
            // `SG2[BY] X` leaves a mandatory SG2 its other occurrences.
            let is_status = matches!(clause.value, Clause::Status(_));
            if (!is_status || own.is_empty())
                && !narrow(field, clause, demands.is_unconditional(), report)
            {
                continue;
            }
            let is_group = field.group().is_some();
            let (demand, judged_at_end_of) = match &clause.value {
                Clause::Status(_) if field.mandatory && own.is_empty() => continue,
                Clause::Status(status) => match checked_status(*status) {
                    Some(status @ ('R' | 'A')) => (Demand::Status(status), Some(parent)),
                    Some(status) => (Demand::Status(status), None),
                    None => continue,
                },
                Clause::Max(max) if *max == field.max => continue,
                Clause::Max(max) => {
                    (Demand::AtMost(self.counter(parent, &segment, own.clone()), *max), None)
                }
                Clause::Note(note) => {
                    let fields = &group_at(self.message, indices).fields;
                    let Some(note) = note_on(fields, note, &clause.origin, report) else {
                        continue;
                    };
                    (Demand::Note(note), is_group.then_some(indices))
                }
                _ => {
                    let message = format!("this goes with a data element, and {label} is none");
                    return Err(Miss(clause.origin.clone(), message));
                }
            };
            let about = judged_at_end_of.is_none().then_some(Target::SEGMENT);
            demands.tests = self.condition_tests(statement, route, about)?;
            match judged_at_end_of {
                None => {
                    demands.tests.extend(self.qualifier_tests(&route.qualified, indices, &segment));
                    self.field_mut(&segment).constraints.push(demands.constraint(
                        Target::SEGMENT,
                        &label,
                        demand,
                    ));
                }
                Some(group) if group == indices => {
                    demands.tests.extend(self.qualifier_tests(&route.qualified, indices, &[]));
                    self.group_mut(group).constraints.push(demands.constraint(
                        Target::SEGMENT,
                        &label,
                        demand,
                    ));
                }
                Some(group) => {
                    demands.tests.extend(self.qualifier_tests(above, indices, &[]));
                    demands
                        .tests
                        .push(Test::Counted(self.counter(group, &segment, own.clone()), true));
                    self.group_mut(group).constraints.push(demands.constraint(
                        Target::SEGMENT,
                        &label,
                        demand,
                    ));
                }
            }
        }
        Ok(())
    }
}
