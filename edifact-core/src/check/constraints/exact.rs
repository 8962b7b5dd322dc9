//! Decimal numbers that are compared and added without rounding.

use std::cmp::Ordering;
use std::fmt;

use crate::value::numeral::Numeral;

/// The UN's longest numbers have 35 digits, and the mark may stand anywhere among them.
const PLACES: usize = 36;
const ONE: i128 = 10_i128.pow(PLACES as u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::check) struct Exact {
    /// Rounded down, so that the order of the fields is that of the numbers.
    whole: i128,
    /// In parts of [`ONE`].
    fraction: i128,
}

impl Exact {
    /// `None` for what is no number, or has more than 38 digits before the mark or 36 behind it.
    pub(in crate::check) fn parse(text: &str) -> Option<Self> {
        let numeral = Numeral::parse(text.trim_end_matches(' ')).ok()?;
        if !numeral.exponent.is_empty() {
            return Self::parse(&numeral.plain('.')?);
        }
        let integer = |digits: &str| if digits.is_empty() { Some(0) } else { digits.parse().ok() };
        let digits = numeral.fraction.trim_end_matches('0');
        let scale = 10_i128.pow(PLACES.checked_sub(digits.len())? as u32);
        let (whole, fraction): (i128, i128) = (integer(numeral.whole)?, integer(digits)? * scale);
        Some(match (numeral.is_negative, fraction) {
            (false, _) => Self { whole, fraction },
            (true, 0) => Self { whole: -whole, fraction },
            (true, _) => Self { whole: -whole - 1, fraction: ONE - fraction },
        })
    }

    /// How many digits it has before the mark, without leading zeros. None if it is negative.
    pub(in crate::check) fn whole_digits(self) -> usize {
        self.whole.checked_ilog10().map_or(0, |log| log as usize + 1)
    }

    pub(super) fn checked_add(self, other: Self) -> Option<Self> {
        let fraction = self.fraction + other.fraction;
        let carry = i128::from(fraction >= ONE);
        let whole = self.whole.checked_add(other.whole)?.checked_add(carry)?;
        Some(Self { whole, fraction: fraction - carry * ONE })
    }
}

impl From<u32> for Exact {
    fn from(count: u32) -> Self {
        Self { whole: count.into(), fraction: 0 }
    }
}

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, whole, fraction) = match (self.whole < 0, self.fraction) {
            (_, 0) => return self.whole.fmt(f),
            (true, fraction) => ("-", -(self.whole + 1), ONE - fraction),
            (false, fraction) => ("", self.whole, fraction),
        };
        write!(f, "{sign}{whole}.{}", format!("{fraction:0PLACES$}").trim_end_matches('0'))
    }
}

/// Whether `value` stands to `bound` as an operator such as `>=` says, if both are numbers.
pub(super) fn compare(value: &str, operator: &str, bound: &str) -> Option<bool> {
    Some(allows(operator, Exact::parse(value)?.cmp(&Exact::parse(bound)?)))
}

/// Whether an operator lets a value stand so to its bound.
pub(in crate::check) fn allows(operator: &str, order: Ordering) -> bool {
    match order {
        Ordering::Less => matches!(operator, "<" | "<=" | "!="),
        Ordering::Equal => matches!(operator, "<=" | "=" | ">="),
        Ordering::Greater => matches!(operator, ">" | ">=" | "!="),
    }
}

/// How many decimal places a number is written with, once its exponent is spelt out.
pub(super) fn decimal_places(value: &str) -> Option<usize> {
    let numeral = Numeral::parse(value.trim_end_matches(' ')).ok()?;
    match numeral.exponent {
        "" => Some(numeral.fraction.len()),
        _ => decimal_places(&numeral.plain('.')?),
    }
}
