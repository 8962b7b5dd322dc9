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
        /// Sets the top bit of each ASCII byte that lies in `low..=high`.
        const fn within(word: u32, low: u8, high: u8) -> u32 {
            (word + 0x01_0101 * (0x80 - low as u32)) & !(word + 0x01_0101 * (0x7F - high as u32))
        }
        let [a, b, c] = *bytes else { return Self::INVALID };
        let word = u32::from_le_bytes([a, b, c, 0]);
        // A capital, and two capitals or digits.
        let fitting = (within(word, b'A', b'Z') | within(word, b'0', b'9') & !0xFF) & !word;
        if fitting & 0x80_8080 == 0x80_8080 { Self(word) } else { Self::INVALID }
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
