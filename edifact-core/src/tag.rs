//! Segment tags as integers, so that comparing two is one instruction.

use std::fmt;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Tag(u32);

macro_rules! tags {
    ($($tag:ident)*) => { $(pub(crate) const $tag: Self = Self::new(stringify!($tag).as_bytes());)* };
}

impl Tag {
    /// What every malformed tag packs to.
    pub(crate) const INVALID: Self = Self(0);

    tags!(UNA UNB UNG UNH UNT UNE UNZ UNS UNO UNP UGH UGT UIB UIH UIR UIT UIZ UCM TXT);
    tags!(USA USC USD USH USR UST USU);

    #[inline]
    pub(crate) const fn new(bytes: &[u8]) -> Self {
        match *bytes {
            [a @ b'A'..=b'Z', b @ (b'A'..=b'Z' | b'0'..=b'9'), c @ (b'A'..=b'Z' | b'0'..=b'9')] => {
                Self(u32::from_le_bytes([a, b, c, 0]))
            }
            _ => Self::INVALID,
        }
    }

    #[inline]
    pub(crate) fn key(self) -> u32 {
        self.0
    }

    pub(crate) const fn equals(self, other: Self) -> bool {
        self.0 == other.0
    }

    /// Tags that begin with U are reserved for service segments (7.6), and TXT was one.
    #[inline]
    pub(crate) fn is_service(self) -> bool {
        self.0 as u8 == b'U' || self == Self::TXT
    }

    /// The data element with the recipient's password (S005), or the application's (0058).
    pub(crate) fn password(self) -> Option<usize> {
        match self {
            Self::UNB => Some(5),
            Self::UNG => Some(7),
            _ => None,
        }
    }

    /// The segments of ISO 9735 parts 5 to 9.
    pub(crate) fn is_security(self) -> bool {
        matches!(
            self.0.to_le_bytes(),
            [b'U', b'S', b'A'..=b'F' | b'H' | b'L' | b'R' | b'T' | b'U' | b'X' | b'Y', _]
        )
    }
}

/// How nearly all segments open: with three capitals and the element separator.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Opening {
    /// Added to four ASCII bytes, these set the top bit of each that is high enough, or too high.
    enough: u32,
    excess: u32,
}

impl Opening {
    #[inline]
    pub(crate) fn new(element_separator: u8) -> Self {
        let bias = |letter: u8, top: u8| {
            u32::from_le_bytes([letter, letter, letter, element_separator].map(|byte| top - byte))
        };
        Self { enough: bias(b'A', 0x80), excess: bias(b'Z', 0x7F) }
    }

    /// The tag, if these ASCII bytes open so.
    #[inline]
    pub(crate) fn tag(self, head: [u8; 4]) -> Option<Tag> {
        let word = u32::from_le_bytes(head);
        let misfits = !word.wrapping_add(self.enough) | word.wrapping_add(self.excess);
        (misfits & 0x8080_8080 == 0).then_some(Tag(word & 0xFF_FFFF))
    }

    /// The same, unless it is that of a service segment.
    #[inline]
    pub(crate) fn user_tag(self, head: [u8; 4]) -> Option<Tag> {
        let tag = self.tag(head)?;
        if tag.is_service() { None } else { Some(tag) }
    }
}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(String::from_utf8_lossy(&self.0.to_le_bytes()).trim_end_matches('\0'))
    }
}
