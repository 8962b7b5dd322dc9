//! The occurrences of a repeating data element or component.

use std::iter::{Chain, Flatten};
use std::{fmt, option, slice, vec};

/// Occurrences in their places, some of which may be omitted (ISO 9735-1, 8.7.3). One alone needs
/// no allocation.
///
/// ```
/// use edifact_runtime::Repeats;
///
/// let lines: Repeats<&str> = [Some("a"), None, Some("c")].into_iter().collect();
/// assert_eq!(lines.iter().collect::<Vec<_>>(), [&"a", &"c"]);
/// assert_eq!(lines.get(2), Some(&"c"));
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Repeats<T> {
    first: Option<T>,
    /// Never ends with an omitted occurrence.
    rest: Vec<Option<T>>,
}

impl<T> Repeats<T> {
    /// No occurrence.
    pub const fn new() -> Self {
        Self { first: None, rest: Vec::new() }
    }

    /// Whether none is present.
    pub fn is_empty(&self) -> bool {
        self.first.is_none() && self.rest.is_empty()
    }

    /// The occurrence in this place, counted from 0, if it is present.
    pub fn get(&self, place: usize) -> Option<&T> {
        if place == 0 { &self.first } else { self.rest.get(place - 1)? }.as_ref()
    }

    /// The first occurrence that is present.
    pub fn first(&self) -> Option<&T> {
        self.iter().next()
    }

    /// Puts an occurrence in a place, and omits any before it that are not there.
    #[inline]
    pub fn set(&mut self, place: usize, value: T) {
        *self.place_mut(place) = Some(value);
    }

    /// The occurrence in a place, which `make` gives if it is omitted.
    #[inline]
    pub fn get_or_insert_with(&mut self, place: usize, make: impl FnOnce() -> T) -> &mut T {
        self.place_mut(place).get_or_insert_with(make)
    }

    /// The caller must leave an occurrence there.
    #[inline]
    fn place_mut(&mut self, place: usize) -> &mut Option<T> {
        let Some(index) = place.checked_sub(1) else { return &mut self.first };
        self.rest.resize_with(self.rest.len().max(place), || None);
        &mut self.rest[index]
    }

    /// Adds an occurrence behind the last one.
    pub fn push(&mut self, value: T) {
        self.set(if self.is_empty() { 0 } else { self.rest.len() + 1 }, value);
    }

    /// The occurrences that are present.
    pub fn iter(&self) -> <&Self as IntoIterator>::IntoIter {
        self.into_iter()
    }

    /// Every place up to the last occurrence, with `None` for an omitted one.
    pub fn places(&self) -> impl Iterator<Item = Option<&T>> {
        let first = (!self.is_empty()).then_some(&self.first);
        first.into_iter().chain(&self.rest).map(Option::as_ref)
    }
}

impl<T> Default for Repeats<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a, T> IntoIterator for &'a Repeats<T> {
    type Item = &'a T;
    type IntoIter = Chain<option::Iter<'a, T>, Flatten<slice::Iter<'a, Option<T>>>>;

    fn into_iter(self) -> Self::IntoIter {
        self.first.iter().chain(self.rest.iter().flatten())
    }
}

impl<T> IntoIterator for Repeats<T> {
    type Item = T;
    type IntoIter = Chain<option::IntoIter<T>, Flatten<vec::IntoIter<Option<T>>>>;

    fn into_iter(self) -> Self::IntoIter {
        self.first.into_iter().chain(self.rest.into_iter().flatten())
    }
}

impl<T> FromIterator<Option<T>> for Repeats<T> {
    fn from_iter<I: IntoIterator<Item = Option<T>>>(places: I) -> Self {
        let mut repeats = Self::new();
        for (place, value) in places.into_iter().enumerate() {
            value.into_iter().for_each(|value| repeats.set(place, value));
        }
        repeats
    }
}

impl<T, const N: usize> From<[T; N]> for Repeats<T> {
    fn from(values: [T; N]) -> Self {
        values.into_iter().map(Some).collect()
    }
}

impl<T> From<Vec<T>> for Repeats<T> {
    fn from(values: Vec<T>) -> Self {
        values.into_iter().map(Some).collect()
    }
}

impl<T> Extend<T> for Repeats<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        values.into_iter().for_each(|value| self.push(value));
    }
}

impl<T: fmt::Debug> fmt::Debug for Repeats<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_list();
        self.places().for_each(|place| {
            _ = list.entry(place.map_or(&format_args!("_") as &dyn fmt::Debug, |value| value))
        });
        list.finish()
    }
}
