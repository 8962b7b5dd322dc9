//! Calendar types for the value of a DTM.

use super::{Century, IsoDate, date};
use crate::finding::quoted;
use crate::rule::{Rule, ValueError};

/// A date, a time or a range that a DTM converts to and from, by its format code (2379).
///
/// With the `jiff` feature, this is implemented for `civil::Date`, `civil::Time`,
/// `civil::DateTime`, `Timestamp`, and inclusive ranges of dates and date-times. A two-digit year
/// lies between 1969 and 2068. A `Timestamp` ends on 30 December 9999, so the 31st, which often
/// stands for an open end, can be read only as a `Date` or a `DateTime`.
pub trait Temporal: Sized {
    /// Reads `value` by the format with this `code`.
    fn parse(value: &str, code: &str) -> Result<Self, ValueError>;

    /// As [`parse`](Self::parse), for a date with this qualifier (2005) in no known interchange.
    #[doc(hidden)]
    fn parse_qualified(qualifier: &str, value: &str, code: &str) -> Result<Self, ValueError> {
        Century::USUAL.for_date(qualifier, None).read(value, code, Self::parse)
    }

    /// Writes the fields that the format with this `code` has.
    fn format(&self, code: &str) -> Result<String, ValueError>;

    /// The code of the shortest usual format that holds this value to the second. It is empty if
    /// none does, and `format` then fails.
    fn usual_format(&self) -> &'static str;
}

impl Temporal for IsoDate {
    fn parse(value: &str, code: &str) -> Result<Self, ValueError> {
        Self::of(value, code, Century::USUAL).ok_or_else(|| {
            let (value, is_sound) =
                (quoted(value), date::is_valid(value.as_bytes(), code.as_bytes()));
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
        self.format_in(code, Century::USUAL)
    }

    fn usual_format(&self) -> &'static str {
        self.formats().next().unwrap_or_default()
    }
}

#[cfg(feature = "jiff")]
mod calendar {
    use std::ops::RangeInclusive;

    use jiff::Timestamp;
    use jiff::civil::{Date, DateTime, Time};
    use jiff::tz::Offset;

    use super::{Century, Temporal, ValueError};
    use crate::Rule;
    use crate::finding::quoted;
    use crate::value::date::{self, Moment};

    trait Point: Sized {
        const NAME: &str;
        fn of(moment: Moment) -> Option<Self>;
        fn moment(&self) -> Moment;

        fn has_seconds(&self) -> bool {
            self.moment().second.is_some_and(|second| second != 0)
        }
    }

    impl Point for Date {
        const NAME: &str = "a date";

        fn of(moment: Moment) -> Option<Self> {
            Self::new(moment.year?, moment.month? as i8, moment.day? as i8).ok()
        }

        fn moment(&self) -> Moment {
            Moment {
                year: Some(self.year()),
                month: Some(self.month().into()),
                day: Some(self.day().into()),
                ..Moment::default()
            }
        }
    }

    impl Point for Time {
        const NAME: &str = "a time of day";

        fn of(moment: Moment) -> Option<Self> {
            let nanoseconds = i32::from(moment.millisecond) * 1_000_000;
            Self::new(
                moment.hour? as i8 % 24,
                moment.minute as i8,
                moment.second.unwrap_or(0) as i8,
                nanoseconds,
            )
            .ok()
        }

        fn moment(&self) -> Moment {
            let (hour, second) = (Some(self.hour().into()), Some(self.second().into()));
            Moment {
                hour,
                minute: self.minute().into(),
                second,
                millisecond: self.millisecond(),
                ..Moment::default()
            }
        }
    }

    impl Point for DateTime {
        const NAME: &str = "a date with a time";

        fn of(moment: Moment) -> Option<Self> {
            let date = Date::of(moment)?;
            let date = if moment.hour == Some(24) { date.tomorrow().ok()? } else { date };
            Some(date.to_datetime(Time::of(moment)?))
        }

