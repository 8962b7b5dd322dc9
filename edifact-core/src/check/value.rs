//! One value against its format and code list.

use crate::finding::{Finding, name, quoted, sentence};
use crate::rule::Rule;
use crate::segment::Segment;
use crate::spec::{Class, ElementSpec, Format, ProfileSpec, Role, SegmentSpec};
use crate::spot::Spot;
use crate::syntax::{Syntax, Version};
use crate::value::date;
use crate::value::meaning::is_of_other_agency;
use crate::value::numeral::Numeral;

/// What the interchange and the profile say of every value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Style {
    pub(crate) version: Version,
    /// The one decimal mark that the UNA allows.
    pub(crate) decimal_mark: Option<u8>,
    pub(crate) profile: Option<&'static ProfileSpec>,
}

impl Style {
    pub(super) fn new(syntax: &Syntax, profile: Option<&'static ProfileSpec>) -> Self {
        Self { version: syntax.version, decimal_mark: syntax.fixed_decimal_mark(), profile }
    }
}

/// The first thing that is wrong with the `value` at `spot`.
pub(super) fn check(
    (value, element): (&str, &ElementSpec),
    (segment, spec): (Segment<'_>, &SegmentSpec),
    spot: Spot,
    style: &Style,
) -> Option<Finding> {
    let fault = check_form(value, element, style).or_else(|| {
        let is_unknown = !element.lists(value) && !is_of_other_agency(segment, spec, spot);
        is_unknown.then(|| unknown_code(value, element))
    });
    fault.map(|fault| fault.at(spot))
}

/// All but its code list.
pub(super) fn check_form(value: &str, element: &ElementSpec, style: &Style) -> Option<Finding> {
    if element.role == Role::Syntax {
        return None;
    }
    check_format(value, element.format, element.tag, style)
        .or_else(|| check_service_time(value, element))
        .or_else(|| check_number_style(value, element, style))
        .or_else(|| check_suppression(value, element))
}

/// The class and length of a value. `label` names its element.
pub(super) fn check_format(
    value: &str,
    format: Format,
    label: &str,
    style: &Style,
) -> Option<Finding> {
    let fault = |rule, problem| {
        let message = sentence!("{} {}; {} is {}", quoted(value), name(problem), label, format);
        Some(Finding::new(rule, message))
    };
    let (length, unit) = match format.class {
        _ if value.bytes().all(|byte| byte == b' ') => {
            return Some(Finding::new(
                Rule::BlankValue,
                sentence!("{} consists of spaces; omit it instead", label),
            ));
        }
        Class::Numeric => match Numeral::parse(value).and_then(|numeral| allowed(numeral, style)) {
            Ok(numeral) => (numeral.digits(), "digits"),
            Err(problem) => return fault(Rule::InvalidNumber, problem),
        },
        Class::Alphabetic if value.contains(|c: char| c.is_ascii_digit()) => {
            return fault(Rule::NotAlphabetic, "holds a digit");
        }
        _ => (value.chars().count(), "characters"),
    };
    let rule = match length.cmp(&format.length.into()) {
        std::cmp::Ordering::Greater => Rule::TooLong,
        std::cmp::Ordering::Less if format.is_fixed => Rule::TooShort,
        _ => return None,
    };
    let (value, unit) = (quoted(value), if length == 1 { &unit[..unit.len() - 1] } else { unit });
    let message = sentence!("{} has {} {}; {} is {}", value, length, unit, label, format);
    Some(Finding::new(rule, message))
}

/// The forms that only version 4 has (ISO 9735:1988, 10.1).
fn allowed<'a>(numeral: Numeral<'a>, style: &Style) -> Result<Numeral<'a>, &'static str> {
    match (numeral.mark, style.decimal_mark) {
        _ if style.version.has_modern_numbers() => Ok(numeral),
        _ if !numeral.exponent.is_empty() => {
            Err("has an exponent, which only syntax version 4 allows")
        }
        _ if numeral.whole.is_empty() => {
            Err("needs a digit before the decimal mark, except in syntax version 4")
        }
        (Some(b','), Some(b'.')) => {
            Err("has a comma, but the UNA makes the point the decimal mark")
        }
        (Some(b'.'), Some(b',')) => {
            Err("has a point, but the UNA makes the comma the decimal mark")
        }
        _ => Ok(numeral),
    }
}

fn check_service_time(value: &str, element: &ElementSpec) -> Option<Finding> {
    let picture = (element.role == Role::ServiceTime)
        .then(|| date::refute_service_time(element.tag, value))??;
    Some(Finding::new(
        Rule::InvalidDate,
        sentence!("{} does not exist as {}", quoted(value), picture),
    ))
}

fn check_number_style(value: &str, element: &ElementSpec, style: &Style) -> Option<Finding> {
    let (profile, numeral) = (style.profile?, Numeral::of(value, element)?);
    let shortest =
        numeral.shortest().filter(|_| profile.wants_shortest_numbers && !element.format.is_fixed);
    let wanted = match (profile.decimal_mark, numeral.mark) {
        (Some(wanted), Some(mark)) if wanted != char::from(mark) => {
            format!("\"{wanted}\" as the decimal mark")
        }
        _ => format!("the shortest form, {}", shortest.filter(|shortest| shortest != value)?),
    };
    Some(Finding::new(
        Rule::ProfileFormat,
        sentence!("{} is not allowed: profile {} requires {}", quoted(value), profile.name, wanted),
    ))
}

fn check_suppression(value: &str, element: &ElementSpec) -> Option<Finding> {
    let what = match Numeral::of(value, element).filter(|_| element.role != Role::Measure) {
        _ if element.format.is_fixed => return None,
        Some(numeral) if numeral.whole.len() > 1 && numeral.whole.starts_with('0') => {
            "leading zeros"
        }
        None if value.ends_with(' ') => "trailing spaces",
        _ => return None,
    };
    Some(Finding::new(
        Rule::Unsuppressed,
        sentence!("{} has {}, which should be left out", quoted(value), what),
    ))
}

pub(super) fn unknown_code(value: &str, element: &ElementSpec) -> Finding {
    let message = sentence!(
        "{} is not in the code list of {} ({})",
        quoted(value),
        element.tag,
        name(element.name)
    );
    Finding::new(Rule::UnknownCode, message)
}

/// A UNA that names another decimal mark than the profile's.
pub(super) fn check_advised_mark(syntax: &Syntax, style: &Style) -> Option<Finding> {
    let (profile, advised) = (style.profile?, char::from(syntax.advice?[2]));
    let wanted = profile.decimal_mark.filter(|wanted| *wanted != advised)?;
    let message = format!(
        "the UNA names \"{advised}\" as the decimal mark: profile {} requires \"{wanted}\"",
        profile.name
    );
    Some(Finding::new(Rule::ProfileFormat, message).about("UNA", "UNA"))
}
