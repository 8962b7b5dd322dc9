//! The written form of a number (ISO 9735-1, clause 10).

/// Exponents beyond this are not spelt out. No format has that many digits.
const LARGEST_EXPONENT: i32 = 200;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Numeral<'a> {
    pub(crate) is_negative: bool,
    pub(crate) whole: &'a str,
    pub(crate) mark: Option<u8>,
    pub(crate) fraction: &'a str,
    /// What follows the E, with its sign.
    pub(crate) exponent: &'a str,
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

impl<'a> Numeral<'a> {
    /// The parts of `text`, or what is wrong with it.
    pub(crate) fn parse(text: &'a str) -> Result<Self, &'static str> {
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let (whole, rest) = split_digits(unsigned);
        let mark = rest.bytes().next().filter(|byte| matches!(byte, b'.' | b','));
        let (fraction, rest) = if mark.is_some() { split_digits(&rest[1..]) } else { ("", rest) };
        let exponent = rest.strip_prefix(['E', 'e']).unwrap_or_default();
        let (power, surplus) = split_digits(exponent.strip_prefix(['-', '+']).unwrap_or(exponent));
        let has_digits = !whole.is_empty() || !fraction.is_empty();
        match rest.bytes().next() {
            Some(b'+') if !has_digits => Err("has a plus sign, which is never sent"),
            Some(b'.' | b',') => Err("has more than one mark; thousands are not separated"),
            Some(_) if power.is_empty() || !surplus.is_empty() => Err("is not a number"),
            _ if !has_digits => Err("is not a number"),
            _ if mark.is_some() && fraction.is_empty() => {
                Err("needs a digit after the decimal mark")
            }
            _ => Ok(Self {
                is_negative: unsigned.len() < text.len(),
                whole,
                mark,
                fraction,
                exponent,
            }),
        }
    }

    /// The length, which leaves out sign, mark and exponent.
    pub(crate) fn digits(self) -> usize {
        self.whole.len() + self.fraction.len()
    }

    /// The same number and precision without an exponent or leading zeros, with a digit before
    /// `mark`.
    pub(crate) fn plain(self, mark: char) -> Option<String> {
        let exponent = if self.exponent.is_empty() { 0 } else { self.exponent.parse().ok()? };
        let exponent =
            Some(exponent).filter(|e: &i32| e.unsigned_abs() <= LARGEST_EXPONENT as u32)?;
        let point = self.whole.len() as i32 + exponent;
        let zeros = |count: i32| "0".repeat(count.max(0) as usize);
        let digits =
            zeros(-point) + self.whole + self.fraction + &zeros(point - self.digits() as i32);
        let (whole, fraction) = digits.split_at(point.max(0) as usize);
        let whole =
            Some(whole.trim_start_matches('0')).filter(|whole| !whole.is_empty()).unwrap_or("0");
        let sign = if self.is_negative { "-" } else { "" };
        Some(if fraction.is_empty() {
            format!("{sign}{whole}")
        } else {
            format!("{sign}{whole}{mark}{fraction}")
        })
    }

    /// As [`plain`](Self::plain), and without trailing zeros behind its own mark.
    pub(crate) fn shortest(self) -> Option<String> {
        let mark = self.mark.map_or('.', char::from);
        let plain = self.plain(mark)?;
        Some(if plain.contains(mark) {
            plain.trim_end_matches('0').trim_end_matches(mark).to_owned()
        } else {
            plain
        })
    }

    pub(crate) fn to_integer(self) -> Option<i128> {
        if self.mark.is_some() || !self.exponent.is_empty() {
            return self.shortest()?.parse().ok();
        }
        let magnitude: u128 = self.whole.parse().ok()?;
        if self.is_negative {
            0i128.checked_sub_unsigned(magnitude)
        } else {
            magnitude.try_into().ok()
        }
    }
}
