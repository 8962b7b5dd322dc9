//! The shapes of segments that have been checked, so that others of the same shape need not be.
//!
//! Two segments have one shape if they have the same spec, separators and codes in the same places,
//! and differ only in free text, in digits, or in a date that exists. Nothing is judged here: all
//! else goes to the checks. Debug builds run those on every segment, and assert that they agree.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use wide::u8x16;

use super::leeway::Pattern;
use super::repeats::{Counters, Repeats};
use super::value::Style;
use crate::scan::Separators;
use crate::segment::{Segment, Short};
use crate::spec::SegmentSpec;
use crate::value::date::{self, Usual};

const CAPACITY: usize = Likeness::SLOTS;
const BUCKETS: usize = 2 * CAPACITY;
/// The most shapes that one segment is compared with.
const LONGEST_CHAIN: usize = 6;
/// Short inputs are done before shapes pay. Debug builds are there to test them.
const FIRST_KEPT: u32 = if cfg!(debug_assertions) { 1 } else { 64 };
/// After so many segments without a shape, those that are kept are taken to be stale.
const LAST_KEPT: u32 = 1 << 16;

/// What a segment shares with earlier ones, for an output to do its work once for all of them.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Likeness {
    /// Never zero. Segments with the same one have the same text, but for the `varying` bytes.
    pub id: u64,
    /// An index for it, which another may get later.
    pub slot: usize,
    /// A bit for each byte that may differ. Those lie in values, and in a number they are digits.
    pub varying: u64,
}

impl Likeness {
    /// The bound of [`slot`](Self::slot).
    pub const SLOTS: usize = 4096;
}

#[derive(Debug)]
#[repr(C, align(64))]
struct Shape {
    spec: &'static SegmentSpec,
    marks: u64,
    /// The separators, and the index of the style that it was checked in.
    setting: u32,
    /// The index of the one that was in this bucket before.
    next: u16,
    /// It has a date or findings.
    needs_more: bool,
    /// Where a date and its format code stand, if the date may differ.
    date: Option<[Range<u8>; 2]>,
    /// The format and the start of that date, if it is a usual one and there are no findings.
    usual_date: Option<(Usual, u8)>,
    findings: Counters,
    id: u64,
    varying: u64,
    /// For each byte its least value, and how far above that it may be.
    least: [u8x16; 4],
    leeway: [u8x16; 4],
}

#[derive(Debug, Default)]
pub(crate) struct Shapes {
    /// For each bucket the index of its last shape, or else one that is out of range.
    buckets: Vec<u16>,
    kept: Vec<Shape>,
    /// The index of the one that was found last.
    found: usize,
    offered: u32,
    /// The styles that have been in force, and the index of the current one.
    styles: Vec<Style>,
    style: u16,
    pub(crate) repeats: Repeats,
}

impl Shapes {
    fn clear(&mut self) {
        self.buckets.clear();
        self.kept.clear();
        self.offered = 0;
    }

    /// There are only as many styles as versions, marks and profiles.
    pub(super) fn set_style(&mut self, style: Style) {
        if self.styles.get(usize::from(self.style)) == Some(&style) {
            return;
        } else if self.styles.len() > usize::from(u8::MAX) {
            self.clear();
            self.styles.clear();
        }
        self.style = self.styles.iter().position(|known| *known == style).unwrap_or_else(|| {
            self.styles.push(style);
            self.styles.len() - 1
        }) as u16;
    }

    #[inline]
    fn setting(&self, Separators { component, repetition }: Separators) -> u32 {
        u32::from(u16::from_le_bytes([component, repetition])) | u32::from(self.style) << 16
    }

    /// Whether the segment has a known shape. One with findings is known only where it `may_count`
    /// those, and then does.
    #[inline(always)]
    pub(super) fn knows(&mut self, short: Short<'_>, spec: &SegmentSpec, may_count: bool) -> bool {
        let (Short { block, marks, .. }, setting) = (short, self.setting(short.separators));
        let Some(mut index) = self.buckets.get(bucket(short, spec)) else { return false };
        while let Some(shape) = self.kept.get(usize::from(*index)) {
            // The terminator's is the last mark, so equal marks mean equal lengths.
            if std::ptr::eq(shape.spec, spec)
                && (shape.marks, shape.setting) == (marks, setting)
                && shape.covers(block)
            {
                self.found = usize::from(*index);
                return !shape.needs_more
                    || shape.has_usual_date(block)
                    || shape.finish(block, may_count, &mut self.repeats);
            }
            index = &shape.next;
        }
        false
    }

