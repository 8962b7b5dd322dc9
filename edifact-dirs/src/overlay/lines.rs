//! Laying a profile over a message a line at a time, to keep apart what comes of each.

use std::sync::Arc;

use super::counters::{Counters, has_constraints};
use super::envelope::{self, is_on_envelope};
use super::message::place_all;
use super::place::{
    Placed, cells_in, field_at, filter_tests, indices, is_about, members, plain, record_at,
    segment_at, way_to,
};
use super::questions::{definition, tests_of};
use super::state::{Asked, Layer, Overlay, Purpose};
use super::{additions, loosen, words};
use crate::diagnostic::Report;
use crate::layout::{Constraint, Content, Demand, Field, Record, Target};
use crate::model::profile::{Clause, Condition, Conditions, Question, Statement};
use crate::path::{Cells, Level};
use crate::rulebook::{Counted, Line, Rulebook, Variant};

/// The rulebook of a profile that is known to fit the message.
pub(crate) fn rulebook(layer: &Layer<'_>, mut listed: Record) -> Rulebook {
    let report = &mut Report::default();
    let statements = additions::add_segments(layer, &mut listed, Purpose::Spec, report);
    let placed = place_all(&statements, &listed, report);
    let (mut scratch, mut counters) = (listed.clone(), Counters::default());
    let mut overlay = Overlay::new(&mut scratch, &mut counters);
    overlay.widen(&placed, Purpose::Spec, report);
    let mut book = Rulebook {
        lines: vec![Line { constraints: overlay.take_constraints(), ..Line::default() }],
        message: with_envelope(overlay.message.clone()),
        listed: listed.clone(),
        counters: Vec::new(),
        variants: Default::default(),
        numbers: layer.text.numbers,
    };
    let is_on_headers = |it: &&Statement| is_on_envelope(it) && is_about(&it.scope, &listed);
    book.lines.extend(layer.text.selectors.iter().filter_map(selector_line));
    for statement in layer.text.statements.iter().filter(is_on_headers) {
        envelope_line(statement, &book).into_iter().for_each(|it| push(&mut book, statement, it));
    }
    for placed in &placed {
        overlay.line(placed).into_iter().for_each(|it| push(&mut book, placed.statement, it));
    }
    for (_, status) in layer.text.others.iter().filter(|it| is_about(&it.0, &listed)) {
        for (levels, demand) in overlay.others(&placed, status.value) {
            overlay.mark(&levels, demand);
            let (constraints, origin) = (overlay.take_constraints(), Some(status.origin.clone()));
            book.lines.push(Line { levels, constraints, origin, ..Line::default() });
        }
    }
    overlay.list_variants(&mut book);
    book.counters = counters.into_counted();
    let constraints = book.lines.iter_mut().map(|line| &mut line.constraints);
    constraints.for_each(|constraints| move_claims(constraints, &book.counters));
    book
}

fn with_envelope(mut message: Record) -> Record {
    let tags: &[&str] = match message.fields[0].tag() {
        "UIH" => &["UNA", "UIB", "UIZ"],
        _ => &["UNA", "UNB", "UNG", "UNE", "UNZ"],
    };
    let field = |tag: &&str| {
        let is_mandatory = !matches!(*tag, "UNA" | "UNG" | "UNE");
        let mut segment = definition(tag);
        if *tag == "UNA" {
            segment.name = "Service string advice".to_owned();
        }
        Field::new("", tag, is_mandatory, 1, Content::Record(Arc::new(segment)))
    };
    message.fields.extend(tags.iter().map(field));
    message
}

fn selector_line(conditions: &Conditions) -> Option<Line> {
    let Condition::Value(first) = conditions.first()?.first()? else { return None };
    Some(Line {
        selector: tests_of(conditions, envelope::selector_test).ok()?,
        condition: words::conditions(conditions, &words::question),
        origin: Some(first.path.origin.clone()),
        ..Line::default()
    })
}

fn envelope_line(statement: &Statement, book: &Rulebook) -> Option<Line> {
    let index = book.service(&statement.first_step().tag.value)?;
    let (record, mut segments) = (definition(book.message.fields[index].tag()), Default::default());
    envelope::apply(statement, &mut segments, &mut Report::default()).ok()?;
    let mut constraints = Vec::new();
    for (tag, (_, own)) in segments {
        let holder = vec![book.service(&tag)?];
        constraints.extend(own.into_iter().map(|constraint| (holder.clone(), constraint)));
    }
    let cells = cells_in(&record, &statement.path).ok()??.1;
    Some(Line {
        levels: vec![plain(index)],
        value: cells.and_then(|cells| first_value(&record, &cells)),
        constraints,
        condition: words::conditions(&statement.conditions, &words::question),
        ..Line::default()
    })
}

fn first_value(segment: &Record, cells: &Cells) -> Option<Target> {
    members(segment, cells).first().map(|member| member.targets[0])
}

