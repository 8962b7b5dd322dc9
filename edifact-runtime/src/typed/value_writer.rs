//! From the fields of a struct to the values of one segment.

use super::{Occurrence, Occurrences};
use crate::spec::SegmentSpec;
use crate::{Number, SegmentBuf};

/// Writes fields, in the order of their places.
#[derive(Debug)]
pub struct ValueWriter<'a> {
    segment: &'a mut SegmentBuf,
    spec: &'a SegmentSpec,
    decimal_mark: char,
    element: usize,
    occurrence: usize,
    component: usize,
    /// A collection had more values than its component has places.
    overflow: Option<(usize, usize)>,
}

impl<'a> ValueWriter<'a> {
    #[inline]
    pub(super) fn new(
        segment: &'a mut SegmentBuf,
        spec: &'a SegmentSpec,
        decimal_mark: char,
    ) -> Self {
        segment.reset(spec.tag);
        Self {
            segment,
            spec,
            decimal_mark,
            element: 0,
            occurrence: 0,
            component: 0,
            overflow: None,
        }
    }

    /// Gives the place of a collection that was too long for it.
    #[inline]
    pub(super) fn finish(self) -> Option<(usize, usize)> {
        self.overflow
    }

    #[inline]
    pub fn element(&mut self, index: usize) -> &mut Self {
        (self.element, self.occurrence, self.component) = (index, 0, 0);
        self
    }

    #[inline]
    pub fn component(&mut self, index: usize) -> &mut Self {
        self.component = index;
        self
    }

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
        for (place, value) in values.placed() {
            (self.occurrence, self.component) = (place, 0);
            value.write(self);
        }
    }

    pub fn run<C: Occurrences>(&mut self, length: usize, values: &C) {
        let first = self.component;
        for (place, value) in values.placed() {
            if place >= length {
                // One more would land in the next component, and be taken for that.
                return self.overflow = Some((self.element, first));
            }
            self.component = first + place;
            value.write(self);
        }
    }

    /// The data elements of an array. The checker refuses those beyond its length.
    pub fn row<C: Occurrences>(&mut self, _length: usize, values: &C) {
        let first = self.element;
        for (place, value) in values.placed() {
            value.write(self.element(first + place));
        }
    }

    #[inline]
    pub(super) fn put(&mut self, text: &str, is_number: bool) {
        match is_number.then(|| self.adjust(text)).flatten() {
            Some(adjusted) => self.put_text(&adjusted),
            None => self.put_text(text),
        }
    }

    #[inline(never)]
    fn put_text(&mut self, text: &str) {
        if !text.is_empty() {
            self.segment.set(self.element, self.occurrence, self.component, text);
        }
    }

    /// A number with the interchange's decimal mark, and padded if its length is fixed.
    fn adjust(&self, text: &str) -> Option<String> {
        let element = self.spec.element(self.element, self.component)?;
        // A header's date has six digits before version 4, and is not padded to that one's eight.
        let width =
            element.format.fixed_digits().filter(|_| element.tag != "0017" || text.len() != 6);
        if self.decimal_mark == '.' && width.is_none() {
            return None;
        }
        text.parse::<Number>().ok()?;
        let (sign, digits) = text.split_at(text.starts_with('-').into());
        let mantissa = digits.split(['E', 'e']).next()?;
        let zeros = width.unwrap_or(0).saturating_sub(mantissa.matches(char::is_numeric).count());
        let digits = digits.replace('.', self.decimal_mark.encode_utf8(&mut [0; 4]));
        Some(format!("{sign}{}{digits}", "0".repeat(zeros)))
    }
}
