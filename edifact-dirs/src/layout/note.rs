//! Dependency notes, once their positions are known.

use crate::model::Dependency;

/// A dependency note on fields, by index.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Note {
    /// D1 to D7.
    pub dependency: Dependency,
    /// In the order of the note.
    pub indices: Vec<usize>,
}
