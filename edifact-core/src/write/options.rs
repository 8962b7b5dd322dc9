//! How to write.

use super::Habits;
use crate::{Policy, Profile, ReadOptions, ServiceCharacters, Syntax};

/// The options of a `Writer` or a [`Composer`](super::Composer). The syntax version, the repertoire and the encoding
/// come from the interchange header.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct WriteOptions {
    pub(crate) characters: ServiceCharacters,
    pub(crate) has_advice: bool,
    pub(crate) has_lines: bool,
    pub(crate) has_explicit_nesting: bool,
    pub(crate) habits: Habits,
    /// Values are changed only where they would be errors.
    pub(crate) keeps_values: bool,
    #[cfg(feature = "transliterate")]
    pub(crate) transliterates: bool,
    /// The policy, the profile and the directories to check with.
    pub(crate) checks: ReadOptions,
}

impl WriteOptions {
    /// The default service characters, no UNA and no line ends.
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes with these service characters, and with a UNA if they need one.
    pub fn service_characters(self, characters: ServiceCharacters) -> Self {
        Self { characters, ..self }
    }

    /// Writes a UNA even where neither the service characters nor a profile call for one.
    pub fn una(self, has_advice: bool) -> Self {
        Self { has_advice, ..self }
    }

    /// Writes one segment a line.
    pub fn lines(self, has_lines: bool) -> Self {
        Self { has_lines, ..self }
    }

    /// Gives the segments of typed messages explicit nesting indicators (syntax versions 1 to 3).
    pub fn explicit_nesting(self, has_explicit_nesting: bool) -> Self {
        Self { has_explicit_nesting, ..self }
    }

    /// Pads the counts in trailers with zeros to this many digits, or as many as they may have.
    /// The standard wants none, but some partners do.
    pub fn pad_counts(mut self, width: u8) -> Self {
        self.habits.count_width = width;
        self
    }

    /// Releases each comma in a text, as some partners demand. A number keeps its decimal comma.
    pub fn release_commas(mut self, releases_commas: bool) -> Self {
        self.habits.releases_commas = releases_commas;
        self
    }

    /// Keeps leading zeros and trailing spaces, which are otherwise left out. A value is then
    /// changed only where it would be an error.
    pub fn keep_values(self, keeps_values: bool) -> Self {
        Self { keeps_values, ..self }
    }

    /// Writes the nearest letters that the repertoire has in place of others, such as `L` for `Ł`.
    /// Each value that changes draws a warning. The envelope is never changed.
    #[cfg(feature = "transliterate")]
    pub fn transliterate(self, transliterates: bool) -> Self {
        Self { transliterates, ..self }
    }

    /// Changes which findings are errors.
    pub fn policy(self, policy: Policy) -> Self {
        Self { checks: self.checks.policy(policy), ..self }
    }

    /// Changes the limits on findings kept, and on what comes from JSON.
    pub fn limits(self, limits: crate::Limits) -> Self {
        Self { checks: self.checks.limits(limits), ..self }
    }

    /// Checks against a partner's profile, too, as [`ReadOptions::profile`] does.
    pub fn profile(self, profile: Profile) -> Self {
        Self { checks: self.checks.profile(profile), ..self }
    }

    /// Adds a further profile, as [`ReadOptions::add_profile`] does.
    pub fn add_profile(self, profile: Profile) -> Self {
        Self { checks: self.checks.add_profile(profile), ..self }
    }

    /// Checks messages as this release, as [`ReadOptions::as_release`] does. A struct with paths
    /// is also written in it.
    pub fn as_release(self, name: &str) -> Self {
        Self { checks: self.checks.as_release(name), ..self }
    }

    /// Checks the body of each untyped message against the directory that its header names.
    #[cfg(feature = "directories")]
    pub fn directories(self, directories: crate::Directories) -> Self {
        Self { checks: self.checks.directories(directories), ..self }
    }
}

/// These options with the service characters and the UNA of an interchange that was read,
/// unless they name characters of their own.
pub fn with_characters_of(options: WriteOptions, read: Syntax) -> WriteOptions {
    match options.characters == ServiceCharacters::DEFAULT {
        true => WriteOptions {
            characters: read.characters,
            has_advice: options.has_advice || read.has_una(),
            ..options
        },
        false => options,
    }
}
