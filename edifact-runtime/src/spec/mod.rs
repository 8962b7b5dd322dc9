//! Descriptions of elements, segments and messages: all that the checker knows of a directory.
//!
//! Generated code builds them as statics, and `load` builds the same types at run time. Their
//! constructors are called by code that users commit, so they can be added to but never changed.

mod codes;
mod constraint;
pub(crate) mod design;
pub(crate) mod fit;
mod note;
mod segment;

pub use codes::CodeList;
pub use constraint::{Constraint, Demand, ProfileSpec, Target, Test};
pub use note::Note;
pub(crate) use segment::{Class, Role};
pub use segment::{CompositeSpec, ElementSpec, Format, Item, SegmentSpec};

use crate::segment::Tag;

/// What can stand at a position of a message, or be one.
#[derive(Clone, Copy, Debug)]
pub enum Node {
    Segment(&'static SegmentSpec),
    Group(&'static GroupSpec),
    Message(&'static MessageSpec),
}

impl Node {
    pub(crate) const fn segment(self) -> Option<&'static SegmentSpec> {
        if let Self::Segment(spec) = self { Some(spec) } else { None }
    }

    pub(crate) const fn group(self) -> Option<&'static GroupSpec> {
        match self {
            Self::Segment(_) => None,
            Self::Group(group) => Some(group),
            Self::Message(message) => Some(&message.body),
        }
    }

    /// The segment that it begins with.
    pub(crate) const fn trigger(self) -> &'static SegmentSpec {
        match self {
            Self::Segment(spec) => spec,
            Self::Group(group) => group.entries[0].trigger,
            Self::Message(message) => message.body.entries[0].trigger,
        }
    }
}

/// One position in a message or a group.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub(crate) tag: Tag,
    pub(crate) mandatory: bool,
    pub(crate) max: u32,
    /// The segment, or the first of the group.
    pub(crate) trigger: &'static SegmentSpec,
    pub(crate) group: Option<&'static GroupSpec>,
    pub(crate) qualifier: Option<&'static str>,
    pub(crate) level: Option<u8>,
    pub(crate) constraints: &'static [Constraint],
    pub(crate) position: &'static str,
    pub(crate) field: &'static str,
}

impl Entry {
    pub const fn new(
        position: &'static str,
        field: &'static str,
        mandatory: bool,
        max: u32,
        node: Node,
    ) -> Self {
        let (trigger, group) = (node.trigger(), node.group());
        let tag = trigger.packed_tag;
        Self {
            tag,
            mandatory,
            max,
            trigger,
            group,
            qualifier: None,
            level: None,
            constraints: if group.is_none() { trigger.constraints } else { &[] },
            position,
            field,
        }
    }

    /// Takes only a segment whose first value is `qualifier`.
    pub const fn qualified(self, qualifier: &'static str) -> Self {
        Self { qualifier: Some(qualifier), ..self }
    }

    /// Stands on this level of explicit nesting, below levels that are not used.
    pub const fn at_level(self, level: u8) -> Self {
        Self { level: Some(level), ..self }
    }

    pub const fn constrained(self, constraints: &'static [Constraint]) -> Self {
        Self { constraints, ..self }
    }

    /// `NAD`, `SG2`, or for a derived group without a number the name of its field.
    pub(crate) fn label(&self) -> String {
        match self.group {
            Some(group) if group.number == 0 => self.field.to_owned(),
            Some(group) => format!("SG{}", group.number),
            None => self.trigger.tag.to_owned(),
        }
    }
}

/// A segment group, or the body of a message.
#[derive(Debug)]
pub struct GroupSpec {
    pub(crate) entries: &'static [Entry],
    pub(crate) notes: &'static [Note],
    pub(crate) constraints: &'static [Constraint],
    /// Some entry takes only certain segments of its tag.
    pub(crate) has_qualifiers: bool,
    pub(crate) number: u32,
    pub(crate) name: &'static str,
}

impl GroupSpec {
    pub const fn new(
        number: u32,
        name: &'static str,
        entries: &'static [Entry],
        notes: &'static [Note],
    ) -> Self {
        let (mut has_qualifiers, mut index) = (false, 0);
        while index < entries.len() {
            has_qualifiers |= entries[index].qualifier.is_some();
            index += 1;
        }
        Self { entries, notes, constraints: &[], has_qualifiers, number, name }
    }

    pub const fn constrained(self, constraints: &'static [Constraint]) -> Self {
        Self { constraints, ..self }
    }

    /// Whether any segment in it has a repeating data element.
    pub(crate) fn has_repeats(&self) -> bool {
        let repeats = |entry: &Entry| entry.trigger.items.iter().any(|item| item.max > 1);
        self.entries
            .iter()
            .any(|entry| entry.group.map_or_else(|| repeats(entry), Self::has_repeats))
    }
}

/// A message type in one release.
#[derive(Debug)]
pub struct MessageSpec {
    /// Type, version, release and agency; an empty one matches any.
    pub(crate) identifier: [&'static str; 4],
    pub(crate) body: GroupSpec,
    pub(crate) profile: Option<&'static ProfileSpec>,
}

impl MessageSpec {
    pub const fn new(identifier: [&'static str; 4], body: GroupSpec) -> Self {
        Self { identifier, body, profile: None }
    }

    pub const fn profiled(self, profile: &'static ProfileSpec) -> Self {
        Self { profile: Some(profile), ..self }
    }

    /// Whether a header that says `sent` means this message. It may leave out the agency.
    pub(crate) fn matches(&self, sent: [&str; 4]) -> bool {
        (0..4).all(|i| {
            self.identifier[i].is_empty()
                || self.identifier[i] == sent[i]
                || (i >= 2 && sent[i].is_empty())
        })
    }
}
