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

use crate::finding::{Fault, Rule, Spot, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Syntax {
    pub(crate) version: Version,
    /// As they work under this version.
    pub(crate) characters: ServiceCharacters,
    /// The six characters of the UNA, if there is one.
    pub(crate) advice: Option<[u8; 6]>,
    pub(crate) repertoire: Repertoire,
    pub(crate) encoding: Encoding,
}

impl Syntax {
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

    /// What the components of S001 declare. What is unknown is reported, and read as if unstated.
    pub(crate) fn declared(s001: [&str; 4], is_interactive: bool, faults: &mut Vec<Fault>) -> Self {
        let [identifier, number, _, coded_encoding] = s001;
        let mut unsupported = |component, what: &str, found: &str, expected: &str| {
            let message = format!("{what} {} is not supported: expected {expected}", quoted(found));
            faults.push(
                Fault::new(Rule::UnsupportedSyntax, message).at(Spot::component(0, component)),
            );
        };
        let repertoire = Repertoire::named(identifier).unwrap_or_else(|| {
            if !identifier.is_empty() {
                unsupported(
                    0,
                    "syntax identifier",
                    identifier,
                    "UNOA to UNOL, UNOQ, UNOW, UNOX, UNOY, IATA, IATB or KECA",
                );
            }
            Repertoire::Unstated
        });
        let version = match Version::named(number) {
            Some(Version::Four) | None if is_interactive && matches!(number, "4" | "") => {
                Version::Four
            }
            _ if is_interactive => {
                unsupported(1, "syntax version", number, "4 in an interactive interchange");
                Version::Four
            }
            Some(version) => version,
            None if number.is_empty() => Version::Three,
            None => {
                unsupported(1, "syntax version", number, "1 to 4");
                Version::Unknown
            }
        };
        let default = repertoire.encoding();
        let encoding = match coded_encoding {
            _ if version != Version::Four => default,
            "" => default,
            code => Encoding::coded(code, default).unwrap_or_else(|| {
                unsupported(3, "character encoding", code, "1 to 8");
                default
            }),
        };
        Self { repertoire, encoding, ..Self::bare(version) }
    }

    /// The one decimal mark that numbers may use, if the UNA fixes it.
    pub(crate) fn fixed_decimal_mark(&self) -> Option<u8> {
        let mark = self.advice.filter(|_| !self.version.has_modern_numbers())?[2];
        matches!(mark, b'.' | b',').then_some(mark)
    }
}
