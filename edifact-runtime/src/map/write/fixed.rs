//! Fixed values: which segments they make, and which they only add to.

use std::cmp::Reverse;

use super::layout::{Column, Layout, Opening, Part, Step, Way};
use super::overlap::{covers, exclude, implies};
use super::refusal::{Cause, Refusal};
use crate::Text;
use crate::route::{Cell, Cells, Contents, Kind};
use crate::spec::SegmentSpec;

#[derive(Debug)]
pub(super) struct Fixed {
    pub(super) way: Way,
    pub(super) value: Text,
    /// The nested field that it is in.
    pub(super) parent: Option<usize>,
    /// Its place among the map's lines.
    pub(super) rank: usize,
    /// For each step, whether it makes an occurrence where there is none, even of a conditional entry.
    pub(super) makes: Vec<bool>,
    /// It tells more about a field's value, which is in this component or a later one.
    beside: Option<usize>,
}

/// Whether the values at these places are codes, which only describe others.
pub(super) fn is_code(cells: &Cells, segment: &SegmentSpec) -> bool {
    cells.element(segment).is_some_and(|it| it.has_code_list() || it.format.max_length() <= 3)
}

impl Fixed {
    pub(super) fn new(way: Way, value: &str, parent: Option<usize>, rank: usize) -> Self {
        Self { way, value: value.into(), parent, rank, makes: Vec::new(), beside: None }
    }

    /// Whether an occurrence at `depth` has the qualifiers that its path asks there.
    pub(super) fn is_for(&self, contents: &Contents, depth: usize) -> bool {
        depth == 0 || contents.holds(&self.way.steps[depth - 1].level.filters)
    }

    /// Writes it into each composite that it is for, unless the place is filled.
    pub(super) fn put(&self, contents: &mut Contents) {
        let (cells, component) = (&self.way.cells, self.way.cells.components().start);
        let has_from = |contents: &Contents, element, first| {
            contents.cells().iter().map(Cell::place).any(|it| it.0 == element && it.1 >= first)
        };
        let has_value = |contents: &Contents, element, first| {
            let values = contents.cells().iter().filter(|cell| cell.kind != Kind::Qualifier);
            values.map(Cell::place).any(|it| it.0 == element && it.1 >= first)
        };
        if !contents.holds(&self.way.filters) {
            return;
        }
        let is_served = |element: &usize| {
            contents.passes(*element, cells)
                && self
                    .beside
                    .map_or(has_from(contents, *element, 0), |at| has_value(contents, *element, at))
        };
        let mut elements: Vec<usize> = cells.elements.clone().filter(is_served).collect();
        if elements.is_empty() && self.beside.is_none() && self.opens_composite() {
            elements.extend(cells.elements.clone().find(|it| !has_from(contents, *it, 0)));
        }
        for element in elements {
            let cell = Cell::new(self.value.clone(), Kind::Fixed, 0);
            _ = contents.put(cells, &mut [(element, component)].into_iter(), &cell);
        }
    }

    /// In a segment that fields fill, it opens no composite that would lack a mandatory component.
    fn opens_composite(&self) -> bool {
        let cells = &self.way.cells;
        let is_given = |at: usize| {
            at == cells.components().start || cells.guards.iter().any(|it| it.0.start == at)
        };
        let is_complete = cells.elements.clone().next().and_then(|it| self.way.segment.item(it));
        self.way.part != Part::Message
            || self.makes.last() == Some(&true)
            || is_complete.is_some_and(|item| {
                let mut components = item.components.iter().enumerate();
                item.mandatory || components.all(|(at, it)| !it.mandatory || is_given(at))
            })
    }

    fn exactness(&self) -> usize {
        let filters = self.way.steps.iter().map(|step| step.level.filters.len());
        filters.sum::<usize>() + self.way.filters.len() + self.way.cells.guards.len()
    }

