//! One segment of a tree.

use crate::spec::{Entry, SegmentSpec};
use crate::{Error, Segment, SegmentBuf};

/// A segment with its place in the table, if it has one.
#[derive(Clone, Debug)]
pub struct Leaf {
    segment: SegmentBuf,
    entry: Option<&'static Entry>,
    /// The octets that follow it, in a package or as encrypted data.
    pub(super) object: Option<Vec<u8>>,
}

impl Leaf {
    pub(super) fn new(segment: SegmentBuf, entry: Option<&'static Entry>) -> Self {
        Self { segment, entry, object: None }
    }

    /// The segment, with its values by position.
    pub fn segment(&self) -> Segment<'_> {
        self.segment.as_segment()
    }

    /// The segment, to change its values by position.
    pub fn segment_mut(&mut self) -> &mut SegmentBuf {
        &mut self.segment
    }

    /// Its entry in the table. A segment that has no place there has none.
    pub fn entry(&self) -> Option<&'static Entry> {
        self.entry
    }

    /// Its spec, by its entry or as a service segment.
    pub fn spec(&self) -> Option<&'static SegmentSpec> {
        self.entry.map(|entry| entry.trigger).or_else(|| SegmentSpec::service(self.segment().tag()))
    }

    /// The octets that follow it, in a package or as encrypted data.
    pub fn object(&self) -> Option<&[u8]> {
        self.object.as_deref()
    }

    /// The value of the data element with this tag, such as `3039`, if it is present. This fails
    /// unless the segment has exactly one place for it.
    pub fn value(&self, tag: &str) -> Result<Option<&str>, Error> {
        let (element, component) = self.place_of(tag)?;
        Ok(self.segment().get(element, component))
    }

    /// Sets that value, or with an empty one removes it.
    pub fn set_value(&mut self, tag: &str, value: &str) -> Result<(), Error> {
        let (element, component) = self.place_of(tag)?;
        self.segment.set(element, 0, component, value);
        Ok(())
    }

    fn place_of(&self, tag: &str) -> Result<(usize, usize), Error> {
        let items = self.spec().map_or(&[][..], |spec| spec.items);
        let mut places = items.iter().enumerate().flat_map(|(element, item)| {
            let components = item.components.iter().enumerate();
            components.filter(|(_, it)| it.tag == tag).map(move |(index, _)| (element, index))
        });
        let problem = match (places.next(), places.next()) {
            (Some(only), None) => return Ok(only),
            (None, _) if self.spec().is_none() => "no spec, and so no",
            (None, _) => "no",
            _ => "several places for",
        };
        Err(Error::other(format!("this {} has {problem} {tag}", self.segment().tag())))
    }
}

/// A segment that has no place in the table.
impl From<SegmentBuf> for Leaf {
    fn from(segment: SegmentBuf) -> Self {
        Self::new(segment, None)
    }
}
