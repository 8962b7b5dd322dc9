//! The Gregorian calendar, with the weeks of ISO 8601.

/// The most days that the month can have, by what is known.
pub(super) fn days_in_month(year: Option<i16>, month: Option<i16>) -> i16 {
    match month {
        Some(2) => 28 + i16::from(may_be_leap(year)),
        Some(4 | 6 | 9 | 11) => 30,
        _ => 31,
    }
}

pub(super) fn days_in_year(year: Option<i16>) -> i16 {
    365 + i16::from(may_be_leap(year))
}

fn may_be_leap(year: Option<i16>) -> bool {
    year.is_none_or(|year| year % 4 == 0 && (year % 100 != 0 || year % 400 == 0))
}

/// A year has a week 53 if it begins or ends on a Thursday.
pub(super) fn weeks_in_year(year: Option<i16>) -> i16 {
    const THURSDAY: i16 = 4;
    let is_long = |year| weekday(year, 1) == THURSDAY || weekday(year + 1, 0) == THURSDAY;
    52 + i16::from(year.is_none_or(is_long))
}

/// That of a day of the year, where Monday is 1.
fn weekday(year: i16, ordinal: i16) -> i16 {
    // The weekdays repeat after 400 years.
    let past = (year - 1).rem_euclid(400);
    (past + past / 4 - past / 100 + ordinal - 1).rem_euclid(7) + 1
}

/// The number of a day in its year.
pub(super) fn ordinal([year, month, day]: [i16; 3]) -> i16 {
    (1..month).map(|month| days_in_month(Some(year), Some(month))).sum::<i16>() + day
}

/// The year, month and day of a day that is counted from the start of `year`, and may lie outside it.
pub(super) fn date(year: i16, ordinal: i32) -> [i16; 3] {
    let (mut year, mut day) = (year - 1, ordinal + i32::from(days_in_year(Some(year - 1))));
    while day > days_in_year(Some(year)).into() {
        (year, day) = (year + 1, day - i32::from(days_in_year(Some(year))));
    }
    let (mut month, mut day) = (1, day as i16);
    while day > days_in_month(Some(year), Some(month)) {
        (month, day) = (month + 1, day - days_in_month(Some(year), Some(month)));
    }
    [year, month, day]
}

/// Week 1 is the one with the 4th of January.
pub(super) fn from_week_date([year, week, day]: [i16; 3]) -> [i16; 3] {
    date(year, (week * 7 + day - weekday(year, 4) - 3).into())
}

/// The year, week and weekday of a date. A week belongs to the year of its Thursday.
pub(super) fn week_date(day @ [year, ..]: [i16; 3]) -> [i16; 3] {
    let weekday = weekday(year, ordinal(day));
    let thursday = date(year, (ordinal(day) + 4 - weekday).into());
    [thursday[0], (ordinal(thursday) + 6) / 7, weekday]
}
