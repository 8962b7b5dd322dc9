//! From the fields of a struct to the values of one segment.

use crate::spec::{ElementSpec, SegmentSpec};
use crate::{Finding, Number, Rule, SegmentBuf, Spot};

/// Writes fields, in the order of their places.
#[derive(Debug)]
pub struct ValueWriter<'a> {
    pub(super) segment: &'a mut SegmentBuf,
    spec: &'a SegmentSpec,
    decimal_mark: char,
    pub(super) element: usize,
    pub(super) occurrence: usize,
    pub(super) component: usize,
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

    #[cold]
    pub(super) fn refuse(&mut self, rule: Rule, message: &'static str, spot: Spot) {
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
