//! The value of a DTM in ISO 8601, and back.

use std::fmt::{self, Write};
use std::str::FromStr;

use super::{Moment, pattern, read};
use crate::finding::quoted;
use crate::rule::{Rule, ValueError};
use crate::value::{Temporal, Text};

/// The formats that are written, the more usual ones first.
const WRITTEN: [&str; 32] = [
    "102", "203", "204", "307", "303", "205", "304", "208", "401", "402", "404", "209", "602",
    "610", "616", "106", "718", "719", "713", "308", "721", "501", "502", "503", "210", "702",
    "710", "716", "711", "101", "201", "202",
];

/// The formats for lengths of time, with what stands before and behind the number in ISO 8601.
const DURATIONS: [(&str, &str, &str); 7] = [
    ("801", "P", "Y"),
    ("802", "P", "M"),
    ("803", "P", "W"),
    ("804", "P", "D"),
    ("805", "PT", "H"),
    ("806", "PT", "M"),
    ("807", "PT", "S"),
];

/// A date, a time, a period or a length of time, as text in ISO 8601.
///
/// It has what its format code (2379) has: `2026-03-08`, `2026-03-08T14:30:00+01:00`, `14:30:00`,
/// `2026-03`, `2026-W10`, `2026-03-01/2026-03-31` or `P30D`.
///
/// ```
/// use edifact_runtime::{IsoDate, Temporal};
///
/// assert_eq!(IsoDate::parse("202603081430+01", "303")?.as_str(), "2026-03-08T14:30:00+01:00");
/// let month: IsoDate = "2026-03-01/2026-03-31".parse()?;
/// assert_eq!(month.format(month.usual_format())?, "2026030120260331");
/// # Ok::<(), edifact_runtime::ValueError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct IsoDate(Text);

impl IsoDate {
    /// The text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The codes of the formats that hold all of it, the more usual ones first.
    pub fn formats(&self) -> impl Iterator<Item = &'static str> {
        let codes = WRITTEN.into_iter().chain(DURATIONS.map(|(code, ..)| code));
        codes.filter(|code| self.written(code).is_some())
    }

    fn of(value: &str, code: &str) -> Option<Self> {
        if let Some((_, before, behind)) = DURATIONS.iter().find(|(known, ..)| *known == code) {
            return is_count(value).then(|| Self(format!("{before}{value}{behind}").into()));
        }
        let pattern = pattern(code).filter(|it| it.chars().all(|c| "CYMWDThmsfOZ-".contains(c)))?;
        let (start, end) = read(value, pattern)?;
        // Only a few names of zones have a known offset.
        let has_zone = |moment: Moment| moment.offset.is_some() == pattern.contains(['O', 'Z']);
        Self::of_ends(start, end).filter(|_| has_zone(start) && end.is_none_or(has_zone))
    }

    pub(super) fn of_ends(start: Moment, end: Option<Moment>) -> Option<Self> {
        let mut text = String::with_capacity(32);
        start.write_iso(&mut text)?;
        if let Some(end) = end {
            text.push('/');
            end.write_iso(&mut text)?;
        }
        Some(Self(text.into()))
    }

    /// The value in this format, if that reads back the same.
    fn written(&self, code: &str) -> Option<String> {
        let mut value = String::new();
        if let Some((_, before, behind)) = DURATIONS.iter().find(|(known, ..)| *known == code) {
            value += self.0.strip_prefix(before)?.strip_suffix(behind)?;
        } else {
            for (end, pattern) in self.0.split('/').zip(pattern(code)?.split('-')) {
                moment(end)?.write(pattern, &mut value)?;
            }
        }
        (Self::of(&value, code).as_ref() == Some(self)).then_some(value)
    }
}

