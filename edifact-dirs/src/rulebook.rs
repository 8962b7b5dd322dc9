//! A profile over one message, line by line. A checker needs only the sum of the constraints; a page
//! or a sample also needs to know which variant each is about, and which line it comes from.

use std::collections::BTreeMap;

use crate::diagnostic::Origin;
use crate::layout::{Constraint, Demand, Record, Target, Test};
use crate::model::profile::{Numbers, Widening};
use crate::path::Level;

#[derive(Debug)]
pub(crate) struct Rulebook {
    /// The message as the profile has loosened it. The segments of its interchange follow its own
    /// entries, so that indices name those too.
    pub(crate) message: Record,
    /// The message alone, with the statuses and repeats of the directory.
    pub(crate) listed: Record,
    pub(crate) lines: Vec<Line>,
    /// By their numbers in tests and demands.
    pub(crate) counters: Vec<Counted>,
    /// What qualifiers single out, by the indices of the entry.
    pub(crate) variants: BTreeMap<Vec<usize>, Vec<Variant>>,
    pub(crate) numbers: Numbers,
}

/// A line of a profile, at one of its places.
#[derive(Debug, Default)]
pub(crate) struct Line {
    /// The way to its segment or group. What qualifies a trigger stands on its group.
    pub(crate) levels: Vec<Level>,
    /// Its first value, if it is about values.
    pub(crate) value: Option<Target>,
    /// Each with the indices of the segment or the group at which it is judged. Every total is an
    /// `Equals`.
    pub(crate) constraints: Vec<(Vec<usize>, Constraint)>,
    /// The status that it gives, even if that asks for nothing.
    pub(crate) status: Option<char>,
    /// What it widens of a segment or a group.
    pub(crate) widenings: Vec<Widening>,
    /// What it asks of the headers, if it is a `FOR`.
    pub(crate) selector: Vec<Test>,
    /// In words, such as `if BGM/1001 is 380`. Empty if it always holds.
    pub(crate) condition: String,
    pub(crate) remark: String,
    /// `None` for the directory's limits, where the profile widens them only in part.
    pub(crate) origin: Option<Origin>,
}

/// What a counter counts or adds.
#[derive(Debug)]
pub(crate) struct Counted {
    /// How many groups deep the one lies whose every occurrence starts at zero.
    pub(crate) depth: usize,
    pub(crate) feeds: Vec<Feed>,
}

/// The values at a target of the segments at some indices that pass some tests.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Feed {
    pub(crate) segment: Vec<usize>,
    pub(crate) target: Target,
    pub(crate) tests: Vec<Test>,
}

/// Some occurrences of an entry.
#[derive(Debug)]
pub(crate) struct Variant {
    pub(crate) levels: Vec<Level>,
    /// What the groups around it pass.
    pub(crate) around: Vec<Test>,
    /// What its first segment passes, a test for each filter.
    pub(crate) tests: Vec<Test>,
}

impl Constraint {
    /// Whether it allows nothing in a data element or a component.
    pub(crate) fn rules_out(&self, place: Target) -> bool {
        match &self.demand {
            Demand::Status('N' | 'X') | Demand::Surplus(_) => self.target.covers(place),
            Demand::Others(_, named) => {
                let bits = place.element.and_then(|it| named.get(it)).copied().unwrap_or(0);
                place.component.map_or(bits, |component| bits >> component.min(63) & 1) == 0
            }
            _ => false,
        }
    }
}

impl Rulebook {
    /// The index of a segment of the envelope.
    pub(crate) fn service(&self, tag: &str) -> Option<usize> {
        self.message.fields.iter().position(|field| field.tag() == tag)
    }

    /// Whether the entry at some indices is the message's header, or a segment of the envelope.
    pub(crate) fn is_header(&self, indices: &[usize]) -> bool {
        matches!(indices, [index] if *index == 0 || *index >= self.listed.fields.len())
    }

    pub(crate) fn variants_at(&self, indices: &[usize]) -> &[Variant] {
        self.variants.get(indices).map_or(&[], Vec::as_slice)
    }
}
