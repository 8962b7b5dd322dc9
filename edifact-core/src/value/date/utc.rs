//! The same instant without an offset, for the formats that have only whole hours.

use super::{IsoDate, Moment, days_in_month};

impl IsoDate {
    /// The same instant, or period, in UTC. There is none unless it has a day and an offset.
    #[doc(hidden)]
    pub fn in_utc(&self) -> Option<Self> {
        let mut ends = self.as_str().split('/').map(|end| super::iso::moment(end)?.in_utc());
        let start = ends.next()??;
        Self::of_ends(start, ends.next().map_or(Some(None), |end| end.map(Some))?)
    }
}

impl Moment {
    fn in_utc(self) -> Option<Self> {
        const DAY: i16 = 24 * 60;
        let (mut year, mut month) = (self.year?, self.month?);
        let minutes = self.hour? * 60 + self.minute - self.offset?;
        let mut day = self.day? + minutes.div_euclid(DAY);
        if day == 0 {
            (year, month) = if month == 1 { (year - 1, 12) } else { (year, month - 1) };
            day = days_in_month(Some(year), Some(month));
        } else if day > days_in_month(Some(year), Some(month)) {
            (year, month, day) = if month == 12 { (year + 1, 1, 1) } else { (year, month + 1, 1) };
        }
        let (hour, minute) = (Some(minutes.rem_euclid(DAY) / 60), minutes.rem_euclid(60));
        let (year, month, day) = (Some(year), Some(month), Some(day));
        Some(Self { year, month, day, hour, minute, offset: Some(0), ..self })
    }
}
