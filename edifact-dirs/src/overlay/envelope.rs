//! Statements on the envelope. They are laid over version 4's service segments, in which those
//! of the earlier versions keep their positions.

use std::collections::BTreeMap;

use super::path::{self, Miss};
use super::{Demands, checked_status, element, note_on, path_text};
use crate::diagnostic::Report;
use crate::directory::service_segment;
use crate::layout::{Constraint, Demand, Envelope, Record, Target, Test};
use crate::model::Located;
use crate::model::profile::{Clause, Condition, Path, ProfileText, Scope, Statement};

const HEADERS: [&str; 4] = ["UNA", "UNB", "UNG", "UNH"];
const MESSAGE_TYPE: Target = Target { element: Some(1), component: Some(0) };
const RELEASE: Target = Target { element: Some(1), component: Some(2) };

pub(crate) fn is_on_envelope(statement: &Statement) -> bool {
    let tag = statement.path.steps[0].tag.value.as_str();
    HEADERS.contains(&tag) || matches!(tag, "UNE" | "UNT" | "UNZ")
}

pub(crate) fn envelope_of(profile: &ProfileText, report: &mut Report) -> Envelope {
    let mut segments = BTreeMap::new();
    for statement in profile.statements.iter().filter(|statement| is_on_envelope(statement)) {
        if let Err(Miss(origin, message)) = apply(statement, &mut segments, report) {
            report.error(&origin, message);
        }
    }
    let segments = segments.into_iter().map(|(tag, (_, constraints))| (tag, constraints)).collect();
    Envelope {
        name: profile.name.clone(),
        numbers: profile.numbers,
        reply: profile.reply.clone(),
        segments,
    }
}

/// The test for a condition on a header, if that is what it names.
pub(super) fn header_test(
    path: &Path,
    codes: &[String],
    negated: bool,
) -> Result<Option<Test>, Miss> {
    let tag = path.steps[0].tag.value.as_str();
    if !HEADERS.contains(&tag) {
        return Ok(None);
    }
    let header = definition(tag);
    let target = path::targets(&header, &path.steps[1..])?[0];
    path::check_values(&header, target, codes, &path.origin)?;
    Ok(Some(Test::Header(tag.to_owned(), target, codes.to_vec(), negated)))
}

fn definition(tag: &str) -> Record {
    let empty = || Record::new(crate::layout::Kind::Segment, tag, "");
    service_segment(tag).map_or_else(empty, |record| Record::clone(&record))
}

type Segments = BTreeMap<String, (Record, Vec<Constraint>)>;

fn segment<'s>(segments: &'s mut Segments, tag: &str) -> &'s mut (Record, Vec<Constraint>) {
    segments.entry(tag.to_owned()).or_insert_with(|| (definition(tag), Vec::new()))
}

fn apply(statement: &Statement, segments: &mut Segments, report: &mut Report) -> Result<(), Miss> {
    let first = &statement.path.steps[0];
    let tag = first.tag.value.as_str();
    let refuse = |message: &str| Err(Miss(statement.path.origin.clone(), message.to_owned()));
    if !first.qualifiers.is_empty() {
        return refuse("the envelope's segments have no qualifier; use `if` here");
    }
    let record = definition(tag);
    let targets = path::targets(&record, &statement.path.steps[1..])?;
    let mut demands = Demands { statement, tests: Vec::new() };
    if let Scope::Message { name, release } = &statement.scope {
        if !matches!(tag, "UNH" | "UNT") {
            return refuse("this holds for a whole interchange: put it above the first MESSAGE");
        }
        let is =
            |target, value: &str| Test::Header("UNH".into(), target, vec![value.into()], false);
        demands.tests.push(is(MESSAGE_TYPE, &name.value));
        demands.tests.extend(release.as_ref().and_then(|r| Some(is(RELEASE, r.get(1..)?))));
    }
    for condition in &statement.conditions {
        demands.tests.push(match condition {
            Condition::TypesDiffer(_) => Test::TypesDiffer,
            Condition::Value { path, codes, negated } => {
                match header_test(path, codes, *negated)? {
                    Some(Test::Header(header, ..)) if !is_known_at(&header, statement) => {
                        return Err(Miss(
                            path.origin.clone(),
                            format!(
                                "{header} comes later: a rule can depend only on what precedes it"
                            ),
                        ));
                    }
                    Some(test) => test,
                    None => Test::Value(
                        path::neighbour(&record, targets[0], &path.steps)?,
                        codes.clone(),
                        *negated,
                    ),
                }
            }
        });
    }
    if targets[0] == Target::SEGMENT || demands.tests.contains(&Test::TypesDiffer) {
        return verdicts(tag, targets[0], &demands, segments, report);
    }
    let (record, constraints) = segment(segments, tag);
    element::apply(record, &targets, &demands, constraints, report);
    Ok(())
}

/// Whether `header` has been read by the time that the statement is judged.
fn is_known_at(header: &str, statement: &Statement) -> bool {
    let is_wanted =
        |clause: &Located<Clause>| matches!(clause.value, Clause::Status('M' | 'R' | 'A'));
    match statement.path.steps[0].tag.value.as_str() {
        "UNA" | "UNB" | "UNZ" => matches!(header, "UNA" | "UNB"),
        "UNG" if statement.path.steps.len() == 1 && statement.clauses.iter().all(is_wanted) => true,
        "UNG" | "UNE" => header != "UNH",
        _ => true,
    }
}

/// Statuses that cannot be judged at the segment itself, which may be absent or long gone. They
/// are judged at the next header.
fn verdicts(
    tag: &str,
    target: Target,
    demands: &Demands<'_>,
    segments: &mut Segments,
    report: &mut Report,
) -> Result<(), Miss> {
    let label = path_text(&demands.statement.path);
    let is_late = demands.tests.contains(&Test::TypesDiffer);
    for clause in &demands.statement.clauses {
        let refuse = |message: &str| Err(Miss(clause.origin.clone(), message.to_owned()));
        match &clause.value {
            Clause::Note(note) if !is_late => {
                let (record, constraints) = segment(segments, tag);
                let note = note_on(&record.fields, note, &clause.origin, report).map(Demand::Note);
                constraints.extend(note.map(|note| demands.constraint(target, &label, note)));
            }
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
            }
            _ if is_late => return refuse("`types differ` goes with a status in UNB or UNG"),
            Clause::Status('M' | 'R') => {}
            Clause::Status(_) => {
                return refuse("this segment is mandatory; a profile cannot loosen that");
            }
            _ => return refuse("this goes with a data element, not a whole segment"),
        }
    }
    Ok(())
}
