//! Which century a year of two digits lies in.

use std::ops::RangeInclusive;

use super::{Ends, Moment, USUAL_LAST_YEAR, calendar, pattern, read_until};
use crate::segment::Segment;

/// The qualifiers (2005) of births that have happened: of a person, a child, a person by estimate,
/// and an animal.
const BIRTHS: [&str; 4] = ["329", "522", "592", "808"];

/// The hundred years that a year of two digits is taken from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Century {
    pub(super) last_year: i16,
    /// The month and day on which they end, if that is not the end of the year.
    last_day: Option<[i16; 2]>,
}

impl Century {
    /// That of POSIX, from 1969 to 2068.
    pub const USUAL: Self = Self { last_year: USUAL_LAST_YEAR, last_day: None };

    pub(crate) fn starting(year: u16) -> Self {
        Self { last_year: year.min(9900) as i16 + 99, last_day: None }
    }

    /// The one for a date with this qualifier. A birth is not after the date of the interchange's
    /// `header`, or without one not after today.
    pub fn for_date(self, qualifier: &str, header: Option<Segment<'_>>) -> Self {
        let latest = || header.and_then(prepared).or_else(today);
        match BIRTHS.contains(&qualifier).then(latest).flatten() {
            Some([last_year, month, day]) => Self { last_year, last_day: Some([month, day]) },
            None => self,
        }
    }

    /// Whether the format with this code has a year of two digits.
    #[inline]
    pub fn matters_for(code: &str) -> bool {
        pattern(code).is_some_and(|pattern| pattern.contains('Y'))
    }

    /// The years that it has, whole or in part.
    pub(crate) fn years(self) -> RangeInclusive<i16> {
        (self.last_year - 99 - i16::from(self.last_day.is_some())).max(0)..=self.last_year
    }

    /// What `value` stands for, in calendar dates where it has any, if it follows `pattern`.
    pub(crate) fn ends(self, value: &str, pattern: &str) -> Option<Ends> {
        let until = |year| read_until(value.as_bytes(), pattern, year).map(Moment::in_calendar);
        let ends @ (start, _) = until(self.last_year)?;
        let is_late = self.last_day.is_some_and(|[month, day]| {
            [start.year, start.month, start.day] > [self.last_year, month, day].map(Some)
        });
        if is_late { until(self.last_year - 1) } else { Some(ends) }
    }
}

/// The date of a UNB or a UIB.
fn prepared(header: Segment<'_>) -> Option<[i16; 3]> {
    let date = header.value(if header.tag() == "UIB" { 7 } else { 3 }, 0);
    let (moment, _) = Century::USUAL.ends(date, if date.len() == 6 { "YMD" } else { "CMD" })?;
    moment.date().filter(|[year, ..]| *year >= 100)
}

fn today() -> Option<[i16; 3]> {
    // There is no clock there, and asking for it panics.
    if cfg!(all(target_family = "wasm", target_os = "unknown")) {
        return None;
    }
    let days = std::time::UNIX_EPOCH.elapsed().ok()?.as_secs() / (24 * 60 * 60);
    Some(calendar::date(1970, i32::from(u16::try_from(days).ok()?) + 1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::SegmentBuf;

    #[test]
    fn a_birth_is_written_in_two_digits_only_if_that_reads_back() {
        let header = ["UNOC", "A", "B", "260308"].into_iter();
        let header = header.fold(SegmentBuf::new("UNB"), SegmentBuf::element);
        let century = Century::USUAL.for_date("329", Some(header.as_segment()));
        for (date, written) in [
            ("1938-03-01", Some("380301")),
            ("1926-03-09", Some("260309")),
            ("1926-03-08", None),
            ("2038-03-01", None),
        ] {
            assert_eq!(century.format(&date.parse().unwrap(), "101").ok().as_deref(), written);
        }
    }
}
