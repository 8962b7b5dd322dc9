//! What a profile can ask of the form of a value: patterns, and a check digit.

use regex_lite::Regex;

use crate::once::OnceMap;

/// Whether all of `value` matches. It takes time in proportion to the length of `value`.
pub(super) fn matches(value: &str, pattern: &'static str) -> bool {
    static COMPILED: OnceMap<&str, Option<Regex>> = OnceMap::new();
    // The profile was refused unless this compiles.
    let regex = COMPILED.get_or_make(pattern, || Regex::new(&format!("^(?:{pattern})$")).ok());
    regex.as_ref().is_some_and(|regex| regex.is_match(value))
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

/// A kind of GS1 key.
pub(super) struct Key {
    pub(super) name: &'static str,
    lengths: &'static [usize],
    lengths_in_words: &'static str,
}

impl Key {
    pub(super) const LOCATION: Self =
        Self { name: "a GS1 location number", lengths: &[13], lengths_in_words: "13" };
    pub(super) const ARTICLE: Self =
        Self { name: "a GTIN", lengths: &[8, 12, 13, 14], lengths_in_words: "8, 12, 13 or 14" };
    pub(super) const CONTAINER: Self =
        Self { name: "an SSCC", lengths: &[18], lengths_in_words: "18" };

    /// What keeps `value` from being such a key, whose last digit is the check digit.
    pub(super) fn refute(&self, value: &str) -> Option<String> {
        if !self.lengths.contains(&value.len()) || !value.bytes().all(|it| it.is_ascii_digit()) {
            return Some(format!("is not {} digits", self.lengths_in_words));
        }
        let mut digits = value.bytes().rev().map(|byte| u32::from(byte - b'0'));
        let last = digits.next();
        let sum: u32 = digits.zip([3, 1].into_iter().cycle()).map(|(it, weight)| it * weight).sum();
        let check = (10 - sum % 10) % 10;
        (last != Some(check)).then(|| format!("should end in the check digit {check}"))
    }
}
