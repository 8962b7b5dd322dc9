//! The counters of one message. Equal ones are shared, and those of one group are numbered in a
//! row, so that one step resets them.

use std::collections::HashMap;

use super::place::{field_mut, record_mut};
use crate::layout::{Constraint, Content, Demand, Record, Target, Test};
use crate::rulebook::{Counted, Feed};

/// What a segment does to a counter.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Action {
    Count,
    Add,
    Claim,
    Remember(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Counter {
    /// The group, each occurrence of which starts at zero.
    scope: Vec<usize>,
    action: Action,
    feeds: Vec<Feed>,
}

#[derive(Default)]
pub(super) struct Counters(HashMap<Counter, usize>);

impl Counters {
    pub(super) fn fed(&mut self, scope: &[usize], action: Action, feeds: Vec<Feed>) -> usize {
        let next = self.0.len();
        *self.0.entry(Counter { scope: scope.to_vec(), action, feeds }).or_insert(next)
    }

    /// Counts the segments at `segment` that pass `tests`, within each occurrence of `scope`.
    pub(super) fn of(&mut self, scope: &[usize], segment: &[usize], tests: Vec<Test>) -> usize {
        let feed = Feed { segment: segment.to_vec(), target: Target::SEGMENT, tests };
        self.fed(scope, Action::Count, vec![feed])
    }

    /// What each counts, by the numbers that constraints have before they are installed.
    pub(super) fn into_counted(self) -> Vec<Counted> {
        let mut counters: Vec<(Counter, usize)> = self.0.into_iter().collect();
        counters.sort_by_key(|(_, number)| *number);
        let counted = |Counter { scope, feeds, .. }| Counted { depth: scope.len(), feeds };
        counters.into_iter().map(|(counter, _)| counted(counter)).collect()
    }

    /// Adds the constraints that keep the counters, and gives all their final numbers.
    pub(super) fn install(self, message: &mut Record) {
        let mut counters: Vec<(Counter, usize)> = self.0.into_iter().collect();
        counters.sort_by(|a, b| (&a.0.scope, a.1).cmp(&(&b.0.scope, b.1)));
        let mut numbers = vec![0; counters.len()];
        for (number, (Counter { action, feeds, .. }, draft)) in counters.iter().enumerate() {
            numbers[*draft] = number;
            for Feed { segment, target, tests } in feeds {
                let demand = match action {
                    Action::Count => Demand::Count(*draft),
                    Action::Add => Demand::Add(*draft),
                    Action::Claim => Demand::Claim(*draft),
                    Action::Remember(key) => Demand::Remember(key.clone(), Some(*draft)),
                };
                let constraint = Constraint::silent(*target, demand, tests.clone());
                field_mut(message, segment).constraints.push(constraint);
            }
        }
        for_each_list(message, &mut |list| list.iter_mut().for_each(|it| renumber(it, &numbers)));
        for row in counters.chunk_by(|a, b| a.0.scope == b.0.scope) {
            let first = numbers[row[0].1];
            let reset = Demand::ResetAll(first, first + row.len() - 1);
            let group = record_mut(message, &row[0].0.scope);
            group.constraints.insert(0, Constraint::silent(Target::SEGMENT, reset, Vec::new()));
        }
    }
}

/// Visits the constraints of a group or a message, and of all entries within it.
pub(super) fn for_each_list(group: &mut Record, visit: &mut dyn FnMut(&mut Vec<Constraint>)) {
    visit(&mut group.constraints);
    for field in &mut group.fields {
        visit(&mut field.constraints);
        if field.group().is_some_and(|inner| has_constraints(inner))
            && let Content::Record(inner) = &mut field.content
        {
            for_each_list(std::sync::Arc::make_mut(inner), visit);
        }
    }
}

pub(super) fn has_constraints(group: &Record) -> bool {
    !group.constraints.is_empty()
        || group.fields.iter().any(|field| {
            !field.constraints.is_empty() || field.group().is_some_and(|it| has_constraints(it))
        })
}

fn renumber(constraint: &mut Constraint, numbers: &[usize]) {
    use Demand::*;
    renumber_tests(&mut constraint.tests, numbers);
    let counters = match &mut constraint.demand {
        Count(it) | Add(it) | Claim(it) | AtMost(it, _) | AtMostGroups(it, _) => vec![it],
        AtLeast(it, _) | Remember(_, Some(it)) | Distinct(_, Some(it)) => vec![it],
        Equals(total) => vec![&mut total.counter],
        Claimed(claim, total) => vec![claim, &mut total.counter],
        _ => Vec::new(),
    };
    counters.into_iter().for_each(|counter| *counter = numbers[*counter]);
}

fn renumber_tests(tests: &mut [Test], numbers: &[usize]) {
    for test in tests {
        match test {
            Test::Counted(counter, _) => *counter = numbers[*counter],
            Test::Any(choices, _) => choices.iter_mut().for_each(|it| renumber_tests(it, numbers)),
            _ => {}
        }
    }
}

pub(super) fn at_most(is_group: bool, counter: usize, max: u32) -> Demand {
    if is_group { Demand::AtMostGroups(counter, max) } else { Demand::AtMost(counter, max) }
}
