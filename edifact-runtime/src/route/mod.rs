//! A path as the engine matches it: indices, and the codes to look for.

mod cells;
mod contents;
#[cfg(feature = "directories")]
mod lower;

use std::ops::Range;

pub(crate) use cells::{Cells, DateParts, Filter, Place};
pub(crate) use contents::{Cell, Contents, Kind, no_room};

use crate::spec::{Entry, GroupSpec, SegmentSpec};
use crate::{Segment, Text};

/// The way to a group, a segment, or values in one.
#[derive(Clone, Debug)]
pub struct Route {
    pub(crate) start: Start,
    pub(crate) levels: Vec<Level>,
    /// Not used for a group or a segment.
    pub(crate) cells: Cells,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Start {
    /// At what paths are relative to.
    Base,
    Root,
    Header(&'static str),
}

/// The occurrences of one entry that pass all filters.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Level {
    pub(crate) index: usize,
    pub(crate) filters: Vec<Filter>,
}

/// For generated code, and for the paths that are resolved at run time.
impl Route {
    fn new(start: Start) -> Self {
        Self { start, levels: Vec::new(), cells: Cells::default() }
    }

    pub fn base() -> Self {
        Self::new(Start::Base)
    }

    pub fn root() -> Self {
        Self::new(Start::Root)
    }

    pub fn header(tag: &'static str) -> Self {
        Self::new(Start::Header(tag))
    }

    pub fn entry(mut self, index: usize) -> Self {
        self.levels.push(Level { index, filters: Vec::new() });
        self
    }

    /// Takes only those occurrences of the last entry that have one of the codes at these places.
    pub fn filter(
        mut self,
        elements: Range<usize>,
        components: Range<usize>,
        codes: &[&str],
    ) -> Self {
        let cells = Cells { elements, components: Some(components), guards: Vec::new() };
        let filter = Filter { cells, codes: codes.iter().copied().map(Text::from).collect() };
        self.levels.last_mut().into_iter().for_each(|level| level.filters.push(filter.clone()));
        self
    }

    pub fn values(mut self, elements: Range<usize>, components: Range<usize>) -> Self {
        (self.cells.elements, self.cells.components) = (elements, Some(components));
        self
    }

    pub fn dates(mut self, elements: Range<usize>) -> Self {
        self.cells.elements = elements;
        self
    }

    /// Takes only those composites that have one of the codes in these components.
    pub fn guard(mut self, components: Range<usize>, codes: &[&str]) -> Self {
        self.cells.guards.push((components, codes.iter().copied().map(Text::from).collect()));
        self
    }
}

impl Route {
    /// How many levels of `base` lead to where this goes its own way, and its levels from there.
    /// A path from the message stays within the occurrences that `base` is in, unless it asks for
    /// other qualifiers.
    pub(crate) fn branch(&self, base: &[Level]) -> (usize, &[Level]) {
        let is_shared = |(own, base): &(&Level, &Level)| {
            own.index == base.index && own.filters.iter().all(|it| base.filters.contains(it))
        };
        match self.start {
            Start::Base => (base.len(), &self.levels),
            Start::Header(_) => (0, &[]),
            Start::Root => {
                let shared = self.levels.iter().zip(base).take_while(is_shared).count();
                (shared, &self.levels[shared..])
            }
        }
    }
}

impl Level {
    #[inline]
    pub(crate) fn holds(&self, segment: Segment<'_>) -> bool {
        self.filters.iter().all(|Filter { cells, codes }| {
            // Codes are too short for a call to `memcmp`.
            let is_listed = |value: &str| {
                codes.iter().any(|code| code.len() == value.len() && code.bytes().eq(value.bytes()))
            };
            cells.any(segment, is_listed)
        })
    }
}

/// The entry that `levels` lead to from a group.
pub(crate) fn entry_at(group: &'static GroupSpec, levels: &[Level]) -> Option<&'static Entry> {
    let (last, above) = levels.split_last()?;
    let inner = |group: &'static GroupSpec, level: &Level| group.entries.get(level.index)?.group;
    above.iter().try_fold(group, inner)?.entries.get(last.index)
}

/// The segment at the end of `levels`, or without any the group's trigger.
pub(crate) fn segment_at(
    group: &'static GroupSpec,
    levels: &[Level],
) -> Option<&'static SegmentSpec> {
    let entry = if levels.is_empty() { group.entries.first() } else { entry_at(group, levels) };
    entry.map(|entry| entry.trigger)
}