        fn moment(&self) -> Moment {
            let Moment { year, month, day, .. } = self.date().moment();
            Moment { year, month, day, ..self.time().moment() }
        }
    }

    impl Point for Timestamp {
        const NAME: &str = "a time with its offset from UTC";

        fn of(moment: Moment) -> Option<Self> {
            Offset::from_seconds(i32::from(moment.offset?) * 60)
                .ok()?
                .to_timestamp(DateTime::of(moment)?)
                .ok()
        }

        fn moment(&self) -> Moment {
            Moment { offset: Some(0), ..Offset::UTC.to_datetime(*self).moment() }
        }
    }

    fn read<T>(
        value: &str,
        code: &str,
        name: &str,
        convert: impl Fn(Moment, Option<Moment>) -> Option<T>,
    ) -> Result<T, ValueError> {
        let ends = date::pattern(code).and_then(|pattern| Century::USUAL.ends(value, pattern));
        ends.and_then(|(start, end)| convert(start, end)).ok_or_else(|| {
            let format = if code.is_empty() {
                "without a format code".into()
            } else {
                format!("of format {}", quoted(code))
            };
            // If it converts in an earlier year, then nothing is wrong with the value.
            let earlier =
                |moment: Moment| Moment { year: moment.year.map(|year| year.min(9998)), ..moment };
            let (rule, reason) =
                match ends.and_then(|(start, end)| convert(earlier(start), end.map(earlier))) {
                    Some(_) => (
                        Rule::InvalidValue,
                        "is later than this type can hold; read it as a civil date".into(),
                    ),
                    None => (Rule::InvalidDate, format!("is not {name}")),
                };
            ValueError::breaking(rule, format!("{} {format} {reason}", quoted(value)))
        })
    }

    fn write(moments: &[Moment], code: &str, name: &str) -> Result<String, ValueError> {
        let mut text = String::new();
        let ends: Vec<&str> =
            date::pattern(code).into_iter().flat_map(|pattern| pattern.split('-')).collect();
        let fits = ends.len() == moments.len()
            && ends.iter().zip(moments).all(|(end, moment)| {
                moment.write(end, Century::USUAL.years(), &mut text).is_some()
            });
        fits.then_some(text).ok_or_else(|| {
            ValueError::breaking(
                Rule::InvalidDate,
                format!("this value, {name}, cannot be written in format {}", quoted(code)),
            )
        })
    }

    macro_rules! points {
        ($($ty:ty: $minutes:literal $seconds:literal),*) => {$(
            impl Temporal for $ty {
                fn parse(value: &str, code: &str) -> Result<Self, ValueError> {
                    read(value, code, Self::NAME, |start, end| Self::of(start).filter(|_| end.is_none()))
                }

                fn format(&self, code: &str) -> Result<String, ValueError> {
                    write(&[self.moment()], code, Self::NAME)
                }

                fn usual_format(&self) -> &'static str {
                    if self.has_seconds() { $seconds } else { $minutes }
                }
            }
        )*};
    }

    macro_rules! ranges {
        ($($ty:ty: $code:literal),*) => {$(
            impl Temporal for RangeInclusive<$ty> {
                fn parse(value: &str, code: &str) -> Result<Self, ValueError> {
                    read(value, code, "a range", |start, end| Some(<$ty>::of(start)?..=<$ty>::of(end?)?))
                }

                fn format(&self, code: &str) -> Result<String, ValueError> {
                    if code.is_empty() && self.usual_format().is_empty() {
                        let message = "no format holds a range of dates with seconds; round its ends to the minute";
                        return Err(ValueError::breaking(Rule::InvalidDate, message));
                    }
                    write(&[self.start().moment(), self.end().moment()], code, "a range")
                }

                fn usual_format(&self) -> &'static str {
                    if self.start().has_seconds() || self.end().has_seconds() { "" } else { $code }
                }
            }
        )*};
    }

    points!(Date: "102" "102", Time: "401" "402", DateTime: "203" "204", Timestamp: "205" "304");
    ranges!(Date: "718", DateTime: "719");
}
