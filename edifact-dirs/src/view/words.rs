//! Statuses, notes and names, as every view gives them.

use crate::diagnostic::printable;
use crate::layout::{Field, Kind, Record};

/// M or C, or what a profile has made of that.
pub(super) fn status(field: &Field) -> char {
    field.usage.unwrap_or(if field.mandatory { 'M' } else { 'C' })
}

pub(super) fn notes(record: &Record) -> impl Iterator<Item = String> {
    record.notes.iter().map(|note| format!("{}: {}", record.notation(note), note.dependency.name()))
}

/// `INVOIC D:96A  Invoice message`.
pub(super) fn heading(message: &Record) -> String {
    let release = match &message.kind {
        Kind::Message(id) => format!(" {}:{}", id.version, id.release),
        _ => String::new(),
    };
    format!("{}{}  {}", message.tag, release.trim_end_matches([':', ' ']), message.name)
}

/// Text for the content of an element, in HTML or SVG.
pub(super) fn escape(text: &str) -> String {
    printable(text)
        .replace(['\u{fffe}', '\u{ffff}'], " ")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
