//! All that can stand between two values of a segment, by their slots. The table is compiled from
//! the plain writer in `named`, which takes the segments that this cannot.

use std::ops::Range;

use edifact_core::internal::{OnceMap, Slots};
use wide::u8x16;

use super::named::{Field, set_point};
use super::output::{Cursor, Output, REACH, Snippet};
use super::text::needs_no_escape;
use crate::Place;
use crate::spec::SegmentSpec;

/// Values are copied in blocks of this size.
const BLOCK: usize = 32;

pub(super) struct Keys {
    /// For the start of the segment, and then for each slot.
    rows: Vec<Row>,
    /// The bytes of the longest segment that surely fits a cursor.
    longest: usize,
}

/// What follows a value, from its closing quote.
struct Row {
    /// Up to the opening quote in each later slot.
    leads: Vec<Snippet>,
    end: Snippet,
    /// The value is a number or a measure, whose decimal comma becomes a point.
    is_numeric: bool,
    is_measure: bool,
}

impl Keys {
    /// `None` if its names are too long.
    pub(super) fn of(spec: &'static SegmentSpec) -> Option<&'static Self> {
        static KEYS: OnceMap<usize, Option<Keys>> = OnceMap::new();
        KEYS.get_or_make(std::ptr::from_ref(spec).addr(), || Self::new(spec)).as_ref()
    }

    fn new(spec: &'static SegmentSpec) -> Option<Self> {
        let fields = spec.items.iter().enumerate().flat_map(|(element, item)| {
            (0..item.components.len()).filter_map(move |at| Field::at(spec, element, 0, at))
        });
        let fields: Vec<Field> = fields.take(u64::BITS as usize).collect();
        // For each slot and the end, the most that can lead up to it.
        let (mut most, mut text) = (vec![0; fields.len() + 1], Vec::new());
        let row = |first: usize| {
            let last = fields[..first].last();
            let mut snippet = |next: usize| {
                text.clear();
                Field::lead(last, fields.get(next), &mut text);
                most[next] = most[next].max(text.len());
                Snippet::new(&text)
            };
            let is_measure = last.is_some_and(|it| it.element().is_measure());
            Some(Row {
                leads: (first..fields.len()).map(&mut snippet).collect::<Option<_>>()?,
                end: snippet(fields.len())?,
                is_numeric: is_measure || last.is_some_and(|it| it.element().is_number()),
                is_measure,
            })
        };
        let rows = (0..=fields.len()).map(row).collect::<Option<_>>()?;
        Some(Self { rows, longest: REACH.checked_sub(most.iter().sum())? })
    }

    /// Appends the segment at `place` as an object, unless it needs the plain writer.
    #[inline(always)]
    pub(super) fn write(&self, place: Place<'_>, out: &mut Output) -> Option<()> {
        let slots = Slots::at(place)?;
        let text = match slots.printable_text() {
            Some(text) if !text.as_chunks::<64>().0.iter().any(|it| has_any(it, b"\"\\")) => text,
            _ => slots.padded_text(needs_no_escape)?,
        };
        (text.len() <= self.longest).then(|| {
            out.with_cursor(
                #[inline(always)]
                |out| {
                    let (mut row, mut next, mut present) = (&self.rows[0], 0, slots.present());
                    while present != 0 {
                        let slot = present.trailing_zeros() as usize;
                        row.leads[slot - next].write(out);
                        (row, next) = (&self.rows[slot + 1], slot + 1);
                        row.write_value(text, slots.span(slot), place, out);
                        present &= present - 1;
                    }
                    row.end.write(out);
                },
            )
        })
    }
}

impl Row {
    #[inline(always)]
    fn write_value(
        &self,
        text: &[u8],
        Range { mut start, end }: Range<usize>,
        place: Place<'_>,
        out: &mut Cursor<'_>,
    ) {
        let block = |at: usize| text[at..].first_chunk::<BLOCK>().expect("the text is padded");
        let mark = out.position();
        while end - start > BLOCK {
            out.write(block(start), BLOCK);
            start += BLOCK;
        }
        out.write(block(start), end - start);
        // What lies behind the value may have the comma, too.
        let has_comma = || has_any(block(start), b",");
        if self.is_numeric && (has_comma() || out.position() - mark > BLOCK) {
            self.set_point(place, out.since(mark));
        }
    }

    #[inline(never)]
    fn set_point(&self, place: Place<'_>, written: &mut [u8]) {
        if !self.is_measure || place.syntax().allows_decimal_mark(',') {
            set_point(written);
        }
    }
}

/// Whether one of the `signs` is in a block.
#[inline(always)]
fn has_any<const SIZE: usize>(block: &[u8; SIZE], signs: &[u8]) -> bool {
    let mut found = u8x16::ZERO;
    for lanes in block.as_chunks::<16>().0 {
        for sign in signs {
            found |= u8x16::from(*lanes).simd_eq(u8x16::splat(*sign));
        }
    }
    found.any()
}
