//! Data value representations, such as `an..35`.

use std::fmt;
use std::str::FromStr;

/// Which characters a value may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    /// `a`
    Alphabetic,
    /// `n`
    Numeric,
    /// `an`
    Alphanumeric,
}

/// A class of characters and a length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Format {
    /// Which characters.
    pub class: Class,
    /// How many at most.
    pub length: u16,
    /// Whether fewer are wrong, too.
    pub fixed: bool,
}

impl Format {
    /// The first of `values` that has too many characters.
    pub(crate) fn too_long(self, values: &[String]) -> Option<&String> {
        values.iter().find(|value| value.chars().count() > self.length.into())
    }

    /// The narrowest format that takes the values of both.
    pub(crate) fn joined(self, other: Self) -> Self {
        Self {
            class: if self.class == other.class { self.class } else { Class::Alphanumeric },
            length: self.length.max(other.length),
            fixed: self.fixed && other.fixed && self.length == other.length,
        }
    }

    /// Whether every value of this format is also one of `outer`.
    pub(crate) fn is_within(self, outer: Self) -> bool {
        let class_fits = self.class == outer.class || outer.class == Class::Alphanumeric;
        let length_fits = match outer.fixed {
            true => self.fixed && self.length == outer.length,
            false => self.length <= outer.length,
        };
        class_fits && length_fits
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parse = || {
            let classes =
                [("an", Class::Alphanumeric), ("a", Class::Alphabetic), ("n", Class::Numeric)];
            let (rest, class) = classes
                .iter()
                .find_map(|(name, class)| Some((text.strip_prefix(name)?, *class)))?;
            let digits = rest.strip_prefix("..").unwrap_or(rest);
            let length = digits.parse().ok().filter(|n| *n > 0 && !digits.starts_with('+'))?;
            Some(Self { class, length, fixed: digits.len() == rest.len() })
        };
        parse().ok_or_else(|| {
            let mended = text.to_lowercase().replace(['l', 'i'], "1").replace('o', "0");
            let hint = match mended != text && mended.parse::<Self>().is_ok() {
                true => format!("; did you mean `{mended}`?"),
                false => String::new(),
            };
            format!(
                "`{text}` is not a format: expected a, n or an with a length from 1 to 65535, \
                 as in `a1` or `an..35`{hint}"
            )
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let class = match self.class {
            Class::Alphabetic => "a",
            Class::Numeric => "n",
            Class::Alphanumeric => "an",
        };
        write!(f, "{class}{}{}", if self.fixed { "" } else { ".." }, self.length)
    }
}
