//! The octets of a package or of encrypted data, and which segments may stand around them.
//!
//! A reader finds them by count alone, so a segment in the wrong place would become octets.

use std::io::{self, Read, Write};

use super::{Composer, Object};
use crate::check::Level;
use crate::error::Error;
use crate::finding::Finding;
use crate::rule::Rule;
use crate::segment::Segment;
use crate::tag::Tag;

impl Composer {
    /// The length of the object that is still to be written.
    #[inline]
    pub(super) fn announced_octets(&self) -> Option<u64> {
        self.object?.length
    }

    /// Whether a package or encrypted data still lacks its trailer.
    pub(super) fn is_around_object(&self) -> bool {
        self.object.is_some() || self.checker.envelope.is_open(Level::Package)
    }

    /// Takes note of a segment that announces an object, or stands beside one.
    pub(super) fn follow_object(&mut self, segment: Segment<'_>) {
        let (tag, has_packages) = (segment.packed_tag, self.wire.syntax.version.has_packages());
        match &mut self.object {
            Some(Object { length: Some(_), before: before @ 1.., .. }) => *before -= 1,
            Some(_) => self.end_object(tag),
            None => {}
        }
        let (length, before, trailer) = match tag {
            _ if self.is_fragment => return,
            Tag::UNO if has_packages => (segment.value(3, 0), segment.value(3, 1), Tag::UNP),
            Tag::UNO => (segment.value(3, 0), "", Tag::UNP),
            Tag::USD if has_packages => (segment.value(0, 0), "", Tag::USU),
            _ => return,
        };
        if let Ok(length) = length.parse() {
            let before = before.parse().unwrap_or(0);
            self.object = Some(Object { length: Some(length), before, trailer });
        }
    }

    fn end_object(&mut self, next: Tag) {
        self.omit_object();
        let trailer = self.object.take().map(|object| object.trailer);
        if let Some(trailer) = trailer.filter(|it| *it != next && !next.is_security()) {
            let message = format!("{next} cannot follow an object; expected {trailer}");
            self.refuse(Finding::new(Rule::UnexpectedSegment, message));
        }
    }

    /// An object of no octets need not be written.
    pub(super) fn omit_object(&mut self) {
        if self.announced_octets().is_some() {
            self.count_object(0);
        }
    }

    /// Adds the octets that the last UNO or USD announced.
    pub fn put_object(&mut self, octets: &[u8]) {
        self.bytes.extend(octets);
        self.count_object(octets.len() as u64);
    }

    /// As [`put_object`](Self::put_object). Between messages, all before the octets is passed on to
    /// `out` and they are streamed, so that nothing of their package can be taken back.
    pub fn stream_object(
        &mut self,
        mut object: impl Read,
        out: &mut impl Write,
    ) -> Result<(), Error> {
        let stated = self
            .announced_octets()
            .ok_or_else(|| Error::other("an object follows a UNO or a USD, and none is open"))?;
        if self.checker.envelope.is_open(Level::Message) {
            let mut octets = Vec::new();
            object.take(stated.saturating_add(1)).read_to_end(&mut octets)?;
            self.put_object(&octets);
            return Ok(());
        }
        self.settled = self.bytes.len();
        self.pass_on(out)?;
        self.is_broken = true;
        let length = io::copy(&mut (&mut object).take(stated), out)?;
        let surplus = io::copy(&mut object.take(1), &mut io::sink())?;
        (self.is_broken, self.has_streamed) = (false, true);
        self.count_object(length + surplus);
        Ok(())
    }

    fn count_object(&mut self, length: u64) {
        self.checker.count_octets(length);
        let announced = self.object.as_mut().and_then(|it| Some((it.length.take()?, it.before)));
        let message = match announced {
            Some((_, before @ 1..)) => {
                format!("the header states {before} more segments before the object")
            }
            Some((stated, _)) if stated == length => return,
            Some((stated, _)) if stated < length => {
                format!("the header states {stated} octets, but the object has more")
            }
            Some((stated, _)) => {
                format!("the header states {stated} octets, but the object has {length}")
            }
            None => "an object follows a UNO or a USD that states its length".to_owned(),
        };
        self.refuse(Finding::new(Rule::CountMismatch, message));
    }
}
