//! A shape, laid out for writing: the way of each field from the top of the message.

use std::ops::Range;

use super::fixed::Fixed;
use super::refusal::Refusal;
use super::way::{Column, HEADERS, Opening, Part, Step, Way};
use crate::Finding;
use crate::map::shape::{Field, Shape};
use crate::route::{Filter, Level, Route, Start};
use crate::spec::{MessageSpec, SegmentSpec};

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

/// A kind of occurrence, such as the lines or the buyer.
#[derive(Debug, Default)]
pub(super) struct Site {
    pub(super) slots: Vec<Slot>,
}

/// The occurrences within a site that some fields share.
#[derive(Debug)]
pub(super) struct Slot {
    /// The index of its entry.
    pub(super) entry: usize,
    pub(super) site: usize,
    pub(super) filters: Vec<Filter>,
    /// The first of the fields that lead into it.
    pub(super) column: usize,
    /// The list among whose items its qualifiers pick one, as `NAD[BY]` does from `each NAD`.
    pub(super) picks_from: Option<usize>,
    /// The slots whose qualifiers ask about other places, so that only the data tells whether an
    /// occurrence is in both.
    pub(super) rivals: Vec<usize>,
    /// The items of a list share it only because a field has its number, so that must have a value.
    pub(super) needs_number: bool,
}

impl Layout {
    pub(crate) fn new(shape: &Shape, spec: &'static MessageSpec) -> Self {
        let (columns, sites, fixed, refusals) = Default::default();
        let mut layout = Self { spec, columns, top: 0..0, sites, fixed, refusals };
        layout.top = layout.add_shape(shape, None, &mut 0);
        layout.spread_fixed_qualifiers();
        let written = |it: &usize| layout.columns[*it].way.part == Part::Message;
        layout.add_site(0, (0..layout.columns.len()).filter(written).collect());
        layout.arrange_fixed();
        layout
    }

    /// Why no message can be written by it, if none can.
    pub(crate) fn refusals(&self) -> Vec<Finding> {
        self.refusals.iter().map(|refusal| refusal.finding(&self.columns, &self.fixed)).collect()
    }

    /// The fields with `*/`, for which a message is refused as soon as they have a value.
    #[cfg(feature = "directories")]
    pub(crate) fn unwritable_fields(&self) -> Vec<Finding> {
        let fields = self.columns.iter().map(|it| &it.field).filter(|it| it.routes.len() > 1);
        let finding = |Field { name, path, line, .. }: &Field| {
            let message = format!("`{name}` cannot be written: `{path}` names several places");
            let finding = Finding::new(crate::Rule::InvalidPath, crate::printable(&message));
            finding.about("", name).on_line(*line)
        };
        fields.map(finding).collect()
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
                for route in &set.routes {
                    let way = self.way(Some(route), parent, usize::MAX, true);
                    self.fixed.push(Fixed::new(way, set, parent, *rank));
                }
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
