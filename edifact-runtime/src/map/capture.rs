//! Keeping what a plan names, while the segments of one message go by.

use edifact_core::internal::{self, Slots};

use super::plan::{Column, Kind, Node, Plan, Probe};
use super::store::{Form, OVERHEAD, Run, Store};
use super::taking::Taking;
use crate::{Finding, Parser, Rule, Scope, Segment, Spot, quoted};

/// What has been kept of one message. Its memory serves the next.
#[derive(Debug, Default)]
pub(crate) struct Capture {
    /// One for each column.
    pub(super) stores: Vec<Store>,
    /// For each occurrence of a shape, the run that each of its columns was at.
    pub(super) runs: Vec<usize>,
    /// The nodes that the current segment is within, by depth.
    open: Vec<Open>,
    /// The last of those.
    innermost: Open,
    /// A column keeps only its latest run, since rows are taken as they end.
    is_streamed: bool,
    /// About how many bytes are held.
    pub(crate) size: u64,
    /// Not yet put to the policy.
    pub(crate) faults: Vec<Finding>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Open {
    node: usize,
    depth: usize,
    /// The [entries](Node::entries) of all open nodes of this depth, up to this one.
    entries: u64,
}

impl Capture {
    /// Begins a message at its header.
    pub(crate) fn begin(&mut self, plan: &Plan, parser: &Parser, is_streamed: bool) {
        self.stores.resize_with(plan.columns.len().max(self.stores.len()), Store::default);
        self.stores.iter_mut().for_each(Store::clear);
        self.runs.clear();
        self.open.clear();
        self.innermost = Open::default();
        (self.size, self.is_streamed) = (0, is_streamed);
        self.begin_runs(plan, 0);
        self.open_row(plan.top.clone());
        for (tag, probe) in &plan.headers {
            let scope = match *tag {
                "UNH" | "UIH" => Scope::Message,
                "UNG" => Scope::Group,
                _ => Scope::Interchange,
            };
            let earlier = self.faults.len();
            if let Some(header) = parser.place().header(scope).filter(|it| it.tag() == *tag) {
                self.probe(plan, probe, &header, parser);
            }
            // They are located at the message's header, where their spots mean nothing.
            for fault in self.faults[earlier..].iter_mut().filter(|_| scope != Scope::Message) {
                let path = &plan.columns[probe.column].field.path;
                *fault = fault.clone().at(Spot::default()).about(tag, path);
            }
        }
    }

    /// Whether a segment may matter that begins an occurrence of entry `index` at `depth`.
    #[inline(always)]
    pub(crate) fn heeds(&self, depth: usize, index: usize) -> bool {
        let Open { depth: innermost, entries, .. } = self.innermost;
        depth < innermost || (depth == innermost && entries >> (index % 64) & 1 == 1)
    }

    /// Ends the occurrences that a segment at `depth` lies behind. Returns whether there were any.
    #[inline]
    pub(crate) fn leave(&mut self, plan: &Plan, depth: usize) -> bool {
        let leaves = self.innermost.depth > depth;
        while self.innermost.depth > depth {
            self.end_runs(plan, self.innermost.node);
            self.open.pop();
            self.innermost = self.open.last().copied().unwrap_or_default();
        }
        leaves
    }

    /// Ends the message.
    pub(crate) fn end(&mut self, plan: &Plan) {
        self.leave(plan, 0);
        self.open.clear();
        self.end_runs(plan, 0);
    }

    /// Takes the parser's segment, which begins an occurrence of entry `index` at `depth`.
    #[inline(always)]
    pub(crate) fn enter(&mut self, plan: &Plan, depth: usize, index: usize, parser: &Parser) {
        self.enter_level(plan, depth, index, parser);
        if plan.has_trigger_nodes && self.innermost.depth > depth {
            self.enter_level(plan, depth + 1, 0, parser);
        }
    }

    #[inline(never)]
    fn enter_level(&mut self, plan: &Plan, depth: usize, index: usize, parser: &Parser) {
        let (slots, mut at) = (Slots::at(parser.place()), self.open.len());
        while let Some(parent) = self.open.get(at.wrapping_sub(1)).filter(|it| it.depth == depth) {
            for child in plan.nodes[parent.node].children.iter().filter(|it| it.entry == index) {
                let node = &plan.nodes[child.node];
                let holds = match child.qualifier.zip(slots) {
                    Some((qualifier, slots)) => qualifier.holds(slots),
                    None => node.level.filters.is_empty() || node.level.holds(parser.segment()),
                };
                if holds {
                    if node.is_followed {
                        self.begin_runs(plan, child.node);
                    }
                    for probe in &node.probes {
                        if self.take_directly(plan, probe, slots, parser).is_none() {
                            self.probe(plan, probe, &parser.segment(), parser);
                        }
                    }
                }
            }
            at -= 1;
        }
    }