    /// That of the segment that was last [known](Self::knows).
    #[inline]
    pub(super) fn likeness(&self) -> Option<Likeness> {
        let shape = self.kept.get(self.found)?;
        Some(Likeness { id: shape.id, slot: self.found, varying: shape.varying })
    }

    /// The findings that were counted for that segment.
    pub(super) fn counted(&self) -> impl Iterator<Item = &crate::Finding> {
        self.repeats.findings(self.kept[self.found].findings)
    }

    fn chain_length(&self, bucket: usize) -> usize {
        let at = |index: &u16| self.kept.get(usize::from(*index));
        std::iter::successors(self.buckets.get(bucket).and_then(at), |it| at(&it.next)).count()
    }

    /// Keeps a segment in which the checks have found nothing but these `findings`, if there is room.
    pub(super) fn add(
        &mut self,
        segment: Segment<'_>,
        spec: &'static SegmentSpec,
        style: &Style,
        findings: Counters,
    ) {
        static LAST_ID: AtomicU64 = AtomicU64::new(0);
        let Some(bucket) = Short::copy(segment, &mut [0; 64]).map(|it| bucket(it, spec)) else {
            return;
        };
        self.offered += 1;
        if self.offered > LAST_KEPT {
            self.clear();
        }
        if self.offered < FIRST_KEPT
            || self.kept.len() == CAPACITY
            || self.chain_length(bucket) == LONGEST_CHAIN
        {
            return;
        }
        let pattern = Pattern::of(segment, spec, style);
        self.buckets.resize(BUCKETS, u16::MAX);
        let next = std::mem::replace(&mut self.buckets[bucket], self.kept.len() as u16);
        self.kept.push(Shape {
            spec,
            marks: segment.marked.first_marks(),
            setting: self.setting(segment.separators),
            next,
            needs_more: pattern.date.is_some() || !findings.is_empty(),
            date: pattern.date,
            usual_date: pattern.usual_date.filter(|_| findings.is_empty()),
            findings,
            id: LAST_ID.fetch_add(1, Ordering::Relaxed) + 1,
            varying: pattern.varying,
            least: wide::bytemuck::cast(pattern.least),
            leeway: wide::bytemuck::cast(pattern.leeway),
        });
    }
}

/// Mixes the marks with the tag and, where the first value is a code, three bytes of that.
#[inline]
fn bucket(Short { block, marks, .. }: Short<'_>, spec: &SegmentSpec) -> usize {
    let head = u64::from_le_bytes(block.as_chunks().0[0]);
    // The bytes behind a short segment may be anything, so they must stay out.
    let head = if spec.is_qualified & (marks >= 1 << 6) { head << 8 } else { head << 32 };
    let marks = if spec.has_amount {
        marks | decimal_marks(block) & u64::MAX >> (marks | 1).leading_zeros()
    } else {
        marks
    };
    ((head ^ marks).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - BUCKETS.ilog2())) as usize
}

/// A bit for each point and comma where an amount mostly stands. Those of one length differ in that.
#[inline]
fn decimal_marks(block: &[u8; 64]) -> u64 {
    const FIRST: usize = 6;
    let bytes: u8x16 = wide::bytemuck::pod_read_unaligned(&block[FIRST..][..16]);
    u64::from((bytes | u8x16::splat(b',' ^ b'.')).simd_eq(u8x16::splat(b'.')).to_bitmask()) << FIRST
}

impl Shape {
    #[inline]
    fn covers(&self, block: &[u8; 64]) -> bool {
        let lanes: [u8x16; 4] = wide::bytemuck::cast(*block);
        let excess = |at: usize| (lanes[at] - self.least[at]).saturating_sub(self.leeway[at]);
        (excess(0) | excess(1) | excess(2) | excess(3)) == u8x16::ZERO
    }

    #[inline]
    fn has_usual_date(&self, block: &[u8; 64]) -> bool {
        self.usual_date.is_some_and(|(usual, start)| usual.exists(block, start.into()))
    }

    /// Sees that the date of a text that it covers exists, and counts the findings.
    #[inline(never)]
    fn finish(&self, block: &[u8; 64], may_count: bool, repeats: &mut Repeats) -> bool {
        let part = |span: &Range<u8>| block.get(span.start.into()..span.end.into());
        let exists = |[date, format]: &[Range<u8>; 2]| {
            part(date).zip(part(format)).is_some_and(|(date, format)| date::is_valid(date, format))
        };
        if !self.date.as_ref().is_none_or(exists) {
            return false;
        } else if may_count {
            repeats.count(self.findings);
        }
        may_count || self.findings.is_empty()
    }
}
