//! What has been read of one segment. A set of slots is a mask with a bit for each.

use std::ops::Range;

use super::number::NumberForm;
use crate::check::value::Style;
use crate::scan::{Separator, Separators};
use crate::segment::Segment;
use crate::value::date;

/// The slots that a segment can have.
pub(super) const COUNT: usize = 64;

/// The values of one segment, and how the next is to be read.
#[derive(Clone, Debug)]
pub(crate) struct Values {
    pub(crate) present: u64,
    /// The slots whose codes are in no list.
    pub(super) unlisted: u64,
    /// For the slots that are present, where their values start and end in the text.
    pub(super) starts: [usize; COUNT],
    pub(super) ends: [usize; COUNT],
    pub(super) style: Style,
    pub(super) numbers: NumberForm,
    /// The last segment's, and what each byte is by those.
    separators: Separators,
    pub(super) kinds: [Separator; 256],
}

impl Values {
    pub(super) fn new(style: &Style) -> Self {
        let mut values = Self {
            present: 0,
            unlisted: 0,
            starts: [0; COUNT],
            ends: [0; COUNT],
            style: *style,
            numbers: NumberForm::new(style),
            separators: Separators::DEFAULT,
            kinds: [Separator::Element; 256],
        };
        values.change_separators(Separators::DEFAULT);
        values
    }

    pub(super) fn set_style(&mut self, style: &Style) {
        (self.style, self.numbers) = (*style, NumberForm::new(style));
    }

    #[inline]
    pub(super) fn set_separators(&mut self, separators: Separators) {
        if self.separators != separators {
            self.change_separators(separators);
        }
    }

    #[cold]
    fn change_separators(&mut self, separators: Separators) {
        for Separators { component, repetition } in [self.separators, separators] {
            for byte in [component, repetition] {
                self.kinds[usize::from(byte)] = separators.kind(byte);
            }
        }
        self.separators = separators;
    }

    #[inline(always)]
    pub(super) fn has(&self, slot: usize) -> bool {
        self.present >> (slot % COUNT) & 1 == 1
    }

    #[inline(always)]
    pub(crate) fn span(&self, slot: usize) -> Range<usize> {
        self.starts[slot % COUNT]..self.ends[slot % COUNT]
    }

    /// The value in a slot that is present.
    #[inline(always)]
    pub(crate) fn get<'a>(&self, segment: Segment<'a>, slot: usize) -> &'a str {
        segment.text().get(self.span(slot)).unwrap_or_default()
    }

    /// Whether the value in one slot follows the date format in another. Both must be present.
    #[cold]
    pub(super) fn is_date(&self, text: &str, date: usize, format: usize) -> bool {
        let value = |slot| text.as_bytes().get(self.span(slot)).unwrap_or_default();
        date::is_valid(value(date), value(format))
    }

    /// The first bytes from there in a padded text, and the value's length.
    #[inline(always)]
    pub(super) fn head<'a>(&self, padded: &'a [u8], slot: usize) -> (&'a [u8; 16], usize) {
        let Range { start, end } = self.span(slot);
        (padded.get(start..).and_then(<[u8]>::first_chunk).unwrap_or(&[0; 16]), end - start)
    }
}

/// The numbers of the slots in a mask.
#[inline(always)]
pub(super) fn each_slot(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let slot = std::num::NonZero::new(mask)?.trailing_zeros() as usize;
        mask &= mask - 1;
        Some(slot)
    })
}
