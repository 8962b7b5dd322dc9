//! A segment as JSON by the names of its fields.

use super::text::{key, separate, string, unquoted};
use crate::spec::{ElementSpec, Item, SegmentSpec};
use crate::{Number, Segment, ValueRef};

/// The key for the values that a segment's spec has no place for. No field has such a name.
pub(super) const EXTRA: &str = "_extra";

/// Appends the segment as an object. A comma in a measure is its decimal mark where the interchange
/// `allows_comma`.
pub(super) fn write(
    segment: Segment<'_>,
    spec: &'static SegmentSpec,
    allows_comma: bool,
    out: &mut Vec<u8>,
) {
    let (mut last, mut extras) = (None, Vec::new());
    for value in segment.values().filter(|value| !value.is_empty()) {
        let Some(field) = Field::at(spec, value.element(), value.occurrence(), value.component())
        else {
            extras.push(value);
            continue;
        };
        Field::lead(last.as_ref(), Some(&field), out);
        let start = out.len();
        unquoted(&value, out);
        if field.element().is_number() || (allows_comma && field.element().is_measure()) {
            set_point(&mut out[start..]);
        }
        last = Some(field);
    }
    Field::lead(last.as_ref(), None, out);
    if !extras.is_empty() {
        out.pop();
        key(EXTRA, out);
        out.push(b'[');
        extras.into_iter().for_each(|value| extra(value, out));
        out.extend(b"]}");
    }
}

/// Gives a value a point for its decimal comma, if it is a number.
#[inline]
pub(super) fn set_point(value: &mut [u8]) {
    if let Some(comma) = value.iter().position(|byte| *byte == b',') {
        let are_digits = |text: &[u8]| !text.is_empty() && text.iter().all(u8::is_ascii_digit);
        let is_number = || str::from_utf8(value).is_ok_and(|it| it.parse::<Number>().is_ok());
        if (are_digits(&value[..comma]) && are_digits(&value[comma + 1..])) || is_number() {
            value[comma] = b'.';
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
pub(super) struct Field {
    item: &'static Item,
    /// The index of the data element, its place in a list, the first of the components that share
    /// a field, and the place among those.
    indices: [usize; 4],
    is_in_run: bool,
}

impl Field {
    pub(super) fn at(
        spec: &'static SegmentSpec,
        element: usize,
        occurrence: usize,
        component: usize,
    ) -> Option<Self> {
        let item = spec.item(element)?;
        let repeats = item.max > 1 && !item.is_row();
        if component >= item.components.len() || (occurrence > 0 && !repeats) {
            return None;
        }
        let index = element.min(spec.items.len() - 1);
        let place = element - index + occurrence;
        let run = item.composite.map_or(0..1, |composite| composite.run(component));
        let indices = [index, place, run.start, component - run.start];
        Some(Self { item, indices, is_in_run: run.len() > 1 })
    }

    pub(super) fn element(&self) -> &'static ElementSpec {
        &self.item.components[self.indices[2] + self.indices[3]]
    }

    /// Writes all that stands between two values, with their quotes. `None` is an end of the segment.
    pub(super) fn lead(last: Option<&Self>, next: Option<&Self>, out: &mut Vec<u8>) {
        out.push(if last.is_some() { b'"' } else { b'{' });
        match next {
            Some(next) => next.lead_from(last, out),
            None => last.into_iter().for_each(|last| last.close(0, out)),
        }
        out.push(if next.is_some() { b'"' } else { b'}' });
    }

    /// Closes the brackets that lie within the index at `level`.
    fn close(&self, level: usize, out: &mut Vec<u8>) {
        out.extend((self.is_in_run && level <= 2).then_some(b']'));
        out.extend((self.item.composite.is_some() && level <= 1).then_some(b'}'));
        out.extend((self.item.max > 1 && level == 0).then_some(b']'));
    }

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
