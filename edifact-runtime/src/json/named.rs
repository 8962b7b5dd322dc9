//! A segment as JSON by the names of its fields.

use super::text::{key, separate, string};
use crate::segment::{Cursor, Segment, Separator};
use crate::spec::{Class, ElementSpec, Item, SegmentSpec};

/// Appends the segment as an object. If it has data without a field, the result is false, and
/// what was appended is incomplete.
#[inline]
pub(super) fn segment(segment: Segment<'_>, spec: &SegmentSpec, out: &mut Vec<u8>) -> bool {
    let mut cursor = segment.cursor();
    let mut fits = segment.is_plain || segment.nesting().next().is_none();
    out.push(b'{');
    for item in spec.items {
        if cursor.is_done() {
            break;
        }
        fits &= element(&mut cursor, item, out);
    }
    out.push(b'}');
    fits && std::iter::from_fn(|| cursor.next_value()).all(|(value, _)| value.is_empty())
}

#[inline]
fn element(cursor: &mut Cursor<'_>, item: &Item, out: &mut Vec<u8>) -> bool {
    let mut list = List::default();
    let (mut fits, mut place) = (true, 0);
    loop {
        if cursor.is_at_present() {
            fits &= item.max > 1 || place == 0;
            if item.max > 1 {
                list.add(item.field, place, out)
            } else {
                key(item.field, out)
            }
            fits &= occurrence(cursor, item, out);
        } else {
            while cursor.next_span().is_some_and(|(_, separator)| separator == Separator::Component)
            {
            }
        }
        if cursor.last_separator() != Separator::Repetition {
            list.close(out);
            return fits;
        }
        place += 1;
    }
}

#[inline]
fn occurrence(cursor: &mut Cursor<'_>, item: &Item, out: &mut Vec<u8>) -> bool {
    let is_composite = item.composite.is_some();
    let (mut list, mut run_start, mut fits) = (List::default(), 0, true);
    out.extend(is_composite.then_some(b'{'));
    for index in 0.. {
        let Some((text, separator)) = cursor.next_value() else { break };
        match item.components.get(index) {
            Some(element) if is_composite => {
                let run = item.composite.map_or(1, |composite| composite.run_length(run_start));
                if !text.is_empty() {
                    if run > 1 {
                        list.add(element.field, index - run_start, out)
                    } else {
                        key(element.field, out)
                    }
                    value(text, element, out);
                }
                if index + 1 == run_start + run {
                    list.close(out);
                    run_start = index + 1;
                }
            }
            Some(element) => value(text, element, out),
            None => fits &= text.is_empty(),
        }
        if separator != Separator::Component {
            break;
        }
    }
    list.close(out);
    out.extend(is_composite.then_some(b'}'));
    fits
}

/// A number has a point, as in the generated types.
#[inline]
fn value(text: &str, element: &ElementSpec, out: &mut Vec<u8>) {
    let is_number = element.format.class == Class::Numeric && element.codes.is_none();
    match is_number && text.contains(',') {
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
