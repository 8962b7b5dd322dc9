//! All that can stand between two values of a segment, by their slots. The table is compiled from
//! the plain writer in `named`, which takes the segments that have no slots.

use edifact_core::internal::{OnceMap, Slots};

use super::named::{Field, set_point};
use super::snippet::{Snippet, write_start};
use super::text::{needs_no_escape, unquoted};
use crate::Place;
use crate::spec::SegmentSpec;

/// Most values are copied as one block of this size.
const BLOCK: usize = 32;

pub(super) struct Keys {
    /// For the start of the segment, and then for each slot.
    rows: Vec<Row>,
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
    pub(super) fn of(spec: &'static SegmentSpec) -> &'static Self {
        static KEYS: OnceMap<usize, Keys> = OnceMap::new();
        KEYS.get_or_make(std::ptr::from_ref(spec).addr(), || Self::new(spec))
    }

    fn new(spec: &'static SegmentSpec) -> Self {
        let fields = spec.items.iter().enumerate().flat_map(|(element, item)| {
            (0..item.components.len()).filter_map(move |at| Field::at(spec, element, 0, at))
        });
        let fields: Vec<Field> = fields.take(u64::BITS as usize).collect();
        let row = |next: usize| {
            let (last, mut text) = (fields[..next].last(), Vec::new());
            let mut snippet = |field: Option<&Field>| {
                text.clear();
                Field::lead(last, field, &mut text);
                Snippet::new(&text)
            };
            let is_measure = last.is_some_and(|it| it.element().is_measure());
            Row {
                leads: fields[next..].iter().map(|field| snippet(Some(field))).collect(),
                end: snippet(None),
                is_numeric: is_measure || last.is_some_and(|it| it.element().is_number()),
                is_measure,
            }
        };
        Self { rows: (0..=fields.len()).map(row).collect() }
    }

    /// Appends the segment at `place` as an object.
    #[inline(always)]
    pub(super) fn write(&self, slots: Slots<'_>, place: Place<'_>, out: &mut Vec<u8>) {
        let (mut row, mut next, mut present) = (&self.rows[0], 0, slots.present());
        let (text, signs) = match slots.padded_text() {
            Some(text) => (text, Signs::within(text)),
            None => (&[][..], Signs::ALL),
        };
        while present != 0 {
            let slot = present.trailing_zeros() as usize;
            row.leads[slot - next].write(out);
            (row, next, present) = (&self.rows[slot + 1], slot + 1, present & (present - 1));
            let span = slots.span(slot);
            let block = text.get(span.start..).and_then(<[u8]>::first_chunk::<BLOCK>);
            let needs_care = signs.has_escapes || (signs.has_commas && row.is_numeric);
            match block.filter(|_| span.end - span.start <= BLOCK && !needs_care) {
                Some(block) => write_start(block, span.end - span.start, out),
                None => row.write_with_care(slots.get(slot), signs, place, out),
            }
        }
        row.end.write(out);
    }
}

impl Row {
    #[inline(never)]
    fn write_with_care(&self, value: &str, signs: Signs, place: Place<'_>, out: &mut Vec<u8>) {
        let start = out.len();
        if signs.has_escapes && !needs_no_escape(value) {
            return unquoted(value, out);
        }
        out.extend_from_slice(value.as_bytes());
        if self.is_numeric && (!self.is_measure || place.syntax().allows_decimal_mark(',')) {
            set_point(value, &mut out[start..]);
        }
    }
}

/// What a segment may hold that cannot just be copied.
#[derive(Clone, Copy)]
struct Signs {
    has_escapes: bool,
    has_commas: bool,
}

impl Signs {
    const ALL: Self = Self { has_escapes: true, has_commas: true };

    /// It looks at whole blocks, and so also at some of the padding.
    #[inline(always)]
    fn within(text: &[u8]) -> Self {
        let mut signs = Self { has_escapes: false, has_commas: false };
        for block in text.as_chunks::<{ 2 * BLOCK }>().0 {
            // No early exit, so that these compile to a few vector instructions.
            let has = |sign: u8| block.iter().fold(false, |has, byte| has | (*byte == sign));
            signs.has_escapes |= has(b'"') | has(b'\\');
            signs.has_commas |= has(b',');
        }
        signs
    }
}
