//! From a statement's qualifiers and conditions to tests.

use super::counters::{Action, Feed};
use super::envelope::header_test;
use super::message::Overlay;
use super::place::{
    Place, Placed, cells_in, field_at, filter_tests, indices, members, record_at, segment_at,
};
use crate::layout::{Record, Target, Test};
use crate::model::path::{Choice, Path, Prefix};
use crate::model::profile::{Condition, Conditions, Question};
use crate::path::{Cells, Level, Miss, Resolver, Start};

/// A condition that was found to be about a place, for the search for lines that never apply.
pub(super) struct Asked<'s> {
    pub(super) question: &'s Question,
    pub(super) place: Place,
    /// At most one value can answer it.
    pub(super) is_single: bool,
}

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

impl<'s> Overlay<'s, '_> {
    /// The tests for the filters of `levels`, as seen from the segment at `segment`.
    pub(super) fn qualifier_tests(&mut self, levels: &[Level], segment: &[usize]) -> Vec<Test> {
        let mut tests = Vec::new();
        for (depth, level) in levels.iter().enumerate().filter(|(_, it)| !it.filters.is_empty()) {
            let owner = indices(&levels[..=depth]);
            let trigger = segment_at(self.message, &owner);
            let own = filter_tests(record_at(self.message, &trigger), &level.filters);
            match trigger == segment {
                true => tests.extend(own),
                false => tests.push(Test::Counted(self.counters.of(&owner, &trigger, own), false)),
            }
        }
        tests
    }

    /// The tests for the conditions of a statement. `about` is its place in its segment, if the
    /// tests are run there and not at the end of a group.
    pub(super) fn condition_tests(
        &mut self,
        placed: &Placed<'s>,
        about: Option<Target>,
    ) -> Result<Vec<Test>, Miss> {
        tests_of(&placed.statement.conditions, |condition| match condition {
            Condition::Value(question) => {
                Ok(self.question_test(&placed.place, question, about)?.negated_if(question.negated))
            }
            Condition::TypesDiffer(origin) => {
                Err(Miss::new(origin, "`types differ` goes with a status in UNB or UNG"))
            }
        })
    }

    fn question_test(
        &mut self,
        own: &Place,
        question: &'s Question,
        about: Option<Target>,
    ) -> Result<Test, Miss> {
        if let Some(test) = header_test(question)? {
            return Ok(test);
        }
        let (segment, first) = (own.segment(self.message), &question.path.paths[0]);
        if let Some(about) = about.filter(|_| first.steps[0].is_element()) {
            let record = record_at(self.message, &segment);
            let Some(cells) = neighbour(record, about, &question.path)? else { return Ok(never()) };
            let test = answer(record, Some(&cells), question, "")?;
            let mut levels = own.levels.clone();
            levels.resize(segment.len(), super::place::plain(0));
            self.note_asked(question, Place { levels, cells: Some(cells) }, segment.len());
            return Ok(test);
        }
        let (_, others) = self.nearest(own, &question.path)?;
        let mut counted = Vec::new();
        for other in others {
            let source = other.segment(self.message);
            let test =
                answer(record_at(self.message, &source), other.cells.as_ref(), question, "")?;
            let is_qualified = other.levels.iter().any(|level| !level.filters.is_empty());
            if source == segment && about.is_some() && !is_qualified {
                self.note_asked(question, other, segment.len());
                counted.push(vec![test]);
                continue;
            }
            let (route, depth) = (own.indices(), own.levels.len() - 1);
            let shared =
                route.iter().zip(&other.levels).take_while(|(a, b)| **a == b.index).count();
            let shared = shared.min(depth).min(other.levels.len() - 1);
            let apart = apart(own, &other).map_or(shared, |depth| shared.min(depth));
            if source > segment && apart == shared && (about.is_some() || shared < depth) {
                let message =
                    "this comes later in the message: a rule can depend only on what precedes it";
                return Err(Miss::new(&question.path.origin, message));
            }
            let mut tests = self.qualifier_tests(&other.levels, &source);
            tests.push(test);
            let feed = Feed { segment: source, target: Target::SEGMENT, tests };
            let counter = self.counters.fed(&route[..apart], Action::Count, vec![feed]);
            counted.push(vec![Test::Counted(counter, false)]);
            self.note_asked(question, other, apart);
        }
        Ok(Test::any(counted))
    }

    /// The question is about the occurrences below `depth`.
    fn note_asked(&mut self, question: &'s Question, place: Place, depth: usize) {
        let route = place.indices();
        let repeats = |depth: usize| field_at(self.message, &route[..=depth]).max > 1;
        let is_one_value = |cells: &Cells| {
            let segment = record_at(self.message, &route);
            cells.elements.len() == 1 && segment.fields[cells.elements.start].max == 1
        };
        let is_single =
            !(depth..route.len()).any(repeats) && place.cells.as_ref().is_some_and(is_one_value);
        self.asked.push(Asked { question, place, is_single });
    }

    /// The places of a path in the nearest group around `own` that has it, and the depth of that.
    pub(super) fn nearest(
        &self,
        own: &Place,
        choice: &Choice,
    ) -> Result<(usize, Vec<Place>), Miss> {
        let (message, route) = (&*self.message, own.indices());
        let resolver =
            |depth| Resolver::new(message).preferring_segments().relative_to(&route[..depth]);
        let attempt = |path: &Path, depth: usize| {
            let depth = if path.prefix == Prefix::Root { 0 } else { depth };
            let routes = resolver(depth).routes(path)?;
            if routes.iter().any(|it| matches!(it.start, Start::Header(_))) {
                return Err(Miss::new(&path.origin, "expected a path in the message's body"));
            }
            let places = routes.into_iter().map(|it| Place::of(message, &route[..depth], it));
            Ok((depth, places.collect::<Vec<_>>()))
        };
        let depths = || (0..route.len()).rev();
        for path in &choice.paths {
            // A path that names its groups by number, as all once had to, keeps its place.
            let prefix = if path.prefix == Prefix::Root { Prefix::Root } else { Prefix::None };
            let literal = Path { prefix, ..path.clone() };
            let found = depths().filter_map(|depth| attempt(&literal, depth).ok());
            if let Some(found) = found.into_iter().find(|it| is_literal(message, path, it)) {
                return Ok(found);
            }
            for depth in depths().filter(|depth| path.prefix != Prefix::Anywhere || *depth == 0) {
                match attempt(path, depth) {
                    Err(miss) if !miss.is_ambiguous => {}
                    outcome => return outcome,
                }
            }
        }
        resolver(route.len() - 1).resolve(choice)?;
        match choice.or_none {
            true => Ok((0, Vec::new())),
            false => Err(Miss::new(&choice.origin, "expected a path in the message's body")),
        }
    }
}

/// Whether no step of the path stands for a group by the tag of its trigger.
fn is_literal(message: &Record, path: &Path, (depth, places): &(usize, Vec<Place>)) -> bool {
    let entries: Vec<_> = path.steps.iter().filter(|step| !step.is_element()).collect();
    let ([place], Some((last, groups))) = (&places[..], entries.split_last()) else { return false };
    // A place with cells has a level for the trigger that its path may have left out.
    let is_implied = groups.is_empty() && place.levels.len() > 1 + depth;
    let is_segment = field_at(message, &place.indices()).group().is_none() && !is_implied;
    groups.iter().all(|step| step.is_group()) && (last.is_group() || is_segment)
}

/// The depth from which on `other` is about other occurrences than `own`, by its qualifiers.
pub(super) fn apart(own: &Place, other: &Place) -> Option<usize> {
    own.lifted().iter().zip(other.lifted()).position(|(own, other)| {
        !own.filters.is_empty() && !other.filters.is_empty() && own.filters != other.filters
    })
}
