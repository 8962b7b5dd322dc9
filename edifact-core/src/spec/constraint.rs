//! What a profile asks, in the form that the checker runs. `edifact-dirs` describes each variant.

use super::{Format, Note};
use crate::spot::Spot;
use crate::tag::Tag;

/// A data element or component by index, or with neither the segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub(crate) element: Option<usize>,
    pub(crate) component: Option<usize>,
    /// How many data elements behind `element` are meant as well.
    pub(crate) further: usize,
}

impl Target {
    #[doc(hidden)]
    pub const fn new(element: Option<usize>, component: Option<usize>) -> Self {
        Self { element, component, further: 0 }
    }

    #[doc(hidden)]
    pub const fn and_further(self, further: usize) -> Self {
        Self { further, ..self }
    }

    /// Whether a place is this one, or lies within it.
    pub(crate) fn covers(self, spot: Spot) -> bool {
        let Some(first) = self.element else { return true };
        spot.element.is_some_and(|element| (first..=first + self.further).contains(&element))
            && self.component.is_none_or(|component| spot.component == Some(component))
    }

    pub(crate) fn spot(self) -> Spot {
        Spot { element: self.element, occurrence: 0, component: self.component }
    }
}

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Demand {
    Status(char),
    Codes(&'static [&'static str]),
    AddCodes(&'static [&'static str]),
    Format(Format),
    Repeats(u32),
    Surplus(u32),
    Like(&'static str),
    CheckDigit,
    Note(Note),
    Count(usize),
    Reset(usize),
    AtMost(usize, u32),
    Unique,
    Listed(&'static [&'static str], &'static str),
    Matches(&'static str),
    Compare(&'static str, &'static str),
    Decimals(u32),
    LeastRepeats(u32),
    Others(char, &'static [u64]),
    AtMostGroups(usize, u32),
    AtLeast(usize, u32),
    Remember(&'static str, Option<usize>),
    Distinct(&'static str, Option<usize>),
    Add(usize),
    Claim(usize),
    Equals(usize, bool, &'static str),
    Claimed(usize, usize, bool, &'static str),
    ResetAll(usize, usize),
    Allow(&'static str),
    Guest,
    Widened(Format),
    Name(&'static str),
    GroupName(&'static str),
    Meanings(&'static [(&'static str, &'static str)]),
    Within(&'static [Constraint]),
    Counts(&'static [Constraint]),
    Asides(&'static [Constraint]),
    Gtin,
    Sscc,
    UniqueInFile,
}

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Test {
    Value(Target, &'static [&'static str], bool),
    Header(&'static str, Target, &'static [&'static str], bool),
    Counted(usize, bool),
    TypesDiffer,
    Compare(&'static str, Target, &'static str, &'static str),
    Any(&'static [&'static [Test]], bool),
}

/// A demand on a target, which applies if all its tests hold.
#[derive(Clone, Copy, Debug)]
pub struct Constraint {
    pub(crate) target: Target,
    pub(crate) label: &'static str,
    pub(crate) demand: Demand,
    pub(crate) tests: &'static [Test],
    pub(crate) reason: &'static str,
    /// The name of its profile, where several hold at once.
    pub(crate) author: &'static str,
}

impl Constraint {
    #[doc(hidden)]
    pub const fn new(
        target: Target,
        label: &'static str,
        demand: Demand,
        tests: &'static [Test],
        reason: &'static str,
    ) -> Self {
        Self { target, label, demand, tests, reason, author: "" }
    }

    /// Whether it asks for nothing, but lets faults pass or gives names.
    pub(crate) fn is_aside(&self) -> bool {
        use Demand::{Allow, Asides, GroupName, Guest, Meanings, Name, Widened};
        matches!(
            self.demand,
            Asides(_) | Allow(_) | Guest | Widened(_) | Name(_) | GroupName(_) | Meanings(_)
        )
    }

    pub(crate) fn by(self, author: &'static str) -> Self {
        Self { author, ..self }
    }
}

/// The part of a profile that holds for a whole interchange.
#[derive(Debug)]
pub struct ProfileSpec {
    pub(crate) name: &'static str,
    pub(crate) decimal_mark: Option<char>,
    pub(crate) wants_shortest_numbers: bool,
    /// The message identifier of its CONTRL, and any `all-or-nothing` behind a space.
    pub(crate) reply: Option<&'static str>,
    pub(crate) replies_to_each_message: bool,
    pub(crate) segments: &'static [(&'static str, &'static [Constraint])],
    /// What the headers of its messages must pass. Generated types have none.
    pub(crate) selector: &'static [Test],
}

impl ProfileSpec {
    #[doc(hidden)]
    pub const fn new(
        name: &'static str,
        decimal_mark: Option<char>,
        wants_shortest_numbers: bool,
        segments: &'static [(&'static str, &'static [Constraint])],
    ) -> Self {
        Self {
            name,
            decimal_mark,
            wants_shortest_numbers,
            reply: None,
            replies_to_each_message: false,
            segments,
            selector: &[],
        }
    }

    #[doc(hidden)]
    pub const fn replying(self, identifier: &'static str) -> Self {
        Self { reply: Some(identifier), ..self }
    }

    #[doc(hidden)]
    pub const fn replying_to_each_message(self) -> Self {
        Self { replies_to_each_message: true, ..self }
    }

    /// Whether a message's reference must be unique across the groups of its interchange.
    pub(crate) fn wants_unique_references(&self) -> bool {
        self.constraints_on(Tag::UNH).iter().any(|it| matches!(it.demand, Demand::Unique))
    }

    /// Whether it has a `unique in file`.
    pub(crate) fn compares_interchanges(&self) -> bool {
        fn compares(constraint: &Constraint) -> bool {
            match constraint.demand {
                Demand::Within(inner) => inner.iter().any(compares),
                demand => matches!(demand, Demand::UniqueInFile),
            }
        }
        self.constraints_on(Tag::UNB).iter().any(compares)
    }

    pub(crate) fn constraints_on(&self, tag: Tag) -> &'static [Constraint] {
        let found = self.segments.iter().find(|(name, _)| Tag::new(name.as_bytes()) == tag);
        found.map_or(&[], |(_, constraints)| constraints)
    }

    /// Whether it has a `FOR`, and lets some fault of an interchange's or a group's header pass.
    pub(crate) fn may_excuse_header(&self) -> bool {
        fn is_lenient(constraint: &Constraint) -> bool {
            match constraint.demand {
                Demand::Asides(inner) => inner.iter().any(is_lenient),
                demand => matches!(demand, Demand::Allow(_) | Demand::Widened(_)),
            }
        }
        let headers = [Tag::UNB, Tag::UIB, Tag::UNG].map(|tag| self.constraints_on(tag));
        !self.selector.is_empty() && headers.into_iter().flatten().any(is_lenient)
    }
}
