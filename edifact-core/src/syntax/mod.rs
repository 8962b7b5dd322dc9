//! How one interchange is written: its version, service characters, repertoire and encoding.

mod characters;
mod code_pages;
mod encoding;
pub(crate) mod iso2022;
pub(crate) mod korean;
mod repertoire;
mod version;

pub use characters::ServiceCharacters;
pub use encoding::Encoding;
pub(crate) use encoding::{Form, Width};
pub(crate) use repertoire::Repertoire;
pub(crate) use version::Version;

/// How one interchange is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Syntax {
    pub(crate) version: Version,
    /// As they work under this version.
    pub(crate) characters: ServiceCharacters,
    /// The six characters of the UNA, if there is one.
    pub(crate) advice: Option<[u8; 6]>,
    pub(crate) repertoire: Repertoire,
    pub(crate) encoding: Encoding,
}

impl Syntax {
    /// The syntax version, 1 to 4, unless the header names an unknown one.
    pub fn version(&self) -> Option<u8> {
        (self.version != Version::Unknown).then_some(self.version as u8 + 1)
    }

    /// Whether a UNA has named the service characters.
    pub fn has_una(&self) -> bool {
        self.advice.is_some()
    }

    /// Whether a header has named a repertoire that is known.
    pub fn has_repertoire(&self) -> bool {
        self.repertoire != Repertoire::Unstated
    }

    /// Whether a number may have this decimal mark. Before version 4, a UNA rules out the other.
    #[inline]
    pub fn allows_decimal_mark(&self, mark: char) -> bool {
        self.fixed_decimal_mark().map_or(matches!(mark, '.' | ','), |it| char::from(it) == mark)
    }

    /// For text without a header.
    pub(crate) fn bare(version: Version) -> Self {
        Self {
            version,
            characters: ServiceCharacters::DEFAULT.under(version),
            advice: None,
            repertoire: Repertoire::Unstated,
            encoding: Encoding::LATIN_1,
        }
    }

    /// The one decimal mark that numbers may use, if the UNA fixes it.
    #[inline]
    pub(crate) fn fixed_decimal_mark(&self) -> Option<u8> {
        let mark = self.advice.filter(|_| !self.version.has_modern_numbers())?[2];
        matches!(mark, b'.' | b',').then_some(mark)
    }
}
