//! One value that meets all that is asked of it.

use fastrand::Rng;

use super::{date, number, pattern, plausible};
use crate::layout::{Demand, Element};
use crate::model::{Class, Format};

/// So many values are tried at one place.
const TRIES: usize = 60;

/// All that is asked of a value.
pub(super) struct Wanted<'a> {
    pub(super) element: &'a Element,
    pub(super) demands: Vec<&'a Demand>,
    /// The codes of the qualifiers that it must meet.
    pub(super) among: Vec<&'a [String]>,
    /// What it must differ from.
    pub(super) taken: Vec<&'a String>,
    /// That of a date or a time.
    pub(super) picture: Option<String>,
    /// An agency is named beside it, so the directory's code list does not bind it.
    pub(super) is_foreign: bool,
}

/// The lengths of the GS1 key that a demand asks for.
fn key_lengths(demand: &Demand) -> Option<&'static [usize]> {
    match demand {
        Demand::CheckDigit => Some(&[13]),
        Demand::Gtin => Some(&[13, 8, 12, 14]),
        Demand::Sscc => Some(&[18]),
        _ => None,
    }
}

fn has_format(value: &str, format: Format) -> bool {
    let length = match (format.class, number::digits(value)) {
        (Class::Numeric, Some((whole, fraction))) => whole.len() + fraction.len(),
        (Class::Numeric, None) => return false,
        (Class::Alphabetic, _) if value.contains(|c: char| c.is_ascii_digit()) => return false,
        _ => value.chars().count(),
    };
    if format.fixed { length == usize::from(format.length) } else { length <= format.length.into() }
}

fn meets(value: &str, demand: &Demand) -> bool {
    match demand {
        Demand::Codes(codes) | Demand::Listed(codes, _) => codes.iter().any(|it| it == value),
        Demand::Format(format) => has_format(value, *format),
        Demand::Like(like) => pattern::is_like(value, like),
        Demand::Matches(expression) => pattern::matches(value, expression),
        Demand::Compare(comparison) => number::passes(value, comparison),
        Demand::Decimals(max) => {
            number::digits(value).is_some_and(|it| it.1.len() <= *max as usize)
        }
        _ => key_lengths(demand).is_none_or(|lengths| number::is_key(value, lengths)),
    }
}

impl Wanted<'_> {
    pub(super) fn fits(&self, value: &str) -> bool {
        let is_padded = self.element.format.class == Class::Numeric
            && number::digits(value).is_some_and(|(it, _)| it.len() > 1 && it.starts_with('0'));
        !value.is_empty()
            && !value.ends_with(' ')
            && (!is_padded || self.format().fixed || self.picture.is_some())
            && self.among.iter().all(|codes| codes.iter().any(|code| code == value))
            && self.taken.iter().all(|other| *other != value)
            && self.picture.as_ref().is_none_or(|picture| date::follows(value, picture))
            && self.demands.iter().all(|demand| meets(value, demand))
            && self.is_well_formed(value)
            && self.is_known(value)
    }

    fn is_well_formed(&self, value: &str) -> bool {
        let is_widened = |it: &&Demand| matches!(it, Demand::Widened(it) if has_format(value, *it));
        // The date of a header has the length of its picture, which goes by the syntax version.
        has_format(value, self.element.format)
            || self.demands.iter().any(is_widened)
            || self.element.tag == "0017"
    }

    fn is_known(&self, value: &str) -> bool {
        let settles = |demand: &&Demand| match demand {
            Demand::Codes(_) | Demand::Listed(..) => true,
            Demand::AddCodes(codes) => codes.iter().any(|code| code == value),
            Demand::Allow(rule) => rule == "unknown-code",
            _ => false,
        };
        let codes = &self.element.codes;
        codes.is_empty()
            || self.is_foreign
            || self.demands.iter().any(settles)
            || codes.iter().any(|code| code.value == value)
    }

    /// The last that a line gives it, or else the directory's.
    fn format(&self) -> Format {
        let narrowed = |it: &&Demand| if let Demand::Format(it) = it { Some(*it) } else { None };
        self.demands.iter().rev().find_map(narrowed).unwrap_or(self.element.format)
    }

    /// A value that fits: one of the codes that are named, or else the plausible one if it can be.
    pub(super) fn draw(&self, plausible: Option<String>, rng: &mut Rng) -> Option<String> {
        let named = self.demands.iter().filter_map(|demand| match demand {
            Demand::Codes(codes) | Demand::Listed(codes, _) => Some(&codes[..]),
            _ => None,
        });
        if let Some(codes) = named.chain(self.among.iter().copied()).min_by_key(|it| it.len()) {
            let (earlier, later) = codes.split_at(rng.usize(..=codes.len()));
            return later.iter().chain(earlier).find(|code| self.fits(code)).cloned();
        }
        (0..TRIES).find_map(|attempt| {
            let plausible = plausible.clone().filter(|_| attempt == 0);
            let value = plausible.or_else(|| self.guess(attempt, rng))?;
            Some(self.shaped(value, rng)).filter(|value| self.fits(value))
        })
    }

    fn guess(&self, attempt: usize, rng: &mut Rng) -> Option<String> {
        let lead = |demand: &&Demand| match demand {
            Demand::Matches(expression) => pattern::matching(expression, rng),
            Demand::Compare(comparison) => number::near(comparison, rng),
            Demand::AddCodes(codes) => rng.choice(codes).cloned(),
            _ => None,
        };
        let mut leads: Vec<String> = self.demands.iter().filter_map(lead).collect();
        let is_plain =
            |code: &String| code.bytes().all(|it| matches!(it, b'0'..=b'9' | b'A'..=b'Z'));
        let listed = rng.choice(self.element.codes.iter()).map(|code| code.value.clone());
        leads.extend(listed.filter(is_plain));
        if (leads.is_empty() && self.element.codes.is_empty()) || attempt % 4 == 3 {
            return Some(plausible::of_format(self.format(), rng));
        }
        rng.choice(leads)
    }

    /// Gives a value the pattern and the check digit that it needs.
    fn shaped(&self, value: String, rng: &mut Rng) -> String {
        let value = self.demands.iter().fold(value, |value, demand| match demand {
            Demand::Like(like) => pattern::made_like(&value, like, rng),
            _ => value,
        });
        match self.demands.iter().find_map(|demand| key_lengths(demand)) {
            Some(lengths) => number::with_check_digit(&value, lengths, rng),
            None => value,
        }
    }
}
