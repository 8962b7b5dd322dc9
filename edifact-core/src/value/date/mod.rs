//! Dates and times by the format codes of data element 2379.

mod formats;
mod iso;
mod usual;
mod utc;

use std::fmt::Write;

pub(crate) use formats::{pattern, picture};
pub use iso::IsoDate;
pub(crate) use usual::Usual;

use super::numeral::Numeral;

/// The fields of one point in time, as far as its format has them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Moment {
    pub(crate) year: Option<i16>,
    pub(crate) month: Option<i16>,
    pub(crate) week: Option<i16>,
    pub(crate) day: Option<i16>,
    pub(crate) hour: Option<i16>,
    pub(crate) minute: i16,
    pub(crate) second: Option<i16>,
    pub(crate) millisecond: i16,
    /// Minutes east of UTC.
    pub(crate) offset: Option<i16>,
}

/// True also for a format that has no picture.
#[inline]
pub(crate) fn is_valid(value: &[u8], code: &[u8]) -> bool {
    Usual::of(code, value.len()).is_some_and(|usual| usual.holds(value))
        || follows_format(value, code)
}

#[inline(never)]
fn follows_format(value: &[u8], code: &[u8]) -> bool {
    pattern(code).is_none_or(|pattern| read(value, pattern).is_some())
}

/// The moment, or both ends of the range, if `value` follows `pattern` and exists.
pub(crate) fn read(value: impl AsRef<[u8]>, pattern: &str) -> Option<(Moment, Option<Moment>)> {
    let (mut rest, mut moment, mut start) = (value.as_ref(), Moment::default(), None);
    for letter in pattern.bytes() {
        match letter {
            b'C' => moment.year = Some(number(&mut rest, 4, 0, 9999)?),
            // POSIX's rule for the century.
            b'Y' => {
                moment.year = number(&mut rest, 2, 0, 99)
                    .map(|year| Some(year + if year < 69 { 2000 } else { 1900 }))?
            }
            b'M' => moment.month = Some(number(&mut rest, 2, 1, 12)?),
            b'D' => moment.day = Some(number(&mut rest, 2, 1, 31)?),
            b'h' => moment.hour = Some(number(&mut rest, 2, 0, 24)?),
            b'm' => moment.minute = number(&mut rest, 2, 0, 59)?,
            b's' => moment.second = Some(number(&mut rest, 2, 0, 59)?),
            b'f' => moment.millisecond = number(&mut rest, 3, 0, 999)?,
            b'W' => moment.week = Some(number(&mut rest, 2, 1, weeks_in_year(moment.year))?),
            b'J' => _ = number(&mut rest, 3, 1, 365 + i16::from(may_be_leap(moment.year)))?,
            b'd' => _ = number(&mut rest, 1, 1, 7)?,
            b'Q' => _ = number(&mut rest, 1, 1, 4)?,
            b'S' | b'B' => _ = number(&mut rest, 1, 1, 2)?,
            b'P' | b'A' => _ = number(&mut rest, 1, 1, 3)?,
            b'w' => _ = number(&mut rest, 1, 1, 5)?,
            b't' => _ = number(&mut rest, 1, 1, 9)?,
            b'c' | b'p' => _ = number(&mut rest, 2, 0, 99)?,
            b'n' => _ = number(&mut rest, 4, 0, 9999)?,
            b'N' => quantity(std::mem::take(&mut rest))?,
            b'T' => rest = rest.strip_prefix(b"T")?,
            b'O' => {
                moment.offset = Some(
                    sign(&mut rest)?
                        * (number(&mut rest, 2, 0, 23)? * 60 + number(&mut rest, 2, 0, 59)?),
                )
            }
            b'Z' => moment.offset = zone(&mut rest)?,
            _ => {
                rest = rest.strip_prefix(b"-").unwrap_or(rest);
                start = Some(std::mem::take(&mut moment));
            }
        }
    }
    let exists = rest.is_empty() && moment.exists() && start.is_none_or(Moment::exists);
    exists.then(|| start.map_or((moment, None), |start| (start, Some(moment))))
}

#[inline]
fn number(rest: &mut &[u8], width: usize, least: i16, most: i16) -> Option<i16> {
    let digits = rest.split_off(..width)?;
    let number = digits.iter().try_fold(0, |number, byte| {
        byte.is_ascii_digit().then(|| number * 10 + i16::from(byte - b'0'))
    })?;
    (least..=most).contains(&number).then_some(number)
}

fn sign(rest: &mut &[u8]) -> Option<i16> {
    match rest.split_off_first()? {
        b'+' => Some(1),
        b'-' => Some(-1),
        _ => None,
    }
}

