//! Generated segments, groups and messages, which are read in place: each segment is handed down
//! to its field. These structs are large, and building them aside to move them costs more than all
//! the checks.

use super::{Datum, Edifact, Sink, Source};
use crate::spec::Node;
use crate::{Occurrence, Segment};

/// A segment, a group or a message that starts out blank.
pub trait Fill: Sized {
    const BLANK: Self;

    fn fill(&mut self, placed: &mut Placed<'_>);
}

/// All that differs between generated segments, groups and messages. The compiler checks the impls
/// below once, where it would check their like in generated code for each type of a release.
pub trait Record: Sized {
    const NODE: Node;
    const BLANK: Self;

    fn write(&self, sink: &mut Sink<'_>);

    fn fill(&mut self, placed: &mut Placed<'_>);
}

#[diagnostic::do_not_recommend]
impl<T: Record> Edifact for T {
    const NODE: Node = <T as Record>::NODE;

    fn read(source: &mut Source<'_>) -> Option<Self> {
        source.fill()
    }

    #[inline]
    fn write(&self, sink: &mut Sink<'_>) {
        Record::write(self, sink);
    }
}

impl<T: Record> Fill for T {
    const BLANK: Self = <T as Record>::BLANK;

    #[inline]
    fn fill(&mut self, placed: &mut Placed<'_>) {
        Record::fill(self, placed);
    }
}

/// A segment on its way to a field. One that has no place has been reported.
#[derive(Debug)]
pub struct Placed<'a> {
    /// The open groups, from the one that is being filled inwards.
    pub(super) frames: &'a [Occurrence],
    pub(super) segment: Segment<'a>,
}

impl Placed<'_> {
    /// The entry of this group that the segment is, or lies in.
    #[inline]
    pub fn entry(&self) -> usize {
        self.frames.first().map_or(usize::MAX, |frame| frame.index())
    }

    /// Goes one group inwards, and tells which occurrence of its entry that is.
    #[inline]
    fn descend(&mut self) -> usize {
        self.frames.split_off_first().map_or(0, |frame| frame.number() as usize)
    }

    #[inline]
    pub fn one<T: Fill>(&mut self, field: &mut T) {
        if self.descend() == 1 {
            field.fill(self);
        }
    }

    #[inline]
    pub fn optional<T: Fill>(&mut self, field: &mut Option<T>) {
        if self.descend() == 1 {
            field.get_or_insert_with(|| T::BLANK).fill(self);
        }
    }

    #[inline]
    pub fn many<T: Fill>(&mut self, field: &mut Vec<T>) {
        if self.descend() > field.len() {
            push_blank(field);
        }
        if let Some(last) = field.last_mut() {
            last.fill(self);
        }
    }

    /// Gives `put` each value that is present, with the index of its data element.
    #[inline]
    pub fn values(&self, mut put: impl FnMut(usize, Datum<'_>)) {
        for value in self.segment.values() {
            let (text, occurrence, component) =
                (value.as_str(), value.occurrence(), value.component());
            if !text.is_empty() {
                put(value.element(), Datum { text, occurrence, component });
            }
        }
    }
}

#[inline(never)]
fn push_blank<T: Fill>(field: &mut Vec<T>) {
    if field.is_empty() {
        // Most entries occur once.
        *field = Vec::with_capacity(1);
    }
    field.extend(std::iter::once_with(|| T::BLANK));
}

impl Source<'_> {
    /// Reads the current segment, group or message into a generated type.
    pub fn fill<T: Fill>(&mut self) -> Option<T> {
        let mut value = T::BLANK;
        self.each_within(&mut |placed| value.fill(placed));
        Some(value)
    }

    fn each_within(&mut self, take: &mut dyn FnMut(&mut Placed<'_>)) {
        let Some(feed) = self.feed.as_mut().filter(|_| self.detached.is_none()) else {
            return take(&mut Placed {
                frames: &[],
                segment: self.detached.unwrap_or(Segment::BLANK),
            });
        };
        let mut is_within = self.current.is_some();
        while is_within {
            let (place, mut segment) = (feed.parser.place(), feed.parser.segment());
            let frames = place.trail().get(self.depth..).unwrap_or_default();
            if let Some(spec) = place.spec().filter(|spec| spec.has_measure)
                && segment.text().as_bytes().contains(&b',')
                && place.syntax().allows_decimal_mark(',')
            {
                let pointed = self.pointed.get_or_insert_default();
                spec.copy_with_points(segment, pointed);
                segment = pointed.as_segment();
            }
            take(&mut Placed { frames, segment });
            self.current = feed.next();
            is_within = self.current.is_some_and(|(depth, _)| depth > self.depth);
        }
    }
}
