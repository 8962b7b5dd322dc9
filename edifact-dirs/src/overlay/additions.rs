//! Segments that a partner sends where the directory has none.

use super::envelope::is_on_envelope;
use super::place::{Place, is_about, places, record_at, record_mut};
use super::state::{Layer, Purpose, reported};
use crate::diagnostic::Report;
use crate::layout::{Constraint, Content, Demand, Field, Record, Target, naming};
use crate::model::MAX_ENTRIES;
use crate::model::path::{Choice, Path, Pick};
use crate::model::profile::{Clause, ProfileText, Statement, UNEXPECTED};
use crate::path::{Miss, Resolver};

/// Gives a message the further segments of a profile. Returns the statements that are left to
/// place, in which an added segment goes by its position.
pub(super) fn add_segments(
    layer: &Layer<'_>,
    message: &mut Record,
    purpose: Purpose,
    report: &mut Report,
) -> Vec<Statement> {
    let mut left = Vec::new();
    // The tags of the segments that a type has no entry for.
    let mut guests: Vec<&str> = Vec::new();
    for statement in statements_on(layer.text, message) {
        let after = statement.clauses.iter().find_map(|clause| match &clause.value {
            Clause::AddAfter(after) => Some(after),
            _ => None,
        });
        let outcome = match (after, after.and_then(|after| existing(message, statement, after))) {
            (_, Some(on_existing)) => Ok(Some(on_existing)),
            (Some(_), _) if matches!(purpose, Purpose::Compiled | Purpose::Mapped) => {
                // A type may have left out the whole group.
                guests.extend(let_pass(statement, Demand::Guest, message));
                Ok(None)
            }
            (Some(after), _) => add(layer, statement, after, message).map(Some),
            _ if statement.lets_unknown_pass() => match statement.clauses.get(1) {
                Some(other) => Err(Miss::new(
                    &other.origin,
                    format!("`allow {UNEXPECTED}` must be alone on its line"),
                )),
                None => {
                    let_pass(statement, Demand::Allow(UNEXPECTED.into()), message).map(|_| None)
                }
            },
            _ => Ok(Some(statement.clone())),
        };
        left.extend(reported(statement, outcome, report).flatten());
    }
    let is_on_guest = |it: &Statement| {
        it.path.paths[0].steps.iter().any(|step| guests.contains(&&*step.tag.value))
            && places(message, it).is_err()
    };
    left.retain(|it| !is_on_guest(it));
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

/// Puts a demand on a segment that has no entry to the group around it, and returns its tag.
fn let_pass<'s>(it: &'s Statement, demand: Demand, message: &mut Record) -> Result<&'s str, Miss> {
    let (group, tag) = parent(message, it)?;
    let silent = Constraint::silent(Target::SEGMENT, demand, Vec::new());
    record_mut(message, &group).constraints.push(Constraint { label: tag.to_owned(), ..silent });
    Ok(tag)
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

/// The statements of a profile that are about the body of this message.
fn statements_on<'p>(profile: &'p ProfileText, message: &Record) -> Vec<&'p Statement> {
    let is_it = |it: &&Statement| !is_on_envelope(it) && is_about(&it.scope, message);
    profile.statements.iter().filter(is_it).collect()
}