/// It may have a plus sign, since 2380 is not numeric and some give an offset from UTC in hours.
fn quantity(text: &[u8]) -> Option<()> {
    let unsigned = text.strip_prefix(b"+").filter(|rest| !rest.starts_with(b"-")).unwrap_or(text);
    Numeral::parse(str::from_utf8(unsigned).ok()?).ok().map(drop)
}

/// The directories leave a zone's form open: it is ±HH, or a name of up to three letters. Digits
/// alone are rather the seconds of another format. The offset is known for ±HH, UTC, GMT and Z.
fn zone(rest: &mut &[u8]) -> Option<Option<i16>> {
    if let [b'+' | b'-', ..] = rest {
        return Some(Some(sign(rest)? * number(rest, 2, 0, 23)? * 60));
    }
    let letters = rest.iter().take(3).take_while(|byte| byte.is_ascii_alphabetic()).count();
    match rest.split_off(..letters)? {
        b"" => None,
        b"UTC" | b"GMT" | b"Z" => Some(Some(0)),
        // Plus and minus as letters, which need no release character.
        b"P" | b"M" if rest.first().is_some_and(u8::is_ascii_digit) => {
            number(rest, 2, 0, 23).map(|_| None)
        }
        _ => Some(None),
    }
}

/// The most days that the month can have, by what is known.
pub(crate) fn days_in_month(year: Option<i16>, month: Option<i16>) -> i16 {
    match month {
        Some(2) => 28 + i16::from(may_be_leap(year)),
        Some(4 | 6 | 9 | 11) => 30,
        _ => 31,
    }
}

fn may_be_leap(year: Option<i16>) -> bool {
    year.is_none_or(|year| year % 4 == 0 && (year % 100 != 0 || year % 400 == 0))
}

/// By ISO 8601, a year has a week 53 if it begins or ends on a Thursday.
fn weeks_in_year(year: Option<i16>) -> i16 {
    const WEDNESDAY: i16 = 3;
    const THURSDAY: i16 = 4;
    let last_weekday = |year: i16| (year + year / 4 - year / 100 + year / 400) % 7;
    let is_long = |year| last_weekday(year - 1) == WEDNESDAY || last_weekday(year) == THURSDAY;
    52 + i16::from(year.is_none_or(is_long))
}

impl Moment {
    fn exists(self) -> bool {
        // ISO 8601:1988 has 24:00 for the end of a day.
        let is_past_midnight = self.hour == Some(24)
            && (self.minute, self.second.unwrap_or(0), self.millisecond) != (0, 0, 0);
        self.day.is_none_or(|day| day <= days_in_month(self.year, self.month)) && !is_past_midnight
    }

    /// Appends this moment by one end of a pattern, if it has the fields for that.
    pub(crate) fn write(self, pattern: &str, text: &mut String) -> Option<()> {
        let sign = |offset: i16| if offset < 0 { '-' } else { '+' };
        for letter in pattern.bytes() {
            match letter {
                b'C' => write!(text, "{:04}", self.year.filter(|year| *year >= 0)?),
                b'Y' => write!(
                    text,
                    "{:02}",
                    self.year.filter(|year| (1969..2069).contains(year))? % 100
                ),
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
                b'Z' => self
                    .offset
                    .filter(|offset| offset % 60 == 0)
                    .map(|offset| write!(text, "{}{:02}", sign(offset), offset.abs() / 60))?,
                _ => return None,
            }
            .ok()?;
        }
        Some(())
    }
}

/// For a date or time of a service segment that does not exist, the form it should have.
pub(crate) fn refute_service_time(tag: &str, value: &str) -> Option<&'static str> {
    let (text, pattern, picture) = match (tag, value.len()) {
        ("0019", _) => (value, "hm", "a time HHMM"),
        ("0336", _) => (value.strip_prefix('-').unwrap_or(value), "hm", "an offset HHMM"),
        ("0314", _) => {
            // Up to nine more digits of precision, and a Z for UTC.
            let digits = value.strip_suffix('Z').unwrap_or(value);
            let clock = digits
                .get(..6)
                .filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()))
                .unwrap_or(digits);
            (clock, if clock.len() == 4 { "hm" } else { "hms" }, "a time HHMMSS")
        }
        (_, 6) => (value, "YMD", "a date YYMMDD"),
        // Zeros in place of the century are a short date that was padded.
        _ => (if value.starts_with("00") { "" } else { value }, "CMD", "a date CCYYMMDD"),
    };
    read(text, pattern).is_none().then_some(picture)
}
