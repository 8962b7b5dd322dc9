//! Keeping what a plan names, while the segments of one message go by.

use super::plan::{Column, Kind, Node, Plan, Probe};
use super::shape::Several;
use crate::spec::ElementSpec;
use crate::{
    Finding, IsoDate, Number, Parser, Rule, Scope, Segment, Severity, Spot, Temporal, ValueError,
    quoted,
};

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

/// The values of one column, in runs: one for each occurrence of the node that it is anchored at.
#[derive(Debug, Default)]
pub(super) struct Store {
    pub(super) text: String,
    pub(super) values: Vec<Kept>,
    pub(super) runs: Vec<Run>,
    /// A row has been opened that reads the current run.
    is_wanted: bool,
    /// The current run has no value yet, and is not void.
    is_vacant: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Kept {
    /// Where its text ends, or for a nested row where its runs begin.
    pub(super) end: usize,
    pub(super) form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Text,
    Number,
    /// In ISO 8601 or, for a Rust type, the format code, a colon and the value.
    Date,
    Nested,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    /// The index of its first value.
    pub(super) start: usize,
    /// An error has left it without a value that could be trusted.
    pub(super) is_void: bool,
}

const OVERHEAD: u64 = 32;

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

    /// Ends the occurrences that a segment at `depth` lies behind.
    #[inline]
    pub(crate) fn leave(&mut self, plan: &Plan, depth: usize) {
        while self.innermost.depth > depth {
            self.end_runs(plan, self.innermost.node);
            self.open.pop();
            self.innermost = self.open.last().copied().unwrap_or_default();
        }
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
        if plan.has_trigger_nodes {
            self.enter_level(plan, depth + 1, 0, parser);
        }
    }

