//! Dependency notes (ISO 9735-1, clause 11).

use std::fmt;

use super::Located;
use crate::diagnostic::Origin;

/// The number in D1 to D7.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dependency(u8);

impl Dependency {
    /// D1 for 1, and so on up to 7.
    pub fn new(number: u8) -> Option<Self> {
        (1..=7).contains(&number).then_some(Self(number))
    }

    /// 1 for D1, and so on.
    pub fn number(self) -> u8 {
        self.0
    }

    /// The name that clause 11.5 gives it.
    pub fn name(self) -> &'static str {
        match self.0 {
            1 => "one and only one",
            2 => "all or none",
            3 => "one or more",
            4 => "one or none",
            5 => "if first, then all",
            6 => "if first, then at least one more",
            _ => "if first, then none of the others",
        }
    }

    /// Whether some choice for the undecided (`None`) entities satisfies the note.
    pub(crate) fn can_hold(self, presence: &[Option<bool>]) -> bool {
        let count = |list: &[Option<bool>], state| list.iter().filter(|p| **p == state).count();
        let (present, absent) = (count(presence, Some(true)), count(presence, Some(false)));
        let others = &presence[1..];
        match self.0 {
            1 => present <= 1 && absent < presence.len(),
            2 => present == 0 || absent == 0,
            3 => absent < presence.len(),
            4 => present <= 1,
            _ if presence[0] != Some(true) => true,
            5 => absent == 0,
            6 => absent < others.len(),
            _ => present == 1,
        }
    }
}

/// A note as written, such as `D2(010, 060, 070)`.
#[derive(Clone, Debug)]
pub struct Note {
    pub(crate) dependency: Dependency,
    pub(crate) positions: Vec<Located<String>>,
    pub(crate) origin: Origin,
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let positions: Vec<&str> = self.positions.iter().map(|p| p.value.as_str()).collect();
        write!(f, "D{}({})", self.dependency.0, positions.join(","))
    }
}
