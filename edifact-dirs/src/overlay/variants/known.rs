//! What is known of a segment once it has been taken for one variant. The constraints of the other
//! variants are dropped from its entry, and its own need no test.

use crate::layout::{Constraint, Content, Demand, Field, Record, Test};
use crate::overlay::counters::for_each_list;
use crate::overlay::place::filter_tests;
use crate::path::Filter;

pub(super) struct Known {
    /// Tests on one value each, which all hold or else all fail.
    tests: Vec<Test>,
    hold: bool,
}

impl Known {
    pub(super) fn all_of(trigger: &Record, filters: &[Filter]) -> Self {
        // Another occurrence of a data element that repeats may have another code.
        let is_single = |it: &&Filter| trigger.fields[it.cells.elements.start].max == 1;
        let single: Vec<Filter> = filters.iter().filter(is_single).cloned().collect();
        Self { tests: filter_tests(trigger, &single), hold: true }
    }

    pub(super) fn none_of(trigger: &Record, filters: &[&Filter]) -> Self {
        let filters: Vec<Filter> = filters.iter().copied().cloned().collect();
        Self { tests: filter_tests(trigger, &filters), hold: false }
    }

    fn outcome(&self, test: &Test) -> Option<bool> {
        self.tests.iter().find_map(|known| match (known, test) {
            _ if known == test => Some(self.hold),
            (Test::Value(at, codes, false), Test::Value(target, asked, false))
                if self.hold && at == target =>
            {
                (!asked.is_empty() && !asked.iter().any(|code| codes.contains(code)))
                    .then_some(false)
            }
            _ => None,
        })
    }

    pub(super) fn simplify(&self, entry: &mut Field) {
        let is_group = entry.group().is_some();
        let (Content::Record(group), true) = (&mut entry.content, is_group) else {
            return simplify(&mut entry.constraints, &|test| self.outcome(test));
        };
        let group = std::sync::Arc::make_mut(group);
        let own = group.constraints.iter().find_map(|constraint| match constraint.demand {
            Demand::ResetAll(first, last) => Some(first..=last),
            _ => None,
        });
        // The rest of the group knows of its trigger through counters.
        let counted = |Constraint { demand, tests, .. }: &Constraint| {
            let Demand::Count(counter) = demand else { return None };
            let outcomes: Vec<Option<bool>> = tests.iter().map(|test| self.outcome(test)).collect();
            let outcome = if outcomes.contains(&Some(false)) {
                Some(false)
            } else {
                outcomes.iter().all(Option::is_some).then_some(true)
            };
            Some((*counter, outcome?))
                .filter(|_| own.as_ref().is_some_and(|own| own.contains(counter)))
        };
        let counters: Vec<(usize, bool)> =
            group.fields[0].constraints.iter().filter_map(counted).collect();
        simplify(&mut group.fields[0].constraints, &|test| self.outcome(test));
        let outcome = |test: &Test| {
            let Test::Counted(counter, negated) = test else { return None };
            counters.iter().find(|(known, _)| known == counter).map(|(_, is_so)| is_so != negated)
        };
        for_each_list(group, &mut |list| simplify(list, &outcome));
    }
}

fn simplify(list: &mut Vec<Constraint>, outcome: &dyn Fn(&Test) -> Option<bool>) {
    list.retain(|constraint| constraint.tests.iter().all(|test| outcome(test) != Some(false)));
    list.iter_mut().for_each(|constraint| constraint.tests.retain(|test| outcome(test).is_none()));
}
