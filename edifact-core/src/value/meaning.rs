//! What a value stands for: the name of a code, or a date in words.

use std::borrow::Cow;

use super::date::{self, Century, Moment};
use crate::segment::{Segment, ValueRef};
use crate::spec::{ElementSpec, Role, SegmentSpec};
use crate::spot::Spot;

impl SegmentSpec {
    /// What one of the segment's values stands for: the name of its code, or its date in words.
    pub fn meaning(&self, segment: Segment<'_>, value: ValueRef<'_>) -> Option<Cow<'static, str>> {
        let century = Century::USUAL.for_date(segment.value(value.element(), 0), None);
        meaning_in(self, century, segment, value)
    }
}

/// As [`SegmentSpec::meaning`], where a year of two digits lies in this century.
pub fn meaning_in(
    spec: &SegmentSpec,
    century: Century,
    segment: Segment<'_>,
    value: ValueRef<'_>,
) -> Option<Cow<'static, str>> {
    meaning(value, spec.element(value.element(), value.component())?, segment, spec, century)
}

fn meaning(
    value: ValueRef<'_>,
    element: &ElementSpec,
    segment: Segment<'_>,
    spec: &SegmentSpec,
    century: Century,
) -> Option<Cow<'static, str>> {
    let pattern = match (element.role, element.tag, value.len()) {
        (Role::DateValue, ..) => {
            let format = spec
                .item(value.element())?
                .components
                .iter()
                .position(|other| other.role == Role::DateFormat);
            date::pattern(
                &segment.text()[segment.span(Spot { component: Some(format?), ..value.spot() })],
            )?
        }
        (Role::ServiceTime, "0017" | "0338", 6) => "YMD",
        (Role::ServiceTime, "0017" | "0338", _) => "CMD",
        (Role::ServiceTime, "0019" | "0314", 4) => "hm",
        (Role::ServiceTime, "0314", _) => "hms",
        _ if is_of_other_agency(segment, spec, value.spot()) => return None,
        _ => return element.code_name(&value).map(Cow::from),
    };
    // Weeks, quarters, lengths of time and the like are as readable as they get.
    let is_of_moment = |letter| "CYMDThmsfOZ-".contains(letter);
    let is_readable = pattern.chars().all(is_of_moment) || matches!(pattern, "YJ" | "YWd");
    let (start, end) = century.ends(&value, pattern).filter(|_| is_readable)?;
    Some(
        end.map_or_else(
            || readable(start),
            |end| format!("{} to {}", readable(start), readable(end)),
        )
        .into(),
    )
}

fn readable(moment: Moment) -> String {
    const MONTHS: [&str; 12] = [
        "January",
        "February",
        "March",
        "April",
        "May",
        "June",
        "July",
        "August",
        "September",
        "October",
        "November",
        "December",
    ];
    let seconds = match (moment.second, moment.millisecond) {
        (None, _) => String::new(),
        (Some(second), 0) => format!(":{second:02}"),
        (Some(second), millisecond) => format!(":{second:02}.{millisecond:03}"),
    };
    let parts = [
        moment.day.map(|day| day.to_string()),
        moment.month.map(|month| MONTHS[month as usize - 1].to_owned()),
        moment.year.map(|year| year.to_string()),
        moment.hour.map(|hour| format!("{hour:02}:{:02}{seconds}", moment.minute)),
        moment.offset.map(|offset| {
            format!(
                "UTC{}{:02}:{:02}",
                if offset < 0 { '-' } else { '+' },
                offset.abs() / 60,
                offset.abs() % 60
            )
        }),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// The element that names the keeper of a code list, and its code for the UN.
const AGENCY: &str = "3055";
pub(crate) const UN_ECE: &str = "6";

impl SegmentSpec {
    /// The place of the 3055 that goes with the value at `spot`.
    pub(crate) fn agency_beside(&self, spot: Spot) -> Option<Spot> {
        let item = self.item(spot.element?)?;
        let beside = match item.composite {
            Some(_) => {
                let component = item.components.iter().position(|it| it.tag == AGENCY)?;
                Spot { component: Some(component), ..spot }
            }
            None => Spot::component(self.items.iter().position(|it| it.tag() == AGENCY)?, 0),
        };
        (beside != spot).then_some(beside)
    }
}

/// Whether a 3055 beside the value names another keeper of its code list than the UN.
pub(crate) fn is_of_other_agency(segment: Segment<'_>, spec: &SegmentSpec, spot: Spot) -> bool {
    spec.agency_beside(spot)
        .is_some_and(|beside| !matches!(&segment.text()[segment.span(beside)], "" | UN_ECE))
}
