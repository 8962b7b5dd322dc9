//! Numbers that keep their digits.

use std::fmt;
use std::str::FromStr;

use compact_str::ToCompactString;

use super::numeral::Numeral;
use super::{Text, Value, ValueError};
use crate::Rule;

/// The value of a numeric element: its digits exactly as sent, with a point for the decimal mark.
///
/// Two are equal if they are written alike, so `1.0` is not `1`: trailing zeros tell precision.
/// To compute, convert one to an integer or, with the `rust_decimal` feature, a `Decimal`.
///
/// ```
/// use edifact_runtime::Number;
///
/// let price: Number = "12,50".parse()?;
/// assert_eq!(price.as_str(), "12.50");
/// assert!(u32::try_from(&price).is_err());
/// assert_eq!(u32::try_from(&Number::from(12))?, 12);
/// # Ok::<(), edifact_runtime::ValueError>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(pub(crate) Text);

/// What a number in a generated struct holds before it is read.
pub const BLANK_NUMBER: Number = Number(Text::EMPTY);

/// Whether `text` is like most numbers: digits, perhaps with a point before one of them.
#[inline]
pub fn is_plain_number(text: &str) -> bool {
    let mut rest = text.as_bytes();
    while let [b'0'..=b'9', later @ ..] = rest {
        rest = later;
    }
    match rest {
        [] => !text.is_empty(),
        [b'.', fraction @ ..] => !fraction.is_empty() && fraction.iter().all(u8::is_ascii_digit),
        _ => false,
    }
}

impl Number {
    /// The digits. Only after reading with relaxed rules can this be something else, or empty.
    #[inline]
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

fn numeral(text: &str) -> Result<Numeral<'_>, ValueError> {
    Numeral::parse(text)
        .map_err(|problem| ValueError::breaking(Rule::InvalidNumber, format!("it {problem}")))
}

impl FromStr for Number {
    type Err = ValueError;

    #[inline]
    fn from_str(text: &str) -> Result<Self, ValueError> {
        if is_plain_number(text) {
            return Ok(Self(text.into()));
        }
        let has_comma = numeral(text)?.mark == Some(b',');
        Ok(Self(if has_comma {
            Text(text.chars().map(|c| if c == ',' { '.' } else { c }).collect())
        } else {
            text.into()
        }))
    }
}

impl Value for Number {
    const IS_NUMBER: bool = true;
    const TAKES_ANY_NUMBER: bool = true;

    #[inline]
    fn parse(text: &str) -> Result<Self, ValueError> {
        text.parse()
    }

    fn to_text(&self) -> Text {
        self.0.clone()
    }

    #[inline]
    fn as_text(&self) -> Option<&str> {
        Some(&self.0)
    }

    #[inline]
    fn keep(text: &str) -> Option<Self> {
        Some(Self(text.into()))
    }
}

impl From<Number> for Text {
    fn from(number: Number) -> Self {
        number.0
    }
}

impl TryFrom<&Text> for Number {
    type Error = ValueError;

    /// For a quantity that its release has as text. Reading has turned a decimal comma into a
    /// point, so a comma that is left is refused: it may separate thousands.
    fn try_from(text: &Text) -> Result<Self, ValueError> {
        match numeral(text)?.mark {
            Some(b',') => {
                Err(ValueError::breaking(Rule::InvalidNumber, "its comma is no decimal mark"))
            }
            _ => Ok(Self(text.clone())),
        }
    }
}

impl PartialEq<&str> for Number {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

/// A precision adds zeros behind the point, but never takes a digit away.
///
/// ```
/// let price: edifact_runtime::Number = "-1234,5".parse()?;
/// assert_eq!(format!("{price:9.2}|{price:.0}|{price:08}"), " -1234.50|-1234.5|-01234.5");
/// # Ok::<(), edifact_runtime::ValueError>(())
/// ```
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plain = Numeral::parse(&self.0).ok().filter(|numeral| numeral.exponent.is_empty());
        let zeros = plain
            .zip(f.precision())
            .map_or(0, |(it, wanted)| wanted.saturating_sub(it.fraction.len()));
        let point = if zeros > 0 && !self.0.contains('.') { "." } else { "" };
        let digits = self.0.strip_prefix('-').unwrap_or(&self.0);
        f.pad_integral(digits.len() == self.0.len(), "", &format!("{digits}{point}{:0<zeros$}", ""))
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Makes a type that prints as a plain number a [`Value`], convertible to and from [`Number`].
macro_rules! number_value {
    ($ty:ty, $convert:expr) => {
        impl Value for $ty {
            const IS_NUMBER: bool = true;

            fn parse(text: &str) -> Result<Self, ValueError> {
                let convert: fn(Numeral<'_>) -> Option<Self> = $convert;
                let unfit = || {
                    ValueError::breaking(
                        Rule::InvalidNumber,
                        concat!("it does not fit a `", stringify!($ty), "`"),
                    )
                };
                convert(numeral(text)?).ok_or_else(unfit)
            }

            fn to_text(&self) -> Text {
                Text(self.to_compact_string())
            }
        }

        impl From<$ty> for Number {
            fn from(value: $ty) -> Self {
                Self(value.to_text())
            }
        }

        impl From<$ty> for Text {
            fn from(value: $ty) -> Self {
                value.to_text()
            }
        }

        impl TryFrom<&Text> for $ty {
            type Error = ValueError;

            /// For a quantity that its release has as text. Fails rather than round or wrap.
            fn try_from(text: &Text) -> Result<Self, ValueError> {
                Self::try_from(&Number::try_from(text)?)
            }
        }

        impl TryFrom<&Number> for $ty {
            type Error = ValueError;

            /// Fails rather than round or wrap.
            fn try_from(number: &Number) -> Result<Self, ValueError> {
                Value::parse(number.as_str())
            }
        }
    };
}

macro_rules! integers {
    ($($ty:ty),*) => { $(number_value!($ty, |numeral| numeral.to_integer()?.try_into().ok());)* };
}

integers!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);
number_value!(i128, |numeral| numeral.to_integer());
number_value!(u128, |numeral| numeral.shortest()?.parse().ok());

#[cfg(feature = "rust_decimal")]
use rust_decimal::Decimal;
#[cfg(feature = "rust_decimal")]
number_value!(Decimal, |numeral| Decimal::from_str_exact(&numeral.plain('.')?).ok());
