//! A segment that owns its text.

use std::fmt;

use super::{Segment, Tag};
use crate::scan::{MarkedString, Separators};

/// An owned segment without a type, to build by hand or to keep.
///
/// Omitted values keep their places, and those at the end are cut off, as clause 8.7 says.
///
/// ```
/// use edifact_runtime::SegmentBuf;
///
/// let segment = SegmentBuf::new("FTX").element("AAI").element("").element("").composite(["1+1", ""]);
/// assert_eq!(segment.to_string(), "FTX+AAI+++1?+1'");
/// ```
#[derive(Clone)]
pub struct SegmentBuf {
    /// Always ends with the terminator, whose byte is marked.
    pub(crate) text: MarkedString,
    pub(crate) packed_tag: Tag,
    pub(crate) separators: Separators,
    pub(crate) is_plain: bool,
    /// Element, occurrence and component of the last value, where the tag is element 0.
    last: (usize, usize, usize),
    /// The elements added by the public methods, omitted ones too.
    elements: usize,
    occurrences: usize,
}

impl SegmentBuf {
    /// A segment of only a tag.
    pub fn new(tag: &str) -> Self {
        let mut segment = Self {
            text: MarkedString::default(),
            packed_tag: Tag::INVALID,
            separators: Separators::DEFAULT,
            is_plain: true,
            last: (0, 0, 0),
            elements: 0,
            occurrences: 0,
        };
        segment.reset(tag);
        segment
    }

    /// Adds a stand-alone data element; an empty one is omitted.
    #[must_use]
    pub fn element(self, value: impl AsRef<str>) -> Self {
        self.composite([value])
    }

    /// Adds a composite data element.
    #[must_use]
    pub fn composite(mut self, components: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.elements += 1;
        self.occurrences = 0;
        self.repeat(components)
    }

    /// Adds another occurrence of the last data element (syntax version 4).
    #[must_use]
    pub fn repeat(mut self, components: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.elements = self.elements.max(1);
        for (index, value) in components.into_iter().enumerate() {
            self.put(self.elements - 1, self.occurrences, index, value.as_ref());
        }
        self.occurrences += 1;
        self
    }

    /// Sets the explicit nesting indicators (syntax versions 1 to 3); a level not used is empty.
    #[must_use]
    pub fn nested(self, indicators: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let mut nested =
            Self { elements: self.elements, occurrences: self.occurrences, ..Self::new("") };
        nested.rebuild(self.as_segment(), indicators, |_, _| None);
        nested
    }

