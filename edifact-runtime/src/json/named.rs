//! A segment as JSON by the names of its fields.

use edifact_core::Likeness;

use super::padded::{BLOCK, Padded};
use super::passage::{Passage, ROOM, Rows, Table, address};
use super::stage::{Stage, Staged};
use super::template::{Patches, Templates};
use super::text::{key, needs_no_escape, separate, string, unquoted};
use crate::spec::{ElementSpec, Item, SegmentSpec};
use crate::{Number, Segment, ValueRef};

/// The key for the values that a segment's spec has no place for. No field has such a name.
pub(super) const EXTRA: &str = "_extra";

/// The column of the passage behind the last value.
const END: u8 = u8::MAX;
/// The row that has no passages.
const NO_ROW: u16 = u16::MAX;

/// Bits for what a value may need instead of being copied.
pub(super) struct Care;

impl Care {
    const ESCAPES: u8 = 1;
    /// A point for the comma of a number.
    const NUMBER: u8 = 2;
    /// The same for a measure, where the interchange allows that comma.
    const MEASURE: u8 = 4;

    fn of(element: &ElementSpec) -> u8 {
        Self::ESCAPES
            | if element.is_number() { Self::NUMBER } else { 0 }
            | if element.is_measure() { Self::MEASURE } else { 0 }
    }

    #[inline(never)]
    fn within(text: &str, allows_comma: bool) -> u8 {
        Self::NUMBER
            | if allows_comma { Self::MEASURE } else { 0 }
            | if needs_no_escape(text) { 0 } else { Self::ESCAPES }
    }
}

#[derive(Default)]
pub(super) struct Named {
    passages: Rows,
    /// For a spec and the column of a value, the row of the passages behind that.
    rows: Table<u16>,
    padded: Padded,
    pub(super) templates: Templates,
}

impl Named {
    /// The row of the passages that begin a segment of this spec.
    pub(super) fn first_row(&mut self, spec: &'static SegmentSpec) -> u16 {
        self.row(spec, END)
    }

    fn row(&mut self, spec: &'static SegmentSpec, column: u8) -> u16 {
        let key = [address(spec), column.into()];
        self.rows.get(key).copied().unwrap_or_else(|| {
            let row = self.passages.add_row().unwrap_or(NO_ROW);
            self.rows.keep(key, row);
            row
        })
    }

