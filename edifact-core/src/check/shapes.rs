//! The shapes of segments whose values have passed the checks, so that others of the same shape
//! need not take them.
//!
//! Two segments have one shape if they have the same spec, separators and codes in the same places,
//! and differ only in free text, in digits, or in a date that exists. Nothing is judged here: all
//! else goes to the checks. Debug builds run those on every segment, and assert that they agree.

use std::ops::Range;

use super::value::{self, Style};
use crate::scan::Separators;
use crate::segment::{Lanes, Segment, ValueRef};
use crate::spec::{Class, Role, SegmentSpec};
use crate::value::date;
use crate::value::meaning::AGENCY;

const CAPACITY: usize = 1024;
const BUCKETS: usize = 2 * CAPACITY;
/// The most shapes that one segment is compared with.
const LONGEST_CHAIN: usize = 4;
/// Short inputs are done before shapes pay. Debug builds are there to test them.
const FIRST_KEPT: u32 = if cfg!(debug_assertions) { 1 } else { 64 };
/// After so many segments without a shape, those that are kept are taken to be stale.
const LAST_KEPT: u32 = 1 << 16;

#[derive(Debug)]
struct Shape {
    spec: &'static SegmentSpec,
    marks: u64,
    separators: Separators,
    /// For each byte its least value, and how far above that it may be.
    least: Lanes,
    leeway: Lanes,
    /// Where a date and its format code stand, if the date may differ.
    date: Option<[Range<u8>; 2]>,
    /// The index of the style that it passed in.
    style: usize,
    /// The index of the one that was in this bucket before.
    next: u16,
}

#[derive(Debug, Default)]
pub(super) struct Shapes {
    /// For each bucket the index of its last shape, or else one that is out of range.
    buckets: Vec<u16>,
    kept: Vec<Shape>,
    offered: u32,
    /// The styles that have been in force, and the index of the current one.
    styles: Vec<Style>,
    style: usize,
}

impl Shapes {
    fn clear(&mut self) {
        self.buckets.clear();
        self.kept.clear();
        self.offered = 0;
    }

    /// There are only as many styles as versions, marks and profiles.
    pub(super) fn set_style(&mut self, style: Style) {
        self.style = self.styles.iter().position(|known| *known == style).unwrap_or_else(|| {
            self.styles.push(style);
            self.styles.len() - 1
        });
    }

    #[inline(always)]
    pub(super) fn knows(&self, segment: Segment<'_>, spec: &SegmentSpec) -> bool {
        let Some(lanes) = Lanes::of(segment.text().as_bytes()) else { return false };
        let is_it = |it: &&Shape| it.style == self.style && it.covers(segment, lanes, spec);
        let found = self.chain(bucket(segment, lanes, spec)).find(is_it);
        found.is_some_and(|it| it.date.as_ref().is_none_or(|date| exists(segment.text(), date)))
    }

    #[inline(always)]
    fn chain(&self, bucket: usize) -> impl Iterator<Item = &Shape> {
        let mut index = self.buckets.get(bucket).copied().unwrap_or(u16::MAX);
        std::iter::from_fn(move || self.kept.get(usize::from(index)).inspect(|it| index = it.next))
    }

    /// Keeps a segment in which the checks have found nothing, if there is room.
    pub(super) fn add(&mut self, segment: Segment<'_>, spec: &'static SegmentSpec, style: &Style) {
        let Some(lanes) = Lanes::of(segment.text().as_bytes()) else { return };
        let bucket = bucket(segment, lanes, spec);
        self.offered += 1;
        if self.offered > LAST_KEPT {
            self.clear();
        }
        if self.offered < FIRST_KEPT
            || self.kept.len() == CAPACITY
            || self.chain(bucket).count() == LONGEST_CHAIN
        {
            return;
        }
        let pattern = Pattern::of(segment, spec, style);
        let lanes = |bytes: &[u8; 64]| Lanes::of(&bytes[..segment.text().len()]);
        let Some((least, leeway)) = lanes(&pattern.least).zip(lanes(&pattern.leeway)) else {
            return;
        };
        self.buckets.resize(BUCKETS, u16::MAX);
        self.kept.reserve_exact(CAPACITY - self.kept.len());
        let next = std::mem::replace(&mut self.buckets[bucket], self.kept.len() as u16);
        self.kept.push(Shape {
            spec,
            marks: segment.marked.first_marks(),
            separators: segment.separators,
            least,
            leeway,
            date: pattern.date,
            style: self.style,
            next,
        });
    }
}

#[inline(never)]
fn exists(text: &str, [date, format]: &[Range<u8>; 2]) -> bool {
    let part = |span: &Range<u8>| text.as_bytes().get(span.start.into()..span.end.into());
    part(date).zip(part(format)).is_some_and(|(date, format)| date::is_valid(date, format))
}

/// Mixes the marks with the tag and, where the first value is a code, three bytes of that.
#[inline(always)]
fn bucket(segment: Segment<'_>, lanes: Lanes, spec: &SegmentSpec) -> usize {
    let head = wide::bytemuck::cast::<_, [u64; 2]>(lanes.0[0])[0].to_le()
        << if spec.is_qualified { 8 } else { 32 };
    ((head ^ segment.marked.first_marks()).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        >> (64 - BUCKETS.ilog2())) as usize
}

impl Shape {
    /// The terminator's is the last mark, so equal marks mean equal lengths.
    #[inline(always)]
    fn covers(&self, segment: Segment<'_>, lanes: Lanes, spec: &SegmentSpec) -> bool {
        std::ptr::eq(self.spec, spec)
            && (self.marks, self.separators) == (segment.marked.first_marks(), segment.separators)
            && lanes.is_without(|bytes, at| {
                (bytes - self.least.0[at]).saturating_sub(self.leeway.0[at])
            })
    }
}

/// How far a segment can change without a change to what the checks find.
struct Pattern {
    least: [u8; 64],
    leeway: [u8; 64],
    date: Option<[Range<u8>; 2]>,
}

impl Pattern {
    fn of(segment: Segment<'_>, spec: &SegmentSpec, style: &Style) -> Self {
        let mut pattern = Self { least: [0; 64], leeway: [0; 64], date: None };
        pattern.least[..segment.text().len()].copy_from_slice(segment.text().as_bytes());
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
        pattern
    }

    fn open(&mut self, at: u8, least: u8, most: u8) {
        (self.least[usize::from(at)], self.leeway[usize::from(at)]) = (least, most - least);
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
