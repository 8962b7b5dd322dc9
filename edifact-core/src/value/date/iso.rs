//! The value of a DTM in ISO 8601, and back.

use std::fmt::{self, Write};
use std::str::FromStr;

use super::formats::CODES;
use super::{Century, Ends, Moment, duration, pattern};
use crate::finding::quoted;
use crate::rule::{Rule, ValueError};
use crate::value::Text;

/// The forms of a date, where `#` is a digit, with their fields. Those that begin with a hyphen are
/// from ISO 8601:2000. The last four are our own, since no edition has any.
const DATES: [(&str, &str); 18] = [
    ("####-##-##", "CMD"),
    ("####-##", "CM"),
    ("####-W##", "CW"),
    ("####", "C"),
    ("", ""),
    ("####-###", "CJ"),
    ("####-W##-#", "CWd"),
    ("##XX", "c"),
    ("--##-##", "MD"),
    ("--##", "M"),
    ("---##", "D"),
    ("-###", "J"),
    ("-W##", "W"),
    ("-W-#", "d"),
    ("--##-W##", "MW"),
    ("####-##-W#", "CMw"),
    ("####-##-##[shift=#]", "CMDt"),
    ("####-##-##[period=##]", "CMDp"),
];

/// A date, a time, a period or a length of time, as text in ISO 8601.
///
/// It has what its format code (2379) has: `2026-03-08`, `2026-03-08T14:30:00+01:00`, `14:30:00`,
/// `2026-03`, `2026-W10`, `2026-03-01/2026-03-31` or `P30D`. A quarter and the like is the range of
/// its days. A zone whose offset is not known keeps its name: `14:30:00[CET]`.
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
        CODES.into_iter().filter(|code| self.written(code, Century::USUAL).is_some())
    }

    pub(crate) fn of(value: &str, code: &str, century: Century) -> Option<Self> {
        match duration::is_format(code) {
            true => duration::to_iso(value, code).map(|text| Self(text.into())),
            false => Self::of_ends(century.ends(value, pattern(code)?)?),
        }
    }

    pub(super) fn of_ends((start, end): Ends) -> Option<Self> {
        let mut text = String::with_capacity(32);
        start.write_iso(&mut text)?;
        if let Some(end) = end {
            text.push('/');
            end.write_iso(&mut text)?;
        }
        Some(Self(text.into()))
    }

    /// The value in this format, if that reads back the same.
    fn written(&self, code: &str, century: Century) -> Option<String> {
        let mut value = String::new();
        if duration::is_text(&self.0) {
            value = duration::from_iso(&self.0, code)?;
        } else {
            for (end, pattern) in self.0.split('/').zip(pattern(code)?.split('-')) {
                moment(end)?.write(pattern, century.years(), &mut value)?;
            }
        }
        (Self::of(&value, code, century).as_ref() == Some(self)).then_some(value)
    }

    pub(crate) fn format_in(&self, code: &str, century: Century) -> Result<String, ValueError> {
        self.written(code, century).ok_or_else(|| {
            let message = format!("{self} cannot be written in format {}", quoted(code));
            ValueError::breaking(Rule::InvalidDate, message)
        })
    }
}

impl Century {
    /// Gives a date and its format code to `parse`, which knows only the usual century. Where that
    /// would be wrong, it gets the same date in a format with a full year.
    pub fn read<T>(
        self,
        value: &str,
        code: &str,
        parse: impl FnOnce(&str, &str) -> Result<T, ValueError>,
    ) -> Result<T, ValueError> {
        let differs = |pattern| self.ends(value, pattern) != Self::USUAL.ends(value, pattern);
        if self == Self::USUAL || !pattern(code).is_some_and(differs) {
            return parse(value, code);
        }
        let date = IsoDate::of(value, code, self).ok_or_else(|| {
            let (value, year) = (quoted(value), self.last_year);
            let message = format!("{value} does not exist in the hundred years up to {year}");
            ValueError::breaking(Rule::InvalidDate, message)
        })?;
        let code = date.formats().next().unwrap_or_default();
        parse(&date.format_in(code, Self::USUAL)?, code)
    }

