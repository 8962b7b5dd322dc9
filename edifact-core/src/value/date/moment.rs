//! One point in time, as far as a format has it.

use std::fmt::Write;
use std::ops::RangeInclusive;

use super::calendar::{self, days_in_month};

/// The fields that a format has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Moment {
    pub(crate) year: Option<i16>,
    pub(crate) month: Option<i16>,
    pub(crate) week: Option<i16>,
    pub(crate) day: Option<i16>,
    /// One of the rarer fields, such as a quarter, with its letter. No format has two.
    pub(crate) rare: Option<(u8, i16)>,
    pub(crate) hour: Option<i16>,
    pub(crate) minute: i16,
    pub(crate) second: Option<i16>,
    pub(crate) millisecond: i16,
    /// Minutes east of UTC.
    pub(crate) offset: Option<i16>,
    /// The name of a zone whose offset is not known, padded with zeros.
    pub(crate) zone: [u8; 3],
}

/// A moment, or both ends of a range.
pub(crate) type Ends = (Moment, Option<Moment>);

/// The months in a semester, a period or a quarter.
fn months_in(letter: u8) -> Option<i16> {
    [(b'S', 6), (b'P', 4), (b'Q', 3)].into_iter().find(|it| it.0 == letter).map(|it| it.1)
}

/// The days in a half or a third of a month, and how many of those it has. The last takes the rest.
fn days_in(letter: u8) -> Option<(i16, i16)> {
    [(b'B', (15, 2)), (b'A', (10, 3))].into_iter().find(|it| it.0 == letter).map(|it| it.1)
}

impl Moment {
    pub(super) fn exists(self) -> bool {
        // ISO 8601:1988 has 24:00 for the end of a day.
        let is_past_midnight = self.hour == Some(24)
            && (self.minute, self.second.unwrap_or(0), self.millisecond) != (0, 0, 0);
        self.day.is_none_or(|day| day <= days_in_month(self.year, self.month)) && !is_past_midnight
    }

    pub(super) fn date(self) -> Option<[i16; 3]> {
        Some([self.year?, self.month?, self.day?])
    }

    pub(super) fn zone_name(&self) -> Option<&str> {
        Some(str::from_utf8(&self.zone).ok()?.trim_end_matches('\0')).filter(|it| !it.is_empty())
    }

    /// The same as calendar dates, where they stand for a day or a run of days: the 32nd day of a
    /// year is a date, and a quarter is a range.
    pub(super) fn in_calendar((start, end): Ends) -> Ends {
        let (Some([first, _]), Some([_, last])) = (start.days(), end.unwrap_or(start).days())
        else {
            return (start, end);
        };
        let on = |[year, month, day]: [i16; 3]| {
            let [year, month, day] = [year, month, day].map(Some);
            Self { year, month, day, ..Self::default() }
        };
        (on(first), (first != last).then(|| on(last)))
    }

    /// The first and the last day of its rare field.
    fn days(self) -> Option<[[i16; 3]; 2]> {
        let (year, (letter, number)) = (self.year?, self.rare?);
        let end_of = |month| [year, month, days_in_month(self.year, Some(month))];
        Some(match (letter, months_in(letter)) {
            (b'J', _) => [calendar::date(year, number.into()); 2],
            (b'd', _) => [calendar::from_week_date([year, self.week?, number]); 2],
            (_, Some(months)) => [[year, (number - 1) * months + 1, 1], end_of(number * months)],
            (_, None) => {
                let (month, (days, parts)) = (self.month?, days_in(letter)?);
                let last =
                    if number < parts { [year, month, number * days] } else { end_of(month) };
                [[year, month, (number - 1) * days + 1], last]
            }
        })
    }

    /// A rare field: its own, or the one that its date lies in.
    fn rare_field(self, letter: u8) -> Option<i16> {
        match (self.rare, months_in(letter)) {
            (Some((own, number)), _) => (own == letter).then_some(number),
            (None, Some(months)) => Some((self.month? - 1) / months + 1),
            _ if letter == b'J' => self.date().map(calendar::ordinal),
            _ if letter == b'c' => self.year.filter(|year| *year >= 0).map(|year| year / 100),
            _ => days_in(letter).zip(self.day).map(|((days, n), day)| n.min((day - 1) / days + 1)),
        }
    }

    /// Appends this moment by one end of a pattern, if it has the fields for that. Only the
    /// `short_years` can be written in two digits.
    pub(crate) fn write(
        mut self,
        pattern: &str,
        short_years: RangeInclusive<i16>,
        text: &mut String,
    ) -> Option<()> {
        if let Some(date) = self.date().filter(|_| pattern.contains(['W', 'd'])) {
            let [year, week, day] = calendar::week_date(date);
            (self.year, self.week, self.rare) = (Some(year), Some(week), Some((b'd', day)));
        }
        let sign = |offset: i16| if offset < 0 { '-' } else { '+' };
        for letter in pattern.bytes() {
            match letter {
                b'C' => write!(text, "{:04}", self.year.filter(|year| *year >= 0)?),
                b'Y' => {
                    write!(text, "{:02}", self.year.filter(|it| short_years.contains(it))? % 100)
                }
                b'M' => write!(text, "{:02}", self.month?),
                b'W' => write!(text, "{:02}", self.week?),
                b'D' => write!(text, "{:02}", self.day?),
                b'h' => write!(text, "{:02}", self.hour?),
                b'm' => write!(text, "{:02}", self.minute),
                b's' => write!(text, "{:02}", self.second?),
                b'f' => write!(text, "{:03}", self.millisecond),
                b'T' => write!(text, "T"),
                b'O' => self.offset.map(|offset| {
                    write!(text, "{}{:02}{:02}", sign(offset), offset.abs() / 60, offset.abs() % 60)
                })?,
                b'Z' => match self.offset.filter(|offset| offset % 60 == 0) {
                    Some(offset) => write!(text, "{}{:02}", sign(offset), offset.abs() / 60),
                    None => text.write_str(self.zone_name()?),
                },
                b'J' => write!(text, "{:03}", self.rare_field(letter)?),
                b'c' | b'p' => write!(text, "{:02}", self.rare_field(letter)?),
                _ => write!(text, "{}", self.rare_field(letter)?),
            }
            .ok()?;
        }
        Some(())
    }
}
