//! One variant of a segment or a group, and the lines of the profile that hold for it.

use super::terms::{self, Terms};
use crate::layout::{Constraint, Demand, Field, Record, Target, Test};
use crate::overlay::takes_in;
use crate::path::{Filter, Level};
use crate::rulebook::{Line, Rulebook, Variant};

/// A qualifier, and whether the variant has none of its codes.
type Bound<'b> = (&'b Filter, bool);

#[derive(Clone)]
pub(super) struct Context<'b> {
    pub(super) book: &'b Rulebook,
    pub(super) levels: Vec<Level>,
    /// For each level, the index of the entry and the tests that pick its variant.
    pub(super) steps: Vec<(usize, Vec<Test>)>,
    /// The lines about it, or about anything within it.
    lines: Vec<&'b Line>,
    /// What its first segment passes.
    bounds: Vec<Bound<'b>>,
    /// A line on it, or on a group around it, has set the directory's code lists aside.
    is_open: bool,
}

impl<'b> Context<'b> {
    /// That of the whole message.
    pub(super) fn of(book: &'b Rulebook) -> Self {
        let lines = book.lines.iter().collect();
        Self { book, levels: vec![], steps: vec![], lines, bounds: vec![], is_open: false }
    }

    pub(super) fn way(&self) -> Vec<usize> {
        self.levels.iter().map(|level| level.index).collect()
    }

    pub(super) fn record(&self) -> &'b Record {
        self.book.message.at(&self.way())
    }

    /// Its entry, with the status and the repeats that the directory gives it.
    pub(super) fn field(&self) -> &'b Field {
        let (Rulebook { listed, message, .. }, way) = (self.book, self.way());
        let table = if way[0] < listed.fields.len() { listed } else { message };
        &table.at(&way[..way.len() - 1]).fields[way[way.len() - 1]]
    }

    /// The variants that lines name of one of this group's entries.
    pub(super) fn variants(&self, index: usize) -> Vec<&'b Variant> {
        let (depth, mut named) = (self.levels.len(), Vec::<&Variant>::new());
        for variant in self.book.variants_at(&[self.way(), vec![index]].concat()) {
            let is_new = named.iter().all(|other| other.levels[depth] != variant.levels[depth]);
            if is_new && takes_in(&variant.levels[..depth], &self.levels) {
                named.push(variant);
            }
        }
        named
    }

    /// That of one of this group's entries, or of a variant of it. What has one qualifier more and
    /// is among the `others` is left out.
    pub(super) fn enter(
        &self,
        index: usize,
        own: Option<&'b Variant>,
        others: &[&'b Variant],
    ) -> Self {
        let depth = self.levels.len();
        let filters = own.map_or(&[][..], |variant| &variant.levels[depth].filters);
        let level = [Level { index, filters: filters.to_vec() }];
        let mut tests = own.map_or(Vec::new(), |variant| variant.tests.clone());
        let mut bounds = if index == 0 { self.bounds.clone() } else { Vec::new() };
        bounds.extend(filters.iter().map(|filter| (filter, filter.negated)));
        for other in others.iter().filter(|other| takes_in(&level, &other.levels[depth..])) {
            let pairs = other.levels[depth].filters.iter().zip(&other.tests);
            let further: Vec<_> = pairs.filter(|(filter, _)| !filters.contains(filter)).collect();
            if let [(filter, test)] = further[..] {
                bounds.push((filter, !filter.negated));
                tests.push(test.clone().negated_if(true));
            }
        }
        let levels = [&self.levels[..], &level].concat();
        let holds = |it: &&Line| it.levels.get(..=depth).is_some_and(|it| takes_in(it, &levels));
        let lines: Vec<&Line> = self.lines.iter().copied().filter(holds).collect();
        let steps = [&self.steps[..], &[(index, tests)]].concat();
        let entered = Self { book: self.book, levels, steps, lines, bounds, is_open: false };
        Self { is_open: self.is_open || entered.terms(false).is_open, ..entered }
    }

    /// The terms of its segment or group, as one of several variants or else as a whole.
    pub(super) fn terms(&self, is_variant: bool) -> Terms<'b> {
        let (field, record) = (self.field(), self.record());
        let mut terms = Terms::of(field);
        terms.name = field.group().map_or(terms.name, |group| group.fields[0].title());
        terms.status = if is_variant { 'C' } else { terms.status };
        let is_here =
            |line: &&&Line| line.value.is_none() && line.levels.len() == self.levels.len();
        for line in self.lines.iter().filter(is_here) {
            line.widenings.iter().for_each(|widening| terms.widen(line, *widening));
        }
        for line in self.lines.iter().filter(is_here) {
            // What is required of all variants together need not be this one.
            let is_it = |own: &Level| Some(own) == self.levels.last() && !own.filters.is_empty();
            let is_own = !is_variant || line.levels.last().is_some_and(is_it);
            let holds = |demand: &&Demand| match demand {
                Demand::Status(status) => matches!(status, 'N' | 'X'),
                Demand::AtLeast(..) => is_own,
                _ => true,
            };
            let demands =
                Vec::from_iter(line.constraints.iter().map(|it| &it.1.demand).filter(holds));
            let has_min = demands.iter().any(|demand| matches!(demand, Demand::AtLeast(..)));
            if let Some(status) = line.status.or(has_min.then_some('R')).filter(|_| is_own) {
                terms.add_status(line, status);
            }
            terms.add(line, &demands, record);
        }
        terms.sentences.extend(terms::notes(record));
        terms
    }

    /// The terms of a data element or a component of its segment. `None` if other variants have
    /// taken all the codes that it could have.
    pub(super) fn value_terms(&self, place: Target, field: &'b Field) -> Option<Terms<'b>> {
        let (mut terms, segment) =
            (Terms { is_open: self.is_open, ..Terms::of(field) }, self.way());
        let is_on_it =
            |it: &&Constraint| it.target.component == place.component && it.target.covers(place);
        for line in &self.lines {
            let here = line.constraints.iter().filter(|it| it.0 == segment).map(|it| &it.1);
            if here.clone().any(|it| it.target == Target::SEGMENT && it.rules_out(place)) {
                terms.set_status('N');
            }
            let demands: Vec<&Demand> = here.filter(is_on_it).map(|it| &it.demand).collect();
            if line.value == Some(place) || !demands.is_empty() {
                terms.add(line, &demands, field.record().map_or(self.record(), |it| it));
            }
            if let Some(status) = line.status.filter(|_| line.value == Some(place)) {
                terms.add_status(line, status);
            }
        }
        terms.sentences.extend(field.record().into_iter().flat_map(|record| terms::notes(record)));
        for (filter, negated) in self.bounds.iter().filter(|(filter, _)| is_at(filter, place)) {
            if field.record().is_none() {
                terms.narrow(filter, *negated)?;
            }
            if !negated && !terms.is_required() {
                terms.set_status('R');
            }
        }
        Some(terms)
    }

    /// Whether a line names a data element of its segment, or a part of that.
    pub(super) fn names(&self, place: Target) -> bool {
        self.lines.iter().any(|line| line.value.is_some_and(|value| place.covers(value)))
    }
}

/// Whether a qualifier is about one value only, which is at a place or within it.
fn is_at(Filter { cells, .. }: &Filter, place: Target) -> bool {
    let components = cells.components.clone().unwrap_or(0..1);
    let first = Target::new(cells.elements.start, Some(components.start));
    cells.elements.len() == 1 && components.len() == 1 && place.covers(first)
}
