//! Segments without types: a text, and a bit for each byte of it that is a separator.

mod buf;
mod cursor;
mod values;

use std::fmt;
use std::ops::Range;

pub use buf::SegmentBuf;
pub(crate) use cursor::Cursor;
pub use values::{ValueRef, Values};

use crate::scan::{Marked, Separator, Separators};
use crate::spot::Spot;
use crate::tag::Tag;

/// One segment, borrowed from a reader or a [`SegmentBuf`]. Its values are decoded, and their
/// release characters resolved. Elements, occurrences and components count from 0.
#[derive(Clone, Copy)]
pub struct Segment<'a> {
    /// From the tag to the terminator.
    pub(crate) marked: Marked<'a>,
    pub(crate) packed_tag: Tag,
    pub(crate) separators: Separators,
    /// Known to have a bare tag and no trailing separator.
    pub(crate) is_plain: bool,
}

impl<'a> Segment<'a> {
    /// A segment without a tag or values.
    pub const BLANK: Self = Self {
        marked: Marked::TERMINATOR,
        packed_tag: Tag::INVALID,
        separators: Separators::DEFAULT,
        is_plain: true,
    };

    /// All of its characters, with the separators but without release characters. It serves to
    /// search a segment quickly, and cannot be split.
    #[inline]
    pub fn text(&self) -> &'a str {
        self.marked.text()
    }

    /// The tag as sent, such as `NAD`.
    #[inline]
    pub fn tag(&self) -> &'a str {
        self.cursor_at_tag().next_value().map_or("", |(tag, _)| tag)
    }

    /// The explicit nesting indicators in the tag (syntax versions 1 to 3).
    #[inline]
    pub fn nesting(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let mut cursor = self.cursor_at_tag();
        let mut more = !self.is_plain
            && cursor.next_span().is_some_and(|(_, separator)| separator != Separator::Element);
        std::iter::from_fn(move || {
            let (indicator, separator) = cursor.next_value().filter(|_| more)?;
            more = separator != Separator::Element;
            Some(indicator)
        })
    }

    /// Every value after the tag, in order. One that is omitted before a separator is empty.
    #[inline]
    pub fn values(&self) -> Values<'a> {
        Values::new(self.cursor())
    }

    /// One component of the first occurrence of an element, if it is present.
    pub fn get(&self, element: usize, component: usize) -> Option<&'a str> {
        Some(self.value(element, component)).filter(|value| !value.is_empty())
    }

    /// As [`get`](Self::get), but empty where that is `None`.
    pub fn value(&self, element: usize, component: usize) -> &'a str {
        let mut cursor = self.cursor();
        let (mut elements, mut components) = (element, component);
        while let Some((text, separator)) = cursor.next_value() {
            match (elements, components, separator) {
                (0, 0, _) => return text,
                (0, _, Separator::Component) => components -= 1,
                (0, ..) => break,
                (_, _, by) => elements -= usize::from(by == Separator::Element),
            }
        }
        ""
    }

    /// Type, version, release and agency of the message that this UNH or UIH opens.
    pub fn message_identifier(&self) -> [&'a str; 4] {
        let (element, agency) = if self.packed_tag == Tag::UIH { (0, 4) } else { (1, 3) };
        let components: [&str; 5] = self.components(element);
        [0, 1, 2, agency].map(|index| components[index])
    }

    /// The index of its data element that holds a password, if it is a UNB or a UNG.
    pub fn password_element(&self) -> Option<usize> {
        self.packed_tag.password()
    }

    /// The first components of an element's first occurrence, empty where they are omitted.
    pub(crate) fn components<const N: usize>(&self, element: usize) -> [&'a str; N] {
        let (mut cursor, mut components) = (self.cursor(), [""; N]);
        (0..element).for_each(|_| cursor.skip_element());
        for component in &mut components {
            let Some((text, separator)) = cursor.next_value() else { break };
            *component = text;
            if separator != Separator::Component {
                break;
            }
        }
        components
    }

    /// Whether one of its data elements has a second occurrence.
    pub(crate) fn has_repeats(&self) -> bool {
        let separator = self.separators.repetition;
        separator.is_ascii() && self.values().any(|value| value.occurrence() > 0)
    }

    /// Whether it is plain, and has the valid tag of a user segment.
    #[inline]
    pub(crate) fn is_ordinary(&self) -> bool {
        self.is_plain && !self.packed_tag.is_service() && self.packed_tag != Tag::INVALID
    }

    #[inline]
    pub(crate) fn cursor_at_tag(&self) -> Cursor<'a> {
        Cursor::new(self.marked.pieces(), self.separators)
    }

    /// A cursor at the first data element.
    #[inline]
    pub(crate) fn cursor(&self) -> Cursor<'a> {
        if self.is_plain
            && let Some(pieces) = self.marked.later_pieces()
        {
            return Cursor::new(pieces, self.separators);
        }
        crate::hint::cold_path();
        let mut cursor = self.cursor_at_tag();
        cursor.skip_element();
        cursor
    }

    /// The bytes of the text at `spot`. If the spot is absent, none, where it would stand.
    pub(crate) fn span(&self, spot: Spot) -> Range<usize> {
        let Some(element) = spot.element else { return 0..self.tag().len() };
        let first = (element, spot.occurrence, spot.component.unwrap_or(0));
        let last = (element, spot.occurrence, spot.component.unwrap_or(usize::MAX));
        let mut values = self.values();
        let mut span: Option<Range<usize>> = None;
        let mut end = values.cursor.position() - 1;
        while let (start, Some(value)) = (values.cursor.position(), values.next()) {
            let place = (value.element(), value.occurrence(), value.component());
            if place > last {
                break;
            }
            end = start + value.len();
            if place >= first {
                span = Some(span.map_or(start, |span| span.start)..end);
            }
        }
        span.unwrap_or(end..end)
    }

    /// The value that byte `at` of the text belongs to.
    pub(crate) fn spot_at(&self, at: usize) -> Spot {
        let mut values = self.values();
        let mut spot = Spot::default();
        while let Some(value) = (values.cursor.position() <= at).then(|| values.next()).flatten() {
            spot = value.spot();
        }
        spot
    }

    /// Whether an element, or one component of it, has a value in any occurrence (8.1).
    pub(crate) fn has(&self, element: usize, component: Option<usize>) -> bool {
        self.values_at(element, component).next().is_some()
    }

    /// The values that are present in an element, or in one component of it.
    pub(crate) fn values_at(
        &self,
        element: usize,
        component: Option<usize>,
    ) -> impl Iterator<Item = ValueRef<'a>> + use<'a> {
        let is_wanted = move |value: &ValueRef<'_>| {
            value.element() == element
                && !value.is_empty()
                && component.is_none_or(|c| c == value.component())
        };
        self.values().take_while(move |value| value.element() <= element).filter(is_wanted)
    }

    /// Whether one of its separators is followed by nothing that it could separate.
    pub fn has_trailing_separator(&self) -> bool {
        !self.is_plain && self.trailing_separator().is_some()
    }

    /// The first separator that nothing follows in its element or in the segment (8.7).
    pub(crate) fn trailing_separator(&self) -> Option<usize> {
        let mut cursor = self.cursor();
        let (mut before, mut run) = (Separator::Element, None);
        while let Some((span, after)) = cursor.next_span() {
            let ends_more = after as u8 > before as u8 || cursor.is_done();
            run = if span.is_empty() { run.or(Some(span.start - 1)) } else { None };
            if span.is_empty() && ends_more {
                return if cursor.is_done() { run } else { Some(span.start - 1) };
            }
            before = after;
        }
        None
    }
}

/// The segment with the default service characters of version 4.
impl fmt::Display for Segment<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use fmt::Write;
        let mut cursor = self.cursor_at_tag();
        while let Some((value, separator)) = cursor.next_value() {
            for c in value.chars() {
                if ":+?*'".contains(c) {
                    f.write_char('?')?;
                }
                f.write_char(c)?;
            }
            f.write_char(if cursor.is_done() {
                '\''
            } else {
                [':', '*', '+'][separator as usize]
            })?;
        }
        Ok(())
    }
}

impl fmt::Debug for Segment<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Segment").field(&self.to_string()).finish()
    }
}

/// Equal segments have the same tag and values, whatever service characters they came with.
impl PartialEq for Segment<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.tag() == other.tag()
            && self.nesting().eq(other.nesting())
            && self.values().eq(other.values())
    }
}

impl Eq for Segment<'_> {}
