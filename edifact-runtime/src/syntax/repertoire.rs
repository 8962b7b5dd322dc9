//! Which characters an interchange may hold (data element 0001).

use std::fmt;

use super::{Encoding, Form, Version};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Repertoire {
    LevelA,
    LevelB,
    /// A part of ISO 8859, with the letter of its level.
    Iso8859 {
        part: u8,
        level: char,
    },
    /// UNOW and UNOY.
    Unicode,
    /// UNOX.
    Extended,
    /// No header, or one that names something unknown.
    Unstated,
}

impl Repertoire {
    pub(crate) fn named(identifier: &str) -> Option<Self> {
        let &[level] = identifier.strip_prefix("UNO")?.as_bytes() else { return None };
        let part = match level {
            b'A' => return Some(Self::LevelA),
            b'B' => return Some(Self::LevelB),
            b'W' | b'Y' => return Some(Self::Unicode),
            b'X' => return Some(Self::Extended),
            b'C'..=b'K' => [1, 2, 5, 7, 3, 4, 6, 8, 9][usize::from(level - b'C')],
            b'L' | b'Q' => 15,
            _ => return None,
        };
        Some(Self::Iso8859 { part, level: level.into() })
    }

    pub(crate) fn encoding(self) -> Encoding {
        Encoding(match self {
            Self::LevelA | Self::LevelB => Form::Ascii,
            Self::Iso8859 { part, .. } => Form::Iso8859(part),
            Self::Unicode => Form::Utf8,
            Self::Extended => Form::Iso2022,
            Self::Unstated => Form::Iso8859(1),
        })
    }

    pub(crate) fn contains(self, c: char, version: Version) -> bool {
        match self {
            Self::LevelA | Self::LevelB => {
                matches!(c, ' '..='"' | '%'..='?' | 'A'..='Z')
                    || (c == '_' && version.has_low_line())
                    || (c.is_ascii_lowercase() && self == Self::LevelB)
            }
            _ if c.is_control() => false,
            Self::Iso8859 { part: 1, .. } => c <= 'ÿ',
            Self::Iso8859 { part, .. } => c.is_ascii() || Encoding::right_half(part).contains(&c),
            _ => true,
        }
    }

    /// What to name instead, for text with `c` in it.
    pub(crate) fn advice_for(c: char) -> &'static str {
        match c {
            _ if c.is_control() => "no repertoire has control characters",
            'a'..='z' => "UNOB has it",
            ..='ÿ' => "UNOC has it",
            _ => "UNOW has it",
        }
    }
}

impl fmt::Display for Repertoire {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::LevelA => f.write_str("UNOA"),
            Self::LevelB => f.write_str("UNOB"),
            Self::Iso8859 { level, .. } => write!(f, "UNO{level}"),
            _ => f.write_str("the repertoire"),
        }
    }
}
