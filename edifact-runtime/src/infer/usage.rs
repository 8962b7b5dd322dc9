//! What the messages of one type use, counted over their table.

use std::collections::{BTreeMap, BTreeSet};

use super::paths::{self, Cell};
use crate::spec::{Entry, SegmentSpec};
use crate::{Segment, SegmentBuf, Spot};

/// More different values than this are no choice that the partner has made.
pub(super) const MAX_CODES: usize = 40;

/// In how many occurrences of something, and in how many messages.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Count {
    pub(super) times: u64,
    pub(super) messages: u64,
    /// The occurrence and the message that were counted last.
    last: (u64, u64),
}

impl Count {
    /// Counts an occurrence and its message, once each. Both are numbered from 1.
    pub(super) fn add(&mut self, occurrence: u64, message: u64) {
        self.times += u64::from(self.last.0 != occurrence);
        self.messages += u64::from(self.last.1 != message);
        self.last = (occurrence, message);
    }
}

/// The occurrences of a message, a group or a segment; or those with one qualifier.
#[derive(Debug, Default)]
pub(super) struct Usage {
    pub(super) occurrences: Count,
    /// The occurrences of the group around it that have it.
    pub(super) parents: Count,
    /// Those of the segment, or of the group's trigger.
    pub(super) values: BTreeMap<Cell, Values>,
    pub(super) entries: BTreeMap<usize, Variants>,
}

#[derive(Debug, Default)]
pub(super) struct Variants {
    pub(super) all: Usage,
    /// Empty unless every occurrence has one of a few codes for its first value.
    pub(super) by_qualifier: BTreeMap<String, Usage>,
    is_mixed: bool,
}

#[derive(Debug, Default)]
pub(super) struct Values {
    /// The segments that have a value in any place of the cell.
    pub(super) used: Count,
    /// How often the first place has one: for a component, in each composite that is sent.
    pub(super) filled: u64,
    /// For a composite, how many were sent.
    pub(super) sent: u64,
    /// Empty unless every value is one of a few codes.
    pub(super) codes: BTreeSet<String>,
    is_open: bool,
}

/// A segment of a message, with the entries that lead to it.
#[derive(Debug)]
pub(super) struct Placed {
    pub(super) trail: Vec<(usize, &'static Entry)>,
    /// The index in the trail of the first occurrence that begins here.
    pub(super) depth: usize,
    pub(super) segment: SegmentBuf,
}

impl Usage {
    /// Takes an occurrence of a group: its segments, whose trails lead into it at `level`.
    pub(super) fn take_group(&mut self, segments: &[Placed], level: usize, message: u64) {
        let occurrence = self.occurrences.times + 1;
        self.occurrences.add(occurrence, message);
        let Some((trigger, rest)) = segments.split_first() else { return };
        if let Some((_, entry)) = trigger.trail.last() {
            self.take_values(trigger.segment.as_segment(), entry.trigger, message);
        }
        for part in rest.chunk_by(|_, next| next.depth > level) {
            let Some(&(index, entry)) = part[0].trail.get(level) else { continue };
            let variants = self.entries.entry(index).or_default();
            let first = qualifier(part[0].segment.as_segment(), entry.trigger).unwrap_or_default();
            variants.is_mixed |= first.is_empty() || variants.by_qualifier.len() > MAX_CODES;
            if variants.is_mixed {
                variants.by_qualifier.clear();
            }
            let own = (!variants.is_mixed)
                .then(|| variants.by_qualifier.entry(first.into()).or_default());
            for usage in own.into_iter().chain([&mut variants.all]) {
                usage.parents.add(occurrence, message);
                usage.take_group(part, level + 1, message);
            }
        }
    }

    fn take_values(&mut self, segment: Segment<'_>, spec: &SegmentSpec, message: u64) {
        let (occurrence, mut composite) = (self.occurrences.times, None);
        for value in segment.values().filter(|value| !value.is_empty()) {
            // A rule on a stand-alone element takes surplus components for further values.
            let is_simple = spec.item(value.element()).is_some_and(|it| it.composite.is_none());
            let spot =
                Spot { component: value.spot().component.filter(|_| !is_simple), ..value.spot() };
            let Some((element, component)) = paths::cell(spec, spot) else { continue };
            let is_new = composite.replace((value.element(), value.occurrence()))
                != Some((value.element(), value.occurrence()));
            if is_new {
                let whole = self.values.entry((element, None)).or_default();
                whole.used.add(occurrence, message);
                whole.sent += 1;
                whole.filled += u64::from((value.element(), value.occurrence()) == (element, 0));
            }
            let values = self.values.entry((element, component)).or_default();
            values.used.add(occurrence, message);
            values.filled += u64::from(component == Some(value.component()));
            let is_code = spec
                .element(value.element(), value.component())
                .is_some_and(|it| paths::is_code(it, &value));
            values.is_open |= !is_code || values.codes.len() > MAX_CODES;
            if values.is_open {
                values.codes.clear();
            } else if !values.codes.contains(value.as_str()) {
                values.codes.insert(value.to_string());
            }
        }
    }
}

/// The first value of a segment, if it is a code and has its place to itself.
fn qualifier<'a>(segment: Segment<'a>, spec: &SegmentSpec) -> Option<&'a str> {
    let (item, first) = (spec.items.first()?, segment.value(0, 0));
    let own = paths::cell(spec, Spot::component(0, 0));
    let mut others = segment.values().skip(1).filter(|value| !value.is_empty());
    let is_shared = others.any(|value| {
        paths::cell(spec, value.spot()) == own || (value.element() == 0 && item.composite.is_none())
    });
    (!is_shared && paths::is_code(&item.components[0], first)).then_some(first)
}
