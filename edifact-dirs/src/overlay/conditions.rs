//! From a statement's qualifiers and conditions to tests.

use super::counters::Action;
use super::place::{Place, Placed, field_at, filter_tests, indices, record_at, segment_at};
use super::questions::{answer, header_test, neighbour, never, tests_of};
use super::state::{Asked, Overlay};
use crate::layout::{Record, Target, Test};
use crate::model::path::{Choice, Path, Prefix};
use crate::model::profile::{Condition, Question};
use crate::path::{Cells, Level, Miss, Resolver, Start};
use crate::rulebook::Feed;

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
