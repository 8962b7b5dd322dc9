//! Which characters an interchange may hold (data element 0001).

use std::fmt;

use super::{Encoding, Form, Version, korean};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Repertoire {
    LevelA,
    LevelB,
    /// IATA, the airlines' name for level A.
    AirlineA,
    /// IATB, their name for level B.
    AirlineB,
    /// A part of ISO 8859, with the letter of its level.
    Iso8859 {
        part: u8,
        level: char,
    },
    /// UNOW and UNOY.
    Unicode,
    /// UNOX.
    Extended,
    /// KECA: ASCII and KS X 1001.
    Korean,
    /// No header, or one that names something unknown.
    Unstated,
}

impl Repertoire {
    pub(crate) fn named(identifier: &str) -> Option<Self> {
        match identifier {
            "IATA" => return Some(Self::AirlineA),
            "IATB" => return Some(Self::AirlineB),
            "KECA" => return Some(Self::Korean),
            _ => {}
        }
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

    /// The same characters under the name that ISO 9735 has for them.
    pub(crate) fn standard(self) -> Self {
        match self {
            Self::AirlineA => Self::LevelA,
            Self::AirlineB => Self::LevelB,
            other => other,
        }
    }

    pub(crate) fn encoding(self) -> Encoding {
        Encoding(match self {
            Self::LevelA | Self::LevelB | Self::AirlineA | Self::AirlineB => Form::Ascii,
            Self::Iso8859 { part, .. } => Form::Iso8859(part),
            Self::Unicode => Form::Utf8,
            Self::Extended => Form::Iso2022,
            Self::Korean => Form::EucKr,
            Self::Unstated => Form::Iso8859(1),
        })
    }

    pub(crate) fn contains(self, c: char, version: Version) -> bool {
        match self.standard() {
            level @ (Self::LevelA | Self::LevelB) => {
                matches!(c, ' '..='"' | '%'..='?' | 'A'..='Z')
                    || (c == '_' && version.has_low_line())
                    || (c.is_ascii_lowercase() && level == Self::LevelB)
            }
            _ if c.is_control() => false,
            Self::Iso8859 { part: 1, .. } => c <= 'ÿ',
            Self::Iso8859 { part, .. } => c.is_ascii() || Encoding::right_half(part).contains(&c),
            Self::Korean => c.is_ascii() || korean::is_in_ks_x_1001(c),
            _ => true,
        }
    }

    /// What to name instead, for text with `c` in it.
    pub(crate) fn advice_for(self, c: char) -> &'static str {
        match c {
            _ if c.is_control() => "no repertoire has control characters",
            'a'..='z' if self == Self::AirlineA => "IATB has it",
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
            Self::AirlineA => f.write_str("IATA"),
            Self::AirlineB => f.write_str("IATB"),
            Self::Korean => f.write_str("KECA"),
            Self::Iso8859 { level, .. } => write!(f, "UNO{level}"),
            _ => f.write_str("the repertoire"),
        }
    }
}
