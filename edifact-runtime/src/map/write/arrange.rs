//! Which segments the fixed values make, and which they only add to.

use std::cmp::Reverse;

use super::fixed::{Fixed, is_code};
use super::layout::Layout;
use super::overlap::{covers, exclude, implies};
use super::refusal::{Cause, Refusal};
use super::way::{Column, Opening, Part, Way};
use crate::route::Filter;

impl Layout {
    /// `SET NAD/3035 = SU` beside `NAD[BY]/3039` names another party. So the paths without a
    /// qualifier get that one, and their values do not go to the buyer. Codes still serve both.
    pub(super) fn spread_fixed_qualifiers(&mut self) {
        for index in 0..self.fixed.len() {
            let Some(filter) = self.own_qualifier(&self.fixed[index]) else { continue };
            let steps = self.fixed[index].way.steps.clone();
            let serves_all =
                |way: &Way| way.steps.len() == steps.len() && is_code(&way.cells, way.segment);
            let fixed = self.fixed.iter_mut().map(|it| &mut it.way).filter(|it| !serves_all(it));
            let ways = self.columns.iter_mut().map(|it| &mut it.way).chain(fixed);
            let (last, mut is_taken) = (steps.len() - 1, false);
            for way in ways.filter(|it| it.stays_within(&steps)) {
                if way.steps[last].level.filters.is_empty() {
                    way.steps[last].level.filters.push(filter.clone());
                    is_taken = true;
                }
            }
            // By itself, a qualifier makes no segment.
            self.fixed[index].way.steps[last].level.filters.extend(is_taken.then_some(filter));
        }
    }

    /// The qualifier that a fixed value gives its segment, if other paths there all have another.
    fn own_qualifier(&self, fixed: &Fixed) -> Option<Filter> {
        let Way { steps, cells, segment, anchor, .. } = &fixed.way;
        let last = steps[*anchor..].last().filter(|it| it.level.filters.is_empty())?;
        let own = Filter { cells: cells.clone(), codes: vec![fixed.value.clone()] };
        let ways = self.fields().map(|it| &it.way).chain(self.fixed.iter().map(|it| &it.way));
        let filters =
            ways.filter(|it| it.passes(steps)).map(|it| &it.steps[steps.len() - 1].level.filters);
        let mut others = filters.filter(|it| !it.is_empty()).peekable();
        let is_apart =
            others.peek().is_some() && others.all(|it| exclude(it, std::slice::from_ref(&own)));
        let is_qualifier = cells.single() == Some((0, 0)) && is_code(cells, segment);
        let is_default =
            self.fields().any(|it| it.way.ends_at(steps) && it.way.cells.shares_places(cells));
        let may_be_several = last.entry.max > 1 && !fixed.is_everywhere;
        (is_qualifier && is_apart && may_be_several && !is_default).then_some(own)
    }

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
        let mut others = self.fixed.iter().filter(|it| !it.is_everywhere);
        depth >= fixed.way.anchor
            && !fixed.is_everywhere
            && fields
                .all(|field| is_content && (leaves_trigger(field) || is_vaguer(field, &fixed.way)))
            && !others.any(|it| it.way.passes(steps) && is_vaguer(&fixed.way, &it.way))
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
