//! Dates and times by the format codes of data element 2379.

use std::fmt::Write;

/// The picture of a format, a letter for each field: `C` year with century, `Y` year without,
/// `M` month, `D` day, `h` `m` `s` time, `f` milliseconds, `O` offset as ±HHMM, `Z` zone in three
/// characters, `W` week, `d` weekday, `J` day of the year, `Q` quarter, `S` semester, `T` itself.
/// A `-` parts the ends of a range, and may be left out. Durations and rarities have none.
pub(crate) fn pattern(code: impl AsRef<[u8]>) -> Option<&'static str> {
    Some(match code.as_ref() {
        b"102" => "CMD",
        b"203" => "CMDhm",
        b"2" => "DMY",
        b"3" => "MDY",
        b"4" => "DMC",
        b"5" => "DMChm",
        b"10" => "CMDThm",
        b"101" => "YMD",
        b"103" => "YWd",
        b"105" => "YJ",
        b"106" => "MD",
        b"107" => "J",
        b"108" => "W",
        b"109" => "M",
        b"110" => "D",
        b"201" => "YMDhm",
        b"202" => "YMDhms",
        b"204" => "CMDhms",
        b"205" => "CMDhmO",
        b"206" => "YMDhmO",
        b"207" => "YMDhmsO",
        b"208" => "CMDhmsO",
        b"209" => "hmsO",
        b"210" => "hmsO-hmsO",
        b"301" => "YMDhmZ",
        b"302" => "YMDhmsZ",
        b"303" => "CMDhmZ",
        b"304" => "CMDhmsZ",
        b"305" => "MDhm",
        b"306" => "Dhm",
        b"307" => "CMDhmsf",
        b"308" => "CMDhmZ-CMDhmZ",
        b"401" => "hm",
        b"402" => "hms",
        b"404" => "hmsZ",
        b"406" => "O",
        b"501" => "hm-hm",
        b"502" => "hms-hms",
        b"503" => "hmsZ-hmsZ",
        b"601" => "Y",
        b"602" => "C",
        b"603" => "YS",
        b"604" => "CS",
        b"608" => "CQ",
        b"609" => "YM",
        b"610" => "CM",
        b"615" => "YW",
        b"616" => "CW",
        b"701" => "Y-Y",
        b"702" => "C-C",
        b"703" => "YS-YS",
        b"704" => "CS-CS",
        b"707" => "YQ-YQ",
        b"708" => "CQ-CQ",
        b"709" => "YM-YM",
        b"710" => "CM-CM",
        b"711" | b"718" => "CMD-CMD",
        b"713" => "YMDhm-YMDhm",
        b"715" => "YW-YW",
        b"716" => "CW-CW",
        b"717" => "YMD-YMD",
        b"719" => "CMDhm-CMDhm",
        b"720" => "dhm-dhm",
        b"721" => "CMDhmO-CMDhmO",
        _ => return None,
    })
}

/// The format as the directories print it: `CCYYMMDD`.
pub(crate) fn picture(code: &str) -> String {
    let field = |letter| match letter {
        'C' => "CCYY",
        'Y' => "YY",
        'M' | 'm' => "MM",
        'D' => "DD",
        'h' => "HH",
        's' => "SS",
        'f' => "FFF",
        'O' => "ZHHMM",
        'Z' => "ZZZ",
        'W' => "WW",
        'd' => "D",
        'J' => "DDD",
        'Q' => "Q",
        'S' => "S",
        'T' => "T",
        _ => "-",
    };
    pattern(code).unwrap_or_default().chars().map(field).collect()
}

/// The fields of one point in time, as far as its format has them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Moment {
    pub(crate) year: Option<i16>,
    pub(crate) month: Option<i16>,
    pub(crate) day: Option<i16>,
    pub(crate) hour: Option<i16>,
    pub(crate) minute: i16,
    pub(crate) second: Option<i16>,
    pub(crate) millisecond: i16,
    /// Minutes east of UTC.
    pub(crate) offset: Option<i16>,
}

/// True also for a format that has no picture.
#[inline(always)]
pub(crate) fn is_valid(value: &[u8], code: &[u8]) -> bool {
    is_plainly_valid(value, code) || follows_format(value, code)
}

#[inline(never)]
fn follows_format(value: &[u8], code: &[u8]) -> bool {
    pattern(code).is_none_or(|pattern| read(value, pattern).is_some())
}

/// A shortcut for the two formats that nearly all dates have, and the days that every year has.
#[inline]
fn is_plainly_valid(value: &[u8], code: &[u8]) -> bool {
    let pair =
        |at: usize| value[at].wrapping_sub(b'0').wrapping_mul(10).wrapping_add(value[at + 1] & 0xF);
    let has_time = match (code, value.len()) {
        (b"102", 8) => false,
        (b"203", 12) => true,
        _ => return false,
    };
    [value.first_chunk::<8>(), value.last_chunk()]
        .into_iter()
        .flatten()
        .flatten()
        .fold(true, |all, byte| all & byte.is_ascii_digit())
        && (1..=12).contains(&pair(4))
        && (1..=days_in_month(Some(1), Some(pair(4).into()))).contains(&pair(6).into())
        && (!has_time || (pair(8) < 24 && pair(10) < 60))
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
            b'W' => _ = number(&mut rest, 2, 1, 53)?,
            b'J' => _ = number(&mut rest, 3, 1, 366)?,
            b'd' => _ = number(&mut rest, 1, 1, 7)?,
            b'Q' => _ = number(&mut rest, 1, 1, 4)?,
            b'S' => _ = number(&mut rest, 1, 1, 2)?,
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

/// The directories leave a zone's form open. Its offset is known if it is ±HH, UTC or GMT.
fn zone(rest: &mut &[u8]) -> Option<Option<i16>> {
    let mut name = rest.split_off(..rest.len().min(3)).filter(|name| !name.is_empty())?;
    Some(match name {
        b"UTC" | b"GMT" | b"Z" => Some(0),
        _ => {
            sign(&mut name).zip(number(&mut name, 2, 0, 23)).map(|(sign, hours)| sign * hours * 60)
        }
    })
}

/// The most days that the month can have, by what is known.
pub(crate) fn days_in_month(year: Option<i16>, month: Option<i16>) -> i16 {
    let is_leap = || year.is_none_or(|year| year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
    match month {
        Some(2) => 28 + i16::from(is_leap()),
        Some(4 | 6 | 9 | 11) => 30,
        _ => 31,
    }
}

impl Moment {
    fn exists(self) -> bool {
        // ISO 8601:1988 has 24:00 for the end of a day.
        let is_past_midnight = self.hour == Some(24)
            && (self.minute, self.second.unwrap_or(0), self.millisecond) != (0, 0, 0);
        self.day.is_none_or(|day| day <= days_in_month(self.year, self.month)) && !is_past_midnight
    }

    /// Appends this moment by one end of a pattern, if it has the fields for that.
    #[cfg_attr(not(feature = "jiff"), allow(dead_code))]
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
