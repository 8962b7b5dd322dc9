//! Finding what a path names in a table. Profiles, maps, the derive and the message tree all
//! come here, and afterwards match by index.

mod cells;
mod entries;
mod nearest;
mod places;
mod route;

pub(crate) use entries::find_all;
use places::Found;
pub use route::{Cells, Filter, Guard, Level, Miss, Route, Start};

use crate::directory::service_segment;
use crate::layout::{Kind, Record};
use crate::model::path::{Choice, Path, Prefix};

/// The headers that a path can name from any message.
const HEADERS: [&str; 5] = ["UNB", "UNG", "UNH", "UIB", "UIH"];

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
        self.table.at(self.base)
    }
}
