//! A shape, laid out for writing: the way of each field from the top of the message.

use std::ops::Range;

use super::fixed::Fixed;
use super::refusal::Refusal;
use super::slots::Site;
use crate::Finding;
use crate::map::shape::{Field, Several, Shape};
use crate::route::{Cells, Filter, Level, Route, Start};
use crate::spec::{ElementSpec, Entry, MessageSpec, SegmentSpec};

/// The headers around a message that a map can have values for.
pub(super) const HEADERS: [&str; 2] = ["UNB", "UNG"];

#[derive(Debug)]
pub(crate) struct Layout {
    pub(super) spec: &'static MessageSpec,
    /// One for each field on any level. Those of one shape are in a row.
    pub(crate) columns: Vec<Column>,
    /// The columns of the message's own fields.
    pub(crate) top: Range<usize>,
    /// The first is the message.
    pub(super) sites: Vec<Site>,
    /// The more exact paths come first.
    pub(super) fixed: Vec<Fixed>,
    pub(super) refusals: Vec<Refusal>,
}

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

impl Layout {
    pub(crate) fn new(shape: &Shape, spec: &'static MessageSpec) -> Self {
        let (columns, sites, fixed, refusals) = Default::default();
        let mut layout = Self { spec, columns, top: 0..0, sites, fixed, refusals };
        layout.top = layout.add_shape(shape, None, &mut 0);
        let written = |it: &usize| layout.columns[*it].way.part == Part::Message;
        layout.add_site(0, (0..layout.columns.len()).filter(written).collect());
        layout.arrange_fixed();
        layout
    }

    /// Why no message can be written by it, if none can.
    pub(crate) fn refusals(&self) -> Vec<Finding> {
        self.refusals.iter().map(|refusal| refusal.finding(self)).collect()
    }

    #[cfg(all(feature = "json", feature = "directories"))]
    pub(crate) fn fills_interchange(&self) -> bool {
        self.fills_header(0)
    }

    /// Whether it has a value for one of the [`HEADERS`].
    pub(super) fn fills_header(&self, header: usize) -> bool {
        let fields = self.columns.iter().map(|column| &column.way);
        fields.chain(self.fixed.iter().map(|it| &it.way)).any(|it| it.part == Part::Header(header))
    }

    fn add_shape(
        &mut self,
        shape: &Shape,
        parent: Option<usize>,
        rank: &mut usize,
    ) -> Range<usize> {
        let columns = self.columns.len()..self.columns.len() + shape.fields.len();
        for (owner, field) in columns.clone().zip(&shape.fields) {
            let route = field.routes.first().filter(|_| field.routes.len() == 1);
            let way = self.way(route, parent, owner, field.is_sent);
            let field = Field { inner: None, ..field.clone() };
            self.columns.push(Column { field, inner: None, parent, rank: 0, way });
        }
        let mut sets = shape.sets.iter().peekable();
        for index in 0..=shape.fields.len() {
            while let Some(set) = sets.next_if(|set| set.before <= index) {
                *rank += 1;
                let way = self.way(Some(&set.route), parent, usize::MAX, true);
                self.fixed.push(Fixed::new(way, &set.value, parent, *rank));
            }
            let Some(field) = shape.fields.get(index) else { break };
            let column = columns.start + index;
            *rank += 1;
            self.columns[column].rank = *rank;
            if let Some(inner) = field.inner.as_ref().filter(|_| !field.routes.is_empty()) {
                self.columns[column].inner = Some(self.add_shape(inner, Some(column), rank));
            }
        }
        columns
    }

    fn way(
        &self,
        route: Option<&Route>,
        parent: Option<usize>,
        owner: usize,
        is_sent: bool,
    ) -> Way {
        let mut way = Way {
            part: Part::Nowhere,
            steps: Vec::new(),
            anchor: 0,
            filters: Vec::new(),
            segment: self.spec.body.entries[0].trigger,
            cells: route.map(|route| route.cells.clone()).unwrap_or_default(),
        };
        let Some(route) = route else { return way };
        if let Start::Header(tag) = route.start {
            let is_own = tag == way.segment.tag;
            way.segment = SegmentSpec::service(tag).filter(|_| !is_own).unwrap_or(way.segment);
            let element = way.cells.element(way.segment).map(|it| it.tag);
            way.part = match HEADERS.iter().position(|header| *header == tag) {
                Some(header) if is_sent => Part::Header(header),
                _ if is_own && !matches!(element, Some("0065" | "0052" | "0054")) => Part::Message,
                _ => Part::OnlyRead,
            };
            return way;
        }
        let base = parent.map_or(&[][..], |parent| &self.columns[parent].way.steps);
        let levels: Vec<Level> = base.iter().map(|step| step.level.clone()).collect();
        let (anchor, own) = route.branch(&levels);
        (way.anchor, way.steps) = (anchor, base[..anchor].to_vec());
        for level in own {
            if level.index == 0 {
                way.filters.extend_from_slice(&level.filters);
                continue;
            }
            let group = way.steps.last().map_or(Some(&self.spec.body), |step| step.entry.group);
            let Some(entry) = group.and_then(|group| group.entries.get(level.index)) else {
                return way;
            };
            let level = level.clone();
            way.steps.push(Step { level, entry, owner, slot: 0, opening: Opening::Never });
        }
        let segment = way.steps.last().map_or(way.segment, |step| step.entry.trigger);
        Way { part: Part::Message, segment, ..way }
    }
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