    #[inline(never)]
    fn enter_level(&mut self, plan: &Plan, depth: usize, index: usize, parser: &Parser) {
        let (segment, mut at) = (parser.segment(), self.open.len());
        while let Some(parent) = self.open.get(at.wrapping_sub(1)).filter(|it| it.depth == depth) {
            for child in plan.nodes[parent.node].children.iter().filter(|it| it.entry == index) {
                let node = &plan.nodes[child.node];
                let holds = child.qualifier.and_then(|qualifier| qualifier.holds(&segment));
                if holds
                    .unwrap_or_else(|| node.level.filters.is_empty() || node.level.holds(segment))
                {
                    if node.is_followed {
                        self.begin_runs(plan, child.node);
                    }
                    for probe in &node.probes {
                        if self.take_directly(plan, probe, &segment, parser).is_none() {
                            self.probe(plan, probe, &segment, parser);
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
        self.open.iter().rev().all(|open| open.node != node) && !self.stores[0].values.is_empty()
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
        segment: &Segment<'_>,
        parser: &Parser,
    ) -> Option<()> {
        let (direct, store) = (probe.direct.as_ref()?, &mut self.stores[probe.column]);
        let text = segment.sole_value(direct.place.0, direct.place.1)?;
        let column = &plan.columns[probe.column];
        if text.is_empty() {
            return Some(());
        } else if !store.is_vacant || (column.is_own && !store.is_wanted) {
            return None;
        }
        let refuses_points =
            || direct.doubts_points && !parser.place().syntax().allows_decimal_mark('.');
        if (direct.is_numeric && (!Number::is_plain(text) || refuses_points()))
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
        let mut taking = Taking { capture: self, index: probe.column, column, parser };
        match probe.kind {
            Kind::Value(element) => {
                probe.cells.each(segment, |spot, text| taking.value(spot, text, element))
            }
            Kind::Date(parts) => probe
                .cells
                .each_date(parts, segment, |spot, value, code| taking.date(spot, value, code)),
            Kind::Nested if taking.has_room(Spot::default()) => {
                let end = self.open_row(column.inner.clone());
                self.stores[probe.column].push(end, Form::Nested);
                self.size += OVERHEAD;
            }
            Kind::Nested => {}
        }
    }
}

impl Store {
    fn clear(&mut self) {
        self.text.clear();
        self.values.clear();
        self.runs.clear();
        (self.is_wanted, self.is_vacant) = (false, true);
    }

    #[inline]
    fn push(&mut self, end: usize, form: Form) {
        self.values.push(Kept { end, form });
        self.is_vacant = false;
    }

    /// The values in the current run.
    fn count(&self) -> usize {
        self.values.len() - self.runs.last().map_or(0, |run| run.start)
    }

    fn is_void(&self) -> bool {
        self.runs.last().is_some_and(|run| run.is_void)
    }
}

/// Takes values into one column.
struct Taking<'a> {
    capture: &'a mut Capture,
    index: usize,
    column: &'a Column,
    parser: &'a Parser,
}

impl Taking<'_> {
    /// Whether the field takes one more value.
    #[inline]
    fn has_room(&mut self, spot: Spot) -> bool {
        let store = &self.capture.stores[self.index];
        store.is_vacant || (!store.is_void() && self.takes_another(spot))
    }

    fn takes_another(&mut self, spot: Spot) -> bool {
        let field = &self.column.field;
        match field.several {
            Several::Listed | Several::Joined(_) => true,
            Several::First => false,
            Several::Refused => {
                let message = format!(
                    "`{}` holds one value, but `{}` has another here; add a qualifier, or ask for a list, the `first` or to `join` them",
                    field.name, field.path
                );
                self.refuse(Finding::new(Rule::SeveralValues, message).at(spot));
                false
            }
        }
    }

    fn value(&mut self, spot: Spot, text: &str, element: &ElementSpec) {
        let field = &self.column.field;
        if !self.has_room(spot) {
            return;
        }
        let is_numeric = field.is_number || element.is_number() || element.is_measure();
        let number = is_numeric.then(|| self.number(text, element));
        let (kept, form) = match &number {
            Some(Ok(number)) => (number.as_str(), Form::Number),
            _ => (text, Form::Text),
        };
        let outcome = match &number {
            Some(Err(error)) if field.is_number => Err(error.clone()),
            _ => field.check.map_or(Ok(()), |check| check(kept, "")),
        };
        if let Err(error) = outcome {
            let message = format!("{} does not fit `{}`: {error}", quoted(text), field.name);
            self.refuse(Finding::new(error.rule(), message).at(spot));
        }
        self.keep([kept], form);
    }

    /// In an element of text, a mark that the UNA rules out may separate thousands.
    fn number(&self, text: &str, element: &ElementSpec) -> Result<Number, ValueError> {
        let is_ruled_out =
            |mark| text.contains(mark) && !self.parser.place().syntax().allows_decimal_mark(mark);
        if !element.is_number()
            && (is_ruled_out(',') || (self.column.field.is_number && is_ruled_out('.')))
        {
            return Err(ValueError::breaking(
                Rule::InvalidNumber,
                "the UNA names another decimal mark",
            ));
        }
        text.parse()
    }

    fn date(&mut self, spot: Spot, value: &str, code: &str) {
        let field = &self.column.field;
        if !self.has_room(spot) {
            return;
        }
        let outcome = match field.check {
            Some(check) => check(value, code).map(|()| self.keep([code, ":", value], Form::Date)),
            None => IsoDate::parse(value, code).map(|date| self.keep([date.as_str()], Form::Date)),
        };
        if let Err(error) = outcome {
            self.refuse(
                Finding::new(error.rule(), format!("for `{}`, {error}", field.name)).at(spot),
            );
            self.keep([value], Form::Text);
        }
    }

    #[inline]
    fn keep<const N: usize>(&mut self, pieces: [&str; N], mut form: Form) {
        let store = &mut self.capture.stores[self.index];
        let start = store.text.len();
        if let Several::Joined(separator) = &self.column.field.several {
            form = Form::Text;
            if store.count() > 0 {
                store.text.push_str(separator);
                store.values.pop();
            }
        }
        pieces.into_iter().for_each(|piece| store.text.push_str(piece));
        store.push(store.text.len(), form);
        self.capture.size += (store.text.len() - start) as u64 + OVERHEAD;
    }

    /// Unless the policy relaxes the fault, the field is left without a value.
    #[cold]
    fn refuse(&mut self, fault: Finding) {
        let is_error =
            self.parser.policy().judge(fault.rule(), Severity::Error) == Some(Severity::Error);
        let store = &mut self.capture.stores[self.index];
        if let Some(run) = store.runs.last_mut().filter(|_| is_error) {
            (run.is_void, store.is_vacant) = (true, false);
        }
        self.capture.faults.push(fault.with_severity(Severity::Error));
    }
}

#[cold]
fn missing(Column { field, scope, .. }: &Column) -> Finding {
    let scope =
        if scope.is_empty() { "this message".into() } else { format!("the {scope} before this") };
    let message =
        format!("`{}` is required, but {scope} has nothing at `{}`", field.name, field.path);
    Finding::new(Rule::MissingValue, message).about("", &field.path)
}
