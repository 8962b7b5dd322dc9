//! Dates and times by their pictures, such as `CCYYMMDD`.

use std::ops::RangeInclusive;

use crate::layout::Element;

/// For the releases without code lists. Elsewhere, the name of a format code is its picture.
const USUAL: [(&str, &str); 6] = [
    ("101", "YYMMDD"),
    ("102", "CCYYMMDD"),
    ("203", "CCYYMMDDHHMM"),
    ("204", "CCYYMMDDHHMMSS"),
    ("303", "CCYYMMDDHHMMZZZ"),
    ("718", "CCYYMMDD-CCYYMMDD"),
];

/// The picture of a code of data element 2379. A length of time has none.
pub(super) fn picture(code: &str, formats: &Element) -> Option<String> {
    let usual = USUAL.iter().find(|(known, _)| *known == code).map(|(_, picture)| *picture);
    let listed = || formats.codes.iter().find(|it| it.value == code).map(|it| &*it.name);
    let picture = usual.or_else(listed)?.to_uppercase().replace('-', "");
    let is_picture = picture.chars().all(|letter| "CYMDHSWZQPABT".contains(letter));
    (is_picture && picture != "DAY").then_some(picture)
}

/// The fields of a picture: each as it is on a day in 2026, and the numbers that it can always be.
fn fields(picture: &str, (month, day): (u32, u32)) -> Vec<(String, Option<RangeInclusive<u32>>)> {
    let number = |value: u32, width: usize, range| (format!("{value:0width$}"), Some(range));
    let (mut rest, mut fields) = (picture, Vec::new());
    while !rest.is_empty() {
        let known = [
            ("CCYY", number(2026, 4, 1900..=2099)),
            ("ZHHMM", ("+0000".to_owned(), None)),
            ("ZZZ", ("+00".to_owned(), None)),
            ("T", ("T".to_owned(), None)),
            ("YY", number(26, 2, 0..=99)),
            ("MM", number(month, 2, 1..=12)),
            ("DDD", number(day, 3, 1..=365)),
            ("DD", number(day, 2, 1..=28)),
            ("HH", number(month + 6, 2, 0..=23)),
            ("SS", number(0, 2, 0..=59)),
            ("WW", number(1, 2, 1..=52)),
        ];
        let found = known.into_iter().find(|(letters, _)| rest.starts_with(letters));
        let (letters, field) = found.unwrap_or((&rest[..1], number(1, 1, 1..=2)));
        let is_minute = letters == "MM" && picture[..picture.len() - rest.len()].ends_with("HH");
        fields.push(if is_minute { number(day % 4 * 15, 2, 0..=59) } else { field });
        rest = &rest[letters.len()..];
    }
    fields
}

pub(super) fn on(day: (u32, u32), picture: &str) -> String {
    fields(picture, day).into_iter().map(|(text, _)| text).collect()
}

pub(super) fn follows(mut value: &str, picture: &str) -> bool {
    let has_fields = fields(picture, (1, 1)).into_iter().all(|(text, range)| {
        let Some((own, rest)) = value.split_at_checked(text.len()) else { return false };
        value = rest;
        range.map_or(own == text, |range| own.parse().is_ok_and(|own| range.contains(&own)))
    });
    has_fields && value.is_empty()
}
