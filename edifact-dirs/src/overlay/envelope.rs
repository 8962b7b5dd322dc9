//! Statements on the envelope. They are laid over version 4's service segments, in which those
//! of the earlier versions keep their positions.

use std::collections::BTreeMap;

use super::arrange::arrange;
use super::element::{self, Draft};
use super::place::{cells_in, members};
use super::questions::{
    HEADERS, answer, definition, first_tag, header_test, in_header, neighbour, never, tests_of,
};
use super::totals::unique_in_interchange;
use super::words::path_text;
use super::{Demands, checked_status, note_on};
use crate::diagnostic::Report;
use crate::layout::{Constraint, Demand, Envelope, Record, Target, Test};
use crate::model::Located;
use crate::model::profile::{Clause, Condition, ProfileText, Scope, Statement};
use crate::path::Miss;

pub(crate) fn is_on_envelope(statement: &Statement) -> bool {
    let tag = statement.first_step().tag.value.as_str();
    HEADERS.contains(&tag) || matches!(tag, "UNE" | "UNT" | "UNZ" | "UIT" | "UIZ")
}

pub(crate) fn envelope_of(profile: &ProfileText, report: &mut Report) -> Envelope {
    let (mut segments, mut selector) = (BTreeMap::new(), Vec::new());
    for statement in profile.statements.iter().filter(|statement| is_on_envelope(statement)) {
        if let Err(miss) = apply(statement, &mut segments, report) {
            report.error(&miss.origin, miss.message);
        }
    }
    for conditions in &profile.selectors {
        match tests_of(conditions, selector_test) {
            Ok(tests) => selector.extend(tests),
            Err(miss) => report.error(&miss.origin, miss.message),
        }
    }
    let finish = |(tag, (_, mut constraints))| {
        arrange(&mut constraints);
        (tag, constraints)
    };
    Envelope {
        name: profile.name.clone(),
        numbers: profile.numbers,
        reply: profile.reply.clone(),
        replies_to_each_message: profile.replies_to_each_message,
        segments: segments.into_iter().map(finish).collect(),
        selector,
    }
}

pub(super) fn selector_test(condition: &Condition) -> Result<Test, Miss> {
    let origin = match condition {
        Condition::Value(it) if matches!(first_tag(it), "UNB" | "UNG" | "UNH" | "UIB" | "UIH") => {
            return Ok(in_header(it)?.negated_if(it.negated));
        }
        Condition::Value(question) => &question.path.origin,
        Condition::TypesDiffer(origin) => origin,
    };
    Err(Miss::new(origin, "FOR goes by a value of the UNB, UNG or UNH, as in `UNH/0057 = EAN008`"))
}

type Segments = BTreeMap<String, (Record, Vec<Constraint>)>;

fn segment<'s>(segments: &'s mut Segments, tag: &str) -> &'s mut (Record, Vec<Constraint>) {
    segments.entry(tag.to_owned()).or_insert_with(|| (definition(tag), Vec::new()))
}

