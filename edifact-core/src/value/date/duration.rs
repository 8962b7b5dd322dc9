//! Lengths of time in ISO 8601, and back.

use super::{quantity, read};

/// Each format with what stands before and behind the number, and the tenths of that unit which
/// its own unit has.
const UNITS: [(&str, &str, &str, i128); 13] = [
    ("801", "P", "Y", 10),
    ("802", "P", "M", 10),
    ("803", "P", "W", 10),
    ("804", "P", "D", 10),
    ("805", "PT", "H", 10),
    ("806", "PT", "M", 10),
    ("807", "PT", "S", 10),
    ("808", "P", "M", 60),
    ("809", "P", "M", 40),
    ("810", "P", "M", 30),
    ("811", "P", "M", 5),
    ("812", "P", "D", 100),
    ("814", "P", "D[working]", 10),
];

/// Minutes and seconds.
const CLOCKED: &str = "405";

pub(super) fn is_format(code: &str) -> bool {
    code == CLOCKED || unit(code).is_some()
}

pub(super) fn is_text(text: &str) -> bool {
    text.strip_prefix('-').unwrap_or(text).starts_with('P')
}

fn unit(code: &str) -> Option<(&str, &str, i128)> {
    UNITS
        .iter()
        .find(|it| it.0 == code)
        .map(|&(_, before, behind, tenths)| (before, behind, tenths))
}

pub(super) fn to_iso(value: &str, code: &str) -> Option<String> {
    if code == CLOCKED {
        let (moment, _) = read(value, "ns")?;
        return Some(format!("PT{}M{}S", moment.rare?.1, moment.second?));
    }
    let (before, behind, tenths) = unit(code)?;
    let number = scaled(value, tenths, 10)?;
    let (sign, digits) = number.split_at(number.starts_with('-').into());
    Some(format!("{sign}{before}{digits}{behind}"))
}

pub(super) fn from_iso(text: &str, code: &str) -> Option<String> {
    if code == CLOCKED {
        let (minutes, seconds) = text.strip_prefix("PT")?.strip_suffix('S')?.split_once('M')?;
        return Some(format!("{minutes:0>4}{seconds:0>2}"));
    }
    let (before, behind, tenths) = unit(code)?;
    let (sign, rest) = text.split_at(text.starts_with('-').into());
    scaled(&[sign, rest.strip_prefix(before)?.strip_suffix(behind)?].concat(), 10, tenths)
}

/// A number times a fraction, if that can be written exactly.
fn scaled(number: &str, numerator: i128, denominator: i128) -> Option<String> {
    /// Enough further places for each denominator that leaves no endless fraction.
    const FURTHER: u32 = 2;
    let plain = quantity(number.as_bytes())?.plain('.')?;
    if numerator == denominator {
        let is_count = number.bytes().all(|byte| byte.is_ascii_digit());
        return Some(if is_count { number.to_owned() } else { plain });
    }
    let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
    let digits: i128 = [whole, fraction].concat().parse().ok()?;
    let product = digits.checked_mul(numerator * 10_i128.pow(FURTHER))?;
    let quotient = (product % denominator == 0).then(|| product / denominator)?;
    let places = fraction.len() + FURTHER as usize;
    let text = quantity(format!("{quotient}E-{places}").as_bytes())?.plain('.')?;
    Some(text.trim_end_matches('0').trim_end_matches('.').to_owned())
}
