//! How to read and check, and what input may cost.

use crate::ledger::Ledger;
use crate::syntax::Version;
use crate::value::Century;
use crate::{Encoding, Policy, Profile, Rule, Segment};

/// Bytes that are read at a time: enough to make system calls rare, and few enough to
/// stay in the cache.
pub(crate) const CHUNK: usize = 64 << 10;

/// Bounds on what input may cost. Past one comes a `limit-exceeded` error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes in one segment: 1 MiB. Reading stops there.
    pub segment_size: usize,
    /// Values in one segment: 10,000. Reading stops there.
    pub segment_values: usize,
    /// Bytes of input in one typed message or part, or one line of JSON: 256 MiB.
    pub message_size: u64,
    /// Findings kept for one message or call: 1,000. The rest are counted.
    pub findings: usize,
    /// Objects and lists of JSON within one another: 128. More than 512 counts as 512.
    pub json_depth: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            segment_size: 1 << 20,
            segment_values: 10_000,
            message_size: 256 << 20,
            findings: 1000,
            json_depth: 128,
        }
    }
}

impl Limits {
    /// Changes a limit by its name, such as `segment-size`. Returns whether there is one.
    pub fn set(&mut self, name: &str, number: usize) -> bool {
        match name {
            "segment-size" => self.segment_size = number,
            "segment-values" => self.segment_values = number,
            "message-size" => self.message_size = number as u64,
            "findings" => self.findings = number,
            "json-depth" => self.json_depth = number,
            _ => return false,
        }
        true
    }

    /// The limit that a segment passes, in words.
    pub fn excess(self, segment: Segment<'_>) -> Option<String> {
        let (size, values, length) = (self.segment_size, self.segment_values, segment.text().len());
        if length > values && segment.values().count() > values {
            Some(format!("this segment has more than the limit of {values} values"))
        } else {
            (length > size)
                .then(|| format!("this segment is longer than the limit of {size} bytes"))
        }
    }
}

/// The options of a `Reader` or a [`Parser`](crate::Parser).
#[derive(Clone, Debug)]
#[must_use]
pub struct ReadOptions {
    pub(crate) policy: Policy,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) keeps_line_breaks: bool,
    pub(crate) limits: Limits,
    pub(crate) century: Century,
    pub(crate) profile: Option<Profile>,
    /// The version and release to check by, in place of those in the headers.
    pub(crate) release: Option<[String; 2]>,
    #[cfg(feature = "directories")]
    pub(crate) directories: Option<crate::Directories>,
    /// Without one, each reader has its own.
    pub(crate) ledger: Option<Ledger>,
    pub(crate) bare_version: Version,
    pub(crate) is_plain: bool,
}

impl ReadOptions {
    /// Checks the syntax and the envelope, and the bodies of typed messages.
    pub fn new() -> Self {
        Self {
            policy: Policy::new(),
            encoding: None,
            keeps_line_breaks: false,
            limits: Limits::default(),
            century: Century::USUAL,
            profile: None,
            release: None,
            #[cfg(feature = "directories")]
            directories: None,
            ledger: None,
            bare_version: Version::Three,
            is_plain: false,
        }
    }

    /// Changes which findings are errors.
    pub fn policy(self, policy: Policy) -> Self {
        Self { policy, ..self }
    }

    /// Reads in this encoding, whatever the header names.
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// Keeps line ends inside segments as data, instead of removing them as folds.
    pub fn keep_line_breaks(self, keeps_line_breaks: bool) -> Self {
        Self { keeps_line_breaks, ..self }
    }

    /// Expects messages without an interchange, and reads them as this syntax version.
    pub fn bare_messages(self, version: u8) -> Self {
        let policy = self.policy.allow(Rule::MissingEnvelope);
        Self { bare_version: Version::numbered(version), policy, ..self }
    }

    /// Takes a year of two digits for one of the hundred that begin with this one, and not with
    /// 1969. It holds where paths and `show` give dates. A date of birth is always the latest that
    /// is not after the interchange's date.
    pub fn year_pivot(self, first_year: u16) -> Self {
        Self { century: Century::starting(first_year), ..self }
    }

    /// Changes the limits.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Checks against a partner's profile, too. A typed message that was generated with a profile
    /// keeps that one's rules for its body.
    ///
    /// It replaces any profile that was given before.
    pub fn profile(self, profile: Profile) -> Self {
        Self { profile: None, ..self }.add_profile(profile)
    }

    /// As [`profile`](Self::profile), but keeps those that were given before. A message is checked
    /// with the profiles that are `FOR` it, and with those that have no `FOR`.
    pub fn add_profile(self, profile: Profile) -> Self {
        Self { profile: Profile::of_all(self.profile.into_iter().chain([profile])), ..self }
    }

    /// Checks messages as this release, whatever their headers name: `D96A`, or a version and a
    /// release such as `1:1`. A type of message that it lacks still goes by its header.
    pub fn as_release(self, name: &str) -> Self {
        Self { release: Some(crate::load::version_and_release(name)), ..self }
    }

    /// Checks the body of each message against the directory that its header names.
    #[cfg(feature = "directories")]
    pub fn directories(self, directories: crate::Directories) -> Self {
        Self { directories: Some(directories), ..self }
    }

    /// Makes a profile's `unique in file` hold across all that is read from now on with these
    /// options or their clones. Each header's values are kept as long as the options are.
    pub fn unique_across_readers(self) -> Self {
        Self { ledger: Some(Ledger::default()), ..self }
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self::new()
    }
}

/// Whether the findings of an interchange depend on those that were read before it.
pub fn compares_interchanges(options: &ReadOptions) -> bool {
    options.profile.as_ref().is_some_and(Profile::compares_interchanges)
}

/// Options that scan without vectors and check without plans, for differential tests.
pub fn with_reference_engine(options: ReadOptions) -> ReadOptions {
    ReadOptions { is_plain: true, ..options }
}
