//! A map in one release. A derived struct and a map file both come down to this.

use crate::route::{Level, Route, segment_at};
use crate::spec::GroupSpec;
use crate::{Text, ValueError};

/// The fields of a message, or of one group or segment in it.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    pub(crate) fields: Vec<Field>,
    pub(crate) sets: Vec<Set>,
}

/// A fixed value for writing.
#[derive(Clone, Debug)]
pub(crate) struct Set {
    /// Several for `*/`.
    pub(crate) routes: Vec<Route>,
    pub(crate) value: Text,
    /// The index of the field that follows it in the map.
    pub(crate) before: usize,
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
    /// Its values are written as text, even where the release has a number.
    pub(crate) is_text: bool,
    /// Its path leads into the UNB or the UNG, and is written too.
    pub(crate) is_sent: bool,
    /// In its map file, or 0.
    pub(crate) line: u64,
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

    pub fn set(mut self, routes: &[Route], value: &str) -> Self {
        let (routes, before) = (routes.to_vec(), self.fields.len());
        self.sets.push(Set { routes, value: value.into(), before });
        self
    }
}

impl Shape {
    /// Lets the qualifiers of a row choose among the repeats of a data element for its fields, as
    /// those of their own paths do. `base` leads to what the paths are relative to.
    pub(crate) fn choose_among_repeats(&mut self, table: &'static GroupSpec, base: &[Level]) {
        for Field { routes, inner, .. } in &mut self.fields {
            for route in routes {
                let (shared, own) = route.branch(base);
                let levels = [&base[..shared], own].concat();
                if let Some(inner) = inner {
                    inner.choose_among_repeats(table, &levels);
                } else if let Some(row) = base[..shared].last()
                    && own.iter().all(|level| level.index == 0)
                    && let Some(segment) = segment_at(table, &levels)
                {
                    route.cells.choose_among_repeats(segment, &row.filters);
                }
            }
        }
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
            is_text: false,
            is_sent: false,
            line: 0,
            check: None,
            inner: None,
        }
    }

    /// Whether it stands for more than one value of the message.
    pub(crate) fn is_many(&self) -> bool {
        matches!(self.several, Several::Listed | Several::Joined(_))
    }

    pub fn route(mut self, route: Route) -> Self {
        self.routes.push(route);
        self
    }

    pub fn required(self) -> Self {
        Self { is_required: true, ..self }
    }

    pub fn send(self) -> Self {
        Self { is_sent: true, ..self }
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
