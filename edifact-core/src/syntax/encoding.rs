//! How characters become bytes.

use std::fmt;
use std::str::FromStr;
use std::sync::OnceLock;

use super::code_pages::{CP500, CP850};
use super::korean;
use crate::ValueError;

/// A character encoding, to read or write with in place of the one that the header names.
///
/// It parses from `utf-8`, `utf-16le`, `utf-16be`, `utf-32le`, `utf-32be`, `ascii`, `latin1`,
/// `iso-8859-1` to `-9` and `-15`, `windows-1250` to `-1258`, `cp850`, `cp500`, `euc-kr` and
/// `iso-2022`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) Form);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Ascii,
    Iso8859(u8),
    /// Code page 1250 plus this.
    Windows(u8),
    Cp850,
    Utf8,
    EucKr,
    Iso2022,
    /// One in which even the service characters are not ASCII bytes.
    Wide(Width),
}

/// The size and order of code units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Width {
    Byte,
    Ebcdic,
    Utf16 { big_endian: bool },
    Utf32 { big_endian: bool },
}

impl Width {
    pub(crate) fn size(self) -> usize {
        match self {
            Self::Byte | Self::Ebcdic => 1,
            Self::Utf16 { .. } => 2,
            Self::Utf32 { .. } => 4,
        }
    }

    /// The first code unit, if it is all there.
    #[inline]
    pub(crate) fn unit(self, bytes: &[u8]) -> Option<u32> {
        Some(match self {
            Self::Byte => (*bytes.first()?).into(),
            Self::Ebcdic => match CP500[usize::from(*bytes.first()?)] {
                // NEL is EBCDIC's line end.
                0x85 => b'\n'.into(),
                other => other.into(),
            },
            Self::Utf16 { big_endian: true } => u16::from_be_bytes(*bytes.first_chunk()?).into(),
            Self::Utf16 { big_endian: false } => u16::from_le_bytes(*bytes.first_chunk()?).into(),
            Self::Utf32 { big_endian: true } => u32::from_be_bytes(*bytes.first_chunk()?),
            Self::Utf32 { big_endian: false } => u32::from_le_bytes(*bytes.first_chunk()?),
        })
    }

    /// The first character (`None` if malformed) and its size, if it is all there.
    pub(crate) fn decode(self, bytes: &[u8]) -> Option<(Option<char>, usize)> {
        let unit = self.unit(bytes)?;
        if self.size() == 2 && (0xD800..0xDC00).contains(&unit) {
            let pair = [unit as u16, self.unit(&bytes[2..])? as u16];
            return Some(char::decode_utf16(pair).next()?.map_or((None, 2), |c| (Some(c), 4)));
        }
        Some((char::from_u32(unit), self.size()))
    }

    #[inline(never)]
    pub(crate) fn encode(self, c: char, out: &mut Vec<u8>) -> Option<()> {
        match self {
            Self::Byte => out.push(c.try_into().ok()?),
            Self::Ebcdic => out.push(CP500.iter().position(|byte| char::from(*byte) == c)? as u8),
            Self::Utf16 { big_endian } => {
                let bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                out.extend(c.encode_utf16(&mut [0; 2]).iter().flat_map(|unit| bytes(*unit)));
            }
            Self::Utf32 { big_endian: true } => out.extend(u32::from(c).to_be_bytes()),
            Self::Utf32 { big_endian: false } => out.extend(u32::from(c).to_le_bytes()),
        }
        Some(())
    }
}

/// Bytes 80 to FF as characters, with NUL for those that stand for none.
pub(crate) type UpperHalf = [char; 128];

impl Encoding {
    pub(crate) const LATIN_1: Self = Self(Form::Iso8859(1));
    /// UTF-8.
    pub const UTF_8: Self = Self(Form::Utf8);

    /// By its code in data element 0133.
    pub(crate) fn coded(code: &str, default: Self) -> Option<Self> {
        Some(Self(match code {
            "1" => Form::Ascii,
            "2" if matches!(default.0, Form::Iso8859(_) | Form::EucKr) => default.0,
            "2" => Form::Iso8859(1),
            "3" => Form::Wide(Width::Ebcdic),
            "4" => Form::Cp850,
            "5" | "8" => Form::Wide(Width::Utf16 { big_endian: true }),
            "6" => Form::Wide(Width::Utf32 { big_endian: true }),
            "7" => Form::Utf8,
            _ => return None,
        }))
    }

    pub(crate) fn width(self) -> Width {
        if let Form::Wide(width) = self.0 { width } else { Width::Byte }
    }

