//! A segment that owns its text.

use std::fmt;

use super::Segment;
use crate::scan::{MarkedString, Separators};
use crate::tag::Tag;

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
            self.set(self.elements - 1, self.occurrences, index, value.as_ref());
        }
        self.occurrences += 1;
        self
    }

    /// Sets the explicit nesting indicators (syntax versions 1 to 3); a level not used is empty.
    #[must_use]
    pub fn nested(self, indicators: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let mut nested = Self::default();
        nested.rebuild(self.as_segment(), indicators, |_, _| None);
        Self { elements: self.elements, occurrences: self.occurrences, ..nested }
    }

    /// The segment as a reader would give it.
    #[inline]
    pub fn as_segment(&self) -> Segment<'_> {
        let Self { packed_tag, separators, is_plain, .. } = *self;
        Segment { marked: self.text.as_marked(), packed_tag, separators, is_plain }
    }

    /// Becomes a segment of only this tag, in the memory that it has.
    #[inline]
    pub fn reset(&mut self, tag: &str) {
        self.text.clear();
        (self.packed_tag, self.separators) = (Tag::new(tag.as_bytes()), Separators::DEFAULT);
        (self.is_plain, self.last, self.elements, self.occurrences) = (true, (0, 0, 0), 0, 0);
        // A copy of a known length needs no call.
        if tag.len() == 3 {
            self.text.push_str(&tag[..3])
        } else {
            self.text.push_str(tag)
        }
        self.text.push_mark(b'\'');
    }

    /// Sets one value, or with an empty one removes it. This is quickest behind all others.
    #[inline(always)]
    pub fn set(&mut self, element: usize, occurrence: usize, component: usize, value: &str) {
        let place = (element + 1, occurrence, component);
        let separator = if element == self.last.0 && occurrence | component == 0 {
            b'+'
        } else if (place.0, occurrence, component.wrapping_sub(1)) == self.last {
            b':'
        } else {
            return self.set_anywhere(element, occurrence, component, value);
        };
        if value.is_empty() || !self.text.try_append(separator, value, b'\'') {
            return self.set_anywhere(element, occurrence, component, value);
        }
        self.last = place;
        self.note_element(place);
    }

    #[inline(never)]
    fn set_anywhere(&mut self, element: usize, occurrence: usize, component: usize, value: &str) {
        let place = (element + 1, occurrence, component);
        if place > self.last {
            self.append(place, value)
        } else {
            self.replace(place, value)
        }
        if !value.is_empty() {
            self.note_element(place);
        }
    }

    #[inline]
    fn note_element(&mut self, (element, occurrence, _): (usize, usize, usize)) {
        if element > self.elements {
            (self.elements, self.occurrences) = (element, occurrence + 1);
        }
    }

    #[cold]
    fn replace(&mut self, place: (usize, usize, usize), text: &str) {
        let old = self.clone();
        let (segment, mut pending) = (old.as_segment(), Some(text));
        self.start_over(segment.tag(), segment.nesting());
        for value in segment.values() {
            let own = (value.element() + 1, value.occurrence(), value.component());
            if let Some(text) = pending.take_if(|_| own >= place) {
                self.append(place, text);
            }
            self.append(own, if own == place { "" } else { &value });
        }
        self.append(place, pending.unwrap_or_default());
        (self.elements, self.occurrences) = (old.elements, old.occurrences);
    }

    fn start_over(&mut self, tag: &str, nesting: impl IntoIterator<Item: AsRef<str>>) {
        self.reset(tag);
        for (level, indicator) in nesting.into_iter().enumerate() {
            self.is_plain = false;
            self.append((0, 0, level + 1), indicator.as_ref());
        }
    }

    /// Adds a value behind all others, with the separators that lead to it. The tag is element 0.
    #[inline(always)]
    fn append(&mut self, place: (usize, usize, usize), value: &str) {
        if value.is_empty() {
            return;
        }
        let (element, occurrence, component) = self.last;
        if place == (element + 1, 0, 0) {
            self.text.replace_last(b'+');
        } else if place == (element, occurrence, component + 1) {
            self.text.replace_last(b':');
        } else {
            self.pass_omitted(place);
        }
        self.last = place;
        self.text.push_str(value);
        self.text.push_mark(b'\'');
    }

    /// Adds the separators that lead to `place`, in place of the terminator.
    #[inline(never)]
    fn pass_omitted(&mut self, place: (usize, usize, usize)) {
        loop {
            let (element, occurrence, component) = self.last;
            let separator;
            (self.last, separator) = match () {
                () if element < place.0 => ((element + 1, 0, 0), b'+'),
                () if occurrence < place.1 => ((element, occurrence + 1, 0), b'*'),
                () => ((element, occurrence, component + 1), b':'),
            };
            self.text.replace_last(separator);
            if self.last >= place {
                return;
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
        mut change: impl FnMut(crate::spot::Spot, &str) -> Option<String>,
    ) {
        self.start_over(segment.tag(), nesting);
        for value in segment.values() {
            let changed = change(value.spot(), &value);
            self.set(
                value.element(),
                value.occurrence(),
                value.component(),
                changed.as_deref().unwrap_or(&value),
            );
        }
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