/// Adds a line, with what its statement says beside its constraints.
fn push(book: &mut Rulebook, statement: &Statement, mut line: Line) {
    for clause in &statement.clauses {
        line.widenings.extend(loosen::of_entry(&clause.value));
        line.status = if let Clause::Status(it) = clause.value { Some(it) } else { line.status };
    }
    // A later status replaces the advice of the profile that this one extends.
    let is_plain = line.condition.is_empty() && line.levels.iter().all(|it| it.filters.is_empty());
    if let (Some(target), Some(_), true) = (line.value, line.status, is_plain) {
        let segment = indices(&line.levels);
        let is_advice = |it: &Constraint| matches!(it.demand, Demand::Status('A' | 'N'));
        for earlier in &mut book.lines {
            earlier
                .constraints
                .retain(|(at, it)| !(it.target == target && is_advice(it) && *at == segment));
        }
    }
    let (remark, origin) = (statement.remark.clone(), Some(statement.path.origin.clone()));
    book.lines.push(Line { remark, origin, ..line });
}

/// Moves each total that is judged as its group ends to the values that claim it.
fn move_claims(constraints: &mut Vec<(Vec<usize>, Constraint)>, counters: &[Counted]) {
    for (holder, constraint) in std::mem::take(constraints) {
        let Demand::Claimed(claim, total) = &constraint.demand else {
            constraints.push((holder, constraint));
            continue;
        };
        constraints.extend(counters[*claim].feeds.iter().map(|feed| {
            let demand = Demand::Equals(total.clone());
            (feed.segment.clone(), Constraint::silent(feed.target, demand, feed.tests.clone()))
        }));
    }
}

impl<'s> Overlay<'s, '_> {
    fn line(&mut self, placed: &Placed<'s>) -> Option<Line> {
        self.asked.clear();
        let outcome = self.apply(placed, &mut Report::default());
        let constraints = self.take_constraints();
        outcome.ok()?;
        let Placed { statement, place, .. } = placed;
        let segment = record_at(self.message, &place.segment(self.message));
        let guards = place.cells.iter().flat_map(|cells| words::guards(segment, cells));
        let conditions = words::conditions(&statement.conditions, &|it| self.question(it));
        let words: Vec<String> = guards.chain([conditions]).filter(|it| !it.is_empty()).collect();
        Some(Line {
            levels: place.lifted(),
            value: place.cells.as_ref().and_then(|cells| first_value(segment, cells)),
            constraints,
            condition: words.join(", "),
            ..Line::default()
        })
    }

    /// A question in words, with the names of its place and its codes.
    fn question(&self, question: &Question) -> String {
        let asked = self.asked.iter().find(|asked| std::ptr::eq(asked.question, question));
        let field = asked.map(|Asked { place, .. }| {
            let segment = record_at(self.message, &place.indices());
            let value = place.cells.as_ref().and_then(|cells| first_value(segment, cells));
            field_at(self.message, &[place.indices(), value.map_or(Vec::new(), way_to)].concat())
        });
        words::question_about(question, field)
    }

    /// Takes all constraints out of the message, each with the indices of its segment or group.
    fn take_constraints(&mut self) -> Vec<(Vec<usize>, Constraint)> {
        fn take(group: &mut Record, way: &[usize], all: &mut Vec<(Vec<usize>, Constraint)>) {
            all.extend(group.constraints.drain(..).map(|it| (way.to_vec(), it)));
            for (index, field) in group.fields.iter_mut().enumerate() {
                let way = || [way, &[index]].concat();
                all.extend(field.constraints.drain(..).map(|it| (way(), it)));
                if field.group().is_some_and(|inner| has_constraints(inner))
                    && let Content::Record(inner) = &mut field.content
                {
                    take(Arc::make_mut(inner), &way(), all);
                }
            }
        }
        let mut all = Vec::new();
        take(self.message, &[], &mut all);
        all
    }

    /// Each pair of brackets on the way of a line makes a variant, together with those before it.
    fn list_variants(&mut self, book: &mut Rulebook) {
        let mut seen = std::collections::HashSet::new();
        for Line { levels, .. } in &book.lines {
            for (depth, Level { index, filters }) in levels.iter().enumerate() {
                for count in 1..=filters.len() {
                    let own = Level { index: *index, filters: filters[..count].to_vec() };
                    let levels = [&levels[..depth], &[own]].concat();
                    if !seen.insert(levels.clone()) {
                        continue;
                    }
                    let entry = indices(&levels);
                    let trigger = record_at(self.message, &segment_at(self.message, &entry));
                    let tests = filter_tests(trigger, &filters[..count]);
                    let around = self.qualifier_tests(&levels[..depth], &[]);
                    book.variants.entry(entry).or_default().push(Variant { levels, around, tests });
                }
            }
        }
    }
}
