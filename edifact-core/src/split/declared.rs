//! The syntax that a header declares.

use crate::finding::{Finding, quoted};
use crate::rule::Rule;
use crate::spot::Spot;
use crate::syntax::{Encoding, Repertoire, Syntax, Version};

impl Syntax {
    /// What the components of S001 declare. What is unknown is reported, and read as if unstated.
    pub(crate) fn declared(
        s001: [&str; 4],
        is_interactive: bool,
        faults: &mut Vec<Finding>,
    ) -> Self {
        let [identifier, number, _, coded_encoding] = s001;
        let mut unsupported = |component, what: &str, found: &str, expected: &str| {
            let message = format!("{what} {} is not supported: expected {expected}", quoted(found));
            faults.push(
                Finding::new(Rule::UnsupportedSyntax, message).at(Spot::component(0, component)),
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
}
