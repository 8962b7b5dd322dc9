//! Where a release is asked for, and in which order.

/// Public copies of the UN's zips, at addresses that name a commit: release, SHA-256 and address.
const COPIES: &str = include_str!("copies.tsv");

const UN: &str = "https://unece.org/DAM/trade/untdid";

/// The page from which a person can download any release.
pub(super) const DOWNLOADS: &str = "https://unece.org/trade/uncefact/unedifact/download";

/// One address of a release's zip.
#[derive(Debug, PartialEq)]
pub(super) struct Source {
    pub(super) address: String,
    /// For a copy: its SHA-256, in hexadecimal digits.
    pub(super) checksum: Option<String>,
}

/// The places to ask.
#[derive(Clone, Copy)]
pub(super) enum Sources<'a> {
    /// The UN's own address, then the copy in a list like `copies.tsv`.
    Public { un: &'a str, copies: &'a str },
    /// The one folder that the user has named.
    Only(&'a str),
}

impl Sources<'_> {
    pub(super) const PUBLIC: Self = Self::Public { un: UN, copies: COPIES };

    /// The addresses of a release such as `D96A`, in the order to try them.
    pub(super) fn of(self, release: &str) -> Vec<Source> {
        let name = release.to_lowercase();
        let unchecked = |address| Source { address, checksum: None };
        let copy = |line: &str| {
            let (checksum, address) =
                line.strip_prefix(release)?.strip_prefix('\t')?.split_once('\t')?;
            Some(Source { address: address.to_owned(), checksum: Some(checksum.to_owned()) })
        };
        match self {
            Self::Only(base) => {
                vec![unchecked(format!("{}/{name}.zip", base.trim_end_matches('/')))]
            }
            Self::Public { un, copies } => {
                let own = unchecked(format!("{un}/{name}/{name}.zip"));
                [own].into_iter().chain(copies.lines().filter_map(copy)).collect()
            }
        }
    }
}

/// An address without its user and password, to show it.
pub(super) fn shown(address: &str) -> String {
    let Some((scheme, rest)) = address.split_once("://") else { return address.to_owned() };
    let host = rest.split('/').next().and_then(|it| it.rfind('@')).map_or(0, |at| at + 1);
    format!("{scheme}://{}", &rest[host..])
}