    /// Whether the first column has a row whose occurrence has ended.
    #[cfg(feature = "directories")]
    #[inline]
    pub(super) fn has_ended_row(&self, plan: &Plan) -> bool {
        let node = plan.columns[0].node;
        !self.stores[0].values.is_empty() && self.open.iter().rev().all(|open| open.node != node)
    }

    /// Forgets the rows of the first column.
    #[cfg(feature = "directories")]
    pub(super) fn forget_rows(&mut self, plan: &Plan) {
        self.stores[0].values.clear();
        self.stores[0].is_vacant = !self.stores[0].is_void();
        self.runs.truncate(plan.top.len());
        self.size = 0;
    }

    #[inline]
    fn begin_runs(&mut self, plan: &Plan, node: usize) {
        let Node { depth, entries, ref anchored, .. } = plan.nodes[node];
        let beside = if self.innermost.depth == depth { self.innermost.entries } else { 0 };
        self.innermost = Open { node, depth, entries: entries | beside };
        self.open.push(self.innermost);
        for column in anchored {
            let store = &mut self.stores[*column];
            if self.is_streamed {
                store.clear();
            }
            store.runs.push(Run { start: store.values.len(), is_void: false });
            store.is_vacant = true;
        }
        self.size += anchored.len() as u64 * OVERHEAD;
    }

    #[inline]
    fn end_runs(&mut self, plan: &Plan, node: usize) {
        for &index in &plan.nodes[node].anchored {
            let store = &mut self.stores[index];
            let is_wanted = std::mem::take(&mut store.is_wanted);
            if store.is_vacant && is_wanted && plan.columns[index].field.is_required {
                self.faults.push(missing(&plan.columns[index]));
            }
        }
    }

    /// Returns where the row's runs begin.
    fn open_row(&mut self, columns: std::ops::Range<usize>) -> usize {
        let start = self.runs.len();
        for store in &mut self.stores[columns] {
            self.runs.push(store.runs.len().saturating_sub(1));
            store.is_wanted = true;
        }
        start
    }

    /// The quick way for a field's first value, where that is plainly right.
    #[inline(always)]
    fn take_directly(
        &mut self,
        plan: &Plan,
        probe: &Probe,
        slots: Option<Slots<'_>>,
        parser: &Parser,
    ) -> Option<()> {
        let (direct, store) = (probe.direct.as_ref()?, &mut self.stores[probe.column]);
        let text = slots?.value(direct.place.0, direct.place.1);
        let column = &plan.columns[probe.column];
        if text.is_empty() {
            return Some(());
        } else if !store.is_vacant || (column.is_own && !store.is_wanted) {
            return None;
        }
        let refuses_points =
            || direct.doubts_points && !parser.place().syntax().allows_decimal_mark('.');
        if (direct.is_numeric && (!internal::is_plain_number(text) || refuses_points()))
            || column.field.check.is_some_and(|check| check(text, "").is_err())
        {
            return None;
        }
        store.text.push_str(text);
        store.push(store.text.len(), if direct.is_numeric { Form::Number } else { Form::Text });
        self.size += text.len() as u64 + OVERHEAD;
        Some(())
    }

    #[inline(never)]
    fn probe(&mut self, plan: &Plan, probe: &Probe, &segment: &Segment<'_>, parser: &Parser) {
        let column = &plan.columns[probe.column];
        if column.is_own && !self.stores[probe.column].is_wanted {
            return;
        }
        let Self { stores, size, faults, .. } = self;
        let mut taking = Taking { store: &mut stores[probe.column], size, faults, column, parser };
        match probe.kind {
            Kind::Value(element) => probe.cells.each(segment, |spot, text| {
                if probe.lists_range && spot.component > Some(probe.cells.components().start) {
                    taking.faults.push(end_of_range(column, text).at(spot));
                }
                taking.value(spot, text, element)
            }),
            Kind::Date(parts) => probe.cells.each_date(parts, segment, |spot, value, code| {
                taking.date(segment, spot, value, code)
            }),
            Kind::Nested if taking.has_room(Spot::default()) => {
                let end = self.open_row(column.inner.clone());
                self.stores[probe.column].push(end, Form::Nested);
                self.size += OVERHEAD;
            }
            Kind::Nested => {}
        }
    }
}

#[cold]
fn end_of_range(Column { field, .. }: &Column, value: &str) -> Finding {
    let message = format!(
        "{} ends a range, but `{}` takes it as one more item and lacks those between",
        quoted(value),
        field.name
    );
    Finding::new(Rule::RangeInList, message)
}

#[cold]
fn missing(Column { field, scope, .. }: &Column) -> Finding {
    let scope =
        if scope.is_empty() { "this message".into() } else { format!("the {scope} before this") };
    let message =
        format!("`{}` is required, but {scope} has nothing at `{}`", field.name, field.path);
    Finding::new(Rule::MissingValue, message).about("", &field.path)
}
