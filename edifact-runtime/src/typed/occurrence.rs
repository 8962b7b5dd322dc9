//! What can be the value of a data element: once, or as a collection.

use super::{ValueReader, ValueWriter};
use crate::spec::CompositeSpec;
use crate::{Repeats, Value};

/// A composite data element.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a composite data element",
    label = "not an EDIFACT composite",
    note = "derive `Edifact` for it with `#[edifact(composite)]`; or, if it is a simple value, give the field a `repr`"
)]
#[doc(hidden)]
pub trait Composite: Occurrence {
    const SPEC: &'static CompositeSpec;
}

/// One occurrence of a data element, simple or composite.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the value of a data element",
    label = "not an EDIFACT value",
    note = "use `String`, `Text`, `Number`, an integer or a derived code enum or composite, or implement `Value`"
)]
#[doc(hidden)]
pub trait Occurrence: Sized {
    fn read(reader: &mut ValueReader<'_>) -> Option<Self>;

    /// Notes a fault if it is omitted.
    #[inline]
    fn read_required(reader: &mut ValueReader<'_>) -> Option<Self> {
        if !reader.is_present() {
            reader.missing();
        }
        Self::read(reader)
    }

    /// `None` if it is omitted, or does not fit.
    #[inline]
    fn read_if_present(reader: &mut ValueReader<'_>) -> Option<Self> {
        if reader.is_present() { Self::read(reader) } else { None }
    }

    fn write(&self, writer: &mut ValueWriter<'_>);
}

#[diagnostic::do_not_recommend]
impl<T: Value> Occurrence for T {
    #[inline]
    fn read(reader: &mut ValueReader<'_>) -> Option<Self> {
        match reader.take() {
            "" => {
                reader.missing();
                T::keep("")
            }
            text => reader.convert(text),
        }
    }

    #[inline]
    fn read_required(reader: &mut ValueReader<'_>) -> Option<Self> {
        Self::read(reader)
    }

    #[inline]
    fn read_if_present(reader: &mut ValueReader<'_>) -> Option<Self> {
        Some(reader.take()).filter(|text| !text.is_empty()).and_then(|text| reader.convert(text))
    }

    #[inline]
    fn write(&self, writer: &mut ValueWriter<'_>) {
        match self.as_text() {
            Some(text) => writer.put(text, T::IS_NUMBER),
            None => writer.put(&self.to_text(), T::IS_NUMBER),
        }
    }
}

/// A collection for the occurrences of a repeating element.
#[doc(hidden)]
pub trait Occurrences: Default {
    type Item: Occurrence;

    /// Whether it can be read from occurrences of which some are omitted.
    const KEEPS_PLACES: bool = true;

    /// Returns false if the collection cannot keep the place.
    fn put(&mut self, place: usize, item: Self::Item) -> bool;

    fn placed(&self) -> impl Iterator<Item = (usize, &Self::Item)>;
}

impl<T: Occurrence> Occurrences for Repeats<T> {
    type Item = T;

    #[inline]
    fn put(&mut self, place: usize, item: T) -> bool {
        self.set(place, item);
        true
    }

    fn placed(&self) -> impl Iterator<Item = (usize, &T)> {
        self.places().enumerate().filter_map(|(place, item)| Some((place, item?)))
    }
}

impl<T: Occurrence> Occurrences for Vec<T> {
    type Item = T;

    const KEEPS_PLACES: bool = false;

    fn put(&mut self, place: usize, item: T) -> bool {
        self.push(item);
        self.len() == place + 1
    }

    fn placed(&self) -> impl Iterator<Item = (usize, &T)> {
        self.iter().enumerate()
    }
}
