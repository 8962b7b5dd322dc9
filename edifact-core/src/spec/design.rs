//! Design rules on derived types that a macro cannot check, since it sees one struct at a time.
//! The compiler evaluates these, and the derive has a message for each outcome.
//!
//! The collision rule is the one that `edifact-dirs` applies to tables.

use super::{CompositeSpec, Entry, GroupSpec, Node, SegmentSpec};
use crate::tag::Tag;

/// The checker and this module recurse over groups.
const MAX_DEPTH: usize = 32;

/// The spec of a type whose derive has failed. It passes every check, as its error has been shown.
pub static FAILED_SEGMENT: SegmentSpec = SegmentSpec::new("???", "", &[], &[]);

/// The same for a composite.
pub static FAILED_COMPOSITE: CompositeSpec = CompositeSpec::new("???", "", &[], &[]);

/// What is wrong with the type of a field.
#[derive(Clone, Copy, Debug)]
pub enum Flaw {
    None,
    /// It is a message.
    Message,
    /// It was generated with a profile.
    Profiled,
    /// It is a group, in the place of a trigger.
    GroupFirst,
    /// It is a message's header or trailer, in another place.
    Frame,
    /// It ends a group that opens with UGH, and is no mandatory UGT.
    Unwrapped,
    TooDeep,
    /// It begins with a segment that the earlier entry of this index can take.
    Collision(usize),
    /// It can take the trigger of the next occurrence of its group.
    TakesTrigger,
    /// It has another layout than its place in the directory.
    Layout,
}

/// Whether the derive has failed for this type, or for one within it.
pub(super) const fn has_failed(kind: Node) -> bool {
    let Some(group) = kind.group() else {
        let mut items = kind.trigger().items;
        while let [item, later @ ..] = items {
            if item.components.is_empty() {
                return true;
            }
            items = later;
        }
        return same(kind.trigger().tag, FAILED_SEGMENT.tag);
    };
    let mut entries = group.entries;
    while let [entry, later @ ..] = entries {
        let inner = match entry.group {
            Some(group) => Node::Group(group),
            None => Node::Segment(entry.trigger),
        };
        if has_failed(inner) {
            return true;
        }
        entries = later;
    }
    false
}

/// Whether the type counts on a profile's rules, which hold only in the message they were made for.
pub(super) const fn is_profiled(kind: Node) -> bool {
    match kind.group() {
        Some(group) => has_constraints(group),
        None => !kind.trigger().constraints.is_empty(),
    }
}

const fn has_constraints(group: &GroupSpec) -> bool {
    let mut entries = group.entries;
    while let [entry, rest @ ..] = entries {
        if !entry.constraints.is_empty()
            || matches!(entry.group, Some(inner) if has_constraints(inner))
        {
            return true;
        }
        entries = rest;
    }
    !group.constraints.is_empty()
}

pub(super) const fn same(a: &str, b: &str) -> bool {
    let (a, b, mut at) = (a.as_bytes(), b.as_bytes(), 0);
    while at < a.len() && at < b.len() && a[at] == b[at] {
        at += 1;
    }
    at == a.len() && at == b.len()
}

/// Checks entry `index` of a derived group or message, whose field has a type of `kind`.
pub const fn check_entry(parent: Node, index: usize, kind: Node) -> Flaw {
    let Some(group) = parent.group() else { return Flaw::None };
    let (entries, is_message) = (group.entries, matches!(parent, Node::Message(_)));
    let (entry, is_last) = (&entries[index], index + 1 == entries.len());
    let tag = entry.tag;
    let is_header = tag.equals(Tag::UNH) || tag.equals(Tag::UIH);
    let is_trailer = tag.equals(Tag::UNT) || tag.equals(Tag::UIT);
    let must_unwrap = is_last && !is_message && entries[0].tag.equals(Tag::UGH);
    if has_failed(kind) {
        return Flaw::None;
    } else if matches!(kind, Node::Message(_)) {
        return Flaw::Message;
    } else if is_profiled(kind) {
        return Flaw::Profiled;
    } else if index == 0 && !is_message && entry.group.is_some() {
        return Flaw::GroupFirst;
    } else if is_header && !(is_message && index == 0) || is_trailer && !(is_message && is_last) {
        return Flaw::Frame;
    } else if must_unwrap && !(tag.equals(Tag::UGT) && entry.mandatory) {
        return Flaw::Unwrapped;
    }
    // The trigger comes again only with the next occurrence of the group.
    let first = if is_message { 0 } else { 1 };
    let mut earlier = index;
    while earlier > first {
        earlier -= 1;
        match check_tail(&entries[earlier], entry, Flaw::Collision(earlier), 0) {
            Flaw::None if entries[earlier].mandatory => break,
            Flaw::None => {}
            flaw => return flaw,
        }
    }
    if !is_message && index > 0 && index >= last_mandatory(entries) {
        return check_tail(entry, &entries[0], Flaw::TakesTrigger, 0);
    }
    Flaw::None
}

const fn last_mandatory(entries: &[Entry]) -> usize {
    let mut index = entries.len() - 1;
    while index > 1 && !entries[index].mandatory {
        index -= 1;
    }
    index
}

/// `collision` if the segment of `next` could also be one that may still come within `open`.
const fn check_tail(open: &Entry, next: &Entry, collision: Flaw, depth: usize) -> Flaw {
    if depth > MAX_DEPTH {
        return Flaw::TooDeep;
    }
    // UGH and UGT carry their group's number.
    let is_told_apart = next.tag.equals(Tag::UGH)
        || next.tag.equals(Tag::UGT)
        || match (open.qualifier, next.qualifier) {
            (Some(a), Some(b)) => !same(a, b),
            (qualifier, _) => qualifier.is_some(),
        };
    if open.tag.equals(next.tag) && !is_told_apart {
        return collision;
    }
    if let Some(group) = open.group
        && group.entries.len() > 1
    {
        let mut index = last_mandatory(group.entries);
        while index < group.entries.len() {
            match check_tail(&group.entries[index], next, collision, depth + 1) {
                Flaw::None => index += 1,
                flaw => return flaw,
            }
        }
    }
    Flaw::None
}

/// The most characters that the first value of a segment or a group of `kind` can have.
pub const fn qualifier_room(kind: Node) -> usize {
    match kind.trigger().items {
        _ if has_failed(kind) => usize::MAX,
        [first, ..] => first.components[0].format.length as usize,
        [] => 0,
    }
}
