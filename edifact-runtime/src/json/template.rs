//! The JSON around the values of a segment, kept for the next segment of the same shape.
//!
//! Keys and brackets depend only on the spec and on which values are present, and a file has few
//! such shapes. A template is the output of `named` with the values left out.

use super::named;
use super::text::needs_no_escape;
use crate::segment::{Segment, Separator};
use crate::spec::SegmentSpec;

/// A template is replaced when another shape falls into its slot.
const SLOTS: usize = 512;

#[derive(Clone, Default)]
struct Template {
    /// The address of the spec, and the shape.
    key: (usize, u64),
    /// What goes before each value that is present, and after the last. Empty if `named` found no
    /// field for one.
    pieces: Vec<Box<[u8]>>,
}

pub(super) struct Templates(Box<[Template]>);

impl Default for Templates {
    fn default() -> Self {
        Self(vec![Template::default(); SLOTS].into())
    }
}

impl Templates {
    /// As [`named::segment`].
    #[inline(never)]
    pub(super) fn write(
        &mut self,
        segment: Segment<'_>,
        spec: &'static SegmentSpec,
        out: &mut Vec<u8>,
    ) -> bool {
        let Some(shape) = shape(segment) else { return named::segment(segment, spec, out) };
        let key = (std::ptr::from_ref(spec).addr(), shape);
        let hash = (key.0 as u64 ^ shape.rotate_left(32)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let template = &mut self.0[(hash >> (64 - SLOTS.ilog2())) as usize];
        if template.key != key {
            *template = Template { key, pieces: pieces(segment, spec) };
        }
        let Some((last, pieces)) = template.pieces.split_last() else { return false };
        let (text, mut start, mut marks) = (segment.text.as_bytes(), 4, segment.marks ^ 8);
        for piece in pieces {
            // Over the separators of omitted values.
            start += (marks >> start).trailing_ones() as usize;
            marks &= u64::MAX << start;
            let end = marks.trailing_zeros() as usize;
            out.extend_from_slice(piece);
            out.extend_from_slice(&text[start..end]);
            start = end;
        }
        out.extend_from_slice(last);
        true
    }
}

/// Two bits for each value: whether it is present, and whether a component follows it. `None` for
/// a segment that is long, has repeats, or has a value that is not copied as it is.
#[inline(always)]
fn shape(segment: Segment<'_>) -> Option<u64> {
    let text = segment.text.as_bytes();
    let is_copied = |all, byte: &u8| all & needs_no_escape(*byte) & (*byte != b',');
    let is_simple = segment.is_plain && text.len() <= 64 && segment.marks & 0xF == 8;
    let are_copied = || match text.last_chunk::<16>() {
        Some(last) => {
            text.as_chunks().0.iter().chain([last]).all(|chunk| chunk.iter().fold(true, is_copied))
        }
        None => text.iter().fold(true, is_copied),
    };
    if !(is_simple && are_copied()) {
        return None;
    }
    let (mut cursor, mut shape) = (segment.cursor(), 1_u64);
    while let Some((span, separator)) = cursor.next_span() {
        if separator == Separator::Repetition || shape >> 62 != 0 {
            return None;
        }
        shape = shape << 2
            | u64::from(span.is_empty()) << 1
            | u64::from(separator == Separator::Component);
    }
    Some(shape)
}

#[cold]
fn pieces(segment: Segment<'_>, spec: &SegmentSpec) -> Vec<Box<[u8]>> {
    let mut text = Vec::new();
    if !named::with_values(segment, spec, |_, _, out| out.extend(b"\"\0\""), &mut text) {
        return Vec::new();
    }
    text.split(|byte| *byte == 0).map(Box::from).collect()
}
