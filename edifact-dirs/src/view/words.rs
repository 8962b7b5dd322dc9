//! Statuses and notes, as every view gives them.

use crate::layout::{Field, Record};

/// M or C, or what a profile has made of that.
pub(super) fn status(field: &Field) -> char {
    field.usage.unwrap_or(if field.mandatory { 'M' } else { 'C' })
}

pub(super) fn notes(record: &Record) -> impl Iterator<Item = String> {
    record.notes.iter().map(|note| format!("{}: {}", record.notation(note), note.dependency.name()))
}
