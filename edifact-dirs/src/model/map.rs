//! A map as written, in a file or as a struct: named paths, not yet tied to a release.

use super::path::Choice;

/// The fields of a message, or of one group or segment in it.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    /// In the order in which they were written.
    pub fields: Vec<MapField>,
    /// What is written without a field.
    pub sets: Vec<Set>,
}

/// One named path.
#[derive(Clone, Debug)]
pub struct MapField {
    /// The key in JSON.
    pub name: String,
    /// Where its values are.
    pub path: Choice,
    /// It needs a value, or as a list at least one.
    pub is_required: bool,
    /// Its path leads into the UNB or the UNG, and is not only read.
    pub is_sent: bool,
    /// In its map file, or 0.
    pub line: usize,
    /// What becomes of several values.
    pub several: Several,
    /// What the values are said to be.
    pub form: Form,
}

/// What becomes of several values at a field's path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Several {
    /// They are a finding.
    Refused,
    /// The field is a list of them.
    Listed,
    /// The first is taken.
    First,
    /// They are joined with this text.
    Joined(String),
}

/// What a field's values are said to be.
#[derive(Clone, Debug)]
pub enum Form {
    /// Whatever the path names: a value or a date.
    Any,
    /// The same, but always as text.
    Text,
    /// Numbers.
    Number,
    /// Dates, with the Rust type that is generated for them.
    Date(&'static str),
    /// Groups or segments, with fields of their own.
    Nested(Shape),
}

/// A fixed value for writing.
#[derive(Clone, Debug)]
pub struct Set {
    /// Where it goes.
    pub path: Choice,
    /// Not empty.
    pub value: String,
    /// The index of the field that follows it.
    pub before: usize,
}

impl MapField {
    /// The fields within it, if it has any.
    pub fn inner(&self) -> Option<&Shape> {
        if let Form::Nested(shape) = &self.form { Some(shape) } else { None }
    }

    /// Whether its values are dates in every release: no path of it goes on to an element.
    pub fn is_date(&self) -> bool {
        self.inner().is_none() && !self.path.is_value()
    }
}
