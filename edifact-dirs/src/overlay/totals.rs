//! Rules that look at many segments at once: counts, sums and `unique`.

use super::conditions::apart;
use super::counters::Action;
use super::place::{Place, Placed, field_at, field_mut, members, record_at, record_mut};
use super::state::Overlay;
use super::words::path_text;
use super::{Demands, element};
use crate::layout::{Constraint, Demand, Target, Test, Total};
use crate::model::path::Choice;
use crate::model::profile::Reach;
use crate::path::Miss;
use crate::rulebook::Feed;

/// Each value that a statement is about, with the tests under which it is.
pub(super) type Values<'s> = [(Target, Demands<'s>)];

/// The constraints that keep values unique in an interchange.
pub(super) fn unique_in_interchange(label: &str, values: &Values<'_>) -> Vec<Constraint> {
    let both = |(target, demands): &(Target, Demands<'_>)| {
        let key = path_text(demands.path);
        [Demand::Remember(key.clone(), None), Demand::Distinct(key, None)]
            .map(|demand| demands.constraint(*target, label, demand))
    };
    values.iter().flat_map(both).collect()
}

fn feeds(segment: &[usize], values: &Values<'_>) -> Vec<Feed> {
    let feed = |(target, demands): &(Target, Demands<'_>)| Feed {
        segment: segment.to_vec(),
        target: *target,
        tests: demands.tests.clone(),
    };
    values.iter().map(feed).collect()
}

impl<'s> Overlay<'s, '_> {
    pub(super) fn unique(&mut self, placed: &Placed<'s>, reach: Reach, values: &Values<'s>) {
        let (segment, key) = (placed.place.indices(), path_text(placed.path));
        let repeats = |depth: &usize| field_at(self.message, &segment[..=*depth]).max > 1;
        let depth = match reach {
            Reach::Nearest => (0..segment.len()).rfind(repeats),
            Reach::Message => Some(0),
            Reach::Interchange => None,
        };
        let Some(depth) = depth else {
            let constraints = unique_in_interchange("", values);
            return field_mut(self.message, &segment).constraints.extend(constraints);
        };
        let action = Action::Remember(key.clone());
        let counter = self.counters.fed(&segment[..depth], action, feeds(&segment, values));
        for (target, demands) in values {
            let demand = Demand::Distinct(key.clone(), Some(counter));
            let constraint = demands.constraint(*target, "", demand);
            field_mut(self.message, &segment).constraints.push(constraint);
        }
    }

    pub(super) fn total(
        &mut self,
        placed: &Placed<'s>,
        (is_sum, source): (bool, &Choice),
        values: &Values<'s>,
    ) -> Result<(), Miss> {
        let (segment, own) = (placed.place.indices(), &placed.place);
        let (depth, sources) = self.nearest(own, source)?;
        let depth = sources.iter().filter_map(|it| apart(own, it)).fold(depth, usize::min);
        // What lies in the total's own segment or group is counted over all of their occurrences.
        let is_own = |it: &Place| it.segment(self.message) == segment;
        let is_trigger = segment.len() > 1 && segment.ends_with(&[0]);
        let outside = segment.len() - 1 - usize::from(is_trigger);
        let depth = if sources.iter().any(is_own) { depth.min(outside) } else { depth };
        let mut all = Vec::new();
        for place in &sources {
            all.extend(self.source_feeds(place, is_sum, source)?);
        }
        let is_complete = sources.iter().all(|it| it.segment(self.message)[depth] < segment[depth]);
        let action = if is_sum { Action::Add } else { Action::Count };
        let counter = self.counters.fed(&segment[..depth], action, all);
        let total = Total { counter, is_sum, source: path_text(&source.paths[0]) };
        if is_complete {
            for (target, demands) in values {
                let label = element::label(record_at(self.message, &segment), *target);
                let constraint = demands.constraint(*target, &label, Demand::Equals(total.clone()));
                field_mut(self.message, &segment).constraints.push(constraint);
            }
            return Ok(());
        }
        let claim = self.counters.fed(&segment[..depth], Action::Claim, feeds(&segment, values));
        let (label, demand) = (path_text(placed.path), Demand::Claimed(claim, total));
        let claimed = vec![Test::Counted(claim, false)];
        let constraint = placed.demands(claimed).constraint(Target::SEGMENT, &label, demand);
        record_mut(self.message, &segment[..depth]).constraints.push(constraint);
        Ok(())
    }

    fn source_feeds(
        &mut self,
        place: &Place,
        is_sum: bool,
        path: &Choice,
    ) -> Result<Vec<Feed>, Miss> {
        let segment = place.segment(self.message);
        let qualifiers = self.qualifier_tests(&place.levels, &segment);
        let record = record_at(self.message, &segment);
        let feed = |target, more: &[Test]| Feed {
            segment: segment.clone(),
            target,
            tests: [&qualifiers, more].concat(),
        };
        if is_sum && place.cells.as_ref().is_none_or(|cells| cells.element(record).is_none()) {
            return Err(Miss::new(
                &path.origin,
                "a sum needs a simple data element or a component",
            ));
        }
        let Some(cells) = &place.cells else { return Ok(vec![feed(Target::SEGMENT, &[])]) };
        let mut feeds = Vec::new();
        for member in members(record, cells) {
            for target in member.targets {
                let present = Test::Value(target, Vec::new(), false);
                feeds.push(feed(target, &[&member.guards[..], &[present]].concat()));
            }
        }
        Ok(feeds)
    }
}
