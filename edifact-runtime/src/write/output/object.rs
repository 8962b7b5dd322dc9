//! The octets of a package or of encrypted data, and which segments may stand around them.
//!
//! A reader finds them by count alone, so a segment in the wrong place would become octets.

use super::Output;
use crate::check::Level;
use crate::finding::{Fault, Rule};
use crate::segment::{Segment, Tag};

/// An object that has been announced, until the first segment behind it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Object {
    /// The stated length, until the octets are written.
    length: Option<u64>,
    /// The segments that must still come before them.
    before: u32,
    trailer: Tag,
}

impl Output {
    /// The length of the object that is still to be written.
    #[inline]
    pub(in crate::write) fn announced_octets(&self) -> Option<u64> {
        self.object?.length
    }

    /// Whether a package or encrypted data still lacks its trailer.
    pub(in crate::write) fn is_around_object(&self) -> bool {
        self.object.is_some() || self.is_open(Level::Package)
    }

    /// Takes note of a segment that announces an object, or stands beside one.
    pub(super) fn follow_object(&mut self, segment: Segment<'_>) {
        let (tag, has_packages) = (segment.packed_tag, self.encoder.syntax.version.has_packages());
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
            self.refuse(Fault::new(Rule::UnexpectedSegment, message));
        }
    }

    /// An object of no octets need not be written.
    pub(super) fn omit_object(&mut self) {
        if self.announced_octets().is_some() {
            self.count_object(0);
        }
    }

    /// Adds the octets that the last UNO or USD announced.
    pub(crate) fn put_object(&mut self, octets: &[u8]) {
        self.bytes.extend(octets);
        self.count_object(octets.len() as u64);
    }

    pub(in crate::write) fn count_object(&mut self, length: u64) {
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
        self.refuse(Fault::new(Rule::CountMismatch, message));
    }
}
