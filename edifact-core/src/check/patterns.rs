//! What a profile can ask of the form of a value: patterns, and a check digit.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use regex_lite::Regex;

/// The regular expressions that have been used, by their text.
#[derive(Debug, Default)]
pub(super) struct Patterns(Mutex<HashMap<&'static str, Option<Regex>>>);

impl Patterns {
    /// Whether all of `value` matches. It takes time in proportion to the length of `value`.
    pub(super) fn matches(&self, value: &str, pattern: &'static str) -> bool {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        // The profile was refused unless this compiles.
        let compile = || Regex::new(&format!("^(?:{pattern})$")).ok();
        known.entry(pattern).or_insert_with(compile).as_ref().is_some_and(|it| it.is_match(value))
    }
}

/// Matches `#` for a digit, `?` for any character and `*` for any run of them.
pub(super) fn is_like(value: &str, pattern: &str) -> bool {
    let (mut value, mut pattern) = (value.chars(), pattern.chars());
    // Where to go on if the last star must take one character more.
    let mut retry = None;
    loop {
        let before = value.clone();
        match (pattern.next(), value.next()) {
            (Some('*'), _) => {
                value = before.clone();
                retry = Some((pattern.clone(), before));
            }
            (None, None) => return true,
            (Some(wanted), Some(c))
                if wanted == '?'
                    || (wanted == '#' && c.is_ascii_digit())
                    || (wanted == c && c != '#') => {}
            _ => {
                let Some((after_star, taken)) = &mut retry else { return false };
                if taken.next().is_none() {
                    return false;
                }
                (pattern, value) = (after_star.clone(), taken.clone());
            }
        }
    }
}

/// What keeps `value` from being thirteen digits, of which the last is the GS1 check digit.
pub(super) fn refute_location_number(value: &str) -> Option<String> {
    if value.len() != 13 || !value.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some("is not 13 digits".to_owned());
    }
    let digits = value.bytes().map(|byte| u32::from(byte - b'0'));
    let sum: u32 = digits
        .clone()
        .take(12)
        .zip([1, 3].into_iter().cycle())
        .map(|(digit, weight)| digit * weight)
        .sum();
    let check = (10 - sum % 10) % 10;
    (digits.clone().next_back() != Some(check))
        .then(|| format!("should end in the check digit {check}"))
}
