//! A segment as JSON by the names of its fields.

use super::text::{key, separate, string};
use crate::scan::Separator;
use crate::segment::{Cursor, Segment};
use crate::spec::{Class, ElementSpec, Item, SegmentSpec};

/// Appends the segment as an object. If it has data without a field, the result is false, and
/// what was appended is incomplete.
pub(super) fn segment(segment: Segment<'_>, spec: &SegmentSpec, out: &mut Vec<u8>) -> bool {
    noting_values(segment, spec, out, &mut |_, _| {})
}

/// Is told of each value that is present, and where in the output its text starts.
type Note<'a> = &'a mut dyn FnMut(&str, usize);

/// As [`segment`], and tells where the values went.
pub(super) fn noting_values(
    segment: Segment<'_>,
    spec: &SegmentSpec,
    out: &mut Vec<u8>,
    note: Note<'_>,
) -> bool {
    let mut cursor = segment.cursor();
    let mut fits = segment.is_plain || segment.nesting().next().is_none();
    out.push(b'{');
    for item in spec.items {
        if cursor.is_done() {
            break;
        }
        fits &= match item.is_row() {
            true => row(&mut cursor, item, note, out),
            false => element(&mut cursor, item, note, out),
        };
    }
    out.push(b'}');
    fits && std::iter::from_fn(|| cursor.next_value()).all(|(value, _)| value.is_empty())
}

#[inline]
fn element(cursor: &mut Cursor<'_>, item: &Item, note: Note<'_>, out: &mut Vec<u8>) -> bool {
    let mut list = List::default();
    let (mut fits, mut place) = (true, 0);
    loop {
        let open = |out: &mut Vec<u8>| {
            fits &= item.max > 1 || place == 0;
            if item.max > 1 { list.add(item.field, place, out) } else { key(item.field, out) }
        };
        let (has_fields, separator) = occurrence(cursor, item, open, note, out);
        fits &= has_fields;
        if separator != Separator::Repetition {
            list.close(out);
            return fits;
        }
        place += 1;
    }
}

/// The data elements of an array, as one list.
#[inline(never)]
fn row(cursor: &mut Cursor<'_>, item: &Item, note: Note<'_>, out: &mut Vec<u8>) -> bool {
    let (mut list, mut fits, mut place) = (List::default(), true, 0);
    while place < item.max as usize && !cursor.is_done() {
        let open = |out: &mut Vec<u8>| list.add(item.field, place, out);
        let (has_fields, separator) = occurrence(cursor, item, open, note, out);
        fits &= has_fields && separator != Separator::Repetition;
        place += 1;
    }
    list.close(out);
    fits
}

/// Calls `open` before the first value, if there is one. Returns whether each has a field, and
/// what ends the occurrence.
#[inline(always)]
fn occurrence(
    cursor: &mut Cursor<'_>,
    item: &Item,
    open: impl FnOnce(&mut Vec<u8>),
    note: Note<'_>,
    out: &mut Vec<u8>,
) -> (bool, Separator) {
    let (mut open, mut list, mut fits) = (Some(open), List::default(), true);
    // The components that share the field which was written last.
    let (mut run, mut index) = (0..0, 0);
    let separator = loop {
        let Some((text, separator)) = cursor.next_value() else { break Separator::Element };
        if !text.is_empty() {
            if let Some(open) = open.take() {
                open(out);
                if item.composite.is_some() {
                    out.push(b'{');
                }
            }
            match (item.components.get(index), item.composite) {
                (Some(element), Some(composite)) => {
                    if index >= run.end {
                        list.close(out);
                        run = composite.run(index);
                    }
                    if run.len() > 1 {
                        list.add(element.field, index - run.start, out);
                    } else {
                        key(element.field, out);
                    }
                    value(text, element, note, out);
                }
                (Some(element), None) => value(text, element, note, out),
                (None, _) => fits = false,
            }
        }
        if separator != Separator::Component {
            break separator;
        }
        index += 1;
    };
    if open.is_none() && item.composite.is_some() {
        list.close(out);
        out.push(b'}');
    }
    (fits, separator)
}

/// A number has a point, as in the generated types.
#[inline]
fn value(text: &str, element: &ElementSpec, note: Note<'_>, out: &mut Vec<u8>) {
    note(text, out.len() + 1);
    let is_number = element.format.class == Class::Numeric && element.codes.is_none();
    match is_number && text.bytes().any(|byte| byte == b',') {
        true => {
            string(text.parse::<crate::Number>().as_ref().map_or(text, crate::Number::as_str), out)
        }
        false => string(text, out),
    }
}

/// A list that is opened by its first value, with null for those omitted before another.
#[derive(Default)]
struct List {
    length: usize,
}

impl List {
    #[inline]
    fn add(&mut self, name: &str, place: usize, out: &mut Vec<u8>) {
        if self.length == 0 {
            key(name, out);
            out.push(b'[');
        }
        separate(out);
        (self.length..place).for_each(|_| out.extend(b"null,"));
        self.length = place + 1;
    }

    #[inline]
    fn close(&mut self, out: &mut Vec<u8>) {
        if std::mem::take(&mut self.length) > 0 {
            out.push(b']');
        }
    }
}
