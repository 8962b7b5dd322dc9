//! From the values of one segment to the fields of a struct, moving only forwards.

use super::{Datum, Occurrence, Occurrences, Slot};
use crate::finding::{Fault, Rule, Severity, Spot, quoted};
use crate::segment::{Cursor, Segment};
use crate::{Value, ValueError};

/// Element, occurrence and component in one number that sorts like the three.
type Place = u64;

const BITS: u32 = 21;
const COMPONENT: Place = (1 << BITS) - 1;
const WITHIN_ELEMENT: Place = (1 << (2 * BITS)) - 1;
/// The parts of a place that each separator ends.
const ENDED_BY: &[Place; 3] = &[0, COMPONENT, WITHIN_ELEMENT];

/// Reads fields. Whatever does not fit is noted as a fault, and read as `None`.
#[derive(Debug)]
pub struct ValueReader<'a> {
    segment: Segment<'a>,
    cursor: Cursor<'a>,
    /// The place of the cursor's next value.
    next: Place,
    wanted: Place,
    /// The decimal mark that the UNA rules out.
    other_mark: Option<char>,
    faults: &'a mut Vec<Fault>,
}

impl<'a> ValueReader<'a> {
    #[inline]
    pub(super) fn new(
        segment: Segment<'a>,
        other_mark: Option<char>,
        faults: &'a mut Vec<Fault>,
    ) -> Self {
        Self { segment, cursor: segment.cursor(), next: 0, wanted: 0, other_mark, faults }
    }

    #[inline]
    pub fn element(&mut self, index: usize) -> &mut Self {
        self.wanted = (index as Place) << (2 * BITS);
        self
    }

    #[inline]
    pub fn component(&mut self, index: usize) -> &mut Self {
        self.wanted = self.wanted & !COMPONENT | index as Place;
        self
    }

    #[inline]
    pub fn one<T: Occurrence>(&mut self) -> Option<T> {
        T::read_required(self)
    }

    #[inline]
    pub fn optional<T: Occurrence>(&mut self) -> Option<T> {
        if self.next > self.wanted { None } else { T::read_if_present(self) }
    }

    /// Reads the wanted occurrence into a generated composite.
    pub fn fill<T: Slot>(&mut self) -> Option<T> {
        let (mut value, mut component) = (T::BLANK, 0);
        while self.component(component).is_here() {
            let text = self.step();
            if !text.is_empty() {
                value.put(Datum { text, occurrence: 0, component });
            }
            component += 1;
        }
        Some(value)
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

    /// Notes a fault if the wanted component is present, or one that follows it.
    pub fn unheld(&mut self) {
        if self.is_present() {
            let message = "the type has no field for the further cells of this array";
            self.unfit(message.to_owned(), Rule::ExtraElement);
        }
    }

    /// The same for the wanted data element, and those that follow it.
    pub fn unheld_row(&mut self) {
        while self.is_here() && !self.is_present() {
            self.wanted += WITHIN_ELEMENT + 1;
        }
        self.unheld();
    }

    #[inline]
    fn collect<C: Occurrences>(&mut self, length: usize, stride: Place) -> C {
        let (mut collection, first, mut has_gap) = (C::default(), self.wanted, false);
        for place in 0..length {
            self.wanted = first + place as Place * stride;
            if !self.is_here() {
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

    #[inline(never)]
    fn step(&mut self) -> &'a str {
        let Some((text, separator)) = self.cursor.next_value() else {
            self.next = Place::MAX;
            return "";
        };
        self.next = (self.next | ENDED_BY[separator as usize]) + 1;
        text
    }

    /// Moves to the wanted place, and returns whether the segment reaches it.
    #[inline]
    fn is_here(&mut self) -> bool {
        if self.next < self.wanted {
            self.catch_up();
        }
        self.next == self.wanted
    }

    #[inline(never)]
    fn catch_up(&mut self) {
        while self.next < self.wanted {
            self.step();
        }
    }

    /// Whether the wanted value is present, or one of the components that follow it.
    #[inline]
    pub(super) fn is_present(&mut self) -> bool {
        self.is_here() && self.cursor.is_at_present()
    }

    #[inline]
    pub(super) fn take(&mut self) -> &'a str {
        if self.is_here() { self.step() } else { "" }
    }

    #[inline]
    pub(super) fn convert<T: Value>(&mut self, text: &str) -> Option<T> {
        // In an element of text, the checker has let it pass, and it may separate thousands.
        if T::IS_NUMBER && self.other_mark.is_some_and(|mark| text.contains(mark)) {
            self.refuse(
                text,
                &ValueError::breaking(Rule::InvalidNumber, "the UNA names another decimal mark"),
            );
        }
        T::parse(text).map_err(|error| self.refuse(text, &error)).ok().or_else(|| T::keep(text))
    }

    #[cold]
    fn refuse(&mut self, text: &str, error: &ValueError) {
        self.unfit(format!("{} is refused: {error}", quoted(text)), error.rule);
    }

    #[cold]
    pub(super) fn missing(&mut self) {
        self.unfit(
            "this value is missing, and its field requires it".to_owned(),
            Rule::MissingElement,
        );
    }

    #[cold]
    fn unfit(&mut self, message: String, rule: Rule) {
        let part = |shift: u32| (self.wanted >> shift & COMPONENT) as usize;
        let mut spot = Spot {
            element: Some(part(2 * BITS)),
            occurrence: part(BITS),
            component: Some(part(0)),
        };
        if rule == Rule::MissingElement && !self.segment.has(part(2 * BITS), None) {
            spot.component = None;
        }
        if !self.faults.iter().any(|fault| fault.spot.overlaps(spot)) {
            self.faults.push(Fault::new(rule, message).at(spot).raised_as(Severity::Error));
        }
    }
}
