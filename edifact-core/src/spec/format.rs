//! The representation of a value: its class and its length.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Class {
    Alphabetic,
    Numeric,
    Alphanumeric,
}

/// A representation such as `an..35`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Format {
    pub(crate) class: Class,
    pub(crate) is_fixed: bool,
    pub(crate) length: u16,
}

impl Format {
    /// The most characters or digits that a value may have.
    pub fn max_length(self) -> usize {
        self.length.into()
    }

    /// Whether a value must have just that many.
    pub fn is_fixed(self) -> bool {
        self.is_fixed
    }

    /// The number of digits that it must have, if it is numeric and of a fixed length.
    #[inline]
    pub fn fixed_digits(self) -> Option<usize> {
        (self.is_fixed && self.class == Class::Numeric).then_some(self.length.into())
    }

    /// `text` has been checked by the generator.
    #[doc(hidden)]
    pub const fn new(text: &str) -> Self {
        let (class, rest) = match text.as_bytes() {
            [b'a', b'n', rest @ ..] => (Class::Alphanumeric, rest),
            [b'a', rest @ ..] => (Class::Alphabetic, rest),
            [_, rest @ ..] | rest => (Class::Numeric, rest),
        };
        let (is_fixed, mut digits) =
            if let [b'.', b'.', digits @ ..] = rest { (false, digits) } else { (true, rest) };
        let mut length = 0;
        while let [digit, rest @ ..] = digits {
            (length, digits) = (length * 10 + (*digit - b'0') as u16, rest);
        }
        Self { class, is_fixed, length }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let class = ["a", "n", "an"][self.class as usize];
        write!(f, "{class}{}{}", if self.is_fixed { "" } else { ".." }, self.length)
    }
}
