//! A segment as JSON by position.

use super::text::{key, separate, string};
use crate::scan::Separator;
use crate::segment::{Cursor, Segment};

/// Appends the members `tag`, `nesting` and `elements` to an open object.
pub(super) fn members(segment: Segment<'_>, out: &mut Vec<u8>) {
    key("tag", out);
    string(segment.tag(), out);
    if !segment.is_plain && segment.nesting().next().is_some() {
        key("nesting", out);
        out.push(b'[');
        for indicator in segment.nesting() {
            separate(out);
            string(indicator, out);
        }
        out.push(b']');
    }
    key("elements", out);
    out.push(b'[');
    let mut cursor = segment.cursor();
    while !cursor.is_done() {
        separate(out);
        let start = out.len();
        if occurrence(&mut cursor, out) == Separator::Repetition {
            out.splice(start..start, *b"{\"repeats\":[");
            out.push(b',');
            while occurrence(&mut cursor, out) == Separator::Repetition {
                out.push(b',');
            }
            out.extend(b"]}");
        }
    }
    out.push(b']');
}

/// A string, or a list of components. Returns what ends it.
fn occurrence(cursor: &mut Cursor<'_>, out: &mut Vec<u8>) -> Separator {
    let mut is_list = false;
    while let Some((value, separator)) = cursor.next_value() {
        if separator == Separator::Component && !std::mem::replace(&mut is_list, true) {
            out.push(b'[');
        }
        string(value, out);
        if separator != Separator::Component {
            out.extend(is_list.then_some(b']'));
            return separator;
        }
        out.push(b',');
    }
    Separator::Element
}
