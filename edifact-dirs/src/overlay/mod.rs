//! Laying profiles over a directory.
//!
//! What they loosen changes the table first. Each statement is then placed in that table, and
//! becomes constraints, which are arranged last for the checker to run.

mod additions;
mod arrange;
mod conditions;
mod counters;
mod element;
mod entry;
mod envelope;
mod lines;
mod lint;
mod loosen;
mod message;
mod others;
mod place;
mod questions;
mod reshape;
mod state;
mod totals;
mod variants;
mod words;

pub(crate) use envelope::{envelope_of, is_on_envelope};
pub(crate) use lines::rulebook;
pub(crate) use lint::{report_idle, report_unreachable};
pub(crate) use message::apply_profiles;
pub(crate) use place::{is_about, takes_in};
pub(crate) use state::{Layer, Purpose};

use crate::check::resolve_note;
use crate::diagnostic::{Origin, Report};
use crate::layout::{Constraint, Demand, Field, Note, Target, Test};
use crate::model::path::Path;
use crate::model::profile::{Clause, Statement};
use crate::model::{self, Located, Row};

/// Builds the constraints of one statement, which share their tests.
#[derive(Clone)]
struct Demands<'s> {
    statement: &'s Statement,
    /// That of its alternatives which the table has.
    path: &'s Path,
    tests: Vec<Test>,
}

impl Demands<'_> {
    fn constraint(&self, target: Target, label: &str, demand: Demand) -> Constraint {
        let reason = words::reason(self.path, &self.statement.conditions);
        let silent = Constraint::silent(target, demand, self.tests.clone());
        Constraint { label: label.to_owned(), reason, ..silent }
    }

    fn is_unconditional(&self) -> bool {
        let is_qualified = self.path.steps.iter().any(|step| !step.qualifiers.is_empty());
        self.statement.conditions.is_empty() && !is_qualified
    }
}

/// Checks a status or a number of repeats against the directory's, and notes it where it always
/// holds. Returns whether the clause is allowed.
fn narrow(field: &mut Field, clause: &Located<Clause>, always: bool, report: &mut Report) -> bool {
    let tag = field.tag().to_owned();
    let limit = field.narrowed_max.unwrap_or(field.max);
    let status = match clause.value {
        Clause::Status(status) => Some(status),
        Clause::Min(_) => Some('R'),
        _ => None,
    };
    let refusal = match (&clause.value, status) {
        (Clause::Min(min), _) if *min > limit => {
            format!("{tag} may occur {limit} times at most, so `min {min}` can never hold")
        }
        (_, Some(status)) if field.is_required() && !matches!(status, 'M' | 'R') => {
            let (held, way_out) = match field.mandatory {
                true => ("mandatory in the directory", " without `widen status`"),
                false => ("already required", ""),
            };
            format!("{tag} is {held}; a profile cannot loosen that to {status}{way_out}")
        }
        (_, Some(status)) if field.usage == Some('X') && !matches!(status, 'X' | 'N') => {
            format!("{tag} is already forbidden; a profile cannot change that to {status}")
        }
        (_, Some(status)) => {
            if always && !field.mandatory && field.usage != Some('X') {
                field.usage = Some(if status == 'M' { 'R' } else { status });
            }
            return true;
        }
        (Clause::Max(max), _) if *max <= limit => {
            field.narrowed_max = if always { Some(*max) } else { field.narrowed_max };
            return true;
        }
        (Clause::Max(max), _) => {
            let way_out = if limit == field.max { " without `widen max`" } else { "" };
            format!(
                "{tag} may occur {limit} times at most; a profile cannot widen that to {max}{way_out}"
            )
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
