//! From the fields of a struct to the values of one segment.

use super::{Occurrence, Occurrences};
use crate::spec::{ElementSpec, SegmentSpec};
use crate::{Finding, Number, Rule, SegmentBuf, Spot};

/// Writes fields, in the order of their places.
#[derive(Debug)]
pub struct ValueWriter<'a> {
    segment: &'a mut SegmentBuf,
    spec: &'a SegmentSpec,
    decimal_mark: char,
    element: usize,
    occurrence: usize,
    component: usize,
    /// The first collection that cannot be sent as it is.
    fault: Option<Box<Finding>>,
}

impl<'a> ValueWriter<'a> {
    #[inline]
    pub(super) fn new(
        segment: &'a mut SegmentBuf,
        spec: &'a SegmentSpec,
        decimal_mark: char,
    ) -> Self {
        segment.reset(spec.tag);
        Self { segment, spec, decimal_mark, element: 0, occurrence: 0, component: 0, fault: None }
    }

    /// Gives the fault of a collection, if there is one.
    #[inline]
    pub(super) fn finish(self) -> Option<Box<Finding>> {
        self.fault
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

    #[cold]
    fn refuse(&mut self, rule: Rule, message: &'static str, spot: Spot) {
        self.fault.get_or_insert_with(|| Box::new(Finding::new(rule, message).at(spot)));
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

    fn adjust(&self, text: &str) -> Option<String> {
        adjusted_number(text, self.spec.element(self.element, self.component)?, self.decimal_mark)
    }
}

/// A number with the interchange's decimal mark, and padded if its length is fixed. `None` leaves
/// it as it is.
#[inline]
pub(crate) fn adjusted_number(
    text: &str,
    element: &ElementSpec,
    decimal_mark: char,
) -> Option<String> {
    // A header's date has six digits before version 4, and is not padded to that one's eight.
    let width = element.format.fixed_digits().filter(|_| element.tag != "0017" || text.len() != 6);
    if decimal_mark == '.' && width.is_none() {
        return None;
    }
    text.parse::<Number>().ok()?;
    let (sign, digits) = text.split_at(text.starts_with('-').into());
    let mantissa = digits.split(['E', 'e']).next()?;
    let zeros = width.unwrap_or(0).saturating_sub(mantissa.matches(char::is_numeric).count());
    let digits = digits.replace('.', decimal_mark.encode_utf8(&mut [0; 4]));
    Some(format!("{sign}{}{digits}", "0".repeat(zeros)))
}