    /// As [`Temporal::format`](crate::Temporal::format), where a year of two digits lies in this century.
    pub fn format(self, date: &IsoDate, code: &str) -> Result<String, ValueError> {
        date.format_in(code, self)
    }
}

fn is_count(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

impl Moment {
    fn write_iso(self, text: &mut String) -> Option<()> {
        let fields = [(b'C', self.year), (b'M', self.month), (b'W', self.week), (b'D', self.day)];
        let letters = fields.into_iter().filter_map(|(letter, field)| field.map(|_| letter));
        let letters = letters.chain(self.rare.map(|(letter, _)| letter));
        let (form, pattern) = DATES.into_iter().find(|it| it.1.bytes().eq(letters.clone()))?;
        let start = text.len();
        self.write(pattern, Century::USUAL.years(), text)?;
        for (at, mark) in form.char_indices().filter(|(_, mark)| *mark != '#') {
            text.insert(start + at, mark);
        }
        if let Some(hour) = self.hour {
            let (gap, second) = (if form.is_empty() { "" } else { "T" }, self.second.unwrap_or(0));
            write!(text, "{gap}{hour:02}:{:02}:{second:02}", self.minute).ok()?;
        }
        if self.millisecond > 0 {
            write!(text, ".{:03}", self.millisecond).ok()?;
        }
        if self.offset.is_some() {
            self.write("O", Century::USUAL.years(), text)?;
            text.insert(text.len() - 2, ':');
        }
        text.extend(self.zone_name().into_iter().flat_map(|name| ["[", name, "]"]));
        Some(())
    }
}

/// One end of a period, as programs commonly write ISO 8601.
pub(super) fn moment(text: &str) -> Option<Moment> {
    let named = text.strip_suffix(']').and_then(|rest| rest.rsplit_once('['));
    let is_name = |(_, name): &(&str, &str)| name.bytes().all(|byte| byte.is_ascii_alphabetic());
    let (text, name) = named.filter(is_name).unwrap_or((text, ""));
    let (date, time) = match text.split_once(['T', ' ']) {
        Some((_, "")) => return None,
        Some(parts) => parts,
        None if text.contains(':') => ("", text),
        None => (text, ""),
    };
    let (clock, zone) = time.split_at(time.find(['+', '-', 'Z']).unwrap_or(time.len()));
    let (clock, fraction) = clock.split_once('.').unwrap_or((clock, "0"));
    let form = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "#");
    let date_form = form(date);
    let (_, date_pattern) = DATES.into_iter().find(|(known, _)| *known == date_form)?;
    let (clock_pattern, seconds) = match &*form(clock) {
        "##:##:##" => ("hmsf", ""),
        "##:##" if fraction == "0" => ("hmsf", "00"),
        "" if time == zone && (time.is_empty() || date.is_empty()) => ("", ""),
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
        write!(value, "{seconds}{milliseconds:0<3}").ok()?;
    }
    let letter_for = |part: &str, letter| if part.is_empty() { "" } else { letter };
    let pattern = [date_pattern, clock_pattern, letter_for(zone, "O"), letter_for(name, "Z")];
    let ends = Century::USUAL.ends(&(value + &offset + name), &pattern.concat());
    ends.filter(|_| !text.is_empty()).map(|(moment, _)| moment)
}

impl FromStr for IsoDate {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        let date = match text.split_once('/') {
            _ if duration::is_text(text) => Some(Self(text.into())),
            Some((start, end)) => moment(start)
                .zip(moment(end))
                .and_then(|(start, end)| Self::of_ends((start, Some(end)))),
            None => moment(text).and_then(|moment| Self::of_ends((moment, None))),
        };
        let problem = match date {
            Some(date) if date.formats().next().is_some() => return Ok(date),
            Some(_) => "fits no date format of EDIFACT",
            None => "is not a date or time in ISO 8601, such as 2026-03-08 or 2026-03-08T14:30:00",
        };
        Err(ValueError::breaking(Rule::InvalidDate, format!("{} {problem}", quoted(text))))
    }
}

impl fmt::Display for IsoDate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