fn is_count(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

impl Moment {
    fn write_iso(self, text: &mut String) -> Option<()> {
        let date: &[&str] = match (self.year, self.month, self.week, self.day, self.hour) {
            (Some(_), Some(_), None, Some(_), _) => &["C", "-", "M", "-", "D"],
            (Some(_), Some(_), None, None, None) => &["C", "-", "M"],
            (Some(_), None, Some(_), None, None) => &["C", "-W", "W"],
            (Some(_), None, None, None, None) => &["C"],
            (None, Some(_), None, Some(_), None) => &["", "--", "M", "-", "D"],
            (None, None, None, None, Some(_)) => &[],
            _ => return None,
        };
        for pair in date.chunks(2) {
            self.write(pair[0], text)?;
            text.extend(pair.get(1).copied());
        }
        let Some(hour) = self.hour else { return Some(()) };
        let (gap, second) = (if date.is_empty() { "" } else { "T" }, self.second.unwrap_or(0));
        write!(text, "{gap}{hour:02}:{:02}:{second:02}", self.minute).ok()?;
        if self.millisecond > 0 {
            write!(text, ".{:03}", self.millisecond).ok()?;
        }
        if self.offset.is_some() {
            self.write("O", text)?;
            text.insert(text.len() - 2, ':');
        }
        Some(())
    }
}

/// One end of a period, as programs commonly write ISO 8601.
pub(super) fn moment(text: &str) -> Option<Moment> {
    let (date, time) = match text.split_once(['T', ' ']) {
        Some((_, "")) => return None,
        Some(parts) => parts,
        None if text.contains(':') => ("", text),
        None => (text, ""),
    };
    let (clock, zone) = time.split_at(time.find(['+', '-', 'Z']).unwrap_or(time.len()));
    let (clock, fraction) = clock.split_once('.').unwrap_or((clock, "0"));
    let form = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "#");
    let date_pattern = match &*form(date) {
        "####-##-##" => "CMD",
        "####-##" => "CM",
        "####-W##" => "CW",
        "####" => "C",
        "--##-##" => "MD",
        "" => "",
        _ => return None,
    };
    let (clock_pattern, seconds) = match &*form(clock) {
        "##:##:##" => ("hmsf", ""),
        "##:##" if fraction == "0" => ("hmsf", "00"),
        "" if time.is_empty() => ("", ""),
        _ => return None,
    };
    let offset = match form(zone).replace('-', "+").as_str() {
        "" => String::new(),
        "Z" => "+0000".to_owned(),
        "+##" => format!("{zone}00"),
        "+##:##" | "+####" => zone.replace(':', ""),
        _ => return None,
    };
    let mut value: String =
        date.chars().chain(clock.chars()).filter(char::is_ascii_digit).collect();
    if !clock.is_empty() {
        let milliseconds = Some(fraction).filter(|it| is_count(it))?.trim_end_matches('0');
        write!(value, "{seconds}{milliseconds:0<3}{offset}").ok()?;
    }
    let pattern = [date_pattern, clock_pattern, if zone.is_empty() { "" } else { "O" }].concat();
    read(value, &pattern).map(|(moment, _)| moment)
}

impl FromStr for IsoDate {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        let date = match text.split_once('/') {
            _ if text.starts_with('P') => Some(Self(text.into())),
            Some((start, end)) => moment(start)
                .zip(moment(end))
                .and_then(|(start, end)| Self::of_ends(start, Some(end))),
            None => moment(text).and_then(|moment| Self::of_ends(moment, None)),
        };
        let problem = match date {
            Some(date) if !date.usual_format().is_empty() => return Ok(date),
            Some(_) => "fits no date format of EDIFACT",
            None => "is not a date or time in ISO 8601, such as 2026-03-08 or 2026-03-08T14:30:00",
        };
        Err(ValueError::breaking(Rule::InvalidDate, format!("{} {problem}", quoted(text))))
    }
}

impl Temporal for IsoDate {
    fn parse(value: &str, code: &str) -> Result<Self, ValueError> {
        Self::of(value, code).ok_or_else(|| {
            let (value, is_sound) =
                (quoted(value), super::is_valid(value.as_bytes(), code.as_bytes()));
            let message = match code {
                "" => format!("{value} has no format code (2379); read it as text from 2380"),
                _ if is_sound => format!(
                    "{value} of format {} has no form in ISO 8601; read it as text from 2380",
                    quoted(code)
                ),
                _ => format!("{value} is not a date or time of format {}", quoted(code)),
            };
            ValueError::breaking(Rule::InvalidDate, message)
        })
    }

    fn format(&self, code: &str) -> Result<String, ValueError> {
        self.written(code).ok_or_else(|| {
            let message = format!("{self} cannot be written in format {}", quoted(code));
            ValueError::breaking(Rule::InvalidDate, message)
        })
    }

    fn usual_format(&self) -> &'static str {
        self.formats().next().unwrap_or_default()
    }
}

impl fmt::Display for IsoDate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
