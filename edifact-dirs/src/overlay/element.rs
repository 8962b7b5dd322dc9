//! Statements on the data elements of one segment.

mod value;

use super::place::{Member, field_at, field_mut, way_to};
use super::state::Purpose;
use super::{Demands, checked_status, loosen, narrow, note_on};
use crate::diagnostic::Report;
use crate::layout::{Constraint, Content, Demand, Field, Record, Target, Test};
use crate::model::Located;
use crate::model::profile::{Clause, Widening};

/// A segment with the constraints that it has so far.
pub(super) struct Draft<'a> {
    pub(super) segment: &'a mut Record,
    pub(super) constraints: &'a mut Vec<Constraint>,
    /// What `widen` says here is in the table already.
    pub(super) is_widened: bool,
    pub(super) report: &'a mut Report,
}

/// The members of a row, each with the tests of the statement's qualifiers and conditions.
pub(super) type Row<'s> = [(Member, Demands<'s>)];

/// Each target of a row, with all its tests.
pub(super) fn values<'s>(row: &Row<'s>) -> Vec<(Target, Demands<'s>)> {
    let each = |(member, demands): &(Member, Demands<'s>)| {
        let demands = guarded(member, demands);
        member.targets.iter().map(|target| (*target, demands.clone())).collect::<Vec<_>>()
    };
    row.iter().flat_map(each).collect()
}

fn guarded<'s>(member: &Member, demands: &Demands<'s>) -> Demands<'s> {
    Demands { tests: [&demands.tests[..], &member.guards].concat(), ..demands.clone() }
}

/// The path of a target in its segment.
pub(super) fn label(segment: &Record, target: Target) -> String {
    let way = way_to(target);
    let tags = (1..=way.len()).map(|depth| field_at(segment, &way[..depth]).tag());
    tags.collect::<Vec<_>>().join("/")
}

