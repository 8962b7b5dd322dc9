//! A sieve in front of the checks on a segment's values.
//!
//! It lets through only what they would find nothing in, and never reports anything itself. Debug
//! builds run the checks behind it all the same, and assert that.

use super::Style;
use crate::segment::{Segment, Separator, Separators};
use crate::spec::{Class, ElementSpec, Role, SegmentSpec};
use crate::value::date;

/// Whether the segment is short, and beyond doubt.
#[inline(always)]
pub(super) fn passes(segment: Segment<'_>, spec: &SegmentSpec, style: &Style) -> bool {
    let Segment { text, marks, separators, .. } = segment;
    segment.is_plain
        && text.len() <= 64
        && marks & 0xF == 8
        && elements_pass(text.as_bytes(), marks ^ 8, separators, spec, style)
}

/// `marks` are those behind the tag. Kept out of line, so that all its state fits in registers.
#[inline(never)]
fn elements_pass(
    text: &[u8],
    mut marks: u64,
    separators: Separators,
    spec: &SegmentSpec,
    style: &Style,
) -> bool {
    let (mut items, mut start) = (spec.items, 4);
    while marks != 0 {
        let [item, later @ ..] = items else { return false };
        items = later;
        if marks >> start & 1 == 1
            && text.get(start).is_some_and(|byte| separators.kind(*byte) == Separator::Element)
        {
            (marks, start) = (marks & (marks - 1), start + 1);
            if item.mandatory {
                return false;
            }
            continue;
        }
        // Nothing trails in a plain segment, so this element is present.
        let mut components = item.components;
        let separator = loop {
            let end = marks.trailing_zeros() as usize;
            let ([element, later @ ..], Some(&separator), Some(value)) =
                (components, text.get(end), text.get(start..end))
            else {
                return false;
            };
            (components, marks, start) = (later, marks & (marks - 1), end + 1);
            let is_sound = match value {
                [] => !element.mandatory,
                [.., last] if value.len() <= usize::from(element.text_length) => {
                    *last != b' ' && is_listed(value, element)
                }
                _ if element.role == Role::DateValue => {
                    let format =
                        text.get(start..marks.trailing_zeros() as usize).unwrap_or_default();
                    separator == separators.component
                        && later.first().is_some_and(|next| next.role == Role::DateFormat)
                        && date::is_plainly_valid(value, format)
                        && value_passes(value, element, style)
                }
                _ => value_passes(value, element, style),
            };
            if !is_sound {
                return false;
            } else if separator != separators.component {
                break separator;
            }
        };
        let lacks_one = item.components.len() < components.len() + usize::from(item.required);
        if lacks_one | item.has_notes | (separator == separators.repetition) {
            return false;
        }
    }
    spec.items.len() - items.len() >= spec.required && spec.notes.is_empty()
}

#[inline(always)]
fn is_listed(value: &[u8], element: &ElementSpec) -> bool {
    match element.codes {
        Some(codes) => codes.contains(value),
        None => true,
    }
}

/// Whether a value that is present has its format and is in its code list.
#[inline(never)]
pub(super) fn value_passes(value: &[u8], element: &ElementSpec, style: &Style) -> bool {
    let format = element.format;
    let fits = match format.class {
        _ if value.len() > usize::from(format.length) => false,
        Class::Alphanumeric if !format.is_fixed => value.last() != Some(&b' '),
        _ if element.role != Role::None => false,
        _ if format.is_fixed => fills(value, format.class, format.length),
        class => class == Class::Numeric && is_ordinary_number(value, style),
    };
    fits && is_listed(value, element)
}

#[inline(never)]
fn fills(value: &[u8], class: Class, length: u16) -> bool {
    let is_of_class = match class {
        Class::Numeric => u8::is_ascii_digit,
        Class::Alphabetic => u8::is_ascii_alphabetic,
        Class::Alphanumeric => u8::is_ascii_graphic,
    };
    value.len() == usize::from(length) && value.iter().all(is_of_class)
}

/// Digits without a leading zero, and perhaps the decimal mark with more of them.
#[inline]
fn is_ordinary_number(value: &[u8], style: &Style) -> bool {
    let whole = value.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let fraction_is_fine = match &value[whole..] {
        [] => true,
        [mark, fraction @ ..] => {
            let is_mark =
                style.decimal_mark.map_or(matches!(mark, b'.' | b','), |fixed| *mark == fixed);
            is_mark
                && style.profile.is_none()
                && !fraction.is_empty()
                && fraction.iter().all(u8::is_ascii_digit)
        }
    };
    fraction_is_fine && (whole == 1 || (whole > 1 && value[0] != b'0'))
}
