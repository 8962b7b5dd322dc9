//! The octets of a package's object, and of encrypted data. They are passed on as they arrive.

use super::probe::NeedInput;
use super::{Piece, Splitter, State};
use crate::finding::{Fault, Rule};
use crate::segment::Tag;

#[derive(Debug, Default)]
pub(super) struct Package {
    /// The length of the object that is to come, and how many segments stand before it.
    announced: Option<(u64, u32)>,
    trailer: Tag,
    /// The search for the trailer has left the place where it should have been.
    is_overrun: bool,
}

impl Package {
    pub(super) fn is_announced(&self) -> bool {
        self.announced.is_some()
    }
}

impl Splitter {
    /// Starts an object if the current segment is the last before one.
    pub(super) fn follow_package(&mut self) {
        let (segment, has_packages) = (self.segment(), self.syntax.version.has_packages());
        let (announced, trailer) = match (segment.packed_tag, self.package.announced) {
            (Tag::UNO, _) => {
                // Those who send packages in older versions use 0814 for something else.
                let before = segment.value(3, 1).parse().ok().filter(|_| has_packages);
                (Some((segment.value(3, 0).parse().unwrap_or(0), before.unwrap_or(0))), Tag::UNP)
            }
            (Tag::USD, announced) if has_packages => match segment.value(0, 0).parse() {
                Ok(length) => (Some((length, 0)), Tag::USU),
                Err(_) => (announced, self.package.trailer),
            },
            (Tag::UNP, _) | (_, None) => (None, Tag::INVALID),
            (_, Some((length, before))) => (Some((length, before - 1)), self.package.trailer),
        };
        self.package = Package { announced, trailer, is_overrun: false };
        if let Some((remaining, 0)) = announced {
            self.package.announced = None;
            self.state = State::Object { remaining };
        }
    }

    pub(super) fn object(
        &mut self,
        remaining: u64,
        faults: &mut Vec<Fault>,
    ) -> Result<Piece, NeedInput> {
        let start = self.current.end;
        let length = remaining.min((self.buffer.bytes().len() - start) as u64);
        if remaining == 0 {
            self.state = State::Overrun;
            return Ok(Piece::Nothing);
        } else if length == 0 && !self.is_complete {
            return Err(NeedInput);
        } else if length == 0 {
            let message = format!(
                "the input ends {remaining} octets before the end of the object; was the file cut?"
            );
            faults.push(Fault::new(Rule::UnterminatedSegment, message).located(self.locate_end()));
            self.state = State::Done { is_cut: true };
            return Ok(Piece::End { is_cut: true });
        }
        self.state = State::Object { remaining: remaining - length };
        Ok(self.pass_octets(start + length as usize))
    }

    /// Octets before the trailer still belong to the object, whose stated length is then wrong.
    pub(super) fn overrun(&mut self) -> Result<Piece, NeedInput> {
        let start = self.current.end;
        let mut at = start;
        let outcome = loop {
            match self.is_trailer_at(at) {
                Ok(false) => (at, self.package.is_overrun) = (at + 1, true),
                other => break other,
            }
        };
        if at > start {
            return Ok(self.pass_octets(at));
        }
        outcome?;
        self.state = State::Segments;
        Ok(Piece::Nothing)
    }

    fn is_trailer_at(&self, at: usize) -> Result<bool, NeedInput> {
        let mut probe = self.probe(at);
        if !self.package.is_overrun {
            probe.skip_blanks()?;
        }
        match probe.clone().raw()? {
            None => Ok(true),
            Some(b'U') => {
                // Security trailers stand between the object and the UNP.
                let tag = probe.tag()?;
                let is_trailer =
                    tag == self.package.trailer || (tag.is_security() && !self.package.is_overrun);
                Ok(is_trailer && probe.unfolded()? == Some(self.syntax.characters.element))
            }
            Some(_) => Ok(false),
        }
    }

    fn pass_octets(&mut self, end: usize) -> Piece {
        self.current.end = end;
        self.locator.pass_octets(self.buffer.bytes(), self.current.clone());
        Piece::Object
    }
}
