//! A segment of up to 64 bytes in a block of that size, so that one test covers all of its bytes.

use super::Segment;
use crate::scan::Separators;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Short<'a> {
    /// The text, and then any bytes.
    pub(crate) block: &'a [u8; 64],
    /// The last is the terminator's.
    pub(crate) marks: u64,
    pub(crate) separators: Separators,
}

impl<'a> Short<'a> {
    /// `block` starts with all of the segment's text.
    #[inline]
    pub(crate) fn new(segment: Segment<'_>, block: &'a [u8; 64]) -> Self {
        debug_assert!(block.starts_with(segment.text().as_bytes()));
        Self { block, marks: segment.marked.first_marks(), separators: segment.separators }
    }

    /// Copies the segment into `block`, if it fits.
    #[inline]
    pub(crate) fn copy(segment: Segment<'_>, block: &'a mut [u8; 64]) -> Option<Self> {
        let text = segment.text().as_bytes();
        block.get_mut(..text.len())?.copy_from_slice(text);
        Some(Self::new(segment, block))
    }
}
