//! The constraints that ask for nothing, and are looked at only on request: what a profile lets
//! pass, and what it calls things.

use super::View;
use crate::check::value::check_format;
use crate::finding::Finding;
use crate::rule::Rule;
use crate::segment::ValueRef;
use crate::spec::{Constraint, Demand, Target};
use crate::spot::Spot;

/// A profile's words for one segment and what it holds.
#[derive(Debug, Default)]
pub struct Wording {
    /// For the group that the segment opens.
    pub group: Option<&'static str>,
    /// For the segment.
    pub segment: Option<&'static str>,
    names: Vec<(Target, &'static str)>,
    meanings: Vec<(Target, &'static [(&'static str, &'static str)])>,
}

impl Wording {
    /// The name of the data element or component at a place.
    pub fn name(&self, spot: Spot) -> Option<&'static str> {
        let around = self.names.iter().filter(|(target, _)| target.covers(spot));
        around.max_by_key(|(target, _)| target.component).map(|(_, name)| *name)
    }

    /// What a code stands for.
    pub fn meaning(&self, value: ValueRef<'_>) -> Option<&'static str> {
        let lists = self.meanings.iter().rev().filter(|(target, _)| target.covers(value.spot()));
        lists.map(|(_, list)| list).find_map(|list| {
            Some(list[list.binary_search_by_key(&value.as_str(), |(code, _)| code).ok()?].1)
        })
    }

    /// Adds the names of its place to a finding's message.
    pub(in crate::check) fn annotate(&self, finding: &mut Finding) {
        let names = [self.name(finding.spot), self.segment.or(self.group)];
        let mut names: Vec<&str> = names.into_iter().flatten().collect();
        names.dedup();
        if !names.is_empty() {
            let message = format!("{} ({})", finding.sentence(), names.join(", in "));
            finding.detail.sentence = message.into();
        }
    }
}

impl View<'_> {
    pub(super) fn each_aside(
        &self,
        constraints: &[Constraint],
        visit: &mut dyn FnMut(&Constraint),
    ) {
        for constraint in constraints.iter().filter(|it| it.is_aside() && self.passes(it.tests)) {
            match constraint.demand {
                Demand::Asides(inner) => self.each_aside(inner, visit),
                _ => visit(constraint),
            }
        }
    }

    /// Whether the constraints let a fault of the segment pass. Those of a group name the segment
    /// that they are about in their label.
    pub(in crate::check) fn excuses(&self, constraints: &[Constraint], fault: &Finding) -> bool {
        use Rule::{InvalidNumber, NotAlphabetic, TooLong, TooShort, UnexpectedSegment};
        let mut is_excused = false;
        self.each_aside(constraints, &mut |constraint| {
            is_excused |= constraint.target.covers(fault.spot)
                && match (constraint.demand, fault.rule) {
                    (Demand::Allow(rule), _) if rule != fault.rule.name() => false,
                    (Demand::Allow(_), UnexpectedSegment) => constraint.label == self.segment.tag(),
                    (Demand::Allow(_), _) => true,
                    (
                        Demand::Widened(wider),
                        TooLong | TooShort | InvalidNumber | NotAlphabetic,
                    ) => {
                        let value = &self.segment.text()[self.segment.span(fault.spot)];
                        check_format(value, wider, "", self.style).is_none()
                    }
                    _ => false,
                };
        });
        is_excused
    }

    /// Whether the constraints of a group have added the segment, though its type cannot hold it.
    pub(in crate::check) fn is_guest(&self, constraints: &[Constraint]) -> bool {
        let mut is_guest = false;
        self.each_aside(constraints, &mut |it| {
            is_guest |= matches!(it.demand, Demand::Guest) && it.label == self.segment.tag();
        });
        is_guest
    }

    pub(in crate::check) fn wording(&self, constraints: &[Constraint]) -> Wording {
        let mut wording = Wording::default();
        self.each_aside(constraints, &mut |&Constraint { target, demand, .. }| match demand {
            Demand::GroupName(name) => wording.group = Some(name),
            Demand::Name(name) if target.element.is_none() => wording.segment = Some(name),
            Demand::Name(name) => wording.names.push((target, name)),
            Demand::Meanings(list) => wording.meanings.push((target, list)),
            _ => {}
        });
        wording
    }
}
