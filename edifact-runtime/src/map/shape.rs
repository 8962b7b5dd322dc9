//! A map in one release. A derived struct and a map file both come down to this.

use crate::route::Route;
use crate::{Text, ValueError};

/// The fields of a message, or of one group or segment in it.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    pub(crate) fields: Vec<Field>,
    pub(crate) sets: Vec<(Route, Text)>,
}

/// Tells whether a Rust type takes a value. The second text is the format code of a date.
pub(crate) type Check = fn(&str, &str) -> Result<(), ValueError>;

#[derive(Clone, Debug)]
pub struct Field {
    pub(crate) name: Text,
    /// As it was written, for findings.
    pub(crate) path: Text,
    /// None where the release lacks the path.
    pub(crate) routes: Vec<Route>,
    pub(crate) is_required: bool,
    pub(crate) several: Several,
    /// Its values must be numbers.
    pub(crate) is_number: bool,
    /// Where there is one, a date is kept as it was sent, and not in ISO 8601.
    pub(crate) check: Option<Check>,
    pub(crate) inner: Option<Shape>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Several {
    Refused,
    Listed,
    First,
    Joined(Text),
}

/// For generated code, and for map files.
impl Shape {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn field(mut self, field: Field) -> Self {
        self.fields.push(field);
        self
    }

    pub fn set(mut self, route: Route, value: &str) -> Self {
        self.sets.push((route, value.into()));
        self
    }
}

impl Field {
    pub(crate) fn new(name: &str, path: &str) -> Self {
        Self {
            name: name.into(),
            path: path.into(),
            routes: Vec::new(),
            is_required: false,
            several: Several::Refused,
            is_number: false,
            check: None,
            inner: None,
        }
    }

    pub fn route(mut self, route: Route) -> Self {
        self.routes.push(route);
        self
    }

    pub fn required(self) -> Self {
        Self { is_required: true, ..self }
    }

    pub fn list(self) -> Self {
        Self { several: Several::Listed, ..self }
    }

    pub fn first(self) -> Self {
        Self { several: Several::First, ..self }
    }

    pub fn join(self, separator: &str) -> Self {
        Self { several: Several::Joined(separator.into()), ..self }
    }
}
