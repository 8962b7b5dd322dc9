//! A shortcut for the three formats that nearly all dates have, and the days that every year has.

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

    /// Whether `text` surely begins with a date of this format.
    #[inline]
    pub(crate) fn holds(self, text: &[u8]) -> bool {
        const EACH: u64 = 0x0101_0101_0101_0101;
        const DAYS: [u8; 13] = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
        let digits = |at: usize| {
            Some(u64::from_le_bytes(*text.get(at..)?.first_chunk()?) ^ (EACH * u64::from(b'0')))
        };
        let Some(date) = digits(0) else { return false };
        // MMDDHHMM.
        let moment = match (self, text.get(12..15)) {
            (Self::Day, _) => Some(date >> 32),
            (Self::Minute, _) | (_, Some([b'+' | b'-', b'0' | b'1', b'0'..=b'9'])) => digits(4),
            _ => None,
        };
        let Some(moment) = moment else { return false };
        let above_nine = |digits: u64| digits | digits.wrapping_add(EACH * (0x80 - 10));
        let [month, _, day, _, hour, _, minute, _] =
            moment.wrapping_mul(10).wrapping_add(moment >> 8).to_le_bytes();
        (above_nine(date) | above_nine(moment)) & (EACH * 0x80) == 0
            && DAYS.get(usize::from(month)).is_some_and(|days| day.wrapping_sub(1) < *days)
            && hour < 24
            && minute < 60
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