impl Draft<'_> {
    pub(super) fn apply(&mut self, row: &Row<'_>, clause: &Located<Clause>) {
        let Some((first, demands)) = row.first() else { return };
        let is_whole = first.targets[0].component.is_none();
        match &clause.value {
            Clause::Status(status) if is_whole && !first.guards.is_empty() => {
                self.status_of_guarded(row, *status);
            }
            Clause::Min(_) | Clause::Max(_) if is_whole && !first.guards.is_empty() => {
                let message = "a composite with a qualifier takes a status, but no `min` or `max`";
                self.report.error(&clause.origin, message);
            }
            _ if is_whole => self.apply_to_run(&values(row), clause),
            _ => {
                if first.guards.is_empty() {
                    self.demand_holder(first.targets[0], clause, demands);
                }
                row.chunks(1).for_each(|member| self.apply_to_run(&values(member), clause));
            }
        }
    }

    /// `C212[7143=SA] R` wants one such composite, wherever it stands in its row.
    fn status_of_guarded(&mut self, row: &Row<'_>, status: char) {
        let (first, demands) = &row[0];
        let step = demands.path.steps.last().map(ToString::to_string).unwrap_or_default();
        match checked_status(status) {
            Some(status @ ('R' | 'A')) => {
                let none = Test::Any(row.iter().map(|it| it.0.guards.clone()).collect(), true);
                let lacking = Member { targets: first.targets.clone(), guards: vec![none] };
                let demand = Demand::Status(status);
                let demands = guarded(&lacking, demands);
                self.constraints.push(demands.constraint(Target::SEGMENT, &step, demand));
            }
            Some(status) => self.constraints.extend(values(row).iter().map(|(target, demands)| {
                demands.constraint(*target, &step, Demand::Status(status))
            })),
            None => {}
        }
    }

    /// Applies a clause to one value, or to equal ones in a row.
    fn apply_to_run(&mut self, run: &[(Target, Demands<'_>)], clause: &Located<Clause>) {
        let required = Located::new(Clause::Status('R'), clause.origin.clone());
        let (clause, count) = match clause.value {
            Clause::Max(max) if run.len() > 1 => return self.shorten_run(run, max, clause),
            Clause::Min(min) if run.len() > 1 && min as usize > run.len() => {
                let (label, places) = (label(self.segment, run[0].0), run.len());
                let message = format!("{label} has {places} places, so `min {min}` can never hold");
                return self.report.error(&clause.origin, message);
            }
            Clause::Min(min) if run.len() > 1 || min == 1 => (&required, min as usize),
            // Of a collection, a profile wants the first value; its other rules hold for all.
            Clause::Status('M' | 'R' | 'A' | 'D' | 'O' | 'C') => (clause, 1),
            _ => (clause, run.len()),
        };
        for (target, demands) in &run[..count] {
            let label = label(self.segment, *target);
            let mut widened = self.widened(*target, demands);
            let field = widened.as_mut().unwrap_or(field_mut(self.segment, &way_to(*target)));
            if !narrow(field, clause, demands.is_unconditional(), self.report) {
                continue;
            }
            let is_earlier = |it: &&Constraint| it.target == *target && it.tests.is_empty();
            let earlier = self.constraints.iter().filter(is_earlier).map(|it| &it.demand);
            let earlier: Vec<&Demand> = earlier.collect();
            let new = match clause.value {
                Clause::Widen(_) if self.is_widened => Vec::new(),
                _ => demands_of(field, clause, &earlier, self.report),
            };
            if demands.is_unconditional() && matches!(clause.value, Clause::Status(_)) {
                // A later status replaces the advice of the profile that this one extends.
                self.constraints.retain(|earlier| {
                    earlier.target != *target
                        || !matches!(earlier.demand, Demand::Status('A' | 'N'))
                });
            }
            self.constraints
                .extend(new.into_iter().map(|it| demands.constraint(*target, &label, it)));
        }
    }

    /// A value as the `widen` of a line makes it for the other clauses of that line, unless the
    /// table has it so already.
    fn widened(&self, target: Target, demands: &Demands<'_>) -> Option<Field> {
        let mut widened = None;
        for clause in demands.statement.clauses.iter().filter(|_| !self.is_widened) {
            if let Clause::Widen(how @ (Widening::Status | Widening::Format(_))) = clause.value {
                let own = || field_at(self.segment, &way_to(target)).clone();
                loosen::widen(widened.get_or_insert_with(own), how, Purpose::Spec).ok()?;
            }
        }
        widened
    }

    /// Forbids the values of a collection behind the first `max`.
    fn shorten_run(&mut self, run: &[(Target, Demands<'_>)], max: u32, clause: &Located<Clause>) {
        let (label, mut kept) = (label(self.segment, run[0].0), max as usize);
        // Only whole data elements stand in an array's row.
        let length = |it: &Target| if it.component.is_none() { it.further + 1 } else { 1 };
        let places: usize = run.iter().map(|(target, _)| length(target)).sum();
        if kept > places {
            let message =
                format!("{label} has {places} places; a profile cannot widen that to {max}");
            return self.report.error(&clause.origin, message);
        }
        for (target, demands) in run {
            if kept < length(target) {
                let element = target.element.map(|first| first + kept);
                let surplus = Target { element, further: target.further - kept, ..*target };
                self.constraints.push(demands.constraint(surplus, &label, Demand::Surplus(max)));
            }
            kept = kept.saturating_sub(length(target));
        }
    }

    /// A path that wants a component without naming its composite wants the composite, too.
    fn demand_holder(
        &mut self,
        component: Target,
        clause: &Located<Clause>,
        demands: &Demands<'_>,
    ) {
        let is_named = demands.path.steps.iter().rev().nth(1).is_some_and(|it| it.is_element());
        let status = match clause.value {
            Clause::Status(status @ ('M' | 'R' | 'A')) if !is_named => status,
            Clause::Min(_) if !is_named => 'R',
            _ => return,
        };
        let holder = Target { component: None, ..component };
        let clause = Located::new(Clause::Status(status), clause.origin.clone());
        let field = field_mut(self.segment, &way_to(holder));
        if !field.is_required() && narrow(field, &clause, demands.is_unconditional(), self.report) {
            let demand = checked_status(status).map(Demand::Status);
            self.constraints.extend(demand.map(|it| demands.constraint(holder, field.tag(), it)));
        }
    }
}

fn demands_of(
    field: &Field,
    clause: &Located<Clause>,
    earlier: &[&Demand],
    report: &mut Report,
) -> Vec<Demand> {
    let tag = field.tag();
    let mut refuse = |message: String| {
        report.error(&clause.origin, message);
        None
    };
    let demand = match (&clause.value, &field.content) {
        (Clause::Status(_), _) if field.mandatory => None,
        (Clause::Status(status), _) => checked_status(*status).map(Demand::Status),
        (Clause::Max(max), _) => (*max < field.max).then_some(Demand::Repeats(*max)),
        (Clause::Min(min), _) => Some(Demand::LeastRepeats(*min)),
        (Clause::Name(name), _) => Some(Demand::Name(name.clone())),
        (Clause::Widen(Widening::Status), _) => Some(Demand::Allow("missing-element".to_owned())),
        (Clause::Widen(Widening::Max(_)), _) => refuse(format!(
            "{tag} cannot be made to repeat in a service segment, under a qualifier or with `if`"
        )),
        (Clause::AddAfter(_), _) => refuse("only a segment can be added".to_owned()),
        (Clause::Allow(rule), _)
            if rule.ends_with("-segment")
                || rule.ends_with("-segments")
                || rule.ends_with("-groups") =>
        {
            refuse(format!("{rule} is about segments and groups, and {tag} is neither"))
        }
        (Clause::Allow(rule), _) => Some(Demand::Allow(rule.clone())),
        (Clause::Note(note), Content::Record(composite)) => {
            note_on(&composite.fields, note, &clause.origin, report).map(Demand::Note)
        }
        (Clause::Note(_), _) => refuse(format!("{tag} has no parts for a note to be about")),
        (_, Content::Element(element)) => {
            let demands = value::demands(element, clause, earlier);
            return demands.map_err(|it| report.error(&it.origin, it.message)).unwrap_or_default();
        }
        _ => refuse(format!("{tag} is a composite: name one of its components")),
    };
    demand.into_iter().collect()
}
