//! What a profile comes down to: demands on a segment, each behind some tests.
//!
//! Whatever spans segments goes through counters. One segment counts itself, a later one or the
//! end of the group tests the count, and the next occurrence of the group resets it.

use super::Note;
use crate::model::Format;
use crate::model::profile::{Comparison, Numbers};

/// A data element or component of a segment, by index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Target {
    /// `None` for the segment as a whole.
    pub element: Option<usize>,
    /// `None` for the element as a whole.
    pub component: Option<usize>,
    /// In an array, how many data elements behind this one are meant as well.
    pub further: usize,
}

impl Target {
    pub(crate) const SEGMENT: Self = Self { element: None, component: None, further: 0 };

    pub(crate) const fn new(element: usize, component: Option<usize>) -> Self {
        Self { element: Some(element), component, further: 0 }
    }

    /// Whether a data element or a component is this one, or lies within it.
    pub(crate) fn covers(self, place: Self) -> bool {
        let is_meant = |(own, its)| (own..=own + self.further).contains(&its);
        self.element.zip(place.element).is_some_and(is_meant)
            && self.component.is_none_or(|own| place.component == Some(own))
    }
}

/// One thing that a profile asks.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    /// Of what.
    pub target: Target,
    /// The target in words: `C082/3039`, or `SG2[BY]`.
    pub label: String,
    /// What.
    pub demand: Demand,
    /// Only if all of these hold.
    pub tests: Vec<Test>,
    /// The tests in words: ` if 3035 = BY`.
    pub reason: String,
    /// The name of its profile, where several hold at once.
    pub author: String,
}

impl Constraint {
    /// One that never gives a finding of its own, and so needs no words.
    pub(crate) fn silent(target: Target, demand: Demand, tests: Vec<Test>) -> Self {
        let blank = String::new;
        Self { target, label: blank(), demand, tests, reason: blank(), author: blank() }
    }
}

/// What a value must equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Total {
    /// The counter that has it.
    pub counter: usize,
    /// The sum that belongs to the counter, as opposed to the count.
    pub is_sum: bool,
    /// The path of what is counted or added.
    pub source: String,
}

/// What a [`Constraint`] asks. On the segment as a whole, a status is a verdict: it is breached
/// whenever its tests hold.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Demand {
    /// R, A, N or X.
    Status(char),
    /// One of these codes.
    Codes(Vec<String>),
    /// These sorted codes are known, too.
    AddCodes(Vec<String>),
    /// A narrower format.
    Format(Format),
    /// At most so many occurrences of the data element.
    Repeats(u32),
    /// Nothing in this component, since only so many of its run are allowed.
    Surplus(u32),
    /// A pattern of `#`, `?`, `*` and literal characters.
    Like(String),
    /// A GS1 location number with its check digit.
    CheckDigit,
    /// An article's number with its check digit.
    Gtin,
    /// A shipping container's number with its check digit.
    Sscc,
    /// No other message of the interchange has this reference.
    Unique,
    /// No earlier UNB of the same sender has this value.
    UniqueInFile,
    /// A note on the parts of the target.
    Note(Note),
    /// One of these sorted codes, which come from this file.
    Listed(Vec<String>, String),
    /// A regular expression for the whole value.
    Matches(String),
    /// A number within a bound.
    Compare(Comparison),
    /// A number with at most so many decimal places.
    Decimals(u32),
    /// At least so many occurrences of the data element.
    LeastRepeats(u32),
    /// N or X for the values that are not named: for each data element, a bit for each component.
    Others(char, Vec<u64>),
    /// Adds one to a counter.
    Count(usize),
    /// Adds the values to the sum of a counter.
    Add(usize),
    /// Keeps the values with a counter, for [`Claimed`](Self::Claimed).
    Claim(usize),
    /// Puts the values into the set of this path and counter, or without one of the interchange.
    Remember(String, Option<usize>),
    /// Sets the counters from the first to the last to zero.
    ResetAll(usize, usize),
    /// A counter of segments stays within a maximum.
    AtMost(usize, u32),
    /// The same of groups.
    AtMostGroups(usize, u32),
    /// A counter has reached a minimum as its group ends.
    AtLeast(usize, u32),
    /// No value has been [remembered](Self::Remember) at another place.
    Distinct(String, Option<usize>),
    /// The values equal a total of what came before.
    Equals(Total),
    /// The values that a counter has kept equal a total, as the group ends.
    Claimed(usize, Total),
    /// Findings of the rule with this name are dropped.
    Allow(String),
    /// The segment in the label has been added, but a type has no entry for it.
    Guest,
    /// A value of this format passes, too.
    Widened(Format),
    /// What the guide calls the target.
    Name(String),
    /// What it calls the group that this segment opens.
    GroupName(String),
    /// What it calls these sorted codes.
    Meanings(Vec<(String, String)>),
    /// Demands that share the tests of this constraint.
    Within(Vec<Constraint>),
    /// The same of those that only keep count.
    Counts(Vec<Constraint>),
    /// The same of those that allow or name something.
    Asides(Vec<Constraint>),
}

/// When a [`Constraint`] applies. A flag turns it round.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    /// A value of this segment is one of the codes, or without codes is present.
    Value(Target, Vec<String>, bool),
    /// The same of the UNA, UNB, UNG or UNH in force.
    Header(String, Target, Vec<String>, bool),
    /// A counter is above zero.
    Counted(usize, bool),
    /// This message is the first whose type differs from those before it.
    TypesDiffer,
    /// A value passes a comparison: of the header with this tag, or without one of this segment.
    Compare(String, Target, Comparison),
    /// All the tests of one of these lists hold.
    Any(Vec<Vec<Test>>, bool),
}

impl Test {
    /// The opposite, if `negated`.
    pub(crate) fn negated_if(self, negated: bool) -> Self {
        match self {
            _ if !negated => self,
            Self::Value(target, codes, it) => Self::Value(target, codes, !it),
            Self::Header(tag, target, codes, it) => Self::Header(tag, target, codes, !it),
            Self::Counted(counter, it) => Self::Counted(counter, !it),
            Self::Any(choices, it) => Self::Any(choices, !it),
            other => Self::Any(vec![vec![other]], true),
        }
    }

    /// Holds if all the tests of one of the `choices` do.
    pub(crate) fn any(mut choices: Vec<Vec<Self>>) -> Self {
        match &mut choices[..] {
            [only] if only.len() == 1 => only.remove(0),
            _ => Self::Any(choices, false),
        }
    }
}

/// The part of a profile that needs no directory.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Envelope {
    /// The profile's name.
    pub name: String,
    /// What it asks of every number.
    pub numbers: Numbers,
    /// The message identifier of its CONTRL.
    pub reply: Option<String>,
    /// Whether its CONTRL names the accepted messages, too.
    pub replies_to_each_message: bool,
    /// What it asks of the envelope's segments, by tag.
    pub segments: Vec<(String, Vec<Constraint>)>,
    /// What the headers of the messages that it is for must pass.
    pub selector: Vec<Test>,
}
