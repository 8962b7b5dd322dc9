//! One segment of a tree.

use crate::envelope::{Replay, Sent};
use crate::spec::{Entry, SegmentSpec};
use crate::{Error, Number, Segment, SegmentBuf};

/// A segment with its place in the table, if it has one.
#[derive(Clone, Debug)]
pub struct Leaf {
    segment: SegmentBuf,
    entry: Option<&'static Entry>,
    /// The octets that follow it, in a package or as encrypted data.
    pub(super) object: Option<Vec<u8>>,
    pub(super) sent: Option<Sent>,
}

impl Leaf {
    pub(super) fn new(segment: SegmentBuf, entry: Option<&'static Entry>) -> Self {
        Self { segment, entry, object: None, sent: None }
    }

    /// The segment, with its values by position.
    pub fn segment(&self) -> Segment<'_> {
        self.segment.as_segment()
    }

    /// The segment, to change its values by position.
    pub fn segment_mut(&mut self) -> &mut SegmentBuf {
        self.sent.iter_mut().for_each(|sent| sent.is_changed = true);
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
        self.segment_mut().set(element, 0, component, value);
        Ok(())
    }

    /// Puts it with one decimal mark in all its numbers: the given one, or else the composer's.
    pub(super) fn put(&self, replay: &mut Replay<'_>, mark: Option<char>, is_as_read: bool) {
        let (mark, sent) = (
            mark.unwrap_or(replay.composer.decimal_mark()),
            self.sent.as_ref().filter(|_| is_as_read),
        );
        let (other, mut marked) = (if mark == ',' { '.' } else { ',' }, None::<SegmentBuf>);
        let is_as_sent = sent.is_some_and(|sent| replay.repeats(sent));
        for value in
            self.segment().values().filter(|it| it.contains(other) && it.parse::<Number>().is_ok())
        {
            let element = self.spec().and_then(|it| it.element(value.element(), value.component()));
            // A comma that reading has left in a measure is no decimal mark.
            if element.is_some_and(|it| {
                (it.is_number() && !is_as_sent) || (it.is_measure() && mark == ',')
            }) {
                let text = value.replace(other, mark.encode_utf8(&mut [0; 4]));
                let copy = marked.get_or_insert_with(|| self.segment.clone());
                copy.set(value.element(), value.occurrence(), value.component(), &text);
            }
        }
        replay.put(marked.as_ref().unwrap_or(&self.segment).as_segment(), sent);
        self.object().into_iter().for_each(|octets| replay.composer.put_object(octets));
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