    /// The segment as a reader would lend it.
    #[inline]
    pub fn as_segment(&self) -> Segment<'_> {
        let Self { packed_tag, separators, is_plain, .. } = *self;
        Segment { marked: self.text.as_marked(), packed_tag, separators, is_plain }
    }

    /// How many elements the public methods have added.
    pub(crate) fn element_count(&self) -> usize {
        self.elements
    }

    pub(crate) fn reset(&mut self, tag: &str) {
        self.open(tag, Tag::new(tag.as_bytes()));
        self.close();
    }

    /// Starts afresh. Until it is [closed](Self::close), the text lacks its terminator.
    #[inline]
    pub(crate) fn open(&mut self, tag: &str, packed_tag: Tag) {
        self.text.clear();
        (self.packed_tag, self.separators, self.last) =
            (packed_tag, Separators::DEFAULT, (0, 0, 0));
        self.is_plain = true;
        // A copy of a known length needs no call.
        if tag.len() == 3 { self.text.push_str(&tag[..3]) } else { self.text.push_str(tag) }
    }

    #[inline]
    pub(crate) fn close(&mut self) {
        self.text.push_mark(b'\'');
    }

    /// Adds a value behind all earlier ones, with the separators that lead to its place.
    pub(crate) fn put(&mut self, element: usize, occurrence: usize, component: usize, value: &str) {
        self.put_after_tag((element + 1, occurrence, component), value);
    }

    fn put_after_tag(&mut self, place: (usize, usize, usize), value: &str) {
        if !value.is_empty() {
            self.text.pop_mark();
            self.push(place, value);
            self.close();
        }
    }

    /// As [`put`](Self::put) while it is open, for a value that is present. The tag is element 0.
    #[inline(always)]
    pub(crate) fn push(&mut self, place: (usize, usize, usize), value: &str) {
        debug_assert!(place > self.last, "values are put in order");
        let (element, occurrence, component) = self.last;
        let separator = if place == (element + 1, 0, 0) {
            b'+'
        } else if place == (element, occurrence, component + 1) {
            b':'
        } else {
            self.pass_omitted(place)
        };
        self.last = place;
        self.text.push_mark(separator);
        self.text.push_str(value);
    }

    /// Adds the separators that lead to `place` but the last, and returns that.
    #[inline(never)]
    fn pass_omitted(&mut self, place: (usize, usize, usize)) -> u8 {
        loop {
            let (element, occurrence, component) = self.last;
            let separator;
            (self.last, separator) = match () {
                () if element < place.0 => ((element + 1, 0, 0), b'+'),
                () if occurrence < place.1 => ((element, occurrence + 1, 0), b'*'),
                () => ((element, occurrence, component + 1), b':'),
            };
            if self.last >= place {
                return separator;
            }
            self.text.push_mark(separator);
        }
    }

    /// Becomes `segment` without trailing separators, with these nesting indicators, and with the
    /// values that `change` returns in place of its own.
    pub(crate) fn rebuild(
        &mut self,
        segment: Segment<'_>,
        nesting: impl IntoIterator<Item: AsRef<str>>,
        mut change: impl FnMut(crate::finding::Spot, &str) -> Option<String>,
    ) {
        self.reset(segment.tag());
        for (level, indicator) in nesting.into_iter().enumerate() {
            self.is_plain = false;
            self.put_after_tag((0, 0, level + 1), indicator.as_ref());
        }
        for value in segment.values() {
            let changed = change(value.spot(), &value);
            self.put(
                value.element(),
                value.occurrence(),
                value.component(),
                changed.as_deref().unwrap_or(&value),
            );
        }
    }

    /// Becomes `segment` with one value set, whether it had one there or not.
    pub(crate) fn rebuild_with(&mut self, segment: Segment<'_>, element: usize, text: &str) {
        let mut values = segment
            .values()
            .filter(|v| (v.element(), v.occurrence(), v.component()) != (element, 0, 0))
            .peekable();
        self.reset(segment.tag());
        while let Some(value) = values.next_if(|value| value.element() < element) {
            self.put(value.element(), value.occurrence(), value.component(), &value);
        }
        self.put(element, 0, 0, text);
        values.for_each(|value| {
            self.put(value.element(), value.occurrence(), value.component(), &value)
        });
    }

    /// Becomes a copy of `segment`, in the memory that it has. No value can be put after that.
    pub(crate) fn copy_from(&mut self, segment: Segment<'_>) {
        self.text.copy_from(segment.marked);
        (self.packed_tag, self.separators, self.is_plain) =
            (segment.packed_tag, segment.separators, segment.is_plain);
    }
}

impl Default for SegmentBuf {
    fn default() -> Self {
        Self::new("")
    }
}

/// Copies the values, without any trailing separators.
impl From<Segment<'_>> for SegmentBuf {
    fn from(segment: Segment<'_>) -> Self {
        let mut copy = Self::default();
        copy.rebuild(segment, segment.nesting(), |_, _| None);
        (copy.elements, copy.occurrences) = (copy.last.0, copy.last.1 + 1);
        copy
    }
}

impl<'a> From<&'a SegmentBuf> for Segment<'a> {
    #[inline]
    fn from(segment: &'a SegmentBuf) -> Self {
        segment.as_segment()
    }
}

impl fmt::Display for SegmentBuf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_segment().fmt(f)
    }
}

impl fmt::Debug for SegmentBuf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_segment().fmt(f)
    }
}

impl PartialEq for SegmentBuf {
    fn eq(&self, other: &Self) -> bool {
        self.as_segment() == other.as_segment()
    }
}

impl Eq for SegmentBuf {}