    /// Appends the segment as an object, given the [first row](Self::first_row) of its spec. A comma
    /// in a measure is its decimal mark where the interchange `allows_comma`.
    #[inline]
    pub(super) fn write(
        &mut self,
        segment: &Segment<'_>,
        (spec, row): (&'static SegmentSpec, u16),
        allows_comma: impl Fn() -> bool,
        out: &mut Staged,
    ) {
        let care = self.padded.take(segment.text()).map(|is_usual| match is_usual {
            true => 0,
            false => Care::within(segment.text(), allows_comma()),
        });
        if care.and_then(|care| self.copy(segment, row, care, out.stage())).is_none() {
            self.work_out(*segment, (spec, row), allows_comma(), out.text());
        }
    }

    /// As [`write`](Self::write), and keeps the result for the segments that are like this one.
    pub(super) fn write_and_keep(
        &mut self,
        segment: &Segment<'_>,
        (spec, row): (&'static SegmentSpec, u16),
        likeness: Likeness,
        allows_comma: bool,
        out: &mut Staged,
    ) {
        let start = out.len();
        self.write(segment, (spec, row), || allows_comma, out);
        if needs_no_escape(segment.text())
            && let Some(patches) = self.patches(segment, row, likeness.varying)
        {
            self.templates.keep((spec, likeness), &out.all()[start..], patches);
        }
    }

    /// Where the `varying` bytes of a segment go, if all of its passages are kept.
    fn patches(&self, segment: &Segment<'_>, mut row: u16, varying: u64) -> Option<Patches> {
        let (mut patches, mut to) = (Patches::default(), 0);
        for value in segment.values().filter(|value| !value.is_empty()) {
            let passage = self.passages.get(row, column(value)?)?;
            (row, to) = (passage.row, to + passage.len());
            let start = value.as_ptr().addr() - segment.text().as_ptr().addr();
            for from in (start..start + value.len()).filter(|at| varying >> at & 1 == 1) {
                patches.add(from, to + from - start)?;
            }
            to += value.len();
        }
        Some(patches)
    }

    /// The quick way, between passages that are kept.
    #[inline(never)]
    fn copy(&self, segment: &Segment<'_>, mut row: u16, care: u8, out: &mut Stage) -> Option<()> {
        let mut at = out.length;
        for value in segment.values() {
            if value.is_empty() {
                continue;
            }
            let (passage, room) =
                (self.passages.get(row, column(value)?)?, out.room_at::<ROOM>(at)?);
            let start = passage.copy_to(room);
            row = passage.row;
            if value.len() <= BLOCK && passage.care & care == 0 {
                room[start..][..BLOCK]
                    .copy_from_slice(self.padded.block_at(&value, segment.text()));
                at += start + value.len();
            } else {
                edifact_core::cold_path();
                at = stage_value(&value, passage.care & care, at + start, out)?;
            }
        }
        out.length = at + self.passages.get(row, END)?.copy_to(out.room_at::<ROOM>(at)?);
        Some(())
    }

    #[cold]
    fn work_out(
        &mut self,
        segment: Segment<'_>,
        (spec, mut row): (&'static SegmentSpec, u16),
        allows_comma: bool,
        out: &mut Vec<u8>,
    ) {
        // A passage runs from the quote that closes one value to the one that opens the next.
        let (mut last, mut start, mut extras) = (None, out.len(), Vec::new());
        let needed = Care::within(segment.text(), allows_comma);
        out.push(b'{');
        for value in segment.values().filter(|value| !value.is_empty()) {
            let Some(field) = Field::of(value, spec) else {
                extras.push(value);
                continue;
            };
            field.lead_from(last.as_ref(), out);
            out.push(b'"');
            let care = Care::of(&field.item.components[value.component()]);
            let next_row = column(value).map_or(NO_ROW, |column| self.row(spec, column));
            self.keep(row, column(value), Passage::new(&out[start..], care, next_row));
            let value_start = out.len();
            unquoted(&value, out);
            set_point(&value, care & needed, &mut out[value_start..]);
            (last, row, start) = (Some(field), next_row, out.len());
            out.push(b'"');
        }
        last.into_iter().for_each(|last| last.close(0, out));
        if extras.is_empty() {
            out.push(b'}');
            return self.keep(row, Some(END), Passage::new(&out[start..], 0, NO_ROW));
        }
        key(EXTRA, out);
        out.push(b'[');
        extras.into_iter().for_each(|value| extra(value, out));
        out.extend(b"]}");
    }

    fn keep(&mut self, row: u16, column: Option<u8>, passage: Option<Passage>) {
        if let Some((column, passage)) = column.zip(passage).filter(|_| row != NO_ROW) {
            self.passages.keep(row, column, passage);
        }
    }
}

/// The place of a value in one byte, unless it is repeated or lies too far out. It is never [`END`].
#[inline]
fn column(value: ValueRef<'_>) -> Option<u8> {
    let (element, component) = (value.element(), value.component());
    (((element + 1) | component) < 16 && value.occurrence() == 0)
        .then_some((element << 4 | component) as u8)
}

/// Puts a value on the stage, if it fits there, and returns where it ends.
#[inline(never)]
fn stage_value(value: &str, care: u8, at: usize, out: &mut Stage) -> Option<usize> {
    let mut escaped = Vec::new();
    let mut bytes = value.as_bytes();
    if care & Care::ESCAPES != 0 && !needs_no_escape(value) {
        escaped.reserve(2 * value.len());
        unquoted(value, &mut escaped);
        bytes = &escaped;
    }
    let room = out.bytes.get_mut(at..at + bytes.len())?;
    room.copy_from_slice(bytes);
    set_point(value, care, room);
    Some(at + bytes.len())
}

/// Gives a number that has been `written` a point for its decimal comma.
#[inline]
fn set_point(value: &str, care: u8, written: &mut [u8]) {
    if care & (Care::NUMBER | Care::MEASURE) != 0
        && let Some(comma) = value.bytes().position(|byte| byte == b',')
    {
        let are_digits = |text: &[u8]| !text.is_empty() && text.iter().all(u8::is_ascii_digit);
        let (whole, rest) = value.as_bytes().split_at(comma);
        if (are_digits(whole) && are_digits(&rest[1..])) || value.parse::<Number>().is_ok() {
            written[comma] = b'.';
        }
    }
}

fn extra(value: ValueRef<'_>, out: &mut Vec<u8>) {
    separate(out);
    let (element, occurrence, component) = (value.element(), value.occurrence(), value.component());
    let place =
        format!(r#"{{"element":{element},"occurrence":{occurrence},"component":{component}"#);
    out.extend(place.bytes());
    key("value", out);
    string(&value, out);
    out.push(b'}');
}

/// The field of one value.
struct Field {
    item: &'static Item,
    /// The index of the data element, its place in a list, the first of the components that share
    /// a field, and the place among those.
    indices: [usize; 4],
    is_in_run: bool,
}

impl Field {
    fn of(value: ValueRef<'_>, spec: &'static SegmentSpec) -> Option<Self> {
        let (item, component) = (spec.item(value.element())?, value.component());
        let repeats = item.max > 1 && !item.is_row();
        if component >= item.components.len() || (value.occurrence() > 0 && !repeats) {
            return None;
        }
        let index = value.element().min(spec.items.len() - 1);
        let place = value.element() - index + value.occurrence();
        let run = item.composite.map_or(0..1, |composite| composite.run(component));
        let indices = [index, place, run.start, component - run.start];
        Some(Self { item, indices, is_in_run: run.len() > 1 })
    }

    /// Closes the brackets that lie within the index at `level`.
    fn close(&self, level: usize, out: &mut Vec<u8>) {
        out.extend((self.is_in_run && level <= 2).then_some(b']'));
        out.extend((self.item.composite.is_some() && level <= 1).then_some(b'}'));
        out.extend((self.item.max > 1 && level == 0).then_some(b']'));
    }

    /// Writes all that stands between the `last` value and this one.
    fn lead_from(&self, last: Option<&Self>, out: &mut Vec<u8>) {
        let differs = |last: &Self| (0..4).position(|at| last.indices[at] != self.indices[at]);
        let level = last.and_then(differs).unwrap_or(0);
        last.into_iter().for_each(|last| last.close(level, out));
        let go_to_place = |list: usize, out: &mut Vec<u8>| {
            let before = last.filter(|_| level == list).map(|last| last.indices[list] + 1);
            out.push(if before.is_some() { b',' } else { b'[' });
            (before.unwrap_or(0)..self.indices[list]).for_each(|_| out.extend(b"null,"));
        };
        if level == 0 {
            key(self.item.field, out);
        }
        if level <= 1 && self.item.max > 1 {
            go_to_place(1, out);
        }
        if self.item.composite.is_some() && level <= 2 {
            out.extend((level <= 1).then_some(b'{'));
            key(self.item.components[self.indices[2]].field, out);
        }
        if self.is_in_run {
            go_to_place(3, out);
        }
    }
}
