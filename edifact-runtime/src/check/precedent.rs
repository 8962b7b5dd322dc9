//! Segments that have passed the checks on their values, kept so that their like need not take them.
//!
//! A segment is like a precedent if it has the same spec, separators and codes in the same places,
//! and differs only in free text, in digits, or in a date that exists. Nothing is judged here: all
//! else goes to the checks. Debug builds run those on every segment, and assert that they agree.

use std::ops::Range;

use super::value::{self, AGENCY, Style};
use crate::scan::Separators;
use crate::segment::{Lanes, Segment, ValueRef};
use crate::spec::{Class, Role, SegmentSpec};
use crate::value::date;

pub(crate) const CAPACITY: usize = 1024;
const BUCKETS: usize = 2 * CAPACITY;
/// The most precedents that one segment is compared with.
const LONGEST_CHAIN: usize = 4;
/// Short inputs are done before precedents pay. Debug builds are there to test them.
const FIRST_KEPT: u32 = if cfg!(debug_assertions) { 1 } else { 64 };
/// After so many segments without a precedent, those that are kept are taken to be stale.
const LAST_KEPT: u32 = 1 << 16;

/// The precedent that a segment has.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "json"), expect(dead_code, reason = "JSON keeps a template for each"))]
pub(crate) struct Likeness {
    /// No two precedents of one checker share this.
    pub(crate) id: u64,
    /// A bit for each byte in which the two may differ.
    pub(crate) open: u64,
}

#[derive(Debug)]
struct Precedent {
    spec: &'static SegmentSpec,
    marks: u64,
    separators: Separators,
    /// For each byte its least value, and how far above that it may be.
    least: Lanes,
    leeway: Lanes,
    /// Where a date and its format code stand, if the date may differ.
    date: Option<[Range<u8>; 2]>,
    likeness: Likeness,
    /// The index of the one that was in this bucket before.
    next: u16,
}

#[derive(Debug, Default)]
pub(super) struct Precedents {
    /// For each bucket the index of its last precedent, or else one that is out of range.
    buckets: Vec<u16>,
    kept: Vec<Precedent>,
    offered: u32,
    last_id: u64,
}

impl Precedents {
    pub(super) fn clear(&mut self) {
        self.buckets.clear();
        self.kept.clear();
        self.offered = 0;
    }

    #[inline(always)]
    pub(super) fn find(&self, segment: Segment<'_>, spec: &SegmentSpec) -> Option<Likeness> {
        let lanes = Lanes::of(segment.text().as_bytes())?;
        let found =
            self.chain(bucket(segment, lanes, spec)).find(|it| it.covers(segment, lanes, spec))?;
        found
            .date
            .as_ref()
            .is_none_or(|date| exists(segment.text(), date))
            .then_some(found.likeness)
    }

    #[inline(always)]
    fn chain(&self, bucket: usize) -> impl Iterator<Item = &Precedent> {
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
        let open =
            pattern.leeway.iter().rfold(0, |open, leeway| open << 1 | u64::from(*leeway > 0));
        self.buckets.resize(BUCKETS, u16::MAX);
        self.kept.reserve_exact(CAPACITY - self.kept.len());
        self.last_id += 1;
        let next = std::mem::replace(&mut self.buckets[bucket], self.kept.len() as u16);
        let likeness = Likeness { id: self.last_id, open };
        self.kept.push(Precedent {
            spec,
            marks: segment.marked.first_marks(),
            separators: segment.separators,
            least,
            leeway,
            date: pattern.date,
            likeness,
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

impl Precedent {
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