pub(super) fn apply(
    statement: &Statement,
    segments: &mut Segments,
    report: &mut Report,
) -> Result<(), Miss> {
    let first = statement.first_step();
    let tag = first.tag.value.as_str();
    let refuse = |message: &str| Err(Miss::new(&statement.path.origin, message));
    if !first.qualifiers.is_empty() {
        return refuse("the envelope's segments have no qualifier; use `if` here");
    }
    let record = definition(tag);
    let Some((path, cells)) = cells_in(&record, &statement.path)? else { return Ok(()) };
    let row = cells.map_or(Vec::new(), |cells| members(&record, &cells));
    let target = row.first().map_or(Target::SEGMENT, |member| member.targets[0]);
    let mut demands = Demands { statement, path, tests: Vec::new() };
    if let Scope::Message { name, release } = &statement.scope {
        let (header, identifier) = match tag {
            "UNH" | "UNT" => ("UNH", 1),
            "UIH" | "UIT" => ("UIH", 0),
            _ => {
                return refuse(
                    "this holds for a whole interchange: put it above the first MESSAGE",
                );
            }
        };
        let is = |component, value: &str| {
            let (target, codes) = (Target::new(identifier, Some(component)), vec![value.into()]);
            match tag == header {
                true => Test::Value(target, codes, false),
                false => Test::Header(header.into(), target, codes, false),
            }
        };
        demands.tests.push(is(0, &name.value));
        demands.tests.extend(release.as_ref().and_then(|it| Some(is(2, it.get(1..)?))));
    }
    demands.tests.extend(tests_of(&statement.conditions, |condition| {
        let Condition::Value(question) = condition else { return Ok(Test::TypesDiffer) };
        let test = match header_test(question)? {
            Some(_) if !is_known_at(first_tag(question), &demands) => {
                let header = first_tag(question);
                let message =
                    format!("{header} comes later: a rule can depend only on what precedes it");
                return Err(Miss::new(&question.path.origin, message));
            }
            Some(test) => test,
            None => match neighbour(&record, target, &question.path)? {
                Some(cells) => answer(&record, Some(&cells), question, "")?,
                None => never(),
            },
        };
        Ok(test.negated_if(question.negated))
    })?);
    if target == Target::SEGMENT || demands.tests.contains(&Test::TypesDiffer) {
        return verdicts(tag, target, &demands, segments, report);
    }
    let row: Vec<_> = row.into_iter().map(|member| (member, demands.clone())).collect();
    let (segment, constraints) = segment(segments, tag);
    let mut draft = Draft { segment, constraints, is_widened: false, report };
    for clause in &statement.clauses {
        draft.apply(&row, clause);
        let (label, refusal) =
            (element::label(&record, target), |it| Miss::new(&clause.origin, it));
        match clause.value {
            Clause::Unique(_) if label == "0062" => {
                draft.constraints.push(demands.constraint(target, &label, Demand::Unique));
            }
            Clause::Unique(_) if matches!(tag, "UNB" | "UNZ" | "UIB" | "UIZ") => {
                return Err(refusal(
                    "an interchange has this only once, so it is always unique there; a value of the \
                     UNB can be `unique in file`",
                ));
            }
            Clause::Unique(_) => {
                draft.constraints.extend(unique_in_interchange(&label, &element::values(&row)));
            }
            Clause::Total { .. } => return Err(refusal("a total goes with a message's body")),
            _ => {}
        }
    }
    Ok(())
}

/// Whether `header` has been read by the time that the statement is judged.
fn is_known_at(header: &str, Demands { statement, path, .. }: &Demands<'_>) -> bool {
    let is_wanted =
        |clause: &Located<Clause>| matches!(clause.value, Clause::Status('M' | 'R' | 'A'));
    match path.steps[0].tag.value.as_str() {
        "UNA" | "UNB" | "UNZ" => matches!(header, "UNA" | "UNB"),
        "UIB" | "UIZ" => matches!(header, "UNA" | "UIB"),
        "UNG" if path.steps.len() == 1 && statement.clauses.iter().all(is_wanted) => true,
        "UNG" | "UNE" => header != "UNH",
        _ => true,
    }
}

/// Clauses on a whole segment. A status cannot be judged at the segment itself, which may be absent
/// or long gone, so it is judged at the next header.
fn verdicts(
    tag: &str,
    target: Target,
    demands: &Demands<'_>,
    segments: &mut Segments,
    report: &mut Report,
) -> Result<(), Miss> {
    let label = path_text(demands.path);
    let is_late = demands.tests.contains(&Test::TypesDiffer);
    for clause in &demands.statement.clauses {
        let refuse = |message: &str| Err(Miss::new(&clause.origin, message));
        let demand = match &clause.value {
            Clause::Status(status) if matches!(tag, "UNA" | "UNG") || (is_late && tag == "UNB") => {
                let Some(status) = checked_status(*status) else { continue };
                let wanted = matches!(status, 'R' | 'A');
                let judge = match tag {
                    _ if is_late => "UNH",
                    "UNA" => "UNB",
                    _ if wanted => "UNH",
                    _ => "UNG",
                };
                let mut verdict =
                    demands.constraint(Target::SEGMENT, &label, Demand::Status(status));
                verdict.tests.push(Test::Header(tag.to_owned(), target, Vec::new(), wanted));
                segment(segments, judge).1.push(verdict);
                continue;
            }
            _ if is_late => return refuse("`types differ` goes with a status in UNB or UNG"),
            Clause::Note(note) => {
                let fields = &segment(segments, tag).0.fields;
                note_on(fields, note, &clause.origin, report).map(Demand::Note)
            }
            Clause::Allow(_) | Clause::Name(_) if tag == "UNA" => {
                return refuse("the UNA takes only a status");
            }
            Clause::Allow(rule) if !rule.ends_with("-segment") => Some(Demand::Allow(rule.clone())),
            Clause::Name(name) => Some(Demand::Name(name.clone())),
            Clause::Status('M' | 'R') => None,
            Clause::Status(_) | Clause::Allow(_) | Clause::Widen(_) => {
                return refuse("this segment is mandatory; a profile cannot loosen that");
            }
            _ => return refuse("this goes with a data element, not a whole segment"),
        };
        segment(segments, tag).1.extend(demand.map(|it| demands.constraint(target, &label, it)));
    }
    Ok(())
}
