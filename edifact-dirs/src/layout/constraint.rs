//! What a profile comes down to: demands on a segment, each behind some tests.
//!
//! Whatever spans segments goes through counters. One segment counts itself, a later one or the
//! end of the group tests the count, and the next occurrence of the group resets it.

use super::Note;
use crate::model::Format;
use crate::model::profile::Numbers;

/// A data element or component of a segment, by index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Target {
    /// `None` for the segment as a whole.
    pub element: Option<usize>,
    /// `None` for the element as a whole.
    pub component: Option<usize>,
}

impl Target {
    pub(crate) const SEGMENT: Self = Self { element: None, component: None };
    pub(crate) const QUALIFIER: Self = Self { element: Some(0), component: Some(0) };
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
}

/// What a [`Constraint`] asks. On the segment as a whole, a status is a verdict: it is breached
/// whenever its tests hold.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Demand {
    /// R, A, N or X.
    Status(char),
    /// One of these codes.
    Codes(Vec<String>),
    /// These codes are known, too.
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
    /// No other message of the interchange has this reference.
    Unique,
    /// A note on the parts of the target.
    Note(Note),
    /// Adds one to a counter.
    Count(usize),
    /// Sets a counter to zero.
    Reset(usize),
    /// A counter stays within a maximum.
    AtMost(usize, u32),
}

/// When a [`Constraint`] applies. Each has a flag that turns it round.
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
    /// What it asks of the envelope's segments, by tag.
    pub segments: Vec<(String, Vec<Constraint>)>,
}
