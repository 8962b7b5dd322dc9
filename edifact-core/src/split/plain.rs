//! Segments that are borrowed from the buffer: ASCII, and without folds.

use crate::options::Limits;
use crate::scan::{Buffer, Classifier, Separators};
use crate::segment::Segment;
use crate::syntax::ServiceCharacters;

#[derive(Clone, Copy, Debug)]
pub(super) struct Plain {
    /// The longest segment that the syntax lets us borrow; 0 if none.
    pub(super) longest: usize,
    separators: Separators,
}

impl Plain {
    pub(super) fn new(
        classifier: Classifier,
        characters: ServiceCharacters,
        limits: Limits,
    ) -> Self {
        // Service characters outside ASCII, or that a tag could hold, make every segment one to copy.
        let is_usual = |byte: &u8| byte.is_ascii() && !byte.is_ascii_uppercase();
        let longest = match characters.advice().iter().all(is_usual) {
            true => limits.segment_size.min(limits.segment_values),
            false => 0,
        };
        Self { longest, separators: classifier.separators() }
    }

    #[inline]
    pub(super) fn segment<'a>(&self, buffer: &'a Buffer) -> Segment<'a> {
        let (marked, packed_tag) = buffer.lent();
        Segment { marked, packed_tag, separators: self.separators, is_plain: true }
    }
}
