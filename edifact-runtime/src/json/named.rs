//! A segment as JSON by the names of its fields.

use super::text::{key, separate, string};
use crate::Number;
use crate::scan::Separator;
use crate::segment::{Cursor, Segment};
use crate::spec::{Class, ElementSpec, Item, Role, SegmentSpec};

/// The key for the values that a segment's spec has no place for. No field has such a name.
pub(super) const EXTRA: &str = "_extra";

/// Appends the segment as an object. If it has nesting indicators, which have no field, the result
/// is false. A comma in a measure is its decimal mark where the interchange `allows_comma`.
pub(super) fn segment(
    segment: Segment<'_>,
    spec: &SegmentSpec,
    allows_comma: bool,
    out: &mut Vec<u8>,
) -> bool {
    noting_values(segment, spec, allows_comma, out, &mut |_, _| {})
}

/// Is told of each value that is present, and where in the output its text starts.
type Note<'a> = &'a mut dyn FnMut(&str, usize);

/// As [`segment`], and tells where the values went.
pub(super) fn noting_values(
    segment: Segment<'_>,
    spec: &SegmentSpec,
    allows_comma: bool,
    out: &mut Vec<u8>,
    note: Note<'_>,
) -> bool {
    let mut fields = Fields { cursor: segment.cursor(), allows_comma, has_extra: false, note, out };
    fields.out.push(b'{');
    for item in spec.items {
        if fields.cursor.is_done() {
            break;
        }
        if item.is_row() { fields.row(item) } else { fields.element(item) }
    }
    if fields.has_extra || !fields.cursor.is_done() {
        extra(segment, spec, out);
    }
    out.push(b'}');
    segment.is_plain || segment.nesting().next().is_none()
}

/// Lists the values that have no field, each with its place.
#[cold]
fn extra(segment: Segment<'_>, spec: &SegmentSpec, out: &mut Vec<u8>) {
    let mut list = List::default();
    for value in segment.values().filter(|value| !value.is_empty()) {
        let (element, occurrence, component) =
            (value.element(), value.occurrence(), value.component());
        let item =
            spec.item(element).filter(|item| (item.max > 1 && !item.is_row()) || occurrence == 0);
        if item.is_none_or(|item| component >= item.components.len()) {
            list.add(EXTRA, list.length, out);
            let place = format!(
                "{{\"element\":{element},\"occurrence\":{occurrence},\"component\":{component}"
            );
            out.extend(place.bytes());
            key("value", out);
            string(&value, out);
            out.push(b'}');
        }
    }
    list.close(out);
}

struct Fields<'a> {
    cursor: Cursor<'a>,
    allows_comma: bool,
    has_extra: bool,
    note: Note<'a>,
    out: &'a mut Vec<u8>,
}

impl Fields<'_> {
    #[inline]
    fn element(&mut self, item: &Item) {
        let mut list = List::default();
        for place in 0.. {
            let open = |out: &mut Vec<u8>| {
                if item.max > 1 { list.add(item.field, place, out) } else { key(item.field, out) }
            };
            if self.occurrence(item, open) != Separator::Repetition {
                break;
            } else if item.max == 1 {
                return self.pass_repeats();
            }
        }
        list.close(self.out);
    }

    /// The data elements of an array, as one list.
    #[inline(never)]
    fn row(&mut self, item: &Item) {
        let (mut list, mut place) = (List::default(), 0);
        while place < item.max as usize && !self.cursor.is_done() {
            if self.occurrence(item, |out| list.add(item.field, place, out))
                == Separator::Repetition
            {
                self.pass_repeats();
            }
            place += 1;
        }
        list.close(self.out);
    }

    fn pass_repeats(&mut self) {
        self.has_extra = true;
        self.cursor.skip_element();
    }

    /// Calls `open` before the first value that has a field. Returns what ends the occurrence.
    #[inline(always)]
    fn occurrence(&mut self, item: &Item, open: impl FnOnce(&mut Vec<u8>)) -> Separator {
        let (mut open, mut list) = (Some(open), List::default());
        // The components that share the field which was written last.
        let (mut run, mut index) = (0..0, 0);
        let separator = loop {
            let Some((text, separator)) = self.cursor.next_value() else {
                break Separator::Element;
            };
            match item.components.get(index) {
                _ if text.is_empty() => {}
                None => self.has_extra = true,
                Some(element) => {
                    if let Some(open) = open.take() {
                        open(self.out);
                        self.out.extend(item.composite.map(|_| b'{'));
                    }
                    if let Some(composite) = item.composite {
                        if index >= run.end {
                            list.close(self.out);
                            run = composite.run(index);
                        }
                        if run.len() > 1 {
                            list.add(element.field, index - run.start, self.out);
                        } else {
                            key(element.field, self.out);
                        }
                    }
                    self.value(text, element);
                }
            }
            if separator != Separator::Component {
                break separator;
            }
            index += 1;
        };
        if open.is_none() && item.composite.is_some() {
            list.close(self.out);
            self.out.push(b'}');
        }
        separator
    }

    /// A number has a point, as in the generated types.
    #[inline]
    fn value(&mut self, text: &str, element: &ElementSpec) {
        (self.note)(text, self.out.len() + 1);
        let is_number = match element.role {
            Role::Measure => self.allows_comma,
            _ => element.format.class == Class::Numeric && element.codes.is_none(),
        };
        let number = (is_number && text.contains(',')).then(|| text.parse::<Number>());
        string(number.iter().flatten().next().map_or(text, Number::as_str), self.out);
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
