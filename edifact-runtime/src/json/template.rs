//! The JSON of a segment, kept for the next ones that have the same precedent.
//!
//! Those differ from it only in some bytes of their values, which are copied over the old ones.

use std::ops::Range;

use wide::u8x16;

use super::named;
use crate::check::{Likeness, MAX_PRECEDENTS};
use crate::segment::{Lanes, Segment};
use crate::spec::SegmentSpec;

#[derive(Clone, Default)]
pub(super) struct Template {
    id: u64,
    json: Vec<u8>,
    /// Bytes of the segment, and where they go in the JSON.
    patches: Vec<(Range<usize>, usize)>,
}

#[derive(Default)]
pub(super) struct Templates(Vec<Template>);

impl Template {
    #[inline(always)]
    pub(super) fn write(&self, segment: Segment<'_>, out: &mut Vec<u8>) {
        let start = out.len();
        out.extend_from_slice(&self.json);
        for (bytes, at) in &self.patches {
            let value = &segment.text().as_bytes()[bytes.clone()];
            out[start + at..][..value.len()].copy_from_slice(value);
        }
    }
}

impl Templates {
    #[inline(always)]
    pub(super) fn find(&self, segment: Segment<'_>, likeness: Likeness) -> Option<&Template> {
        let template = self.0.get(likeness.id as usize % MAX_PRECEDENTS)?;
        (template.id == likeness.id && needs_no_escape(segment)).then_some(template)
    }

    /// As [`named::segment`]. If the segment has a precedent by `spec`, its JSON is kept.
    #[inline(never)]
    pub(super) fn write_and_keep(
        &mut self,
        segment: Segment<'_>,
        spec: &SegmentSpec,
        allows_comma: bool,
        likeness: Option<Likeness>,
        out: &mut Vec<u8>,
    ) -> bool {
        let Some(likeness) = likeness.filter(|_| needs_no_escape(segment)) else {
            return named::segment(segment, spec, allows_comma, out);
        };
        let (start, mut patches) = (out.len(), Vec::new());
        let fits = named::noting_values(segment, spec, allows_comma, out, &mut |value, at| {
            let first = segment.offset_of(value);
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
            self.0.resize(MAX_PRECEDENTS, Template::default());
            self.0[likeness.id as usize % MAX_PRECEDENTS] =
                Template { id: likeness.id, json: out[start..].to_vec(), patches };
        }
        fits
    }
}

#[inline(always)]
fn needs_no_escape(segment: Segment<'_>) -> bool {
    let all = u8x16::splat;
    let unusual = |bytes: u8x16, _| {
        (bytes - all(b' ')).saturating_sub(all(b'~' - b' '))
            | bytes.simd_eq(all(b'"'))
            | bytes.simd_eq(all(b'\\'))
    };
    Lanes::of(segment.text().as_bytes()).is_some_and(|lanes| lanes.is_without(unusual))
}
