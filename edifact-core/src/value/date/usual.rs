//! A shortcut for the three formats that nearly all dates have, and the days that every year has.

const EACH: u64 = 0x0101_0101_0101_0101;

/// Each has the length of its values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Usual {
    Day = 8,
    Minute = 12,
    /// With an offset of ±HH.
    Zoned = 15,
}

impl Usual {
    #[inline]
    pub(crate) fn of(code: &[u8], length: usize) -> Option<Self> {
        match (length, code) {
            (8, b"102") => Some(Self::Day),
            (12, b"203") => Some(Self::Minute),
            (15, b"303") => Some(Self::Zoned),
            _ => None,
        }
    }

    /// The least and the most that each byte may be in a date with the same sign of its offset.
    pub(crate) fn form(date: &[u8]) -> impl Iterator<Item = [u8; 2]> {
        date.iter().enumerate().map(|(at, byte)| match at {
            12 => [*byte; 2],
            13 => *b"01",
            _ => *b"09",
        })
    }

    /// Whether a `date` of this length has the [form](Self::form).
    #[inline]
    pub(crate) fn has_form(self, date: &[u8]) -> bool {
        let are_digits = |at: usize| {
            let Some(bytes) = date.get(at..).and_then(<[u8]>::first_chunk) else { return false };
            let digits = u64::from_le_bytes(*bytes) ^ (EACH * u64::from(b'0'));
            (digits | digits.wrapping_add(EACH * (0x80 - 10))) & (EACH * 0x80) == 0
        };
        let has_offset = matches!(date.get(12..), Some([b'+' | b'-', b'0' | b'1', b'0'..=b'9']));
        are_digits(0) && (self == Self::Day || are_digits(4)) && (self != Self::Zoned || has_offset)
    }

    /// Whether the date that has the form at `start` surely exists. The text must go on for twelve
    /// bytes from there.
    #[inline]
    pub(crate) fn exists(self, text: &[u8], start: usize) -> bool {
        const DAYS: [u8; 13] = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
        let Some(bytes) = text.get(start + 4..start + 12) else { return false };
        let wanted = if self == Self::Day { (EACH * 0xF) >> 32 } else { EACH * 0xF };
        // MMDDHHMM.
        let digits = u64::from_le_bytes(bytes.try_into().unwrap_or_default()) & wanted;
        let [month, _, day, _, hour, _, minute, _] = (digits * 10 + (digits >> 8)).to_le_bytes();
        DAYS.get(usize::from(month)).is_some_and(|days| day.wrapping_sub(1) < *days)
            && hour < 24
            && minute < 60
    }

    /// Whether `date` surely is one of this format.
    #[inline]
    pub(crate) fn holds(self, date: &[u8]) -> bool {
        let mut padded = [0; 12];
        let text = match date.first_chunk::<8>().filter(|_| self == Self::Day) {
            Some(day) => {
                padded[..8].copy_from_slice(day);
                &padded
            }
            None => date,
        };
        self.has_form(date) && self.exists(text, 0)
    }
}

#[cfg(test)]
mod tests {
    use super::super::follows_format;
    use super::*;

    #[test]
    fn what_holds_follows_its_format() {
        let (mut rng, mut held) = (fastrand::Rng::with_seed(9735), 0);
        for round in 0..60_000 {
            let (code, length) = [("102", 8), ("203", 12), ("303", 15)][round % 3];
            let mut value = b"202602282359+19"[..length].to_vec();
            for _ in 0..rng.u8(..3) {
                value[rng.usize(..length)] =
                    if rng.bool() { rng.u8(b'0'..=b':') } else { rng.u8(..) };
            }
            if Usual::of(code.as_bytes(), length).is_some_and(|usual| usual.holds(&value)) {
                assert!(follows_format(&value, code.as_bytes()), "{value:?}");
                held += 1;
            }
        }
        assert!(held > 20_000);
    }
}
