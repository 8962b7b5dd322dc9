//! From the values of one segment to the fields of a struct, moving only forwards.

use super::{Datum, Slot};
use crate::{Finding, Place, Rule, Segment, Severity, Spot, Value, ValueError, Values, quoted};

/// Element, occurrence and component in one number that sorts like the three.
pub(super) type Index = u64;

pub(super) const BITS: u32 = 21;
const COMPONENT: Index = (1 << BITS) - 1;
pub(super) const WITHIN_ELEMENT: Index = (1 << (2 * BITS)) - 1;

/// Reads fields. Whatever does not fit is noted as a fault, and read as `None`.
#[derive(Debug)]
pub struct ValueReader<'a> {
    segment: Segment<'a>,
    values: Values<'a>,
    /// The next value that is present, and its place.
    text: &'a str,
    pub(super) next: Index,
    pub(super) wanted: Index,
    place: Option<Place<'a>>,
    faults: &'a mut Vec<Finding>,
}

impl<'a> ValueReader<'a> {
    #[inline]
    pub(super) fn new(
        segment: Segment<'a>,
        place: Option<Place<'a>>,
        faults: &'a mut Vec<Finding>,
    ) -> Self {
        let mut reader =
            Self { segment, values: segment.values(), text: "", next: 0, wanted: 0, place, faults };
        reader.step();
        reader
    }

    #[inline]
    pub fn element(&mut self, index: usize) -> &mut Self {
        self.wanted = (index as Index) << (2 * BITS);
        self
    }

    #[inline]
    pub fn component(&mut self, index: usize) -> &mut Self {
        self.wanted = self.wanted & !COMPONENT | index as Index;
        self
    }

    /// Reads the wanted occurrence into a generated composite.
    pub fn fill<T: Slot>(&mut self) -> Option<T> {
        let mut value = T::BLANK;
        while self.component(0).is_present() {
            let component = (self.next & COMPONENT) as usize;
            value.put(Datum { text: self.step(), occurrence: 0, component });
        }
        Some(value)
    }

    /// Notes a fault if the wanted component is present, or one that follows it.
    pub fn unheld(&mut self) {
        if self.is_present() {
            let message = "the type has no field for the further cells of this array";
            self.unfit(message.to_owned(), Rule::ExtraElement);
        }
    }

    /// The same for the wanted data element, and those that follow it.
    pub fn unheld_row(&mut self) {
        self.catch_up();
        if self.next != Index::MAX {
            self.wanted = self.next & !WITHIN_ELEMENT;
        }
        self.unheld();
    }

    /// Gives the next value that is present, and moves to the one after it.
    #[inline(never)]
    fn step(&mut self) -> &'a str {
        let value = self.values.find(|value| !value.is_empty());
        self.next = value.map_or(Index::MAX, |value| {
            let indices = [value.element(), value.occurrence(), value.component()];
            indices
                .into_iter()
                .fold(0, |index, part| index << BITS | (part as Index).min(COMPONENT))
        });
        std::mem::replace(&mut self.text, value.map_or("", |value| value.as_str()))
    }

    #[inline]
    pub(super) fn catch_up(&mut self) {
        while self.next < self.wanted {
            self.step();
        }
    }

    /// Whether the wanted value is present, or one of the components that follow it.
    #[inline]
    pub(super) fn is_present(&mut self) -> bool {
        self.catch_up();
        self.next <= self.wanted | COMPONENT
    }

    #[inline]
    pub(super) fn take(&mut self) -> &'a str {
        self.catch_up();
        if self.next == self.wanted { self.step() } else { "" }
    }

    #[inline]
    pub(super) fn convert<T: Value>(&mut self, text: &str) -> Option<T> {
        // In an element of text, the checker has let it pass, and it may separate thousands.
        let is_ruled_out =
            |mark| self.place.is_some_and(|it| !it.syntax().allows_decimal_mark(mark));
        if T::IS_NUMBER
            && ['.', ','].into_iter().any(|mark| text.contains(mark) && is_ruled_out(mark))
        {
            self.refuse(
                text,
                &ValueError::breaking(Rule::InvalidNumber, "the UNA names another decimal mark"),
            );
        }
        T::parse(text).map_err(|error| self.refuse(text, &error)).ok().or_else(|| T::keep(text))
    }

    #[cold]
    fn refuse(&mut self, text: &str, error: &ValueError) {
        self.unfit(format!("{} is refused: {error}", quoted(text)), error.rule());
    }

    #[cold]
    pub(super) fn missing(&mut self) {
        self.unfit(
            "this value is missing, and its field requires it".to_owned(),
            Rule::MissingElement,
        );
    }

    #[cold]
    pub(super) fn unfit(&mut self, message: String, rule: Rule) {
        let part = |shift: u32| (self.wanted >> shift & COMPONENT) as usize;
        let mut spot = Spot {
            element: Some(part(2 * BITS)),
            occurrence: part(BITS),
            component: Some(part(0)),
        };
        if rule == Rule::MissingElement
            && !self.segment.values().any(|it| Some(it.element()) == spot.element && !it.is_empty())
        {
            spot.component = None;
        }
        if !self.faults.iter().any(|fault| fault.spot().overlaps(spot)) {
            self.faults.push(Finding::new(rule, message).at(spot).with_severity(Severity::Error));
        }
    }
}
