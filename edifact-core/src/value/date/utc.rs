//! The same instant without an offset, for the formats that have only whole hours.

use super::{IsoDate, Moment, calendar, iso};

impl Moment {
    fn in_utc(self) -> Option<Self> {
        const DAY: i16 = 24 * 60;
        let (date, minutes) = (self.date()?, self.hour? * 60 + self.minute - self.offset?);
        let ordinal = calendar::ordinal(date) + minutes.div_euclid(DAY);
        let [year, month, day] = calendar::date(date[0], ordinal.into()).map(Some);
        let (hour, minute) = (Some(minutes.rem_euclid(DAY) / 60), minutes.rem_euclid(60));
        Some(Self { year, month, day, hour, minute, offset: Some(0), ..self })
    }
}

/// The same instant, or period, in UTC. There is none unless it has a day and an offset.
pub fn in_utc(date: &IsoDate) -> Option<IsoDate> {
    let mut ends = date.as_str().split('/').map(|end| iso::moment(end)?.in_utc());
    IsoDate::of_ends((ends.next()??, ends.next().map_or(Some(None), |end| end.map(Some))?))
}
