//! Descriptions of elements, segments and messages: all that the checker knows of a directory.
//!
//! Generated code builds them as statics, and directories that are loaded at run time
//! give the same types.

// The hidden constructors are called by code that users commit: add to them, but never change one.

#[allow(missing_docs)]
mod codes;
#[allow(missing_docs)]
mod constraint;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod design;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod fit;
mod format;
#[allow(missing_docs)]
mod note;
mod segment;

#[doc(hidden)]
pub use codes::CodeList;
#[doc(hidden)]
pub use constraint::{Constraint, Demand, ProfileSpec, Target, Test};
pub(crate) use format::Class;
pub use format::Format;
#[doc(hidden)]
pub use note::Note;
pub(crate) use segment::Role;
pub use segment::{CompositeSpec, ElementSpec, Item, SegmentSpec};

use crate::tag::Tag;

/// A segment, a segment group or a message.
#[derive(Clone, Copy, Debug)]
pub enum Node {
    /// A segment.
    Segment(&'static SegmentSpec),
    /// A segment group.
    Group(&'static GroupSpec),
    /// A message.
    Message(&'static MessageSpec),
}

impl Node {
    /// The segment group, or the body of the message.
    pub const fn group(self) -> Option<&'static GroupSpec> {
        match self {
            Self::Segment(_) => None,
            Self::Group(group) => Some(group),
            Self::Message(message) => Some(&message.body),
        }
    }

    /// The segment that it begins with.
    pub const fn trigger(self) -> &'static SegmentSpec {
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
    /// Whether it has status M.
    pub mandatory: bool,
    /// How often it may occur.
    pub max: u32,
    /// The segment, or the first of the group.
    pub trigger: &'static SegmentSpec,
    /// The segment group, if it is one.
    pub group: Option<&'static GroupSpec>,
    pub(crate) qualifier: Option<&'static str>,
    /// If there are any, these pick its segments, and the qualifier only describes them.
    pub(crate) selector: &'static [Test],
    pub(crate) level: Option<u8>,
    pub(crate) constraints: &'static [Constraint],
    /// Its position, as the table prints it.
    pub position: &'static str,
    /// The name of its field in generated types and in JSON.
    pub field: &'static str,
}

impl Entry {
    #[doc(hidden)]
    pub const fn new(
        position: &'static str,
        field: &'static str,
        mandatory: bool,
        max: u32,
        node: Node,
    ) -> Self {
        match node.group() {
            Some(group) => Self::of_group(position, field, mandatory, max, group),
            None => Self::of_segment(position, field, mandatory, max, node.trigger()),
        }
    }

    /// The compiler interprets this for each row of a release, so it makes no further calls.
    #[doc(hidden)]
    pub const fn of_segment(
        position: &'static str,
        field: &'static str,
        mandatory: bool,
        max: u32,
        trigger: &'static SegmentSpec,
    ) -> Self {
        Self {
            tag: trigger.packed_tag,
            mandatory,
            max,
            trigger,
            group: None,
            qualifier: None,
            selector: &[],
            level: None,
            constraints: trigger.constraints,
            position,
            field,
        }
    }

    #[doc(hidden)]
    pub const fn of_group(
        position: &'static str,
        field: &'static str,
        mandatory: bool,
        max: u32,
        group: &'static GroupSpec,
    ) -> Self {
        let mut entry = Self::of_segment(position, field, mandatory, max, group.entries[0].trigger);
        (entry.group, entry.constraints) = (Some(group), &[]);
        entry
    }

    /// Takes only a segment whose first value is `qualifier`.
    #[doc(hidden)]
    pub const fn qualified(self, qualifier: &'static str) -> Self {
        Self { qualifier: Some(qualifier), ..self }
    }

    #[doc(hidden)]
    pub const fn selecting(self, selector: &'static [Test]) -> Self {
        Self { selector, ..self }
    }

    /// Stands on this level of explicit nesting, below levels that are not used.
    #[doc(hidden)]
    pub const fn at_level(self, level: u8) -> Self {
        Self { level: Some(level), ..self }
    }

    #[doc(hidden)]
    pub const fn constrained(self, constraints: &'static [Constraint]) -> Self {
        Self { constraints, ..self }
    }

    /// `NAD`, `SG2`, or for a derived group without a number the name of its field.
    pub fn label(&self) -> String {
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
    /// In order. The first is the trigger, or the message header.
    pub entries: &'static [Entry],
    pub(crate) notes: &'static [Note],
    pub(crate) constraints: &'static [Constraint],
    /// Some entry takes only certain segments of its tag.
    pub(crate) has_qualifiers: bool,
    /// Its number; 0 for a message, and for a derived group without one.
    pub number: u32,
    /// The name of its trigger, or of the message.
    pub name: &'static str,
}

impl GroupSpec {
    #[doc(hidden)]
    pub const fn new(
        number: u32,
        name: &'static str,
        entries: &'static [Entry],
        notes: &'static [Note],
    ) -> Self {
        let mut rest = entries;
        while let [Entry { qualifier: None, .. }, later @ ..] = rest {
            rest = later;
        }
        let has_qualifiers = !rest.is_empty();
        Self { entries, notes, constraints: &[], has_qualifiers, number, name }
    }

    #[doc(hidden)]
    pub const fn constrained(self, constraints: &'static [Constraint]) -> Self {
        Self { constraints, ..self }
    }

    /// Whether any segment in it has a repeating data element.
    pub fn has_repeats(&self) -> bool {
        let repeats = |entry: &Entry| entry.trigger.items.iter().any(|item| item.max > 1);
        self.entries
            .iter()
            .any(|entry| entry.group.map_or_else(|| repeats(entry), Self::has_repeats))
    }
}

/// A message type in one release.
#[derive(Debug)]
pub struct MessageSpec {
    /// Type, version, release and agency. An empty one matches any.
    pub identifier: [&'static str; 4],
    /// Its entries, from the header to the trailer.
    pub body: GroupSpec,
    pub(crate) profile: Option<&'static ProfileSpec>,
    /// It is that of a struct with paths.
    #[cfg_attr(not(feature = "directories"), expect(dead_code))]
    pub(crate) is_mapped: bool,
}

impl MessageSpec {
    #[doc(hidden)]
    pub const fn new(identifier: [&'static str; 4], body: GroupSpec) -> Self {
        Self { identifier, body, profile: None, is_mapped: false }
    }

    #[doc(hidden)]
    pub const fn mapped(self) -> Self {
        Self { is_mapped: true, ..self }
    }

    #[doc(hidden)]
    pub const fn profiled(self, profile: &'static ProfileSpec) -> Self {
        Self { profile: Some(profile), ..self }
    }

    /// Whether its types were generated with a profile.
    pub fn has_profile(&self) -> bool {
        self.profile.is_some()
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
