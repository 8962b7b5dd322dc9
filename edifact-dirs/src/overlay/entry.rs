//! Statements on a segment or a group as a whole.

use super::counters::at_most;
use super::place::{Placed, field_at, field_mut, filter_tests, record_at, record_mut};
use super::state::Overlay;
use super::words::path_text;
use super::{checked_status, loosen, narrow, note_on};
use crate::diagnostic::Report;
use crate::layout::{Demand, Field, Target, Test};
use crate::model::Located;
use crate::model::profile::Clause;
use crate::path::{Miss, find_all};

impl<'s> Overlay<'s, '_> {
    pub(super) fn apply_to_entry(
        &mut self,
        placed: &Placed<'s>,
        clause: &Located<Clause>,
        report: &mut Report,
    ) -> Result<(), Miss> {
        let indices = placed.place.indices();
        let is_qualified = placed.place.levels.last().is_some_and(|it| !it.filters.is_empty());
        let always = placed.demands(Vec::new()).is_unconditional();
        let field = field_mut(self.message, &indices);
        // `SG2[BY] X` and `SG2 X if 3035 = BY` leave a mandatory SG2 its other occurrences.
        let is_on_variant = match clause.value {
            Clause::Status('X' | 'N') if !placed.statement.conditions.is_empty() => {
                field.max > 1 || is_qualified
            }
            Clause::Status(_) => is_qualified,
            _ => false,
        };
        if !is_on_variant && !narrow(field, clause, always, report) {
            return Ok(());
        }
        let (is_group, is_mandatory, max) = (field.group().is_some(), field.mandatory, field.max);
        match &clause.value {
            Clause::Status(_) if is_mandatory && !is_on_variant => Ok(()),
            Clause::Status(status) => match checked_status(*status) {
                Some(status @ ('R' | 'A')) => {
                    let lacking = Test::Counted(self.own_counter(placed), true);
                    self.ask_of_parent(placed, Demand::Status(status), Some(lacking))
                }
                Some(status) => self.ask_of_segment(placed, Demand::Status(status)),
                None => Ok(()),
            },
            Clause::Min(min) => {
                let demand = Demand::AtLeast(self.own_counter(placed), *min);
                self.ask_of_parent(placed, demand, None)
            }
            Clause::Max(narrower) if *narrower == max => Ok(()),
            Clause::Max(max) => {
                let demand = at_most(is_group, self.own_counter(placed), *max);
                self.ask_of_segment(placed, demand)
            }
            Clause::Note(note) => {
                let fields = &record_at(self.message, &indices).fields;
                match note_on(fields, note, &clause.origin, report).map(Demand::Note) {
                    Some(note) if is_group => self.ask_of_group(placed, note),
                    Some(note) => self.ask_of_segment(placed, note),
                    None => Ok(()),
                }
            }
            Clause::Name(name) if is_group => {
                self.ask_of_segment(placed, Demand::GroupName(name.clone()))
            }
            Clause::Name(name) => self.ask_of_segment(placed, Demand::Name(name.clone())),
            Clause::AddAfter(_) => Ok(()),
            other if loosen::of_entry(other).is_some() => Ok(()),
            Clause::Allow(rule) if matches!(&**rule, "profile-required" | "profile-advised") => {
                Err(Miss::new(&clause.origin, "this can be allowed only for a data element"))
            }
            Clause::Allow(rule) => self.allow_within(placed, rule),
            _ => {
                let label = path_text(placed.path);
                let message = format!("this goes with a data element, and {label} is none");
                Err(Miss::new(&clause.origin, message))
            }
        }
    }

    /// Counts the occurrences that the statement is about, within the group around them.
    pub(super) fn own_counter(&mut self, Placed { place, .. }: &Placed<'s>) -> usize {
        let (indices, segment) = (place.indices(), place.segment(self.message));
        let filters = place.levels.last().map_or(&[][..], |level| &level.filters);
        let tests = filter_tests(record_at(self.message, &segment), filters);
        self.counters.of(&indices[..indices.len() - 1], &segment, tests)
    }

    /// The tests under which a statement holds at its segment, or its group's trigger.
    pub(super) fn tests_at_segment(&mut self, placed: &Placed<'s>) -> Result<Vec<Test>, Miss> {
        let segment = placed.place.segment(self.message);
        let mut tests = self.qualifier_tests(&placed.place.levels, &segment);
        tests.extend(self.condition_tests(placed, Some(Target::SEGMENT))?);
        Ok(tests)
    }

    /// The same as the group around it ends.
    pub(super) fn tests_at_parent(&mut self, placed: &Placed<'s>) -> Result<Vec<Test>, Miss> {
        let levels = &placed.place.levels;
        let mut tests = self.qualifier_tests(&levels[..levels.len() - 1], &[]);
        tests.extend(self.condition_tests(placed, None)?);
        Ok(tests)
    }

    pub(super) fn ask_of_segment(
        &mut self,
        placed: &Placed<'s>,
        demand: Demand,
    ) -> Result<(), Miss> {
        let demands = placed.demands(self.tests_at_segment(placed)?);
        let constraint = demands.constraint(Target::SEGMENT, &path_text(placed.path), demand);
        let segment = placed.place.segment(self.message);
        field_mut(self.message, &segment).constraints.push(constraint);
        Ok(())
    }

    fn ask_of_parent(
        &mut self,
        placed: &Placed<'s>,
        demand: Demand,
        last_test: Option<Test>,
    ) -> Result<(), Miss> {
        let mut tests = self.tests_at_parent(placed)?;
        tests.extend(last_test);
        let name = self.names.get(&placed.place.levels).map(|name| format!(" ({name})"));
        let label = path_text(placed.path) + &name.unwrap_or_default();
        let constraint = placed.demands(tests).constraint(Target::SEGMENT, &label, demand);
        let indices = placed.place.indices();
        record_mut(self.message, &indices[..indices.len() - 1]).constraints.push(constraint);
        Ok(())
    }

    fn ask_of_group(&mut self, placed: &Placed<'s>, demand: Demand) -> Result<(), Miss> {
        let mut tests = self.qualifier_tests(&placed.place.levels, &[]);
        tests.extend(self.condition_tests(placed, None)?);
        let label = path_text(placed.path);
        let constraint = placed.demands(tests).constraint(Target::SEGMENT, &label, demand);
        record_mut(self.message, &placed.place.indices()).constraints.push(constraint);
        Ok(())
    }

    /// Allows a rule in a segment, or in all the segments of a group.
    fn allow_within(&mut self, placed: &Placed<'s>, rule: &str) -> Result<(), Miss> {
        let (indices, demand) = (placed.place.indices(), Demand::Allow(rule.to_owned()));
        let Some(group) = field_at(self.message, &indices).group().cloned() else {
            return self.ask_of_segment(placed, demand);
        };
        for inner in find_all(&group, &|field: &Field| field.group().is_none()) {
            let mut deeper = placed.clone();
            deeper.place.levels.extend(inner.into_iter().map(super::place::plain));
            self.ask_of_segment(&deeper, demand.clone())?;
        }
        if rule == "dependency" { self.ask_of_group(placed, demand) } else { Ok(()) }
    }
}
