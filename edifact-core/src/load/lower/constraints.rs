//! Dependency notes and a profile's constraints, in the form that the checker runs.

use edifact_dirs::internal as layout;

use super::leak::{slice, text};
use crate::spec::{Constraint, Demand, Format, Note, Target, Test};

pub(super) fn constraints(list: &[layout::Constraint]) -> &'static [Constraint] {
    slice(list.iter().map(|it| {
        let (label, reason) = (text(&it.label), text(&it.reason));
        Constraint::new(target(it.target), label, demand(&it.demand), tests(&it.tests), reason)
            .by(text(&it.author))
    }))
}

pub(super) fn tests(list: &[layout::Test]) -> &'static [Test] {
    use layout::Test as T;
    slice(list.iter().map(|test| match test {
        T::Value(place, codes, negated) => Test::Value(target(*place), texts(codes), *negated),
        T::Header(tag, place, codes, negated) => {
            Test::Header(text(tag), target(*place), texts(codes), *negated)
        }
        T::Counted(counter, negated) => Test::Counted(*counter, *negated),
        T::TypesDiffer => Test::TypesDiffer,
        T::Compare(tag, place, it) => {
            Test::Compare(text(tag), target(*place), it.operator, text(&it.bound))
        }
        T::Any(choices, negated) => Test::Any(slice(choices.iter().map(|it| tests(it))), *negated),
    }))
}

fn texts(list: &[String]) -> &'static [&'static str] {
    slice(list.iter().map(|item| text(item)))
}

fn target(target: layout::Target) -> Target {
    Target::new(target.element, target.component).and_further(target.further)
}

fn demand(demand: &layout::Demand) -> Demand {
    use layout::Demand as D;
    let format = |format: &layout::Format| Format::new(&format.to_string());
    match demand {
        D::Status(status) => Demand::Status(*status),
        D::Codes(codes) => Demand::Codes(texts(codes)),
        D::Listed(codes, file) => Demand::Listed(texts(codes), text(file)),
        D::AddCodes(codes) => Demand::AddCodes(texts(codes)),
        D::Format(narrower) => Demand::Format(format(narrower)),
        D::Repeats(max) => Demand::Repeats(*max),
        D::LeastRepeats(min) => Demand::LeastRepeats(*min),
        D::Surplus(max) => Demand::Surplus(*max),
        D::Like(pattern) => Demand::Like(text(pattern)),
        D::Matches(pattern) => Demand::Matches(text(pattern)),
        D::CheckDigit => Demand::CheckDigit,
        D::Gtin => Demand::Gtin,
        D::Sscc => Demand::Sscc,
        D::Compare(it) => Demand::Compare(it.operator, text(&it.bound)),
        D::Decimals(max) => Demand::Decimals(*max),
        D::Others(status, named) => Demand::Others(*status, slice(named.iter().copied())),
        D::UniqueInFile => Demand::UniqueInFile,
        D::Unique => Demand::Unique,
        D::Note(inner) => Demand::Note(note(inner)),
        D::Count(counter) => Demand::Count(*counter),
        D::Add(counter) => Demand::Add(*counter),
        D::Claim(counter) => Demand::Claim(*counter),
        D::Remember(key, counter) => Demand::Remember(text(key), *counter),
        D::ResetAll(first, last) => Demand::ResetAll(*first, *last),
        D::AtMost(counter, max) => Demand::AtMost(*counter, *max),
        D::AtMostGroups(counter, max) => Demand::AtMostGroups(*counter, *max),
        D::AtLeast(counter, min) => Demand::AtLeast(*counter, *min),
        D::Distinct(key, counter) => Demand::Distinct(text(key), *counter),
        D::Equals(it) => Demand::Equals(it.counter, it.is_sum, text(&it.source)),
        D::Claimed(claim, it) => Demand::Claimed(*claim, it.counter, it.is_sum, text(&it.source)),
        D::Allow(rule) => Demand::Allow(text(rule)),
        D::Guest => Demand::Guest,
        D::Widened(wider) => Demand::Widened(format(wider)),
        D::Name(name) => Demand::Name(text(name)),
        D::GroupName(name) => Demand::GroupName(text(name)),
        D::Meanings(list) => {
            Demand::Meanings(slice(list.iter().map(|(code, name)| (text(code), text(name)))))
        }
        D::Within(inner) => Demand::Within(constraints(inner)),
        D::Counts(inner) => Demand::Counts(constraints(inner)),
        D::Asides(inner) => Demand::Asides(constraints(inner)),
    }
}

fn note(note: &layout::Note) -> Note {
    Note::new(note.dependency.number(), slice(note.indices.iter().copied()))
}

pub(super) fn notes(list: &[layout::Note]) -> &'static [Note] {
    slice(list.iter().map(note))
}
