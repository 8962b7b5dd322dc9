//! The steps through a table that are beyond doubt, kept as they are found.
//!
//! A *stop* is one entry of one message, with the groups around it. Where a tag leads from there
//! depends on nothing else but how often the entry has occurred.

use std::collections::BTreeMap;

use super::{Occurrence, Step, Walker};
use crate::check::constraints::Tally;
use crate::spec::{Entry, GroupSpec};
use crate::tag::Tag;

/// Enough for dozens of types of message, and a bound on memory.
const CAPACITY: usize = 8192;
/// Short inputs are done before routes pay. Debug builds are there to test them.
const FIRST_KEPT: u32 = if cfg!(debug_assertions) { 1 } else { 64 };

/// The index of the first route from a stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::check) struct Stop(u32);

impl Stop {
    pub(in crate::check) const UNKNOWN: Self = Self(u32::MAX);
}

impl Default for Stop {
    fn default() -> Self {
        Self::UNKNOWN
    }
}

#[derive(Clone, Copy, Debug)]
struct Route {
    /// Invalid while the stop has no route yet.
    tag: Tag,
    /// The next route from the same stop.
    other: Stop,
    to: Stop,
    depth: u32,
    index: u32,
    /// All ones where the entry occurs again, and zero where its count starts afresh.
    again: u32,
    max: u32,
    /// It leaves a group that a profile has rules on.
    leaves_rules: bool,
    seen: u64,
    group: Option<&'static GroupSpec>,
    /// The entry of the segment: for a group, that of its trigger.
    entry: &'static Entry,
}

#[derive(Debug, Default)]
pub(in crate::check) struct Routes {
    routes: Vec<Route>,
    /// By the stop of the group around it, its own group's address, and its index there.
    stops: BTreeMap<(Stop, usize, usize), Stop>,
    /// Those at the headers once more, by the address of their message's body.
    starts: BTreeMap<usize, Stop>,
    offered: u32,
}

impl Routes {
    /// Takes the route for `tag`, if one is kept, and returns the segment's entry.
    #[inline(always)]
    pub(in crate::check) fn follow(
        &self,
        walker: &mut Walker,
        tag: Tag,
        tally: &mut Tally,
    ) -> Option<&'static Entry> {
        let mut route = self.routes.get(walker.stop.0 as usize)?;
        while route.tag != tag {
            route = self.routes.get(route.other.0 as usize)?;
        }
        let depth = route.depth as usize;
        let count = walker.frames.get(depth)?.count & route.again;
        if count >= route.max || (route.leaves_rules && !are_clear(&walker.frames[depth..], tally))
        {
            return None;
        }
        let expected = (depth, route.index as usize, count);
        debug_assert_eq!(
            walker.sure_step(tag, tally).map(|it| (it.depth, it.entry, it.count)),
            Some(expected)
        );
        walker.frames.truncate(depth + 1);
        let frame = &mut walker.frames[depth];
        (frame.index, frame.count) = (route.index as usize, count + 1);
        frame.seen |= route.seen;
        (walker.depth, walker.stop) = (depth, route.to);
        if let Some(group) = route.group {
            walker.enter_group(group, tally);
        }
        Some(route.entry)
    }

    /// Finds and takes the step for a tag, where that leaves nothing to judge, and keeps its route.
    /// Otherwise it changes nothing.
    #[inline(never)]
    pub(in crate::check) fn explore(
        &mut self,
        walker: &mut Walker,
        tag: Tag,
        tally: &mut Tally,
    ) -> Option<&'static Entry> {
        let (step, from) = (walker.sure_step(tag, tally)?, walker.stop);
        // An entry that repeats, and is passed only because it is full, is not passed every time.
        let could_take_it = |frame: &Occurrence| frame.entry().tag == tag && frame.entry().max > 1;
        let passed = &walker.frames[step.depth + usize::from(step.count > 0)..];
        let is_lasting = !passed.iter().any(could_take_it);
        let has_rules = |frame: &Occurrence| !frame.group.constraints.is_empty();
        let leaves_rules = walker.frames[step.depth + 1..].iter().any(has_rules);
        walker.frames.truncate(step.depth + 1);
        let entry = walker.enter(step, tally);
        if self.routes.len() >= CAPACITY {
            *self = Self::default();
        }
        self.offered = self.offered.saturating_add(1);
        if self.offered > FIRST_KEPT {
            let route = Route::new(step, walker.frames[step.depth].entry(), entry);
            walker.stop = self.stop_of(&walker.frames, route);
            if is_lasting && from != Stop::UNKNOWN {
                self.keep(from, Route { to: walker.stop, leaves_rules, ..route });
            }
        }
        Some(entry)
    }

    /// Gives the stop to a walker that has just taken the header of a message.
    pub(in crate::check) fn start(&mut self, walker: &mut Walker) {
        let [frame] = walker.frames[..] else { return };
        let key = std::ptr::from_ref(frame.group).addr();
        if let Some(stop) = self.starts.get(&key) {
            walker.stop = *stop;
        } else if self.offered > FIRST_KEPT {
            walker.stop =
                self.stop_of(&[frame], Route::new(Step::FIRST, frame.entry(), frame.entry()));
            self.starts.insert(key, walker.stop);
        }
    }

    /// A new stop gets `any` route with an invalid tag.
    fn stop_of(&mut self, frames: &[Occurrence], any: Route) -> Stop {
        frames.iter().fold(Stop::UNKNOWN, |outer, frame| {
            let key = (outer, std::ptr::from_ref(frame.group).addr(), frame.index);
            *self.stops.entry(key).or_insert_with(|| {
                self.routes.push(Route { tag: Tag::INVALID, ..any });
                Stop(self.routes.len() as u32 - 1)
            })
        })
    }

    fn keep(&mut self, from: Stop, route: Route) {
        let mut last = from.0 as usize;
        while self.routes[last].other != Stop::UNKNOWN {
            last = self.routes[last].other.0 as usize;
        }
        if self.routes[last].tag == Tag::INVALID {
            self.routes[last] = route;
        } else {
            self.routes[last].other = Stop(self.routes.len() as u32);
            self.routes.push(route);
        }
    }
}

/// Whether the groups within the first of `frames` can end without a profile's finding.
#[inline(never)]
fn are_clear(frames: &[Occurrence], tally: &mut Tally) -> bool {
    frames[1..].iter().all(|frame| tally.clears_again(frame.group.constraints))
}

impl Route {
    fn new(step: Step, taken: &'static Entry, entry: &'static Entry) -> Self {
        Self {
            tag: taken.tag,
            other: Stop::UNKNOWN,
            to: Stop::UNKNOWN,
            depth: step.depth as u32,
            index: step.entry as u32,
            again: if step.count > 0 { u32::MAX } else { 0 },
            max: taken.max.max(1),
            leaves_rules: false,
            seen: 1 << step.entry,
            group: taken.group,
            entry,
        }
    }
}
