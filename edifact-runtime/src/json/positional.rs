//! A segment as JSON by position.

use super::text::{key, separate, string};
use crate::Segment;

/// Appends the members `tag`, `nesting` and `elements` to an open object.
pub(super) fn members(segment: Segment<'_>, out: &mut Vec<u8>) {
    key("tag", out);
    string(segment.tag(), out);
    if segment.nesting().next().is_some() {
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
    let mut values = segment.values().peekable();
    // Where the current data element begins in the output.
    let mut element = 0;
    while let Some(value) = values.next() {
        let next = values.peek().filter(|next| next.element() == value.element());
        let (goes_on, repeats) = (next.is_some_and(|it| it.component() > 0), next.is_some());
        separate(out);
        if value.component() == 0 {
            element = if value.occurrence() == 0 { out.len() } else { element };
            out.extend(goes_on.then_some(b'['));
        }
        string(&value, out);
        if !goes_on {
            out.extend((value.component() > 0).then_some(b']'));
            match (value.occurrence(), repeats) {
                (0, true) => _ = out.splice(element..element, *b"{\"repeats\":["),
                (1.., false) => out.extend(b"]}"),
                _ => {}
            }
        }
    }
    out.push(b']');
}
