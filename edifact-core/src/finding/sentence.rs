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

impl Part {
    fn write(&self, out: &mut String) {
        match self {
            Self::Text(text) => out.push_str(text),
            Self::Quoted(text) => out.extend(["\"", text, "\""]),
            Self::Number(number) => _ = write!(out, "{number}"),
            Self::Format(format) => _ = write!(out, "{format}"),
            Self::Tag(tag) => _ = write!(out, "{tag}"),
        }
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        sentence!("{}", self.clone()).fmt(f)
    }
}

impl Sentence {
    pub(super) fn words(&self) -> String {
        let (mut words, mut rest) = (String::with_capacity(128), self.template);
        for part in &self.parts {
            let Some(at) = rest.as_bytes().windows(2).position(|pair| pair == b"{}") else { break };
            words.push_str(&rest[..at]);
            part.write(&mut words);
            rest = &rest[at + 2..];
        }
        words.push_str(rest);
        if is_printable(&words) { words } else { printable(&words) }
    }
}

impl fmt::Display for Sentence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.words())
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

/// Whether a text is surely [printable] as it is.
pub(super) fn is_printable(text: &str) -> bool {
    // No early exit, so that this compiles to vector instructions.
    text.bytes().fold(true, |all, byte| all & (b' '..=b'~').contains(&byte))
}

pub(super) fn visible(c: char) -> char {
    match c {
        '\0'..='\x1f' => char::from_u32(0x2400 + c as u32).unwrap_or(c),
        '\x7f' => '␡',
        '\u{80}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => c,
    }
}
