//! What a profile says that partners really send: further segments, wider formats, more repeats.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::entry::at_most;
use super::message::{Layer, Overlay, Purpose, reported, statements_on};
use super::place::{Place, Placed, field_at, field_mut, members, record_at, record_mut, way_to};
use crate::diagnostic::Report;
use crate::layout::{Constraint, Content, Demand, Field, Home, Record, Target, Test, naming};
use crate::model::path::{Choice, Path, Pick};
use crate::model::profile::{Clause, Statement, Widening};
use crate::model::{Located, MAX_ENTRIES};
use crate::path::{Miss, Resolver};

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

/// Gives a message the further segments of a profile. Returns the statements that are left to
/// place, in which an added segment goes by its position.
pub(super) fn add_segments(
    layer: &Layer<'_>,
    message: &mut Record,
    purpose: Purpose,
    report: &mut Report,
) -> Vec<Statement> {
    let mut left = Vec::new();
    // The paths of the segments that are let pass, but get no entry.
    let mut guests: Vec<&Path> = Vec::new();
    for statement in statements_on(layer.text, message) {
        let path = &statement.path.paths[0];
        let after = statement.clauses.iter().find_map(|clause| match &clause.value {
            Clause::AddAfter(after) => Some(after),
            _ => None,
        });
        let is_unexpected = |it: &Located<Clause>| matches!(&it.value, Clause::Allow(rule) if rule == "unexpected-segment");
        let outcome = match after {
            Some(after) if purpose == Purpose::Compiled => {
                guests.extend(existing(message, statement, after).is_none().then_some(path));
                Ok(existing(message, statement, after))
            }
            Some(after) => add(layer, statement, after, message).map(Some),
            None if statement.clauses.iter().any(is_unexpected) => {
                let_pass(statement, message).map(|()| None)
            }
            None => Ok(Some(statement.clone())),
        };
        left.extend(reported(statement, outcome, report).flatten());
    }
    let is_lost = |it: &Statement| {
        let tags =
            |path: &Path| path.steps.iter().map(|it| it.tag.value.clone()).collect::<Vec<_>>();
        let names_guest = |guest: &&Path| {
            tags(&it.path.paths[0]).contains(&tags(guest).pop().unwrap_or_default())
        };
        guests.iter().any(names_guest) && super::place::places(message, it).is_err()
    };
    left.retain(|it| !is_lost(it));
    left
}

/// The indices of the group that a statement's last step lies in, and the tag of that step.
fn parent<'s>(message: &Record, statement: &'s Statement) -> Result<(Vec<usize>, &'s str), Miss> {
    let (choice, path) = (&statement.path, &statement.path.paths[0]);
    let (last, above) = path.steps.split_last().expect("the grammar asks for a step");
    let is_plain = path.steps.iter().all(|step| step.qualifiers.is_empty() && !step.is_element());
    if !is_plain || last.is_group() || choice.paths.len() > 1 || !statement.conditions.is_empty() {
        let message = "this goes with the path of one segment, without a qualifier or `if`";
        return Err(Miss::new(&choice.origin, message));
    } else if above.is_empty() {
        return Ok((Vec::new(), &last.tag.value));
    }
    let paths = vec![Path { steps: above.to_vec(), ..path.clone() }];
    let group = Choice { paths, or_none: false, origin: choice.origin.clone() };
    let places = Resolver::new(message).resolve(&group)?;
    match &places.into_iter().map(|it| Place::of(message, &[], it).indices()).collect::<Vec<_>>()[..]
    {
        [only] if !record_at(message, only).kind.holds_values() => {
            Ok((only.clone(), &last.tag.value))
        }
        _ => Err(Miss::new(&choice.origin, format!("{group} is not one segment group"))),
    }
}

/// `ZZZ allow unexpected-segment` is about a segment that the table need not have.
fn let_pass(statement: &Statement, message: &mut Record) -> Result<(), Miss> {
    let (group, tag) = parent(message, statement)?;
    if let Some(other) = statement.clauses.get(1) {
        return Err(Miss::new(
            &other.origin,
            "`allow unexpected-segment` stands alone on its line",
        ));
    }
    let demand = Demand::Allow("unexpected-segment".to_owned());
    let silent = Constraint::silent(Target::SEGMENT, demand, Vec::new());
    record_mut(message, &group).constraints.push(Constraint { label: tag.to_owned(), ..silent });
    Ok(())
}

