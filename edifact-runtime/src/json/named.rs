//! A segment as JSON by the names of its fields.

use super::passage::{Passages, address};
use super::text::{key, needs_no_escape, separate, string};
use crate::spec::{Item, SegmentSpec};
use crate::{Number, Segment, ValueRef};

/// The key for the values that a segment's spec has no place for. No field has such a name.
pub(super) const EXTRA: &str = "_extra";

/// The places before the first value and behind the last.
const START: u32 = u32::MAX;
const END: u32 = u32::MAX - 1;

#[derive(Default)]
pub(super) struct Named(Passages);

impl Named {
    /// Appends the segment as an object. A comma in a measure is its decimal mark where the
    /// interchange `allows_comma`.
    #[inline]
    pub(super) fn write(
        &mut self,
        segment: Segment<'_>,
        spec: &'static SegmentSpec,
        allows_comma: impl FnOnce() -> bool,
        out: &mut Vec<u8>,
    ) {
        let (start, text) = (out.len(), segment.text());
        if needs_no_escape(text)
            && !text.as_bytes().contains(&b',')
            && self.copy(segment, spec, out)
        {
            return;
        }
        out.truncate(start);
        self.work_out(segment, spec, allows_comma(), out);
    }

    /// The quick way, for values that go as they are between passages that are kept.
    #[inline(always)]
    fn copy(&self, segment: Segment<'_>, spec: &'static SegmentSpec, out: &mut Vec<u8>) -> bool {
        let mut last = START;
        for value in segment.values().filter(|value| !value.is_empty()) {
            let Some(next) =
                packed(value).filter(|next| self.0.copy(key_of(spec, last, *next), out))
            else {
                return false;
            };
            out.extend_from_slice(value.as_bytes());
            last = next;
        }
        self.0.copy(key_of(spec, last, END), out)
    }

    #[inline(never)]
    fn work_out(
        &mut self,
        segment: Segment<'_>,
        spec: &'static SegmentSpec,
        allows_comma: bool,
        out: &mut Vec<u8>,
    ) {
        // A passage runs from the quote that closes one value to the one that opens the next.
        let (mut last, mut last_place, mut start) = (None, Some(START), out.len());
        let mut keep = |ends: Option<(u32, u32)>, text: &[u8]| {
            ends.into_iter().for_each(|(last, next)| self.0.keep(key_of(spec, last, next), text));
        };
        let mut extras = Vec::new();
        out.push(b'{');
        for value in segment.values().filter(|value| !value.is_empty()) {
            let Some(field) = Field::of(value, spec) else {
                extras.push(value);
                continue;
            };
            field.lead_from(last.as_ref(), out);
            let (element, end) = (&field.item.components[value.component()], out.len() + 1);
            let is_number = element.is_number() || (element.is_measure() && allows_comma);
            let number = (is_number && value.contains(',')).then(|| value.parse::<Number>());
            string(number.iter().flatten().next().map_or(&value, Number::as_str), out);
            keep(last_place.zip(packed(value)), &out[start..end]);
            (last, last_place, start) = (Some(field), packed(value), out.len() - 1);
        }
        last.into_iter().for_each(|last| last.close(0, out));
        if extras.is_empty() {
            out.push(b'}');
            return keep(last_place.zip(Some(END)), &out[start..]);
        }
        key(EXTRA, out);
        out.push(b'[');
        extras.into_iter().for_each(|value| extra(value, out));
        out.extend(b"]}");
    }
}

/// The place of a value in one number, unless it lies too far out.
#[inline(always)]
fn packed(value: ValueRef<'_>) -> Option<u32> {
    let (element, occurrence, component) = (value.element(), value.occurrence(), value.component());
    ((element | occurrence | component) < 1 << 10)
        .then_some((element << 20 | occurrence << 10 | component) as u32)
}

#[inline(always)]
fn key_of(spec: &'static SegmentSpec, last: u32, next: u32) -> [u64; 2] {
    [address(spec), u64::from(last) << 32 | u64::from(next)]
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
