//! The fields of a struct that hold data elements: one, an optional one, or a collection.

use super::value_reader::{BITS, Index, WITHIN_ELEMENT};
use super::{Occurrence, Occurrences, ValueReader, ValueWriter};
use crate::{Rule, Spot};

impl ValueReader<'_> {
    #[inline]
    pub fn one<T: Occurrence>(&mut self) -> Option<T> {
        T::read_required(self)
    }

    #[inline]
    pub fn optional<T: Occurrence>(&mut self) -> Option<T> {
        T::read_if_present(self)
    }

    /// The occurrences of a repeating element.
    pub fn many<C: Occurrences>(&mut self) -> C {
        self.collect(usize::MAX, 1 << BITS)
    }

    /// A component that stands `length` times in a row.
    #[inline]
    pub fn run<C: Occurrences>(&mut self, length: usize) -> C {
        self.collect(length, 1)
    }

    /// A data element that stands `length` times in a row.
    pub fn row<C: Occurrences>(&mut self, length: usize) -> C {
        self.collect(length, WITHIN_ELEMENT + 1)
    }

    #[inline]
    fn collect<C: Occurrences>(&mut self, length: usize, stride: Index) -> C {
        let (mut collection, first, mut has_gap) = (C::default(), self.wanted, false);
        for place in 0..length {
            self.wanted = first + place as Index * stride;
            self.catch_up();
            // No value is left within reach of this stride.
            if self.next > first | ((stride << BITS) - 1) || self.next == Index::MAX {
                break;
            }
            if let Some(item) = C::Item::read_if_present(self)
                && !collection.put(place, item)
                && !std::mem::replace(&mut has_gap, true)
            {
                self.unfit("an occurrence before this is omitted, and a `Vec` cannot keep its place; use `Repeats`".to_owned(), Rule::InvalidValue);
            }
        }
        collection
    }
}

impl ValueWriter<'_> {
    #[inline]
    pub fn one<T: Occurrence>(&mut self, value: &T) {
        value.write(self);
    }

    #[inline]
    pub fn optional<T: Occurrence>(&mut self, value: &Option<T>) {
        if let Some(value) = value {
            value.write(self);
        }
    }

    pub fn many<C: Occurrences>(&mut self, values: &C) {
        let mut gap = None;
        for (place, value) in values.placed() {
            (self.occurrence, self.component) = (place, 0);
            self.item::<C>(value, &mut gap);
        }
    }

    pub fn run<C: Occurrences>(&mut self, length: usize, values: &C) {
        let (first, mut gap) = (self.component, None);
        for (place, value) in values.placed() {
            if place >= length {
                // One more would land in the next component, and be taken for that.
                let message = "this collection has more values than its component has places";
                return self.refuse(
                    Rule::ExtraElement,
                    message,
                    Spot::component(self.element, first),
                );
            }
            self.component = first + place;
            self.item::<C>(value, &mut gap);
        }
    }

    /// The data elements of an array. The checker refuses those beyond its length.
    pub fn row<C: Occurrences>(&mut self, _length: usize, values: &C) {
        let (first, mut gap) = (self.element, None);
        for (place, value) in values.placed() {
            self.element(first + place).item::<C>(value, &mut gap);
        }
    }

    /// Writes one of a collection. `gap` is the place of an earlier one that was empty.
    #[inline]
    fn item<C: Occurrences>(&mut self, value: &C::Item, gap: &mut Option<Spot>) {
        if C::KEEPS_PLACES {
            return value.write(self);
        }
        let spot =
            Spot { occurrence: self.occurrence, ..Spot::component(self.element, self.component) };
        let before = self.segment.as_segment().text().len();
        value.write(self);
        if self.segment.as_segment().text().len() == before {
            gap.get_or_insert(spot);
        } else if let Some(spot) = *gap {
            let message = "this value of a `Vec` is empty and another follows, which could not be \
                read back; leave it out, or use `Repeats`";
            self.refuse(Rule::InvalidValue, message, spot);
        }
    }
}
