//! One segment that meets its constraints.
//!
//! Which constraints are in force depends on its own values. So those are mended in rounds, until
//! a round changes nothing.

use std::collections::HashMap;

use super::drafter::{Drafter, notes, presence};
use super::sent::{Address, DraftSegment, indices};
use super::value::Wanted;
use super::{date, number, plausible};
use crate::layout::{Constraint, Content, Demand, Element, Field, Record, Target, Test};
use crate::rulebook::Feed;

const ROUNDS: usize = 10;
/// So often a segment is begun.
const TRIES: usize = 8;
/// What a round costs, in segments that are looked at.
pub(super) const ROUND_EFFORT: usize = 100;

/// What one round goes by.
struct Round<'a> {
    at: &'a Address,
    record: &'a Record,
    constraints: Vec<&'a Constraint>,
    /// Tests on one value each that the segment must pass.
    pins: &'a [Test],
    /// The segment is still blank, so no constraint is taken to be in force.
    is_first: bool,
    before: DraftSegment,
    /// For each optional place, the number that its chance must exceed.
    lots: &'a mut HashMap<Target, f32>,
}

impl Round<'_> {
    fn on(&self, place: Target) -> impl Iterator<Item = &Constraint> {
        self.constraints.iter().copied().filter(move |it| it.target == place)
    }

    /// Whether a place must be filled or must be empty, if either. `None` if both.
    fn need(&self, place: Target, field: &Field) -> Option<Option<bool>> {
        let is_pinned = self.pins.iter().any(|pin| match pin {
            Test::Value(target, _, false) | Test::Compare(_, target, _) => place.covers(*target),
            _ => false,
        });
        let asks = |it: &Constraint| matches!(it.demand, Demand::Status('R' | 'A'));
        let excuses = |it: &Constraint| it.demand == Demand::Allow("missing-element".into());
        let is_required = is_pinned
            || self.on(place).any(asks)
            || (field.mandatory && !self.on(place).any(excuses));
        let is_banned = self.pins.contains(&Test::Value(place, Vec::new(), true))
            || self.constraints.iter().any(|constraint| constraint.rules_out(place));
        (!(is_required && is_banned)).then_some((is_required || is_banned).then_some(is_required))
    }
}