    /// Whether both name the very same places.
    fn is_twin_of(&self, other: &Self) -> bool {
        let is_same = |(a, b): (&Step, &Step)| a.level == b.level;
        let (own, others) = (&self.way, &other.way);
        (self.parent, own.part, &own.cells, &own.filters)
            == (other.parent, others.part, &others.cells, &others.filters)
            && own.steps.len() == others.steps.len()
            && own.steps.iter().zip(&others.steps).all(is_same)
    }
}

impl Layout {
    pub(super) fn arrange_fixed(&mut self) {
        for index in 0..self.fixed.len() {
            let fixed = &self.fixed[index];
            let makes: Vec<bool> =
                (0..fixed.way.steps.len()).map(|depth| self.makes(fixed, depth)).collect();
            let beside = self.beside(fixed).filter(|_| makes.last() != Some(&true));
            (self.fixed[index].makes, self.fixed[index].beside) = (makes, beside);
        }
        // Of two for one place, the first wins.
        self.fixed
            .sort_by_key(|it| (it.beside.is_some(), Reverse((it.exactness(), it.way.anchor))));
        for (column, fixed) in self.fixed.iter().enumerate() {
            let differs = |other: &Fixed| other.is_twin_of(fixed) && other.value != fixed.value;
            let other = self.fixed[..column].iter().position(differs);
            self.refusals.extend(other.map(|other| Refusal {
                cause: Cause::Fixed,
                depth: 0,
                column,
                other,
            }));
        }
    }

    fn fields(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter().filter(|column| column.way.part == Part::Message)
    }

    /// It makes what no field is for, and no more exact fixed value. A code only describes what
    /// fields make, so it leaves to them whatever they pass through.
    fn makes(&self, fixed: &Fixed, depth: usize) -> bool {
        let steps = &fixed.way.steps[..=depth];
        let is_vaguer = |one: &Way, other: &Way| {
            let (own, others) =
                (&one.steps[depth].level.filters, &other.steps[depth].level.filters);
            covers(own, others) && !implies(own, others)
        };
        let leaves_trigger = |field: &Way| {
            fixed.way.steps.len() == depth + 1
                && field.steps.len() > depth + 1
                && matches!(field.steps[depth].opening, Opening::Never | Opening::WhenFull)
                && !is_vaguer(&fixed.way, field)
        };
        let is_content = !is_code(&fixed.way.cells, fixed.way.segment);
        let mut fields = self.fields().map(|it| &it.way).filter(|way| way.passes(steps));
        depth >= fixed.way.anchor
            && fields
                .all(|field| is_content && (leaves_trigger(field) || is_vaguer(field, &fixed.way)))
            && !self.fixed.iter().any(|it| it.way.passes(steps) && is_vaguer(&fixed.way, &it.way))
    }

    /// The first component that a field fills in its composite, if it only adds to that.
    fn beside(&self, fixed: &Fixed) -> Option<usize> {
        let (own, component) = (&fixed.way, fixed.way.cells.components().start);
        let ways = self.fields().filter(|it| it.inner.is_none()).map(|it| &it.way).filter(|way| {
            way.ends_at(&own.steps)
                && way.cells.shares_elements(&own.cells)
                && !exclude(&way.cells.guards_as_filters(), &own.cells.guards_as_filters())
        });
        let first =
            ways.filter_map(|way| Some(way.cells.places(way.segment, false).next()?.1)).min()?;
        // At the field's own place, it stands in for the value.
        (own.part == Part::Message && component != 0 && component != first).then_some(first)
    }
}

/// Writes those of the fixed values that are for a segment at `depth`, to whose entry their paths
/// lead. One may give the qualifier, or open the composite, that another needs.
pub(super) fn complete(fixed: &[&Fixed], depth: usize, contents: &mut Contents) {
    for fixed in fixed.iter().chain(fixed).filter(|it| it.way.steps.len() == depth) {
        if fixed.is_for(contents, depth) {
            fixed.put(contents);
        }
    }
}
