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

    tags!(UNA UNB UNG UNH UNT UNE UNZ UNO UNP UGH UGT UIB UIH UIR UIT UIZ USD USU TXT);

    #[inline]
    pub(crate) const fn new(bytes: &[u8]) -> Self {
        const fn is_tag_byte(byte: u8) -> bool {
            byte.is_ascii_uppercase() | byte.is_ascii_digit()
        }
        match *bytes {
            [a, b, c] if a.is_ascii_uppercase() & is_tag_byte(b) & is_tag_byte(c) => {
                Self(u32::from_le_bytes([a, b, c, 0]))
            }
            _ => Self::INVALID,
        }
    }

    pub(crate) const fn equals(self, other: Self) -> bool {
        self.0 == other.0
    }

    /// Tags that begin with U are reserved for service segments (7.6), and TXT was one.
    #[inline]
    pub(crate) fn is_service(self) -> bool {
        self.0 as u8 == b'U' || self == Self::TXT
    }

    /// The segments of ISO 9735 parts 5 to 9.
    pub(crate) fn is_security(self) -> bool {
        matches!(
            self.0.to_le_bytes(),
            [b'U', b'S', b'A'..=b'F' | b'H' | b'L' | b'R' | b'T' | b'U' | b'X' | b'Y', _]
        )
    }
}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(String::from_utf8_lossy(&self.0.to_le_bytes()).trim_end_matches('\0'))
    }
}
