//! The octets of a package's object, and of encrypted data. They are passed on as they arrive.

use super::Piece;
use super::input::Input;
use super::probe::NeedInput;
use crate::finding::Finding;
use crate::rule::Rule;
use crate::segment::Segment;
use crate::syntax::Syntax;
use crate::tag::Tag;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Package {
    /// The length of the object that is to come, and how many segments stand before it.
    announced: Option<(u64, u32)>,
    trailer: Tag,
    /// While the object is being read: its stated octets that are still to come.
    remaining: Option<u64>,
    /// The search for the trailer has left the place where it should have been.
    is_overrun: bool,
}

impl Package {
    /// Whether an object is being read, or is still to come.
    #[inline]
    pub(super) fn is_pending(&self) -> bool {
        self.announced.is_some() || self.remaining.is_some()
    }

    /// Whether octets come next.
    pub(super) fn is_at_object(&self) -> bool {
        self.remaining.is_some()
    }

    /// Whether a segment with this tag must be [followed](Self::follow).
    #[inline]
    pub(super) fn heeds(&self, tag: Tag) -> bool {
        self.trailer != Tag::INVALID || matches!(tag, Tag::UNO | Tag::USD)
    }

    /// Starts an object if this segment is the last before one.
    pub(super) fn follow(&mut self, segment: Segment<'_>, has_packages: bool) {
        let (announced, trailer) = match (segment.packed_tag, self.announced) {
            (Tag::UNO, _) => {
                // Those who send packages in older versions use 0814 for something else.
                let before = segment.value(3, 1).parse().ok().filter(|_| has_packages);
                (Some((segment.value(3, 0).parse().unwrap_or(0), before.unwrap_or(0))), Tag::UNP)
            }
            (Tag::USD, announced) if has_packages => match segment.value(0, 0).parse() {
                Ok(length) => (Some((length, 0)), Tag::USU),
                Err(_) => (announced, self.trailer),
            },
            (Tag::UNP, _) | (_, None) => (None, Tag::INVALID),
            (_, Some((length, before))) => (Some((length, before - 1)), self.trailer),
        };
        let remaining = announced.filter(|(_, before)| *before == 0).map(|(length, _)| length);
        let announced = announced.filter(|_| remaining.is_none());
        *self = Self { announced, trailer, remaining, is_overrun: false };
    }

    pub(super) fn next(
        &mut self,
        input: &mut Input,
        syntax: &Syntax,
        faults: &mut Vec<Finding>,
    ) -> Result<Piece, NeedInput> {
        let (start, remaining) = (input.current.end, self.remaining.unwrap_or(0));
        let length = remaining.min((input.buffer.bytes().len() - start) as u64);
        if remaining == 0 {
            return self.overrun(input, syntax);
        } else if length == 0 && !input.is_complete {
            return Err(NeedInput);
        } else if length == 0 {
            let message = format!(
                "the input ends {remaining} octets before the end of the object; was the file cut?"
            );
            faults
                .push(Finding::new(Rule::UnterminatedSegment, message).located(input.locate_end()));
            return Ok(Piece::End { is_cut: true });
        }
        self.remaining = Some(remaining - length);
        Ok(pass_octets(input, start + length as usize))
    }

    /// Octets before the trailer still belong to the object, whose stated length is then wrong.
    fn overrun(&mut self, input: &mut Input, syntax: &Syntax) -> Result<Piece, NeedInput> {
        let start = input.current.end;
        let mut at = start;
        let outcome = loop {
            match self.is_trailer_at(input, syntax, at) {
                Ok(false) => (at, self.is_overrun) = (at + 1, true),
                other => break other,
            }
        };
        if at > start {
            return Ok(pass_octets(input, at));
        }
        outcome?;
        self.remaining = None;
        Ok(Piece::Nothing)
    }

    fn is_trailer_at(&self, input: &Input, syntax: &Syntax, at: usize) -> Result<bool, NeedInput> {
        let mut probe = input.probe(at, syntax.encoding.width());
        if !self.is_overrun {
            probe.skip_blanks()?;
        }
        match probe.clone().raw()? {
            None => Ok(true),
            Some(b'U') => {
                // Security trailers stand between the object and the UNP.
                let tag = probe.tag()?;
                let is_trailer = tag == self.trailer || (tag.is_security() && !self.is_overrun);
                Ok(is_trailer && probe.unfolded()? == Some(syntax.characters.element))
            }
            Some(_) => Ok(false),
        }
    }
}

fn pass_octets(input: &mut Input, end: usize) -> Piece {
    input.current.end = end;
    input.locator.pass_octets(input.buffer.bytes(), input.current.clone());
    Piece::Object
}
