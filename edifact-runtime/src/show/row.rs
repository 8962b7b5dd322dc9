//! What is said of each value.

use super::printable;
use crate::segment::{Segment, ValueRef};
use crate::spec::{ElementSpec, Role, SegmentSpec};
use crate::value::date::{self, Moment};

const MASK: &str = "••••••";

pub(super) struct Row {
    /// The element's tag or, without a directory, its position.
    pub(super) label: String,
    pub(super) name: String,
    pub(super) value: String,
    /// What a code stands for, or a date in readable form.
    pub(super) meaning: String,
}

pub(super) fn rows(segment: Segment<'_>, spec: Option<&SegmentSpec>) -> Vec<Row> {
    let nesting = segment.nesting().collect::<Vec<_>>().join(":");
    let nesting = (!nesting.is_empty()).then(|| Row {
        label: String::new(),
        name: "Nesting".to_owned(),
        value: printable(&nesting),
        meaning: String::new(),
    });
    let row = |value: ValueRef<'_>| {
        let element = spec.and_then(|spec| spec.element(value.element(), value.component()));
        let mut label = element.map_or_else(
            || format!("{}.{}", value.element() + 1, value.component() + 1),
            |element| element.tag.to_owned(),
        );
        if value.occurrence() > 0 {
            label = format!("{label}[{}]", value.occurrence() + 1);
        }
        let is_secret = segment.packed_tag.password() == Some(value.element());
        let meaning = element
            .filter(|_| !is_secret)
            .and_then(|element| meaning(value, element, segment, spec?));
        let (name, text) =
            (element.map_or("", |element| element.name), if is_secret { MASK } else { &value });
        Row {
            label,
            name: printable(name),
            value: printable(text),
            meaning: printable(&meaning.unwrap_or_default()),
        }
    };
    nesting.into_iter().chain(segment.values().filter(|value| !value.is_empty()).map(row)).collect()
}

fn meaning(
    value: ValueRef<'_>,
    element: &ElementSpec,
    segment: Segment<'_>,
    spec: &SegmentSpec,
) -> Option<String> {
    let pattern = match (element.role, element.tag, value.len()) {
        (Role::DateValue, ..) => {
            let format = spec
                .item(value.element())?
                .components
                .iter()
                .position(|other| other.role == Role::DateFormat);
            date::pattern(
                &segment.text()[segment
                    .span(crate::finding::Spot { component: Some(format?), ..value.spot() })],
            )?
        }
        (Role::ServiceTime, "0017" | "0338", 6) => "YMD",
        (Role::ServiceTime, "0017" | "0338", _) => "CMD",
        (Role::ServiceTime, "0019" | "0314", 4) => "hm",
        (Role::ServiceTime, "0314", _) => "hms",
        _ if crate::check::is_of_other_agency(segment, spec, value.spot()) => return None,
        _ => return element.code_name(&value).map(str::to_owned),
    };
    // Weeks, quarters, lengths of time and the like are as readable as they get.
    let is_of_moment = |letter| "CYMDThmsfOZ-".contains(letter);
    let (start, end) =
        date::read(value.as_str(), pattern).filter(|_| pattern.chars().all(is_of_moment))?;
    Some(
        end.map_or_else(
            || readable(start),
            |end| format!("{} to {}", readable(start), readable(end)),
        ),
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
