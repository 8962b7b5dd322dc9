//! The tests for conditions that one segment answers: the current one, or a header.

use super::place::{cells_in, members};
use crate::directory::service_segment;
use crate::layout::{Kind, Record, Target, Test};
use crate::model::path::{Choice, Path};
use crate::model::profile::{Condition, Conditions, Question};
use crate::path::{Cells, Miss};

pub(super) const HEADERS: [&str; 6] = ["UNA", "UNB", "UNG", "UNH", "UIB", "UIH"];

/// The tests for conditions, given that for each.
pub(super) fn tests_of<'c>(
    conditions: &'c Conditions,
    mut test: impl FnMut(&'c Condition) -> Result<Test, Miss>,
) -> Result<Vec<Test>, Miss> {
    let choices = conditions.iter().map(|all| all.iter().map(&mut test).collect());
    let mut choices: Vec<Vec<Test>> = choices.collect::<Result<_, _>>()?;
    Ok(if choices.len() > 1 {
        vec![Test::Any(choices, false)]
    } else {
        choices.pop().unwrap_or_default()
    })
}

/// Whether cells of a segment answer a question, leaving its `not` aside. Of components in a row,
/// the first is asked. `header` is the tag of the segment, unless that is the current one.
pub(super) fn answer(
    segment: &Record,
    cells: Option<&Cells>,
    question: &Question,
    header: &str,
) -> Result<Test, Miss> {
    let refuse = |message: String| Err(Miss::new(&question.path.origin, message));
    let element = cells.and_then(|cells| cells.element(segment));
    match element.and_then(|it| Some((it, it.format.too_long(&question.codes)?))) {
        Some((it, code)) => {
            return refuse(format!("{code} is too long for {}, which is {}", it.tag, it.format));
        }
        None if element.is_none() && question.comparison.is_some() => {
            return refuse("a comparison needs a simple data element or a component".to_owned());
        }
        None => {}
    }
    let test = |target| match &question.comparison {
        Some(comparison) => Test::Compare(header.to_owned(), target, comparison.clone()),
        None if header.is_empty() => Test::Value(target, question.codes.clone(), false),
        None => Test::Header(header.to_owned(), target, question.codes.clone(), false),
    };
    let Some(cells) = cells else { return Ok(test(Target::SEGMENT)) };
    if !header.is_empty() && !cells.guards.is_empty() {
        return refuse("a header takes no qualifier".to_owned());
    }
    let choices = members(segment, cells)
        .into_iter()
        .map(|member| member.guards.into_iter().chain([test(member.targets[0])]).collect());
    Ok(Test::any(choices.collect()))
}

/// What a condition of a statement on `about` names in the same segment. A component of the same
/// composite comes first.
pub(super) fn neighbour(
    segment: &Record,
    about: Target,
    path: &Choice,
) -> Result<Option<Cells>, Miss> {
    let sibling = || {
        let (element, [Path { steps, .. }]) = (about.element?, &path.paths[..]) else {
            return None;
        };
        let alone = Record { fields: vec![segment.fields[element].clone()], ..segment.clone() };
        let cells = cells_in(&alone, path).ok()??.1.filter(|_| steps.len() == 1)?;
        let elements = element..element + 1 + about.further;
        cells.components.is_some().then_some(Cells { elements, ..cells })
    };
    match sibling() {
        Some(cells) => Ok(Some(cells)),
        None => Ok(cells_in(segment, path)?.and_then(|(_, cells)| cells)),
    }
}

/// Holds for nothing, as a path that ends in `| none` may.
pub(super) fn never() -> Test {
    Test::Any(Vec::new(), false)
}

pub(super) fn first_tag(question: &Question) -> &str {
    &question.path.paths[0].steps[0].tag.value
}

/// The test for a question on a header, if that is what it names. Its `not` is left aside.
pub(super) fn header_test(question: &Question) -> Result<Option<Test>, Miss> {
    HEADERS.contains(&first_tag(question)).then(|| in_header(question)).transpose()
}

pub(super) fn in_header(question: &Question) -> Result<Test, Miss> {
    let header = definition(first_tag(question));
    match cells_in(&header, &question.path)? {
        Some((_, cells)) => answer(&header, cells.as_ref(), question, &header.tag),
        None => Ok(never()),
    }
}

pub(super) fn definition(tag: &str) -> Record {
    let empty = || Record::new(Kind::Segment, tag, "");
    service_segment(tag).map_or_else(empty, |record| Record::clone(&record))
}
