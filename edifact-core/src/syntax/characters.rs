//! Separators, terminator, release character and decimal mark.

use std::str::FromStr;

use super::Version;
use crate::ValueError;

/// The characters that give an interchange its structure.
///
/// They parse from the six characters of a UNA, where a space means "none":
///
/// ```
/// let characters: edifact_runtime::ServiceCharacters = ";=,! ~".parse()?;
/// # Ok::<(), edifact_runtime::ValueError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ServiceCharacters {
    pub(crate) component: u8,
    pub(crate) element: u8,
    pub(crate) decimal_mark: u8,
    pub(crate) release: Option<u8>,
    pub(crate) repetition: Option<u8>,
    pub(crate) terminator: u8,
}

impl ServiceCharacters {
    /// `:+.?*'`, of which the asterisk counts only in version 4.
    pub const DEFAULT: Self = Self::of(*b":+.?*'");

    /// The control characters IS1, IS3 and IS4, with no release character.
    pub const INFORMATION_SEPARATORS: Self = Self::of(*b"\x1f\x1d.  \x1c");

    pub(crate) const fn of(advice: [u8; 6]) -> Self {
        const fn unless_space(byte: u8) -> Option<u8> {
            if byte == b' ' { None } else { Some(byte) }
        }
        let [component, element, decimal_mark, release, repetition, terminator] = advice;
        let (release, repetition) = (unless_space(release), unless_space(repetition));
        Self { component, element, decimal_mark, release, repetition, terminator }
    }

    pub(crate) fn advice(self) -> [u8; 6] {
        let (release, repetition) = (self.release.unwrap_or(b' '), self.repetition.unwrap_or(b' '));
        [self.component, self.element, self.decimal_mark, release, repetition, self.terminator]
    }

    pub(crate) fn under(self, version: Version) -> Self {
        Self { repetition: self.repetition.filter(|_| version.has_repetition()), ..self }
    }

    /// Whether a header shows these characters without a UNA.
    pub(crate) fn is_implied(self, version: Version) -> bool {
        [Self::DEFAULT, Self::INFORMATION_SEPARATORS]
            .iter()
            .any(|implied| implied.under(version) == self.under(version))
    }

    /// Whether `byte` must be released to be data.
    pub(crate) fn is_service(self, byte: u8) -> bool {
        [self.component, self.element, self.terminator].contains(&byte)
            || [self.release, self.repetition].contains(&Some(byte))
    }

    /// A character that appears in two places.
    pub(crate) fn duplicate(self) -> Option<u8> {
        let mark = Some(self.decimal_mark).filter(|mark| *mark != b' ');
        let all = [
            Some(self.component),
            Some(self.element),
            Some(self.terminator),
            self.release,
            self.repetition,
            mark,
        ];
        (1..all.len()).find_map(|index| all[index].filter(|_| all[..index].contains(&all[index])))
    }
}

impl Default for ServiceCharacters {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl FromStr for ServiceCharacters {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        let advice: Option<[u8; 6]> = text.as_bytes().try_into().ok().filter(|_| text.is_ascii());
        let characters =
            advice.map(Self::of).ok_or_else(|| ValueError::new("expected six ASCII characters"))?;
        let separators = [characters.component, characters.element, characters.terminator];
        let refusal = if characters.duplicate().is_some() {
            "one character appears in two places"
        } else if separators.contains(&b' ')
            || text.contains(|c: char| c.is_ascii_alphanumeric() || c == '\0')
        {
            "a letter, a digit, a space or NUL cannot separate"
        } else if text[..5].contains(['\r', '\n']) {
            "a line end can only be the terminator"
        } else if !matches!(characters.decimal_mark, b'.' | b',') {
            "the third character, the decimal mark, must be a point or a comma"
        } else {
            return Ok(characters);
        };
        Err(ValueError::new(refusal))
    }
}
