//! What a path comes to: a route of indices, or the reason why there is none.

use std::ops::Range;
use std::sync::Arc;

use crate::diagnostic::Origin;
use crate::layout::{Content, Element, Record};

/// The way to a segment or a group, and perhaps on to values in it.
#[derive(Clone, Debug)]
pub struct Route {
    /// Where it begins.
    pub start: Start,
    /// The entry on each level from there. With none, the route ends where it begins.
    pub levels: Vec<Level>,
    /// The segment at its end, or the trigger of the group there.
    pub segment: Arc<Record>,
    /// The values in that segment, if it goes on to any.
    pub cells: Option<Cells>,
}

/// Where a [`Route`] begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// At what paths are relative to.
    Base,
    /// At the top of the table.
    Root,
    /// At the header with this tag, laid out as in syntax version 4.
    Header(&'static str),
}

/// The occurrences of one entry that pass all filters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Level {
    /// The entry's index in its group.
    pub index: usize,
    /// On the segment, or on the trigger of the group.
    pub filters: Vec<Filter>,
}

/// Holds if one of the cells has one of the codes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Filter {
    /// Where to look.
    pub cells: Cells,
    /// What for.
    pub codes: Vec<String>,
    /// It holds if none has. Only a profile's paths have such filters.
    pub negated: bool,
}

/// The places of values in a segment. Equal ones in a row are one collection.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cells {
    /// The data elements. In an array, they run past the segment's fields.
    pub elements: Range<usize>,
    /// The components in each, or `None` for the data element as a whole.
    pub components: Option<Range<usize>>,
    /// Only composites that pass all of these count.
    pub guards: Vec<Guard>,
}

/// Holds if one of a composite's components has one of the codes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Guard {
    /// Where to look.
    pub components: Range<usize>,
    /// What for.
    pub codes: Vec<String>,
}

impl Filter {
    pub(crate) fn takes(&self, code: &String) -> bool {
        self.codes.contains(code) != self.negated
    }

    /// Whether one value can pass both.
    pub(crate) fn meets(&self, other: &Self) -> bool {
        let mut named = self.codes.iter().chain(&other.codes);
        (self.negated && other.negated) || named.any(|code| self.takes(code) && other.takes(code))
    }

    /// `BY`, or `not Z19 Z21, Y01`.
    pub(crate) fn words(filters: &[Self]) -> String {
        let words =
            |it: &Self| format!("{}{}", if it.negated { "not " } else { "" }, it.codes.join(" "));
        filters.iter().map(words).collect::<Vec<_>>().join(", ")
    }
}

impl Cells {
    /// The simple data element at these places, unless they hold a whole composite.
    pub fn element<'r>(&self, segment: &'r Record) -> Option<&'r Arc<Element>> {
        let field = segment.fields.get(self.elements.start)?;
        let component = field.record().zip(self.components.as_ref());
        match &component.map_or(field, |(composite, at)| &composite.fields[at.start]).content {
            Content::Element(element) => Some(element),
            _ => None,
        }
    }
}

/// Why a path names nothing, or not one thing.
#[derive(Clone, Debug)]
pub struct Miss {
    /// The step at fault.
    pub origin: Origin,
    /// The cause.
    pub message: String,
    /// It names several places.
    pub is_ambiguous: bool,
}

impl Miss {
    pub(crate) fn new(origin: &Origin, message: impl Into<String>) -> Self {
        Self { origin: origin.clone(), message: message.into(), is_ambiguous: false }
    }
}
