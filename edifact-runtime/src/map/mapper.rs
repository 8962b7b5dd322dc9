//! Running a map over the messages of an input.

use std::collections::{HashMap, HashSet};
use std::io::Read;
use std::sync::Arc;

use edifact_core::internal::with_best_instructions;

use super::capture::Capture;
use super::file::{Map, Purpose, Resolved};
use super::plan::Plan;
use super::row::{Item, Row};
use crate::spec::MessageSpec;
use crate::{Error, Finding, Parser, Reader, Rule, Scope, Spot, Step, printable};

/// Identifiers without a directory that are told of, as a bound on memory.
const MOST_UNKNOWN: usize = 10_000;

/// Gives the rows of a [`Map`], in flat memory. The reader's options need directories.
///
/// It tells once for each type and release of the paths that do not work there. So use one mapper
/// for all your files, each to its end.
#[derive(Debug)]
pub struct Mapper {
    map: Map,
    /// By the address of the spec, or 0 for messages without one: the index of the plan, unless
    /// the map does not work there.
    known: HashMap<usize, Option<usize>>,
    plans: Vec<Arc<Plan>>,
    unknown: HashSet<String>,
    capture: Capture,
    /// The plan of the current message, unless that is skipped.
    plan: Option<usize>,
    /// Its rows are given as they end, and not at its end.
    is_streamed: bool,
    /// Something in it does not fit the map.
    is_refused: bool,
    state: State,
    /// What the checker has found in the current segment.
    said: Vec<(Rule, Spot)>,
    message_findings: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
    Reading,
    /// The current segment has ended a row, and is yet to be taken.
    Paused,
    /// The message has ended, and so many of its rows have been given.
    Ended(usize),
}

impl Mapper {
    /// A mapper that has met no message yet.
    pub fn new(map: &Map) -> Self {
        Self {
            map: map.clone(),
            known: HashMap::new(),
            plans: Vec::new(),
            unknown: HashSet::new(),
            capture: Capture::default(),
            plan: None,
            is_streamed: false,
            is_refused: false,
            state: State::Reading,
            said: Vec::new(),
            message_findings: 0,
        }
    }

