//! Finding what a path names in a table. Profiles, maps, the derive and the message tree all
//! come here, and afterwards match by index.

mod cells;
mod entries;
mod nearest;
mod places;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use entries::find_all;
use places::Found;

use crate::diagnostic::Origin;
use crate::directory::service_segment;
use crate::layout::{Content, Element, Kind, Record};
use crate::model::path::{Choice, Path, Prefix};

/// The headers that a path can name from any message.
const HEADERS: [&str; 5] = ["UNB", "UNG", "UNH", "UIB", "UIH"];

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

/// Resolves paths in one table: a message, a segment group or a segment.
#[derive(Clone, Copy, Debug)]
pub struct Resolver<'t> {
    table: &'t Record,
    base: &'t [usize],
    prefers_segments: bool,
}

impl<'t> Resolver<'t> {
    /// For paths from the top of `table`.
    pub fn new(table: &'t Record) -> Self {
        Self { table, base: &[], prefers_segments: false }
    }

    /// For paths that are relative to the segment or group with these indices.
    pub fn relative_to(self, base: &'t [usize]) -> Self {
        Self { base, ..self }
    }

    /// Where a tag is both a segment and the trigger of a group on one level, takes the segment.
    /// Profiles have always done so.
    pub fn preferring_segments(self) -> Self {
        Self { prefers_segments: true, ..self }
    }

    /// The routes of the first alternative that the table has: one, several for `*/`, and none
    /// for `none`. A refusal names the nearest path that works, or the ways to pick one place.
    pub fn resolve(&self, choice: &Choice) -> Result<Vec<Route>, Miss> {
        let mut first_miss = None;
        for path in &choice.paths {
            match self.routes(path) {
                Err(miss) if !miss.is_ambiguous => _ = first_miss.get_or_insert(miss),
                outcome => return outcome,
            }
        }
        let Some(mut miss) = first_miss.filter(|_| !choice.or_none) else { return Ok(Vec::new()) };
        if let Some(nearest) = self.nearest(&choice.paths[0]) {
            miss.message += &format!("; the nearest path that works is `{nearest}`");
        }
        Err(miss)
    }

    /// As [`resolve`](Self::resolve) for one path, without the search for the nearest.
    pub(crate) fn routes(&self, path: &Path) -> Result<Vec<Route>, Miss> {
        let found = self.candidates(path)?;
        if found.len() > 1 && path.prefix != Prefix::Anywhere {
            return Err(places::ambiguity(path, &found));
        }
        // `*/` takes a segment's every place, but still only one place within it.
        let is_twin = |pair: &&[Found]| pair[0].route.levels == pair[1].route.levels;
        match found.windows(2).find(is_twin) {
            Some(twins) => Err(places::ambiguity(path, twins)),
            None => Ok(found.into_iter().map(|found| found.route).collect()),
        }
    }

    /// Every place where all of the path fits.
    fn candidates(&self, path: &Path) -> Result<Vec<Found>, Miss> {
        let (first, is_message) = (&path.steps[0], matches!(self.table.kind, Kind::Message(_)));
        let header = HEADERS.into_iter().find(|tag| *tag == first.tag.value && is_message);
        let (start, found) = match (header.zip(header.and_then(service_segment)), path.prefix) {
            (Some(_), _) if !first.qualifiers.is_empty() => {
                return Err(Miss::new(&first.tag.origin, "a header takes no qualifier"));
            }
            (Some((tag, header)), _) => {
                let found = cells::within(&header, &path.steps[1..])?;
                let found = found.into_iter().map(|found| found.behind(first.clone(), Vec::new()));
                (Start::Header(tag), found.collect())
            }
            (None, Prefix::Root) if !is_message => {
                let message = "a path that begins with `/` needs the whole message";
                return Err(Miss::new(&path.origin, message));
            }
            (None, Prefix::Root) => (Start::Root, self.below(self.table, &path.steps, false)?),
            (None, Prefix::None) => (Start::Base, self.below(self.base(), &path.steps, false)?),
            (None, Prefix::Anywhere) => (Start::Base, self.anywhere(self.base(), &path.steps)?),
        };
        let started = |found: Found| Found { route: Route { start, ..found.route }, ..found };
        Ok(found.into_iter().map(started).collect())
    }

    fn base(&self) -> &'t Record {
        let inner =
            |level: &'t Record, index: &usize| level.fields[*index].record().map_or(level, |it| it);
        self.base.iter().fold(self.table, inner)
    }
}