/// The group and the index in it at which a segment is to be added.
fn gap(
    message: &Record,
    statement: &Statement,
    after: &Choice,
) -> Result<(Vec<usize>, usize), Miss> {
    let (group, _) = parent(message, statement)?;
    let owner = record_at(message, &group);
    if group.is_empty() && after.paths[0].steps[0].tag.value == owner.fields[0].tag() {
        return Ok((group, 1));
    }
    let routes = Resolver::new(owner).preferring_segments().resolve(after)?;
    let is_last = |index: usize| group.is_empty() && index + 1 == owner.fields.len();
    match routes.first().map(|route| (&route.levels[..], &route.cells)) {
        Some(([level], None)) if level.filters.is_empty() && !is_last(level.index) => {
            Ok((group, level.index + 1))
        }
        _ => Err(Miss::new(
            &after.origin,
            format!("expected a segment or a group within {}", owner.tag),
        )),
    }
}

/// The statement as one on the segment that it adds, if that is in its place already.
fn existing(message: &Record, statement: &Statement, after: &Choice) -> Option<Statement> {
    let ((group, index), mut statement) = (gap(message, statement, after).ok()?, statement.clone());
    let last = statement.path.paths[0].steps.last_mut()?;
    let mut added = record_at(message, &group).fields[index..].iter().take_while(|it| is_added(it));
    last.pick = Some(Pick::Position(added.find(|it| it.tag() == last.tag.value)?.position.clone()));
    Some(statement)
}

/// Its position is that of the entry before it, and a number: `0130.1`.
fn is_added(field: &Field) -> bool {
    field.position.contains('.')
}

fn add(
    layer: &Layer<'_>,
    it: &Statement,
    after: &Choice,
    message: &mut Record,
) -> Result<Statement, Miss> {
    let refusal = |message: String| Miss::new(&it.path.origin, message);
    if let Some(statement) = existing(message, it, after) {
        return Ok(statement);
    }
    let ((_, tag), (group, index)) = (parent(message, it)?, gap(message, it, after)?);
    let Some(segment) = layer.segments.get(tag).filter(|_| !tag.starts_with("UN") || tag == "UNS")
    else {
        return Err(refusal(format!(
            "there is no segment {tag} to add; define it in a table file, and name that with USES"
        )));
    };
    let owner = record_mut(message, &group);
    if owner.fields.len() == MAX_ENTRIES {
        return Err(refusal(format!("{} has {MAX_ENTRIES} entries already", owner.tag)));
    } else if !group.is_empty() && owner.fields[0].tag() == tag {
        return Err(refusal(format!("a second {tag} would open the next {}", owner.tag)));
    }
    let max = it.clauses.iter().find_map(|clause| match clause.value {
        Clause::Max(max) => Some(max),
        _ => None,
    });
    let mut names = naming::Unique::default();
    owner.fields.iter().for_each(|field| _ = names.name(field.name.clone()));
    let before = owner.fields[index - 1].position.split('.').next().unwrap_or_default();
    let is_free = |it: &String| owner.fields.iter().all(|field| field.position != *it);
    let position =
        (1..).map(|number| format!("{before}.{number}")).find(is_free).unwrap_or_default();
    let (name, content) = (names.name(naming::field(tag, tag)), Content::Record(segment.clone()));
    owner.fields.insert(index, Field::new(&position, &name, false, max.unwrap_or(1), content));
    let noted = owner.notes.iter_mut().flat_map(|note| &mut note.indices);
    noted.filter(|noted| **noted >= index).for_each(|noted| *noted += 1);
    existing(message, it, after)
        .ok_or_else(|| refusal(format!("{tag} would make `{after}` ambiguous")))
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
fn widen(field: &mut Field, how: Widening, purpose: Purpose) -> Result<(), String> {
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
