//! Segments that are borrowed straight from the buffer: ASCII, without release characters or folds.

use crate::options::Limits;
use crate::scan::{Buffer, Classifier, Separators};
use crate::segment::Segment;
use crate::syntax::ServiceCharacters;
use crate::tag::{Opening, Tag};

#[derive(Debug)]
pub(super) struct Plain {
    /// The longest segment that the syntax lets us borrow; 0 if none.
    pub(super) longest: usize,
    /// The tag of the one that was taken last.
    pub(super) tag: Tag,
    opening: Opening,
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
        let (opening, separators) = (Opening::new(classifier.element()), classifier.separators());
        Self { longest, tag: Tag::INVALID, opening, separators }
    }

    /// Where the segment at `start` ends, if it is plain.
    #[inline(always)]
    pub(super) fn take(
        &mut self,
        buffer: &mut Buffer,
        start: usize,
        longest: usize,
    ) -> Option<usize> {
        let (end, head) = buffer.take_plain(start, longest)?;
        self.tag = self.opening.tag(head)?;
        Some(end)
    }

    #[inline(always)]
    pub(super) fn segment<'a>(&self, buffer: &'a Buffer) -> Segment<'a> {
        let (packed_tag, separators) = (self.tag, self.separators);
        Segment { marked: buffer.plain(), packed_tag, separators, is_plain: true }
    }
}
