//! A map's fields as they are written, each with its way from the top of the message.

use std::ops::Range;

use crate::map::shape::{Field, Several};
use crate::route::{Cells, Filter, Level};
use crate::spec::{ElementSpec, Entry, SegmentSpec};

/// The headers around a message that a map can have values for.
pub(super) const HEADERS: [&str; 2] = ["UNB", "UNG"];

#[derive(Debug)]
pub(crate) struct Column {
    /// Without its inner shape, whose columns are `inner`.
    pub(crate) field: Field,
    pub(crate) inner: Option<Range<usize>>,
    /// The nested field that it is in.
    pub(super) parent: Option<usize>,
    /// Its place among the map's lines.
    pub(super) rank: usize,
    pub(super) way: Way,
}

/// Where a field or a fixed value goes.
#[derive(Clone, Debug)]
pub(super) struct Way {
    pub(super) part: Part,
    /// From the top of the message.
    pub(super) steps: Vec<Step>,
    /// How many of those lead through the occurrences that its row is in.
    pub(super) anchor: usize,
    /// What it asks of a trigger that it names from within the group.
    pub(super) filters: Vec<Filter>,
    pub(super) segment: &'static SegmentSpec,
    pub(super) cells: Cells,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Part {
    Message,
    /// One of the [`HEADERS`].
    Header(usize),
    /// The writer supplies it.
    OnlyRead,
    /// The path has no place, or several.
    Nowhere,
}

#[derive(Clone, Debug)]
pub(super) struct Step {
    pub(super) level: Level,
    pub(super) entry: &'static Entry,
    /// The column whose own path has this step.
    pub(super) owner: usize,
    /// Among those of the site that it starts from.
    pub(super) slot: usize,
    pub(super) opening: Opening,
}

/// When the items of a list get a new occurrence of a step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Opening {
    /// There is one, as for every field that is no list.
    Never,
    /// Once the last one is full.
    WhenFull,
    /// Unless the item has a value in its trigger, and agrees with the one before in all of it.
    ByKey,
    Always,
}

impl Column {
    pub(crate) fn is_list(&self) -> bool {
        self.field.several == Several::Listed
    }

    /// The data element that its values go to, unless they are dates or rows.
    pub(crate) fn element(&self) -> Option<&'static ElementSpec> {
        self.way.cells.element(self.way.segment).filter(|_| self.way.part != Part::Nowhere)
    }

    /// Whether one segment has room for several of its values.
    pub(super) fn is_in_row(&self) -> bool {
        self.inner.is_none() && self.way.cells.places(self.way.segment, true).nth(1).is_some()
    }

    /// Whether what does not fit one segment may go on in another like it. A second trigger or a
    /// second NAD would be a second party, line or package.
    pub(super) fn may_run_on(&self) -> bool {
        // Only a text can go on behind the row that it is a field of.
        let is_text = matches!(self.field.several, Several::Joined(_));
        let last = self.way.steps[if is_text { 0 } else { self.way.anchor }..].last();
        last.is_some_and(|step| step.entry.group.is_none() && step.entry.trigger.tag != "NAD")
    }
}
