//! Laying a profile over a directory.

mod element;
mod envelope;
mod message;
mod path;
mod variants;

pub(crate) use envelope::{envelope_of, is_on_envelope};
pub(crate) use message::{apply_profile, report_idle};

use crate::check::resolve_note;
use crate::diagnostic::{Origin, Report};
use crate::layout::{Constraint, Demand, Field, Note, Target, Test};
use crate::model::profile::{Clause, Condition, Path, Statement};
use crate::model::{self, Located, Row};

/// Builds the constraints of one statement, which share their tests.
struct Demands<'s> {
    statement: &'s Statement,
    tests: Vec<Test>,
}

impl Demands<'_> {
    fn constraint(&self, target: Target, label: &str, demand: Demand) -> Constraint {
        let (label, tests) = (label.to_owned(), self.tests.clone());
        Constraint { target, label, demand, tests, reason: reason(self.statement) }
    }

    fn is_unconditional(&self) -> bool {
        let is_qualified = self.statement.path.steps.iter().any(|step| !step.qualifiers.is_empty());
        self.statement.conditions.is_empty() && !is_qualified
    }
}

/// A constraint that only keeps count.
fn bookkeeping(demand: Demand, tests: Vec<Test>) -> Constraint {
    Constraint {
        target: Target::SEGMENT,
        label: String::new(),
        demand,
        tests,
        reason: String::new(),
    }
}

fn path_text(path: &Path) -> String {
    let steps = path.steps.iter().map(|step| match step.qualifiers.as_slice() {
        [] => step.tag.value.clone(),
        qualifiers => format!("{}[{}]", step.tag.value, qualifiers.join(" ")),
    });
    steps.collect::<Vec<_>>().join("/")
}

fn reason(statement: &Statement) -> String {
    let (_, parents) = statement.path.steps.split_last().expect("the grammar asks for a step");
    let qualified = parents.iter().filter(|step| !step.qualifiers.is_empty());
    let mut reason: String = qualified
        .map(|step| format!(" in {} with {}", step.tag.value, step.qualifiers.join(" or ")))
        .collect();
    for (index, condition) in statement.conditions.iter().enumerate() {
        reason += if index == 0 { " if " } else { " and " };
        reason += &match condition {
            Condition::TypesDiffer(_) => {
                "the interchange has more than one message type".to_owned()
            }
            Condition::Value { path, codes, negated } => {
                let not = if *negated { "not " } else { "" };
                let what = if codes.is_empty() { "present".to_owned() } else { codes.join(" or ") };
                format!("{} is {not}{what}", path_text(path))
            }
        };
    }
    reason
}

/// Checks a status or a maximum against the directory's, and notes it where it always holds.
/// Returns whether the clause is allowed.
fn narrow(field: &mut Field, clause: &Located<Clause>, always: bool, report: &mut Report) -> bool {
    let tag = field.tag().to_owned();
    let is_required = field.is_required();
    let refusal = match clause.value {
        Clause::Status(status) if is_required && !matches!(status, 'M' | 'R') => {
            let held =
                if field.mandatory { "mandatory in the directory" } else { "already required" };
            format!("{tag} is {held}; a profile cannot loosen that to {status}")
        }
        Clause::Status(status) if field.usage == Some('X') && !matches!(status, 'X' | 'N') => {
            format!("{tag} is already forbidden; a profile cannot change that to {status}")
        }
        Clause::Status(status) => {
            if always && !field.mandatory && field.usage != Some('X') {
                field.usage = Some(if status == 'M' { 'R' } else { status });
            }
            return true;
        }
        Clause::Max(max) => {
            let limit = field.narrowed_max.unwrap_or(field.max);
            if max <= limit {
                field.narrowed_max = if always { Some(max) } else { field.narrowed_max };
                return true;
            }
            format!("{tag} may occur {limit} times at most; a profile cannot widen that to {max}")
        }
        _ => return true,
    };
    report.error(&clause.origin, refusal);
    false
}

/// The status to check at run time, if the profile's asks for anything.
fn checked_status(status: char) -> Option<char> {
    match status {
        'M' | 'R' => Some('R'),
        'A' | 'N' | 'X' => Some(status),
        _ => None,
    }
}

/// A profile's note on `fields`, put through the same checks as a table's.
fn note_on(
    fields: &[Field],
    note: &model::Note,
    origin: &Origin,
    report: &mut Report,
) -> Option<Note> {
    let row = |field: &Field| Row {
        position: Located::new(field.position.clone(), origin.clone()),
        tag: Located::new(field.tag().to_owned(), origin.clone()),
        name: field.name.clone(),
        mandatory: Located::new(field.is_required(), origin.clone()),
        max: Located::new(field.max, origin.clone()),
        format: None,
        children: Vec::new(),
        damaged: false,
    };
    let table = model::Table {
        tag: Located::new(String::new(), origin.clone()),
        name: String::new(),
        description: String::new(),
        rows: fields.iter().map(row).collect(),
        notes: vec![note.clone()],
    };
    crate::check::notes(&table, report);
    let (_, indices) = resolve_note(note, &table.rows, &mut Report::default())?;
    Some(Note { dependency: note.dependency, indices })
}
