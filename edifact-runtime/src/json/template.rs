//! The JSON of a segment, kept for the next ones that have the same precedent.
//!
//! Those differ from it only in some bytes of their values, which are copied over the old ones.

use std::ops::Range;

use wide::u8x16;

use super::named;
use crate::check::Likeness;
use crate::segment::{Lanes, Segment};
use crate::spec::SegmentSpec;

/// As many as a checker has precedents.
const SLOTS: usize = 1024;

#[derive(Clone, Default)]
struct Template {
    id: u64,
    json: Vec<u8>,
    /// Bytes of the segment, and where they go in the JSON.
    patches: Vec<(Range<usize>, usize)>,
}

#[derive(Default)]
pub(super) struct Templates(Vec<Template>);

impl Templates {
    /// As [`named::segment`], for a segment that has a precedent by `spec`.
    #[inline]
    pub(super) fn write(
        &mut self,
        segment: Segment<'_>,
        spec: &SegmentSpec,
        likeness: Likeness,
        out: &mut Vec<u8>,
    ) -> bool {
        let (text, slot) = (segment.text.as_bytes(), likeness.id as usize % SLOTS);
        if !Lanes::of(text).is_some_and(needs_no_escape) {
            return named::segment(segment, spec, out);
        }
        let Some(template) = self.0.get(slot).filter(|template| template.id == likeness.id) else {
            return self.write_and_keep(segment, spec, likeness, out);
        };
        let start = out.len();
        out.extend_from_slice(&template.json);
        for (bytes, at) in &template.patches {
            out[start + at..][..bytes.len()].copy_from_slice(&text[bytes.clone()]);
        }
        true
    }

    #[cold]
    fn write_and_keep(
        &mut self,
        segment: Segment<'_>,
        spec: &SegmentSpec,
        likeness: Likeness,
        out: &mut Vec<u8>,
    ) -> bool {
        let (start, mut patches) = (out.len(), Vec::new());
        let fits = named::noting_values(segment, spec, out, &mut |value, at| {
            let first = value.as_ptr().addr() - segment.text.as_ptr().addr();
            let is_open: Vec<bool> =
                (first..first + value.len()).map(|at| likeness.open >> at & 1 == 1).collect();
            let mut offset = 0;
            for run in is_open.chunk_by(bool::eq) {
                patches
                    .extend(run[0].then(|| {
                        (first + offset..first + offset + run.len(), at - start + offset)
                    }));
                offset += run.len();
            }
        });
        if fits {
            self.0.resize(SLOTS, Template::default());
            self.0[likeness.id as usize % SLOTS] =
                Template { id: likeness.id, json: out[start..].to_vec(), patches };
        }
        fits
    }
}

#[inline(always)]
fn needs_no_escape(lanes: Lanes) -> bool {
    let all = u8x16::splat;
    lanes.is_without(|bytes, _| {
        (bytes - all(b' ')).saturating_sub(all(b'~' - b' '))
            | bytes.simd_eq(all(b'"'))
            | bytes.simd_eq(all(b'\\'))
    })
}
