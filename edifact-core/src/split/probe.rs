//! Looking ahead a few characters, in any width and across folds, before the syntax is known.

use crate::syntax::Width;
use crate::tag::Tag;

/// No header needs more look-ahead than this, even with a fold after every character.
const REACH: usize = 2048;

/// The answer lies in input that has not arrived.
#[derive(Debug)]
pub(crate) struct NeedInput;

#[derive(Clone, Debug)]
pub(super) struct Probe<'a> {
    bytes: &'a [u8],
    is_complete: bool,
    pub(super) width: Width,
    pub(super) at: usize,
    /// The first fold that was skipped.
    pub(super) fold: Option<usize>,
}

impl<'a> Probe<'a> {
    pub(super) fn new(bytes: &'a [u8], at: usize, width: Width, is_complete: bool) -> Self {
        let end = bytes.len().min(at + REACH);
        Self {
            bytes: &bytes[..end],
            is_complete: is_complete || end == at + REACH,
            width,
            at,
            fold: None,
        }
    }

    /// The next character as it stands; FF for one beyond a byte.
    pub(super) fn raw(&mut self) -> Result<Option<u8>, NeedInput> {
        let Some(unit) = self.width.unit(&self.bytes[self.at..]) else {
            return if self.is_complete { Ok(None) } else { Err(NeedInput) };
        };
        self.at += self.width.size();
        Ok(Some(u8::try_from(unit).unwrap_or(0xFF)))
    }

    /// The next character that is no line end.
    pub(super) fn unfolded(&mut self) -> Result<Option<u8>, NeedInput> {
        loop {
            let at = self.at;
            match self.raw()? {
                Some(b'\r' | b'\n') => _ = self.fold.get_or_insert(at),
                other => return Ok(other),
            }
        }
    }

    pub(super) fn skip_blanks(&mut self) -> Result<(), NeedInput> {
        while self.clone().raw()?.is_some_and(is_blank) {
            self.at += self.width.size();
        }
        Ok(())
    }

    pub(super) fn tag(&mut self) -> Result<Tag, NeedInput> {
        if self.width == Width::Byte
            && let Some(bytes) = self.bytes.get(self.at..self.at + 3)
            && Tag::new(bytes) != Tag::INVALID
        {
            self.at += 3;
            return Ok(Tag::new(bytes));
        }
        let mut tag = [0; 3];
        for slot in &mut tag {
            match self.unfolded()? {
                Some(byte) if byte.is_ascii_alphanumeric() => *slot = byte,
                _ => return Ok(Tag::INVALID),
            }
        }
        Ok(Tag::new(&tag))
    }

    /// The next `count` bytes, or all that are left.
    pub(super) fn bytes(&self, count: usize) -> Result<&'a [u8], NeedInput> {
        let rest = &self.bytes[self.at..];
        rest.get(..count).or(self.is_complete.then_some(rest)).ok_or(NeedInput)
    }
}

/// What may stand between segments.
#[inline]
pub(super) fn is_blank(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r' | b' ' | b'\t')
}

/// What may fill the end of a file, or the gap between two that were joined.
pub(super) fn is_padding(byte: u8) -> bool {
    is_blank(byte) || matches!(byte, 0 | 0x1A | 0x0C)
}
