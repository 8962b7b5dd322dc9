//! The tests that a profile's demands on one value are compiled to.

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::primitives::StateID;
use regex_automata::util::{start, syntax};
use regex_automata::{Anchored, MatchKind};

use super::number::{NumberForm, non_digits};
use super::values::Values;
use crate::check::constraints::{Exact, Tally, allows};
use crate::keys::Keys;
use crate::spec::{Class, Demand, Format};

/// The bytes that a pattern's table may take. A larger one is left to the plain checker.
const LARGEST_PATTERN: usize = 256 << 10;

/// A test that only passes what meets its demand.
#[derive(Debug)]
#[repr(u8)]
pub(super) enum Quick {
    None,
    /// These stand in for the directory's list.
    Codes(Keys),
    Format(Format),
    Decimals(usize),
    Distinct,
    /// The bound, its digits before the mark, and whether a value may be below, at and above it.
    Compare(Exact, usize, [bool; 3]),
    /// For values in ASCII, with its start.
    Pattern(Box<dense::DFA<Vec<u32>>>, StateID),
}

impl Quick {
    pub(super) fn new(demand: Demand) -> Self {
        match demand {
            Demand::Codes(codes) | Demand::Listed(codes, _) => {
                Self::Codes(Keys::of_codes(codes.iter().copied()))
            }
            Demand::Format(format) => Self::Format(format),
            Demand::Decimals(max) => Self::Decimals(max as usize),
            Demand::Compare(operator, bound) => Exact::parse(bound).map_or(Self::None, |bound| {
                use std::cmp::Ordering::{Equal, Greater, Less};
                Self::Compare(
                    bound,
                    bound.whole_digits(),
                    [Less, Equal, Greater].map(|it| allows(operator, it)),
                )
            }),
            Demand::Distinct(..) => Self::Distinct,
            Demand::Matches(text) => pattern(text).unwrap_or(Self::None),
            _ => Self::None,
        }
    }

    #[inline(always)]
    pub(super) fn passes(
        &self,
        text: &[u8],
        values: &mut Values,
        slot: usize,
        tally: &Tally,
    ) -> bool {
        let (head, size) = values.head(text, slot);
        let span = values.span(slot);
        let value = || text.get(span.clone()).unwrap_or_default();
        let whole_digits = || {
            let is_number = NumberForm::ANY.allows((head, size));
            is_number.then(|| (non_digits(head) | 1 << size).trailing_zeros() as usize)
        };
        match *self {
            Self::None => false,
            Self::Distinct => !tally.has_repeat(),
            Self::Codes(codes) => {
                values.unlisted &= !(1 << slot);
                codes.has_head((head, size))
            }
            Self::Format(Format { class, is_fixed, length }) => {
                let length = usize::from(length);
                (size == length || (size < length && !is_fixed))
                    && match class {
                        Class::Alphanumeric => !is_fixed || value().is_ascii(),
                        Class::Numeric => {
                            (non_digits(head) | 1 << 16).trailing_zeros() as usize >= size
                        }
                        Class::Alphabetic => false,
                    }
            }
            Self::Decimals(max) => whole_digits().is_some_and(|whole| size <= whole + 1 + max),
            // Most values have more digits than their bound.
            Self::Compare(ref bound, digits, [below, at, above]) => match whole_digits() {
                Some(whole) if whole > digits && head[0] != b'0' => above,
                _ => compares(value(), bound, [below, at, above]),
            },
            Self::Pattern(ref pattern, start) => matches(pattern, start, value()),
        }
    }
}

#[inline(never)]
fn compares(value: &[u8], bound: &Exact, allowed: [bool; 3]) -> bool {
    let number = str::from_utf8(value).ok().and_then(Exact::parse);
    number.is_some_and(|it| allowed[(it.cmp(bound) as isize + 1) as usize])
}

#[inline(never)]
fn matches(pattern: &dense::DFA<Vec<u32>>, start: StateID, value: &[u8]) -> bool {
    let end = value.iter().fold(start, |state, byte| pattern.next_state(state, *byte));
    pattern.is_match_state(pattern.next_eoi_state(end))
}

/// Without Unicode, the classes are those that the plain checker has: `\d` is an ASCII digit.
fn pattern(text: &str) -> Option<Quick> {
    let limit = Some(LARGEST_PATTERN);
    let config = dense::Config::new().start_kind(StartKind::Anchored).match_kind(MatchKind::All);
    // Any other byte leads to a state in which nothing matches.
    let config = (0x80..=0xFF).fold(config, |config, byte| config.quit(byte, true));
    let pattern = dense::Builder::new()
        .configure(config.accelerate(false).dfa_size_limit(limit).determinize_size_limit(limit))
        .syntax(syntax::Config::new().unicode(false).utf8(false))
        .thompson(thompson::Config::new().utf8(false).nfa_size_limit(limit))
        .build(&format!("(?:{text})$"))
        .ok()?;
    let start = pattern.start_state(&start::Config::new().anchored(Anchored::Yes)).ok()?;
    Some(Quick::Pattern(Box::new(pattern), start))
}