    /// For an encoding of one byte a character that extends ASCII.
    pub(crate) fn upper_half(self) -> Option<&'static UpperHalf> {
        static TABLES: [OnceLock<UpperHalf>; 26] = [const { OnceLock::new() }; 26];
        let slot = match self.0 {
            Form::Cp850 => 0,
            Form::Iso8859(part) => part,
            Form::Windows(page) => 16 + page,
            Form::Ascii => 25,
            _ => return None,
        };
        Some(TABLES[usize::from(slot)].get_or_init(|| self.build_upper_half()))
    }

    fn build_upper_half(self) -> UpperHalf {
        let known = encoding_rs::Encoding::for_label(self.to_string().as_bytes());
        std::array::from_fn(|index| {
            let c = match (self.0, known) {
                (Form::Cp850, _) => CP850.chars().nth(index),
                // `encoding_rs` takes parts 1 and 9 for Windows code pages, which fill 80 to 9F.
                (Form::Iso8859(_), _) if index < 0x20 => None,
                (Form::Ascii, _) | (_, None) => None,
                (_, Some(known)) => {
                    known.decode_without_bom_handling(&[0x80 + index as u8]).0.chars().next()
                }
            };
            c.filter(|c| !c.is_control() && *c != char::REPLACEMENT_CHARACTER).unwrap_or('\0')
        })
    }

    /// Bytes A0 to FF of a part of ISO 8859.
    pub(crate) fn right_half(part: u8) -> &'static [char] {
        Self(Form::Iso8859(part)).upper_half().map_or(&[], |table| &table[0x20..])
    }

    /// The best reading of a byte that this encoding does not define.
    pub(crate) fn guess(self, byte: u8) -> char {
        let windows = Self(Form::Windows(2))
            .upper_half()
            .filter(|_| matches!(self.0, Form::Ascii | Form::Iso8859(1)));
        windows
            .map(|table| table[usize::from(byte & 0x7F)])
            .filter(|c| *c != '\0')
            .unwrap_or(byte.into())
    }

    /// Appends `c`, if this encoding has it. ISO 2022 has an encoder of its own, with state.
    pub(crate) fn encode(self, c: char, out: &mut Vec<u8>) -> Option<()> {
        match (self.0, self.upper_half()) {
            (Form::Wide(width), _) => return width.encode(c, out),
            (Form::Iso8859(1), _) if ('\u{a0}'..='ÿ').contains(&c) => out.push(c as u8),
            (Form::EucKr, _) if !c.is_ascii() => out.extend(korean::encode(c)?),
            (_, Some(table)) if !c.is_ascii() => {
                out.push(0x80 + table.iter().position(|other| *other == c)? as u8)
            }
            _ => out.extend(c.encode_utf8(&mut [0; 4]).as_bytes()),
        }
        Some(())
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let order = |big_endian| if big_endian { "BE" } else { "LE" };
        match self.0 {
            Form::Ascii | Form::Wide(Width::Byte) => f.write_str("ASCII"),
            Form::Iso8859(part) => write!(f, "ISO-8859-{part}"),
            Form::Windows(page) => write!(f, "Windows-125{page}"),
            Form::Cp850 => f.write_str("CP850"),
            Form::Utf8 => f.write_str("UTF-8"),
            Form::EucKr => f.write_str("EUC-KR"),
            Form::Iso2022 => f.write_str("ISO-2022"),
            Form::Wide(Width::Ebcdic) => f.write_str("CP500"),
            Form::Wide(Width::Utf16 { big_endian }) => write!(f, "UTF-16{}", order(big_endian)),
            Form::Wide(Width::Utf32 { big_endian }) => write!(f, "UTF-32{}", order(big_endian)),
        }
    }
}

impl FromStr for Encoding {
    type Err = ValueError;

    fn from_str(name: &str) -> Result<Self, ValueError> {
        let plain = |name: &str| name.to_lowercase().replace(['-', '_', ' '], "");
        let wanted = match plain(name).replace("cp125", "windows125").as_str() {
            "latin1" => "iso88591".to_owned(),
            "latin2" => "iso88592".to_owned(),
            "latin9" => "iso885915".to_owned(),
            "usascii" => "ascii".to_owned(),
            "ebcdic" => "cp500".to_owned(),
            "cp949" | "windows949" => "euckr".to_owned(),
            "iso2022jp" => "iso2022".to_owned(),
            short @ ("utf16" | "utf32") => format!("{short}be"),
            other => other.to_owned(),
        };
        let wide = [true, false]
            .into_iter()
            .flat_map(|big_endian| [Width::Utf16 { big_endian }, Width::Utf32 { big_endian }]);
        [Form::Ascii, Form::Cp850, Form::Utf8, Form::EucKr, Form::Iso2022, Form::Wide(Width::Ebcdic)]
            .into_iter()
            .chain((1..=9).chain([15]).map(Form::Iso8859))
            .chain((0..=8).map(Form::Windows))
            .chain(wide.map(Form::Wide))
            .map(Self)
            .find(|encoding| plain(&encoding.to_string()) == wanted)
            .ok_or_else(|| {
                ValueError::new(
                    "expected utf-8, utf-16le, utf-16be, utf-32le, utf-32be, ascii, iso-8859-1 to -9 or -15, \
                     windows-1250 to -1258, cp850, cp500, euc-kr or iso-2022",
                )
            })
    }
}
