//! Exact numbers, as whole billionths.

use std::cmp::Ordering::{Equal, Greater, Less};

use fastrand::Rng;

use crate::model::profile::Comparison;

pub(super) const PLACES: u32 = 9;
const ONE: i128 = 10_i128.pow(PLACES);

/// The digits before and behind the decimal mark, if the text is a number.
pub(super) fn digits(text: &str) -> Option<(&str, &str)> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (whole, fraction) = unsigned.split_once(['.', ',']).unwrap_or((unsigned, ""));
    let is_digits = [whole, fraction].iter().all(|it| it.bytes().all(|byte| byte.is_ascii_digit()));
    let is_whole = !whole.is_empty() && !text.ends_with(['.', ',']);
    (is_digits && is_whole).then_some((whole, fraction))
}

pub(super) fn parse(text: &str) -> Option<i128> {
    let (whole, fraction) = digits(text).filter(|(_, it)| it.len() <= PLACES as usize)?;
    let sign = if text.starts_with('-') { "-" } else { "" };
    format!("{sign}{whole}{fraction:0<places$}", places = PLACES as usize).parse().ok()
}

/// In its shortest form.
pub(super) fn text(number: i128) -> String {
    let (sign, places) = (if number < 0 { "-" } else { "" }, PLACES as usize);
    let full = format!("{sign}{}.{:0places$}", (number / ONE).abs(), (number % ONE).abs());
    full.trim_end_matches('0').trim_end_matches('.').to_owned()
}

pub(super) fn passes(value: &str, Comparison { operator, bound }: &Comparison) -> bool {
    parse(value).zip(parse(bound)).is_some_and(|(value, bound)| match value.cmp(&bound) {
        Less => matches!(*operator, "<" | "<=" | "!="),
        Equal => matches!(*operator, "<=" | "=" | ">="),
        Greater => matches!(*operator, ">" | ">=" | "!="),
    })
}

/// The bound, or a number some whole or fractional steps from it on the side that passes.
pub(super) fn near(Comparison { operator, bound }: &Comparison, rng: &mut Rng) -> Option<String> {
    let steps = match *operator {
        "=" => 0,
        "<" | "<=" => -rng.i128(0..10),
        _ => rng.i128(0..10),
    };
    let step = if rng.bool() { ONE } else { ONE / 10_i128.pow(rng.u32(1..=4)) };
    Some(text(parse(bound)?.checked_add(steps * step)?))
}

/// Makes a GS1 key of a value: one of the lengths, the value's digits, and the check digit.
pub(super) fn with_check_digit(value: &str, lengths: &[usize], rng: &mut Rng) -> String {
    let own = lengths.iter().find(|length| **length == value.len());
    let length = own.or_else(|| rng.choice(lengths)).map_or(0, |length| length - 1);
    let digits = value.chars().filter(char::is_ascii_digit);
    let mut key: String =
        digits.chain(std::iter::repeat_with(|| rng.digit(10))).take(length).collect();
    key.push(check_digit(&key));
    key
}

pub(super) fn is_key(value: &str, lengths: &[usize]) -> bool {
    lengths.contains(&value.len())
        && value.bytes().all(|byte| byte.is_ascii_digit())
        && value.ends_with(check_digit(&value[..value.len() - 1]))
}

fn check_digit(digits: &str) -> char {
    let weighted = digits.bytes().rev().zip([3, 1].into_iter().cycle());
    let sum: u32 = weighted.map(|(digit, weight)| u32::from(digit - b'0') * weight).sum();
    char::from(b'0' + ((10 - sum % 10) % 10) as u8)
}
