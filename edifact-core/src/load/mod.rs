//! Directories and profiles that are read at run time.

#[cfg(feature = "directories")]
mod directories;
#[cfg(feature = "directories")]
mod lower;
#[cfg(feature = "directories")]
mod raise;
#[cfg(feature = "directories")]
mod source;

#[cfg(feature = "directories")]
pub use directories::Directories;

use crate::Error;
use crate::spec::{MessageSpec, ProfileSpec};

/// A partner's implementation guide: rules that narrow the directory.
///
/// Open one at run time, or take the `PROFILE` of a module that was generated with it.
#[derive(Clone, Debug)]
pub struct Profile {
    spec: &'static ProfileSpec,
    /// The rules on message bodies, which generated types carry themselves.
    #[cfg(feature = "directories")]
    source: Option<std::sync::Arc<source::Source>>,
}

impl Profile {
    /// Opens a profile file, or a built-in profile by name: `eancom` or `finance`.
    #[cfg(feature = "directories")]
    pub fn open(path: impl AsRef<std::path::Path>) -> Result<Self, Error> {
        Ok(edifact_dirs::Profile::open(path)?.into())
    }

    #[doc(hidden)]
    pub const fn generated(spec: &'static ProfileSpec) -> Self {
        Self {
            spec,
            #[cfg(feature = "directories")]
            source: None,
        }
    }

    /// The name that the profile gives itself.
    pub fn name(&self) -> &str {
        self.spec.name
    }

    /// The message identifier that it names for a CONTRL.
    pub fn reply(&self) -> Option<&'static str> {
        self.spec.reply
    }

    pub(crate) fn spec(&self) -> &'static ProfileSpec {
        self.spec
    }

    /// The spec of a typed message with these rules, unless it was generated with a profile.
    pub(crate) fn laid_over(
        &self,
        spec: &'static MessageSpec,
    ) -> Result<&'static MessageSpec, Error> {
        #[cfg(feature = "directories")]
        if let Some(source) = self.source.as_ref().filter(|_| spec.profile.is_none()) {
            return source.laid_over(spec);
        }
        Ok(spec)
    }

    /// Whether some of its rules cannot be checked without a directory or a type.
    #[cfg(feature = "directories")]
    pub(crate) fn has_rules_on_bodies(&self) -> bool {
        self.source.as_ref().is_some_and(|source| source.profile.has_rules_on_bodies())
    }
}

#[cfg(feature = "directories")]
impl From<edifact_dirs::Profile> for Profile {
    fn from(profile: edifact_dirs::Profile) -> Self {
        Self {
            spec: lower::profile(profile.envelope()),
            source: Some(source::Source::new(profile).into()),
        }
    }
}

/// `D96A` and `96A` are `D` and `96A`; `1:1` is `1` and `1`.
pub(crate) fn version_and_release(name: &str) -> [String; 2] {
    let name = name.to_uppercase();
    let of_un = || ("D", name.strip_prefix('D').unwrap_or(&name));
    <[&str; 2]>::from(name.split_once([':', '.']).unwrap_or_else(of_un)).map(str::to_owned)
}
