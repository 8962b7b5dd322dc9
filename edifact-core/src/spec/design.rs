//! Design rules on derived types that a macro cannot check, since it sees one struct at a time.
//! The compiler evaluates these, and the derive makes a refusal its error message.
//!
//! The collision rule is the one that `edifact-dirs` applies to tables.

use super::fit::{is_profiled, refuse_profiled};
use super::{Entry, Node};
use crate::tag::Tag;

/// The checker and this module recurse over groups.
const MAX_DEPTH: usize = 32;

/// A message that is put together at compile time.
#[derive(Debug)]
pub struct Refusal {
    buffer: [u8; 600],
    length: usize,
}

impl Refusal {
    pub const fn text(&self) -> &str {
        match std::str::from_utf8(self.buffer.split_at(self.length).0) {
            Ok(text) => text,
            Err(_) => "this field breaks a design rule of ISO 9735",
        }
    }
}

pub(super) const fn refuse(parts: &[&str]) -> Option<Refusal> {
    let (mut buffer, mut length, mut part) = ([0; 600], 0, 0);
    while part < parts.len() {
        let (bytes, mut at) = (parts[part].as_bytes(), 0);
        while at < bytes.len() && length < buffer.len() {
            buffer[length] = bytes[at];
            (length, at) = (length + 1, at + 1);
        }
        part += 1;
    }
    Some(Refusal { buffer, length })
}

pub(super) const fn same(a: &str, b: &str) -> bool {
    let (a, b, mut at) = (a.as_bytes(), b.as_bytes(), 0);
    while at < a.len() && at < b.len() && a[at] == b[at] {
        at += 1;
    }
    at == a.len() && at == b.len()
}

/// Checks entry `index` of a derived group or message, whose field has a type of `kind`.
pub const fn check_entry(parent: Node, index: usize, kind: Node) -> Option<Refusal> {
    let Some(group) = parent.group() else { return None };
    let (entries, is_message) = (group.entries, matches!(parent, Node::Message(_)));
    let (entry, is_last) = (&entries[index], index + 1 == entries.len());
    let (field, tag) = (entry.field, entry.tag);
    if matches!(kind, Node::Message(_)) {
        return refuse(&["`", field, "` is a message, and cannot be part of another"]);
    } else if is_profiled(kind) {
        return refuse_profiled(field);
    } else if index == 0 && !is_message && entry.group.is_some() {
        return refuse(&[
            "`",
            field,
            "` is a group, but a group must begin with a segment, its trigger (clause 7.4)",
        ]);
    } else if (tag.equals(Tag::UNH) || tag.equals(Tag::UIH)) && !(is_message && index == 0) {
        return refuse(&[
            "`",
            field,
            "` is a message header, and must be the first field of a message",
        ]);
    } else if (tag.equals(Tag::UNT) || tag.equals(Tag::UIT)) && !(is_message && is_last) {
        return refuse(&[
            "`",
            field,
            "` is a message trailer, and must be the last field of a message",
        ]);
    } else if is_last
        && !is_message
        && entries[0].tag.equals(Tag::UGH)
        && !(tag.equals(Tag::UGT) && entry.mandatory)
    {
        return refuse(&[
            "a group that opens with UGH must end with a mandatory UGT (clause 12), not with `",
            field,
            "`",
        ]);
    }
    // The trigger comes again only with the next occurrence of the group.
    let first = if is_message { 0 } else { 1 };
    let mut earlier = index;
    while earlier > first {
        earlier -= 1;
        if let Some(refusal) = check_tail(&entries[earlier], entry, entries[earlier].field, 0) {
            return Some(refusal);
        }
        if entries[earlier].mandatory {
            break;
        }
    }
    if !is_message
        && index > 0
        && index >= last_mandatory(entries)
        && let Some(refusal) = check_tail(entry, &entries[0], entry.field, 0)
    {
        return Some(refusal);
    }
    None
}

const fn last_mandatory(entries: &[Entry]) -> usize {
    let mut index = entries.len() - 1;
    while index > 1 && !entries[index].mandatory {
        index -= 1;
    }
    index
}

/// Refuses `next` if its segment could also be one that may still come within `open`.
const fn check_tail(open: &Entry, next: &Entry, owner: &str, depth: usize) -> Option<Refusal> {
    if depth > MAX_DEPTH {
        return refuse(&["groups are nested more than 32 deep in `", owner, "`"]);
    }
    // UGH and UGT carry their group's number.
    let is_told_apart = next.tag.equals(Tag::UGH)
        || next.tag.equals(Tag::UGT)
        || match (open.qualifier, next.qualifier) {
            (Some(a), Some(b)) => !same(a, b),
            (qualifier, _) => qualifier.is_some(),
        };
    if open.tag.equals(next.tag) && !is_told_apart {
        return refuse(&[
            "segment collision: ",
            next.trigger.tag,
            " could belong to `",
            owner,
            "` or to `",
            next.field,
            "` (clause 7.3); tell them apart with `qualifier`, put a mandatory segment between them, or wrap the group in UGH/UGT (clause 12)",
        ]);
    }
    if let Some(group) = open.group
        && group.entries.len() > 1
    {
        let mut index = last_mandatory(group.entries);
        while index < group.entries.len() {
            if let Some(refusal) = check_tail(&group.entries[index], next, owner, depth + 1) {
                return Some(refusal);
            }
            index += 1;
        }
    }
    None
}

/// Checks that a segment or a group of `kind` can have this first value.
pub const fn check_qualifier(kind: Node, qualifier: &str, length: usize) -> Option<Refusal> {
    let trigger = kind.trigger();
    match trigger.items {
        [first, ..] if length <= first.components[0].format.length as usize => None,
        _ => refuse(&[
            "the qualifier ",
            qualifier,
            " is too long for the first value of ",
            trigger.tag,
        ]),
    }
}
