//! Fixed values, and putting them into a segment.

use super::way::{Part, Step, Way};
use crate::Text;
use crate::map::shape::Set;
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
    /// Its path has `*/`, so it is for whatever segments there are, and makes none.
    pub(super) is_everywhere: bool,
    /// For each step, whether it makes an occurrence where there is none, even of a conditional entry.
    pub(super) makes: Vec<bool>,
    /// It tells more about a field's value, which is in this component or a later one.
    pub(super) beside: Option<usize>,
}

/// Whether the values at these places are codes, which only describe others.
pub(super) fn is_code(cells: &Cells, segment: &SegmentSpec) -> bool {
    cells.element(segment).is_some_and(|it| it.has_code_list() || it.format.max_length() <= 3)
}

impl Fixed {
    pub(super) fn new(way: Way, set: &Set, parent: Option<usize>, rank: usize) -> Self {
        let (value, is_everywhere) = (set.value.clone(), set.routes.len() > 1);
        Self { way, value, parent, rank, is_everywhere, makes: Vec::new(), beside: None }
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

    pub(super) fn exactness(&self) -> usize {
        let filters = self.way.steps.iter().map(|step| step.level.filters.len());
        filters.sum::<usize>() + self.way.filters.len() + self.way.cells.guards.len()
    }

    /// Whether both name the very same places.
    pub(super) fn is_twin_of(&self, other: &Self) -> bool {
        let is_same = |(a, b): (&Step, &Step)| a.level == b.level;
        let (own, others) = (&self.way, &other.way);
        (self.parent, own.part, &own.cells, &own.filters)
            == (other.parent, others.part, &others.cells, &others.filters)
            && own.steps.len() == others.steps.len()
            && own.steps.iter().zip(&others.steps).all(is_same)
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
