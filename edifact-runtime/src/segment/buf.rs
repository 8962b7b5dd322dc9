//! A segment that owns its text.

use std::fmt;

use super::{Segment, Separators, Tag};

/// A bit for each byte of a text; the first 64 need no allocation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Marks {
    pub(crate) first: u64,
    pub(crate) more: Vec<u64>,
}

impl Marks {
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.first = 0;
        self.more.clear();
    }

    #[inline]
    fn insert(&mut self, at: usize) {
        if at < 64 { self.first |= 1 << at } else { self.set_word(at / 64, 1 << (at % 64)) }
    }

    /// Sets `bits`, of which the lowest stands for byte `at`.
    #[inline]
    pub(crate) fn set(&mut self, at: usize, bits: u64) {
        let shifted = u128::from(bits) << (at % 64);
        if at < 64 && shifted >> 64 == 0 {
            self.first |= shifted as u64;
        } else {
            self.set_word(at / 64, shifted as u64);
            self.set_word(at / 64 + 1, (shifted >> 64) as u64);
        }
    }

    #[inline(never)]
    fn set_word(&mut self, index: usize, bits: u64) {
        match index {
            0 => self.first |= bits,
            _ if bits == 0 => {}
            _ => {
                self.more.resize(self.more.len().max(index), 0);
                self.more[index - 1] |= bits;
            }
        }
    }

    pub(crate) fn contains(&self, at: usize) -> bool {
        let word = if at < 64 { Some(&self.first) } else { self.more.get(at / 64 - 1) };
        word.is_some_and(|word| word >> (at % 64) & 1 == 1)
    }
}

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
    pub(crate) text: String,
    pub(crate) marks: Marks,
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
        let (text, marks, separators) = (String::new(), Marks::default(), Separators::DEFAULT);
        let mut segment = Self {
            text,
            marks,
            packed_tag: Tag::INVALID,
            separators,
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
        let Self { text, marks, packed_tag, separators, .. } = self;
        Segment {
            text,
            marks: marks.first,
            more_marks: &marks.more,
            packed_tag: *packed_tag,
            separators: *separators,
            is_plain: self.is_plain,
        }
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
        self.marks.clear();
        (self.packed_tag, self.separators, self.last) =
            (packed_tag, Separators::DEFAULT, (0, 0, 0));
        self.is_plain = true;
        // A copy of a known length needs no call.
        if tag.len() == 3 { self.text.push_str(&tag[..3]) } else { self.text.push_str(tag) }
    }

    #[inline]
    pub(crate) fn close(&mut self) {
        self.push_separator('\'');
    }

    /// Adds a value behind all earlier ones, with the separators that lead to its place.
    pub(crate) fn put(&mut self, element: usize, occurrence: usize, component: usize, value: &str) {
        self.put_after_tag((element + 1, occurrence, component), value);
    }

    fn put_after_tag(&mut self, place: (usize, usize, usize), value: &str) {
        if !value.is_empty() {
            // The terminator's mark stays, for the first separator.
            self.text.pop();
            self.push(place, value);
            self.close();
        }
    }

    /// As [`put`](Self::put) while it is open, for a value that is present. The tag is element 0.
    #[inline(always)]
    pub(crate) fn push(&mut self, place: (usize, usize, usize), value: &str) {
        debug_assert!(place > self.last, "values are put in order");
        let (element, mut occurrence, mut component) = std::mem::replace(&mut self.last, place);
        for _ in element..place.0 {
            (occurrence, component) = (0, 0);
            self.push_separator('+');
        }
        for _ in occurrence..place.1 {
            component = 0;
            self.push_separator('*');
        }
        (component..place.2).for_each(|_| self.push_separator(':'));
        self.text.push_str(value);
    }

    #[inline(always)]
    fn push_separator(&mut self, separator: char) {
        self.marks.insert(self.text.len());
        self.text.push(separator);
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
        self.is_plain = segment.is_plain;
        segment.text.clone_into(&mut self.text);
        segment.more_marks.clone_into(&mut self.marks.more);
        (self.marks.first, self.packed_tag, self.separators) =
            (segment.marks, segment.packed_tag, segment.separators);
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
