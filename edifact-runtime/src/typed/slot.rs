//! Generated values and composites, which are read in place: each value of a segment is handed
//! down to its field. Their types keep any text, and leave all judging to the checker.

use edifact_core::internal;

use crate::{Number, Repeats, Text, Value};

/// A simple or composite data element that starts out blank.
pub trait Slot: Sized {
    const BLANK: Self;
    const IS_COMPOSITE: bool = true;

    fn put(&mut self, datum: Datum<'_>);
}

/// A value that is present, on its way to a field. One that has no place has been reported.
#[derive(Clone, Copy, Debug)]
pub struct Datum<'a> {
    pub(super) text: &'a str,
    pub(super) occurrence: usize,
    pub(super) component: usize,
}

impl<'a> Datum<'a> {
    #[inline]
    pub fn text(self) -> &'a str {
        self.text
    }

    #[inline]
    pub fn component(self) -> usize {
        self.component
    }

    /// Within a composite: as an occurrence of the field that begins at component `first`.
    #[inline]
    pub fn within(self, first: usize) -> Self {
        Self { text: self.text, occurrence: self.component - first, component: 0 }
    }

    #[inline]
    fn fits<T: Slot>(self) -> bool {
        T::IS_COMPOSITE || self.component == 0
    }

    #[inline]
    pub fn one<T: Slot>(self, field: &mut T) {
        if self.occurrence == 0 && self.fits::<T>() {
            field.put(self);
        }
    }

    #[inline]
    pub fn optional<T: Slot>(self, field: &mut Option<T>) {
        if self.occurrence == 0 && self.fits::<T>() {
            field.get_or_insert_with(|| T::BLANK).put(self);
        }
    }

    #[inline]
    pub fn many<T: Slot>(self, field: &mut Repeats<T>) {
        if self.fits::<T>() {
            field.get_or_insert_with(self.occurrence, || T::BLANK).put(self);
        }
    }

    /// For a component that appears several times in a row.
    #[inline]
    pub fn run<T: Slot>(self, field: &mut Repeats<T>) {
        self.many(field);
    }

    /// For the data element at `place` in the row of an array.
    pub fn row<T: Slot>(self, place: usize, field: &mut Repeats<T>) {
        if self.occurrence == 0 {
            Self { occurrence: place, ..self }.many(field);
        }
    }
}

impl Slot for Text {
    const BLANK: Self = Self::EMPTY;
    const IS_COMPOSITE: bool = false;

    #[inline(never)]
    fn put(&mut self, datum: Datum<'_>) {
        *self = datum.text().into();
    }
}

impl Slot for Number {
    const BLANK: Self = internal::BLANK_NUMBER;
    const IS_COMPOSITE: bool = false;

    fn put(&mut self, datum: Datum<'_>) {
        let text = datum.text();
        match text.bytes().any(|byte| byte == b',').then(|| text.parse()) {
            Some(Ok(with_point)) => *self = with_point,
            _ => *self = Self::keep(text).unwrap_or(Self::BLANK),
        }
    }
}