    /// The next row, or `None` at the end of the input. Every finding goes to `report`.
    ///
    /// Faults that checking finds cost no row. Where a value does not fit its field, a selection
    /// leaves the field empty, and a map file leaves the message out.
    pub fn next_row<R: Read>(
        &mut self,
        reader: &mut Reader<R>,
        mut report: impl FnMut(Finding),
    ) -> Result<Option<Row<'_>>, Error> {
        self.message_findings = 0;
        let row = self.advance(reader, &mut report).inspect_err(|_| self.plan = None)?;
        Ok(row.zip(self.plan).and_then(|(row, plan)| {
            let message = Row::of_message(&self.plans[plan], &self.capture);
            match self.has_each().then(|| message.list(0).nth(row)) {
                None => Some(message),
                Some(Some(Item::Row(row))) => Some(row),
                Some(_) => None,
            }
        }))
    }

    /// How many of the last call's findings, counted from its last, are of the row's own message.
    pub fn message_findings(&self) -> usize {
        self.message_findings
    }

    fn has_each(&self) -> bool {
        matches!(self.map.purpose, Purpose::Rows { has_each: true, .. })
    }

    /// Reads on until a row is ready, and gives its index.
    fn advance<R: Read>(
        &mut self,
        reader: &mut Reader<R>,
        report: &mut dyn FnMut(Finding),
    ) -> Result<Option<usize>, Error> {
        loop {
            match std::mem::replace(&mut self.state, State::Reading) {
                State::Ended(given) if given < self.row_count() => {
                    self.state = State::Ended(given + 1);
                    return Ok(Some(given));
                }
                State::Ended(_) => self.plan = None,
                State::Paused => {
                    self.plan.iter().for_each(|plan| self.capture.forget_rows(&self.plans[*plan]));
                    self.take(reader.parser(), report);
                }
                State::Reading if self.take_body(reader.parser(), report) => {}
                State::Reading => match reader.next_step()? {
                    Some(Step::Finding(finding)) => {
                        self.said.push((finding.rule(), finding.spot()));
                        self.message_findings += 1;
                        report(finding);
                    }
                    Some(Step::Enter(Scope::Message, _)) => self.begin(reader.parser(), report),
                    Some(Step::Segment(..)) => self.take(reader.parser(), report),
                    Some(Step::Leave(Scope::Message)) => {
                        self.plan.iter().for_each(|plan| self.capture.end(&self.plans[*plan]));
                        self.settle(reader.parser(), report);
                        self.state = State::Ended(0);
                    }
                    Some(_) => {}
                    None => return Ok(None),
                },
            }
            if self.state == State::Paused {
                return Ok(Some(0));
            }
        }
    }

    fn row_count(&self) -> usize {
        match (self.plan, &self.map.purpose) {
            (None, _) => 0,
            (_, Purpose::Message(_)) => usize::from(!self.is_refused),
            (_, Purpose::Rows { has_each: true, .. }) => self.capture.stores[0].values.len(),
            (_, Purpose::Rows { .. }) => 1,
        }
    }

    /// Takes the segments that need no steps. Returns whether one has ended a row.
    #[inline(never)]
    fn take_body(&mut self, parser: &mut Parser, report: &mut dyn FnMut(Finding)) -> bool {
        with_best_instructions(
            #[inline(always)]
            || {
                while self.state != State::Paused && parser.advance_in_body() {
                    if let Some(at) = position(parser).filter(|it| self.capture.heeds(it.0, it.1)) {
                        self.take_at(at, parser, report);
                    }
                }
            },
        );
        self.state == State::Paused
    }

    /// Takes the parser's segment, unless a row has to be given first.
    #[inline(never)]
    fn take(&mut self, parser: &mut Parser, report: &mut dyn FnMut(Finding)) {
        position(parser).into_iter().for_each(|position| self.take_at(position, parser, report));
        if self.state != State::Paused {
            self.said.clear();
        }
    }

    #[inline(always)]
    fn take_at(
        &mut self,
        (depth, index): (usize, usize),
        parser: &mut Parser,
        report: &mut dyn FnMut(Finding),
    ) {
        let (Some(plan), capture) = (self.plan.map(|plan| &self.plans[plan]), &mut self.capture)
        else {
            return;
        };
        if capture.leave(plan, depth) && self.is_streamed && capture.has_ended_row(plan) {
            self.state = State::Paused;
            return;
        }
        capture.enter(plan, depth, index, parser);
        if !capture.faults.is_empty() || capture.size > parser.limits().message_size {
            self.settle(parser, report);
        }
    }

    /// Reports the map's own faults, unless the checker has said as much.
    #[cold]
    fn settle(&mut self, parser: &mut Parser, report: &mut dyn FnMut(Finding)) {
        let limit = parser.limits().message_size;
        if self.capture.size > limit && self.plan.take().is_some() {
            let message = format!(
                "the values kept of this message take more than the limit of {limit} bytes"
            );
            self.capture.faults.push(Finding::new(Rule::LimitExceeded, message));
        }
        for finding in self.capture.faults.drain(..).filter_map(|fault| parser.raise(fault)) {
            self.is_refused |= finding.is_error();
            let is_same = |(rule, spot): &(Rule, Spot)| {
                *rule == finding.rule() && spot.overlaps(finding.spot())
            };
            if !self.said.iter().any(is_same) {
                self.message_findings += 1;
                report(finding);
            }
        }
    }

    fn begin(&mut self, parser: &mut Parser, report: &mut dyn FnMut(Finding)) {
        let mut faults = Vec::new();
        self.message_findings = 0;
        (self.plan, self.is_refused) = (self.plan_for(parser, &mut faults), false);
        faults
            .into_iter()
            .filter_map(|fault| parser.raise(fault.at(Spot::element(1))))
            .for_each(&mut *report);
        let Some(plan) = self.plan.map(|plan| &self.plans[plan]) else { return };
        self.is_streamed = self.has_each() && !plan.columns.iter().any(|column| column.is_late);
        self.capture.begin(plan, parser, self.is_streamed);
        self.settle(parser, report);
    }

    fn plan_for(&mut self, parser: &Parser, faults: &mut Vec<Finding>) -> Option<usize> {
        let (identifier, spec) = (parser.segment().message_identifier(), parser.place().message());
        match &self.map.purpose {
            Purpose::Message(name) if name != identifier[0] => {
                let sent = printable(identifier[0]);
                let message = format!("this {sent} is left out, as the map is for {name}");
                faults.push(Finding::new(Rule::UnexpectedMessage, message));
                return None;
            }
            Purpose::Rows { types, .. }
                if !types.is_empty() && !types.iter().any(|it| it == identifier[0]) =>
            {
                return None;
            }
            _ => {}
        }
        let key = spec.map_or(0, |spec| std::ptr::from_ref(spec).addr());
        let plan = self.known.get(&key).copied().unwrap_or_else(|| {
            let plan = self.resolve(spec, parser, faults);
            *self.known.entry(key).or_insert(plan)
        });
        if plan.is_none() && spec.is_none() && self.unknown.len() < MOST_UNKNOWN {
            let sent = printable(identifier.join(":").trim_end_matches(':'));
            let message =
                format!("paths need the directory of {sent}, so such messages are left out");
            faults.extend(
                self.unknown.insert(sent).then(|| Finding::new(Rule::InvalidPath, message)),
            );
        }
        plan
    }

    fn resolve(
        &mut self,
        spec: Option<&'static MessageSpec>,
        parser: &Parser,
        faults: &mut Vec<Finding>,
    ) -> Option<usize> {
        let Resolved { plan, misses } = self.map.resolved(spec)?;
        let severity = parser.policy().judge(Rule::InvalidPath, Rule::InvalidPath.severity());
        let is_refused = !misses.is_empty() && severity == Some(Rule::InvalidPath.severity());
        let outcome = if is_refused { "; such messages are left out" } else { "" };
        faults.extend(
            misses.iter().map(|miss| Finding::new(Rule::InvalidPath, format!("{miss}{outcome}"))),
        );
        (!is_refused).then(|| {
            self.plans.push(plan);
            self.plans.len() - 1
        })
    }
}

/// The depth of the parser's segment, and the entry that it begins an occurrence of.
#[inline(always)]
fn position(parser: &Parser) -> Option<(usize, usize)> {
    let place = parser.place();
    Some((place.depth(), place.trail().get(place.depth())?.index()))
}
