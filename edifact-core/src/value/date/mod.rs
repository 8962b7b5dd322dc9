//! Dates and times by the format codes of data element 2379.

mod calendar;
mod century;
mod duration;
mod formats;
mod iso;
mod moment;
mod usual;
mod utc;

use calendar::{days_in_year, weeks_in_year};
pub use century::Century;
pub(crate) use formats::{pattern, picture};
pub use iso::IsoDate;
pub(crate) use moment::{Ends, Moment};
pub(crate) use usual::is_surely_valid;
pub use utc::in_utc;

use super::numeral::Numeral;

/// The latest year that two digits stand for, as in POSIX.
const USUAL_LAST_YEAR: i16 = 2068;

/// True also for a format that has no picture.
pub(crate) fn is_valid(value: &[u8], code: &[u8]) -> bool {
    pattern(code).is_none_or(|pattern| read(value, pattern).is_some())
}

/// The moment, or both ends of the range, if `value` follows `pattern` and exists.
fn read(value: impl AsRef<[u8]>, pattern: &str) -> Option<Ends> {
    read_until(value.as_ref(), pattern, USUAL_LAST_YEAR)
}

/// The same, where a year of two digits is the latest that is not after `last_year`.
fn read_until(mut rest: &[u8], pattern: &str, last_year: i16) -> Option<Ends> {
    let (mut moment, mut start) = (Moment::default(), None);
    for letter in pattern.bytes() {
        match letter {
            b'C' => moment.year = Some(number(&mut rest, 4, 0, 9999)?),
            b'Y' => {
                moment.year = Some(last_year - (last_year - number(&mut rest, 2, 0, 99)?) % 100)
            }
            b'M' => moment.month = Some(number(&mut rest, 2, 1, 12)?),
            b'D' => moment.day = Some(number(&mut rest, 2, 1, 31)?),
            b'h' => moment.hour = Some(number(&mut rest, 2, 0, 24)?),
            b'm' => moment.minute = number(&mut rest, 2, 0, 59)?,
            b's' => moment.second = Some(number(&mut rest, 2, 0, 59)?),
            b'f' => moment.millisecond = number(&mut rest, 3, 0, 999)?,
            b'W' => moment.week = Some(number(&mut rest, 2, 1, weeks_in_year(moment.year))?),
            b'N' => _ = quantity(std::mem::take(&mut rest))?,
            b'T' => rest = rest.strip_prefix(b"T")?,
            b'O' => {
                moment.offset = Some(
                    sign(&mut rest)?
                        * (number(&mut rest, 2, 0, 23)? * 60 + number(&mut rest, 2, 0, 59)?),
                )
            }
            b'Z' => zone(&mut rest, &mut moment)?,
            b'-' => {
                rest = rest.strip_prefix(b"-").unwrap_or(rest);
                start = Some(std::mem::take(&mut moment));
            }
            _ => {
                let (width, least, most) = bounds(letter, moment.year);
                moment.rare = Some((letter, number(&mut rest, width, least, most)?));
            }
        }
    }
    let exists = rest.is_empty() && moment.exists() && start.is_none_or(Moment::exists);
    exists.then(|| start.map_or((moment, None), |start| (start, Some(moment))))
}

/// The digits of a rare field, and its least and greatest value.
fn bounds(letter: u8, year: Option<i16>) -> (usize, i16, i16) {
    match letter {
        b'J' => (3, 1, days_in_year(year)),
        b'd' => (1, 1, 7),
        b'Q' => (1, 1, 4),
        b'S' | b'B' => (1, 1, 2),
        b'P' | b'A' => (1, 1, 3),
        b'w' => (1, 1, 5),
        b't' => (1, 1, 9),
        b'c' | b'p' => (2, 0, 99),
        _ => (4, 0, 9999),
    }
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
fn quantity(text: &[u8]) -> Option<Numeral<'_>> {
    let unsigned = text.strip_prefix(b"+").filter(|rest| !rest.starts_with(b"-")).unwrap_or(text);
    Numeral::parse(str::from_utf8(unsigned).ok()?).ok()
}

/// The directories leave a zone's form open: it is ±HH, or a name of up to three letters. Digits
/// alone are rather the seconds of another format. Of the names, only UTC, GMT and Z are known.
fn zone(rest: &mut &[u8], moment: &mut Moment) -> Option<()> {
    // P and M are plus and minus as letters, which need no release character.
    if let [sign @ (b'+' | b'-' | b'P' | b'M'), b'0'..=b'9', ..] = **rest {
        rest.split_off_first();
        let minutes = number(rest, 2, 0, 23)? * 60;
        moment.offset = Some(if matches!(sign, b'+' | b'P') { minutes } else { -minutes });
        return Some(());
    }
    let letters = rest.iter().take(3).take_while(|byte| byte.is_ascii_alphabetic()).count();
    match rest.split_off(..letters)? {
        b"" => return None,
        b"UTC" | b"GMT" | b"Z" => moment.offset = Some(0),
        name => moment.zone[..letters].copy_from_slice(name),
    }
    Some(())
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
