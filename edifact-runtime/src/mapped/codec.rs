//! How the Rust type of one field is read and written.

use super::Mapped;
use crate::map::shape::{Field, Shape};
use crate::map::write::Datum;
use crate::map::{Item, Row};
use crate::{Temporal, Value};

/// All that generated code needs of a field's type. It asks for this once, so that a type that
/// does not fit its path is one error.
#[derive(Debug)]
pub struct Codec<T> {
    describe: fn(&mut Field, &str),
    read: fn(Item<'_>) -> Option<T>,
    write: fn(&T) -> Datum,
}

/// A type for all of a group or a segment: a struct with paths, or a date.
pub trait Whole: Sized {
    const CODEC: Codec<Self>;
}

/// A type that fits one place in one release, both of which are hashed into `PLACE`. `FILTERS` is
/// the hash of the path's qualifiers.
pub trait At<const PLACE: u64, const FILTERS: u64, const IS_DATE: bool> {}

impl<T: Temporal, const PLACE: u64, const FILTERS: u64> At<PLACE, FILTERS, true> for T {}

impl<T: Temporal> Whole for T {
    const CODEC: Codec<Self> = Codec {
        describe: |field, _| field.check = Some(|value, code| T::parse(value, code).map(drop)),
        read: |item| {
            let Item::Date(text) = item else { return None };
            text.split_once(':').and_then(|(code, value)| T::parse(value, code).ok())
        },
        write: Datum::of_date,
    };
}

impl<T: Value> Codec<T> {
    /// For a data element.
    pub const VALUE: Self = Self {
        describe: |field, _| {
            field.is_number = T::IS_NUMBER;
            field.check = (!T::TAKES_ANY_NUMBER).then_some(|text, _| T::parse(text).map(drop));
        },
        ..Self::TEXT
    };

    /// The same for a type that takes any text.
    pub const TEXT: Self = Self {
        describe: |_, _| {},
        read: read_value,
        write: |value| {
            if T::IS_NUMBER { Datum::Number(value.to_text()) } else { Datum::Text(value.to_text()) }
        },
    };

    /// For a date as text in ISO 8601.
    pub const ISO: Self = Self { write: |value| Datum::of_iso(&value.to_text()), ..Self::TEXT };
}

#[inline(always)]
fn read_value<T: Value>(item: Item<'_>) -> Option<T> {
    match item {
        Item::Number(text) if T::TAKES_ANY_NUMBER => T::keep(text),
        _ => item.as_str().and_then(|text| T::parse(text).ok().or_else(|| T::keep(text))),
    }
}

#[inline(always)]
fn read_row<T: Mapped>(item: Item<'_>) -> Option<T> {
    if let Item::Row(row) = item { T::read(&row) } else { None }
}

impl<T: Mapped> Codec<T> {
    /// For a group or a segment.
    pub const NESTED: Self = Self {
        describe: |field, release| {
            field.inner = Some(if release.is_empty() { Shape::new() } else { T::shape(release) });
        },
        read: read_row,
        write: |value| Datum::Row(value.write()),
    };
}

impl<T> Codec<T> {
    /// `release` is empty where that lacks the path.
    pub fn field(&self, name: &str, path: &str, release: &str) -> Field {
        let mut field = Field::new(name, path);
        (self.describe)(&mut field, release);
        field
    }

    #[inline(always)]
    pub fn one(&self, row: &Row<'_>, field: usize) -> Option<T> {
        (self.read)(row.list(field).next().unwrap_or(Item::Text("")))
    }

    #[inline(always)]
    pub fn optional(&self, row: &Row<'_>, field: usize) -> Option<T> {
        row.list(field).next().and_then(self.read)
    }

    #[inline]
    pub fn many(&self, row: &Row<'_>, field: usize) -> Vec<T> {
        let list = row.list(field);
        let mut values = Vec::with_capacity(list.len());
        values.extend(list.filter_map(self.read));
        values
    }

    pub fn data(&self, values: &[T]) -> Vec<Datum> {
        values.iter().map(self.write).collect()
    }
}
