//! What some partners demand although the standard does not.

use crate::check::{Envelope, Level};
use crate::segment::{Segment, SegmentBuf};
use crate::spec::SegmentSpec;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Habits {
    pub(crate) count_width: u8,
    pub(crate) releases_commas: bool,
}

impl Habits {
    /// The segment with its count padded, if it is a trailer that needs that.
    pub(crate) fn padded(self, segment: Segment<'_>, spec: &SegmentSpec) -> Option<SegmentBuf> {
        let (level, element) = Envelope::closed_by(segment.packed_tag)?;
        let width =
            usize::from(spec.element(element, 0)?.format.length.min(self.count_width.into()));
        let count = segment.get(element, 0).filter(|count| count.len() < width)?;
        (level != Level::Package && count.bytes().all(|byte| byte.is_ascii_digit())).then(|| {
            let mut padded = SegmentBuf::from(segment);
            padded.set(element, 0, 0, &format!("{count:0>width$}"));
            padded
        })
    }
}