impl Drafter<'_> {
    /// Puts a segment that passes some tests at an address, unless the profile leaves no room for it.
    pub(super) fn segment(&mut self, at: &Address, record: &Record, tests: &[Test]) -> Option<()> {
        let daring = self.daring;
        let is_found = (0..TRIES).any(|attempt| {
            self.daring = daring.max(attempt.saturating_sub(1) as f32 / TRIES as f32);
            let blank = DraftSegment { tag: record.tag.clone(), elements: Vec::new() };
            self.sent.segments.insert(at.to_vec(), blank);
            let pins = self.pins(tests);
            self.settle(at, record, pins, HashMap::new()).is_some()
                && self.sent.passes(tests, at)
                && self.has_room(at)
        });
        self.daring = daring;
        if !is_found {
            self.sent.remove(at);
        }
        is_found.then_some(())
    }

    /// Gives one value of a segment that is there already, and keeps the others if it can.
    pub(super) fn set(&mut self, at: &Address, record: &Record, pin: Test) -> Option<()> {
        let mut lots = HashMap::new();
        for (element, components) in self.sent.segments.get(at)?.elements.iter().enumerate() {
            let lot = |is_absent| if is_absent { f32::MAX } else { -1.0 };
            lots.insert(Target::new(element, None), lot(components.is_empty()));
            let each = components.iter().enumerate();
            lots.extend(each.map(|(i, it)| (Target::new(element, Some(i)), lot(it.is_empty()))));
        }
        self.settle(at, record, vec![pin], lots)
    }

    fn has_room(&self, at: &Address) -> bool {
        self.in_force(at).iter().all(|constraint| match constraint.demand {
            Demand::Status('N' | 'X') => constraint.target != Target::SEGMENT,
            Demand::AtMost(counter, max) | Demand::AtMostGroups(counter, max) => {
                self.sent.counted(counter, at).nth(max as usize).is_none()
            }
            _ => true,
        })
    }

    fn settle(
        &mut self,
        at: &Address,
        record: &Record,
        mut pins: Vec<Test>,
        mut lots: HashMap<Target, f32>,
    ) -> Option<()> {
        for _ in 0..ROUNDS {
            self.sent.spend(ROUND_EFFORT);
            let before = self.sent.segments.get(at).filter(|_| !self.sent.is_exhausted())?.clone();
            // A blank segment would pass every test that has a `not`.
            let is_first = before.elements.len() < record.fields.len();
            let constraints = if is_first { Vec::new() } else { self.in_force(at) };
            for constraint in constraints.iter().filter(|it| it.target == Target::SEGMENT) {
                // A composite with some qualifier is wanted, and the last test is that none has it.
                if let (Demand::Status('R' | 'A'), Some(lack @ Test::Any(..))) =
                    (&constraint.demand, constraint.tests.last())
                {
                    pins.extend(self.pins(&[lack.clone().negated_if(true)]));
                }
            }
            let mut round =
                Round { at, record, constraints, pins: &pins, is_first, before, lots: &mut lots };
            let elements = self.elements(&mut round)?;
            if elements == round.before.elements {
                return Some(());
            }
            self.sent.segments.get_mut(at)?.elements = elements;
        }
        None
    }

    fn elements(&mut self, round: &mut Round<'_>) -> Option<Vec<Vec<String>>> {
        let record = round.record;
        let present = self.filled(round, record, Target::SEGMENT)?;
        let mut elements = vec![Vec::new(); record.fields.len()];
        for (index, field) in record.fields.iter().enumerate().filter(|(it, _)| present[*it]) {
            let whole = Target::new(index, None);
            let Some(composite) = field.record() else {
                elements[index] = vec![self.value(round, field, whole, &elements)?];
                continue;
            };
            let present = self.filled(round, composite, whole)?;
            elements[index] = vec![String::new(); composite.fields.len()];
            // A format code or an agency stands behind the value that depends on it.
            for (at, field) in composite.fields.iter().enumerate().rev().filter(|it| present[it.0])
            {
                let place = Target::new(index, Some(at));
                elements[index][at] = self.value(round, field, place, &elements)?;
            }
        }
        Some(elements)
    }

    /// Which parts of a segment, or of one of its composites, are sent. It is at least one.
    fn filled(
        &mut self,
        round: &mut Round<'_>,
        record: &Record,
        whole: Target,
    ) -> Option<Vec<bool>> {
        let place = |index| match whole.element {
            Some(element) => Target::new(element, Some(index)),
            None => Target::new(index, None),
        };
        let each = record.fields.iter().enumerate();
        let needs: Vec<_> = each.map(|(i, it)| round.need(place(i), it)).collect::<Option<_>>()?;
        let mut wishes: Vec<bool> =
            (0..needs.len()).map(|it| self.wishes(round, &record.fields, it, place(it))).collect();
        if !needs.iter().zip(&wishes).any(|(need, wish)| need.unwrap_or(*wish)) {
            needs.iter().position(Option::is_none).into_iter().for_each(|it| wishes[it] = true);
        }
        let notes: Vec<_> = record.notes.iter().chain(notes(round.on(whole))).collect();
        let present = presence(needs, &notes, |index| wishes[index]);
        present.filter(|it| it.contains(&true) || whole == Target::SEGMENT)
    }

    fn wishes(
        &mut self,
        round: &mut Round<'_>,
        all: &[Field],
        index: usize,
        place: Target,
    ) -> bool {
        let field = &all[index];
        let first = field.record().and_then(|it| it.fields.first()).unwrap_or(field);
        let is_repeat = index > 0 && all[index - 1].tag() == field.tag();
        let is_common =
            !is_repeat && place.component < Some(3) && plausible::is_common_value(first.tag());
        let is_named = round.constraints.iter().any(|it| place.covers(it.target));
        let chance = match (is_common, is_named && !is_repeat) {
            // What is optional in a header differs between the syntax versions.
            _ if self.book.is_header(&indices(round.at)) => f32::from(is_common),
            _ if field.is_further() => 0.0,
            (true, _) => self.chance(1.0),
            (false, true) => self.chance(0.8),
            (false, false) => self.chance(self.daring / 2.0),
        };
        *round.lots.entry(place).or_insert_with(|| self.rng.f32()) < chance
    }

    /// The value at a place, as it was if that fits. `elements` has those that it may depend on.
    fn value(
        &mut self,
        round: &Round<'_>,
        field: &Field,
        place: Target,
        elements: &[Vec<String>],
    ) -> Option<String> {
        let Content::Element(element) = &field.content else { return None };
        let is_here = |it: &&Constraint| it.target == Target::SEGMENT || it.target.covers(place);
        let mut wanted = Wanted {
            element,
            demands: round
                .constraints
                .iter()
                .copied()
                .filter(is_here)
                .map(|it| &it.demand)
                .collect(),
            among: Vec::new(),
            taken: Vec::new(),
            picture: self.picture(round, place, element, elements),
            is_foreign: beside(round.record, place, "3055", elements)
                .is_some_and(|(_, agency)| agency != "6"),
        };
        // The first value of a segment is a component to a qualifier, even where it stands alone.
        let is_it = |pin: &Target| {
            pin.element == place.element
                && pin.component.unwrap_or(0) == place.component.unwrap_or(0)
        };
        let mut bounds = Vec::new();
        for pin in round.pins {
            match pin {
                Test::Value(at, codes, false) if is_it(at) && !codes.is_empty() => {
                    wanted.among.push(codes);
                }
                Test::Value(at, codes, true) if is_it(at) => wanted.taken.extend(codes),
                Test::Compare(_, at, bound) if is_it(at) => {
                    bounds.push(Demand::Compare(bound.clone()))
                }
                _ => {}
            }
        }
        if let (true, Some(codes)) = (round.is_first, wanted.among.first()) {
            // Whether such a code is allowed, the lines of its variant will tell.
            return self.rng.choice(*codes).cloned();
        }
        wanted.demands.extend(&bounds);
        let (way, a_number) = (indices(round.at), Demand::Decimals(number::PLACES));
        let is_added =
            |(feed, is_sum): &(&Feed, bool)| *is_sum && feed.segment == way && feed.target == place;
        wanted.demands.extend(self.totalled.iter().any(is_added).then_some(&a_number));
        for demand in &wanted.demands {
            if let Demand::Distinct(_, counter) = demand {
                let depth = counter.map_or(0, |counter| self.book.counters[counter].depth);
                let others = self.sent.find(&round.at[..depth], &way).filter(|it| it.0 != round.at);
                wanted.taken.extend(others.flat_map(|(_, segment)| segment.values(place)));
            }
        }
        if let Some(before) = round.before.values(place).find(|it| wanted.fits(it)) {
            return Some(before.clone());
        }
        let plausible = match &wanted.picture {
            Some(picture) => Some(date::on(self.day, picture)),
            None if self.rng.f32() < self.daring => None,
            None => plausible::value(element, &self.book.message.tag, round.at, &mut self.rng),
        };
        wanted.draw(plausible, &mut self.rng)
    }

    /// The picture of a value that is a date or a time.
    fn picture(
        &self,
        round: &Round<'_>,
        place: Target,
        own: &Element,
        elements: &[Vec<String>],
    ) -> Option<String> {
        let is_version_4 =
            Test::Header("UNB".into(), Target::new(0, Some(1)), vec!["4".into()], false);
        let picture = match (&*own.tag, beside(round.record, place, "2379", elements)) {
            ("2380", Some((formats, code))) => return date::picture(code, formats),
            ("2380" | "0338", _) => "CCYYMMDD",
            ("0017", _) if self.sent.passes(&[is_version_4], round.at) => "CCYYMMDD",
            ("0017", _) => "YYMMDD",
            ("0019" | "0314" | "0336", _) => "HHMM",
            _ => return None,
        };
        Some(picture.to_owned())
    }
}

/// Another component of the same composite, with its value, if it has one.
fn beside<'a>(
    segment: &'a Record,
    place: Target,
    tag: &str,
    elements: &'a [Vec<String>],
) -> Option<(&'a Element, &'a str)> {
    let composite = segment.fields[place.element?].record()?;
    let index = composite.fields.iter().position(|field| field.tag() == tag)?;
    let Content::Element(element) = &composite.fields[index].content else { return None };
    let value = elements[place.element?].get(index).filter(|value| !value.is_empty())?;
    Some((element, value))
}
