//! What a profile says that partners really send: wider formats, more repeats, looser statuses.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::counters::at_most;
use super::place::{Placed, field_at, field_mut, members, record_at, record_mut, way_to};
use super::state::{Overlay, Purpose, reported};
use crate::diagnostic::Report;
use crate::layout::{Constraint, Content, Demand, Field, Home, Target, Test};
use crate::model::profile::{Clause, Widening};
use crate::path::Miss;

/// The most repeats that the UN's tables give anything.
const ANY_NUMBER: u32 = 9_999_999;

/// What a clause widens of a segment or a group. To allow a fault in their number is to widen.
pub(super) fn of_entry(clause: &Clause) -> Option<Widening> {
    match clause {
        Clause::Widen(widening @ (Widening::Max(_) | Widening::Status)) => Some(*widening),
        Clause::Allow(rule) => match rule.as_str() {
            "missing-segment" => Some(Widening::Status),
            "too-many-segments" | "too-many-groups" => Some(Widening::Max(ANY_NUMBER)),
            _ => None,
        },
        _ => None,
    }
}

impl<'s> Overlay<'s, '_> {
    /// Widens the table. Where a statement has qualifiers or conditions, constraints keep the old
    /// limit for all other cases.
    pub(super) fn widen(&mut self, all: &[Placed<'s>], purpose: Purpose, report: &mut Report) {
        let mut partial: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for placed in all {
            let (indices, always) =
                (placed.place.indices(), placed.demands(vec![]).is_unconditional());
            for clause in &placed.statement.clauses {
                let outcome = match (&placed.place.cells, &clause.value, of_entry(&clause.value)) {
                    (Some(_), Clause::Widen(it), _) if always => {
                        self.widen_values(placed, *it, purpose)
                    }
                    (None, _, Some(_)) if indices.ends_with(&[0]) => {
                        Err("a trigger occurs once in its group: widen the group".to_owned())
                    }
                    (None, _, Some(widening)) if always => {
                        widen(field_mut(self.message, &indices), widening, purpose)
                    }
                    (None, _, Some(widening)) => {
                        let key = (indices.clone(), widening == Widening::Status);
                        partial.entry(key).or_default().push((placed, widening));
                        Ok(())
                    }
                    _ => Ok(()),
                };
                reported(
                    placed.statement,
                    outcome.map_err(|it| Miss::new(&clause.origin, it)),
                    report,
                );
            }
        }
        for ((indices, is_status), cases) in partial {
            let outcome = match is_status {
                true => self.widen_status_partly(&indices, &cases),
                false => self.widen_max_partly(&indices, &cases, purpose),
            };
            reported(cases[0].0.statement, outcome, report);
        }
    }

    fn widen_values(
        &mut self,
        placed: &Placed<'s>,
        how: Widening,
        purpose: Purpose,
    ) -> Result<(), String> {
        let (indices, Some(cells)) = (placed.place.indices(), &placed.place.cells) else {
            return Ok(());
        };
        let segment = record_at(self.message, &indices);
        if matches!(segment.home, Home::Service(_)) {
            return Ok(());
        } else if matches!(how, Widening::Max(_))
            && (cells.components.is_some() || cells.elements.len() > 1)
        {
            return Err("only a data element that stands alone can be made to repeat".to_owned());
        }
        let targets = members(segment, cells).into_iter().flat_map(|member| member.targets);
        targets.into_iter().try_for_each(|target| {
            widen(
                field_mut(self.message, &[indices.clone(), way_to(target)].concat()),
                how,
                purpose,
            )
        })
    }

    fn widen_status_partly(
        &mut self,
        indices: &[usize],
        cases: &[(&Placed<'s>, Widening)],
    ) -> Result<(), Miss> {
        let mut excuses = Vec::new();
        for (placed, _) in cases {
            if placed.place.levels.last().is_some_and(|level| !level.filters.is_empty()) {
                let message =
                    "the directory's status is for all occurrences: leave the qualifier out";
                return Err(Miss::new(&placed.path.origin, message));
            }
            excuses.push(self.tests_at_parent(placed)?);
        }
        let field = field_mut(self.message, indices);
        if std::mem::take(&mut field.mandatory) {
            let label = field.tag().to_owned();
            let tests =
                vec![Test::Any(excuses, true), Test::Counted(self.own_counter(cases[0].0), true)];
            let verdict = Constraint::silent(Target::SEGMENT, Demand::Status('R'), tests);
            let parent = record_mut(self.message, &indices[..indices.len() - 1]);
            parent.constraints.push(Constraint { label, ..verdict });
        }
        Ok(())
    }

    fn widen_max_partly(
        &mut self,
        indices: &[usize],
        cases: &[(&Placed<'s>, Widening)],
        purpose: Purpose,
    ) -> Result<(), Miss> {
        let field = field_at(self.message, indices);
        let (old, is_group, label) = (field.max, field.group().is_some(), field.tag().to_owned());
        let (parent, segment) =
            (&indices[..indices.len() - 1], cases[0].0.place.segment(self.message));
        let (mut limits, mut total) = (Vec::new(), old);
        for (placed, widening) in cases {
            if let Widening::Max(max) = *widening
                && max > old
            {
                limits.push((self.tests_at_segment(placed)?, max));
                total = total.saturating_add(max);
            }
        }
        let all_others = Test::Any(limits.iter().map(|(tests, _)| tests.clone()).collect(), true);
        limits.push((vec![all_others], old));
        let field = field_mut(self.message, indices);
        _ = widen(field, Widening::Max(total), purpose);
        for (tests, max) in if field.max > old { limits } else { Vec::new() } {
            let demand = at_most(is_group, self.counters.of(parent, &segment, tests.clone()), max);
            let silent = Constraint::silent(Target::SEGMENT, demand, tests);
            let constraint = Constraint { label: label.clone(), ..silent };
            field_mut(self.message, &segment).constraints.push(constraint);
        }
        Ok(())
    }
}

/// What is wide enough already stays as it is, so that one profile serves several releases.
pub(super) fn widen(field: &mut Field, how: Widening, purpose: Purpose) -> Result<(), String> {
    match (how, &mut field.content) {
        (Widening::Status, _) => field.mandatory = false,
        (Widening::Max(_), _) if purpose == Purpose::Compiled && field.max == 1 => {}
        (Widening::Max(max), _) => field.max = field.max.max(max),
        (Widening::Format(wider), Content::Element(element)) => {
            if !wider.is_within(element.format) {
                Arc::make_mut(element).format = element.format.joined(wider);
            }
        }
        _ => return Err(format!("{} is a composite: name one of its components", field.tag())),
    }
    Ok(())
}
