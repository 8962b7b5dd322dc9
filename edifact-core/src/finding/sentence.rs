//! What a finding says, as data. Most findings are only counted, and their words never needed.

use std::fmt::{self, Write};

use compact_str::CompactString;
use smallvec::SmallVec;

use crate::spec::Format;
use crate::tag::Tag;

/// The message of a [`Finding`](crate::Finding), before it is put into words. Comparing or hashing
/// two costs much less than printing one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sentence {
    /// Has `{}` for each part.
    pub(crate) template: &'static str,
    pub(crate) parts: SmallVec<[Part; 4]>,
}

/// Like `format!` with plain `{}`, but keeps the arguments.
macro_rules! sentence {
    ($template:literal $(, $part:expr)* $(,)?) => {
        $crate::finding::Sentence {
            template: $template,
            parts: smallvec::smallvec![$($crate::finding::Part::from($part)),*],
        }
    };
}
pub(crate) use sentence;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    Text(CompactString),
    Quoted(CompactString),
    Number(u64),
    Format(Format),
    Tag(Tag),
}

/// A value for a message: in quotes, and cut if it is long.
pub(crate) fn quoted(value: &str) -> Part {
    let end = (value.len() > 40).then(|| Some(value.char_indices().nth(40)?.0)).flatten();
    Part::Quoted(end.map_or_else(|| value.into(), |end| CompactString::new(&value[..end]) + "…"))
}

/// A name from a spec, which needs no copy.
pub(crate) fn name(name: &'static str) -> Part {
    Part::Text(CompactString::const_new(name))
}

macro_rules! parts {
    ($($ty:ty => $convert:expr),*) => {$(
        impl From<$ty> for Part {
            fn from(value: $ty) -> Self {
                ($convert)(value)
            }
        }
    )*};
}

parts!(
    &str => |it: &str| Self::Text(it.into()),
    String => |it: String| Self::Text(it.into()),
    u64 => Self::Number,
    u32 => |it: u32| Self::Number(it.into()),
    usize => |it| Self::Number(it as u64),
    Format => Self::Format,
    Tag => Self::Tag
);

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(&printable(text)),
            Self::Quoted(text) => write!(f, "\"{}\"", printable(text)),
            Self::Number(number) => number.fmt(f),
            Self::Format(format) => format.fmt(f),
            Self::Tag(tag) => tag.fmt(f),
        }
    }
}

impl fmt::Display for Sentence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parts = self.parts.iter();
        self.template.split("{}").try_for_each(|words| {
            words.chars().try_for_each(|c| f.write_char(visible(c)))?;
            parts.next().map_or(Ok(()), |part| part.fmt(f))
        })
    }
}

impl From<String> for Sentence {
    fn from(text: String) -> Self {
        sentence!("{}", text)
    }
}

impl From<&'static str> for Sentence {
    fn from(text: &'static str) -> Self {
        sentence!("{}", name(text))
    }
}

/// `text` with a picture in place of each character that could steer a terminal or reorder a line.
pub fn printable(text: &str) -> String {
    text.chars().map(visible).collect()
}

pub(super) fn visible(c: char) -> char {
    match c {
        '\0'..='\x1f' => char::from_u32(0x2400 + c as u32).unwrap_or(c),
        '\x7f' => '␡',
        '\u{80}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => c,
    }
}
