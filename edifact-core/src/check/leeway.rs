//! How far a segment can change without a change to what the checks find.

use std::ops::Range;

use super::value::{self, Style};
use crate::segment::{Segment, ValueRef};
use crate::spec::{Class, Role, SegmentSpec};
use crate::value::date::Usual;
use crate::value::meaning::AGENCY;

pub(super) struct Pattern {
    /// For each byte its least value, and how far above that it may be. Those behind the segment
    /// may be anything.
    pub(super) least: [u8; 64],
    pub(super) leeway: [u8; 64],
    /// A bit for each byte that has leeway.
    pub(super) varying: u64,
    /// Where a date and its format code stand, if the date may differ.
    pub(super) date: Option<[Range<u8>; 2]>,
    /// The format and the start of that date, if it can only have the form of a usual one.
    pub(super) usual_date: Option<(Usual, u8)>,
}

impl Pattern {
    /// The segment has at most 64 bytes.
    pub(super) fn of(segment: Segment<'_>, spec: &SegmentSpec, style: &Style) -> Self {
        let (text, leeway) = (segment.text().as_bytes(), [u8::MAX; 64]);
        let mut pattern = Self { least: [0; 64], leeway, varying: 0, date: None, usual_date: None };
        pattern.least[..text.len()].copy_from_slice(text);
        pattern.leeway[..text.len()].fill(0);
        let element_of = |value: &ValueRef<'_>| spec.element(value.element(), value.component());
        let span_of = |value: &ValueRef<'_>| {
            let start = segment.offset_of(value);
            start as u8..(start + value.len()) as u8
        };
        let values = || segment.values().filter(|value| !value.is_empty());
        for value in values() {
            let Some(element) = element_of(&value).filter(|element| {
                element.codes.is_none()
                    && element.tag != AGENCY
                    && value::is_ordinary(value.as_bytes(), element, style)
            }) else {
                continue;
            };
            match (element.format.class, element.role) {
                (Class::Numeric, _) => pattern.open_digits(span_of(&value)),
                (_, Role::Measure) => pattern.open_digits(span_of(&value)),
                (_, Role::None) => pattern.open_text(span_of(&value)),
                (_, Role::DateValue) if pattern.date.is_none() => {
                    let is_its_format = |other: &ValueRef<'_>| {
                        (other.element(), other.occurrence())
                            == (value.element(), value.occurrence())
                            && element_of(other).is_some_and(|it| it.role == Role::DateFormat)
                    };
                    let format = values().filter(is_its_format).last();
                    pattern.date = Some([span_of(&value), format.as_ref().map_or(0..0, span_of)]);
                    pattern.open_text(span_of(&value));
                }
                _ => {}
            }
        }
        pattern.usual_date = pattern.narrow_date(text);
        pattern
    }

    /// Keeps a date of a usual format to its form.
    fn narrow_date(&mut self, text: &[u8]) -> Option<(Usual, u8)> {
        let [date, format] = self.date.clone()?;
        let part = |span: &Range<u8>| &text[span.start.into()..span.end.into()];
        let is_fixed = format.clone().all(|at| self.varying >> at & 1 == 0);
        let usual = Usual::of(part(&format), date.len())
            .filter(|it| is_fixed && it.has_form(part(&date)))?;
        for (at, [least, most]) in date.clone().zip(Usual::form(part(&date))) {
            self.open(at, least, most);
        }
        Some((usual, date.start))
    }

    fn open(&mut self, at: u8, least: u8, most: u8) {
        (self.least[usize::from(at)], self.leeway[usize::from(at)]) = (least, most - least);
        self.varying |= 1 << at;
    }

    /// Any text without a trailing space. Its repertoire is judged as it is decoded or encoded.
    fn open_text(&mut self, span: Range<u8>) {
        span.clone().for_each(|at| self.open(at, 0, u8::MAX));
        self.open(span.end - 1, b'!', u8::MAX);
    }

    /// Any digits around the same decimal mark, without a leading zero.
    fn open_digits(&mut self, span: Range<u8>) {
        for at in span.clone() {
            let is_digit =
                |at: u8| span.contains(&at) && self.least[usize::from(at)].is_ascii_digit();
            let leads = at == span.start && is_digit(at + 1);
            if is_digit(at) {
                self.open(at, if leads { b'1' } else { b'0' }, b'9');
            }
        }
    }
}
