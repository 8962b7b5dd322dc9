//! Directories and profiles that are read at run time.

#[cfg(feature = "directories")]
mod directories;
#[cfg(feature = "directories")]
mod lower;

#[cfg(feature = "directories")]
pub use directories::Directories;

use crate::spec::ProfileSpec;

/// A partner's implementation guide: rules that narrow the directory.
///
/// Open one at run time, or take the `PROFILE` of a module that was generated with it.
#[derive(Clone, Debug)]
pub struct Profile {
    spec: &'static ProfileSpec,
    /// The rules on message bodies, which generated types carry themselves.
    #[cfg(feature = "directories")]
    source: Option<std::sync::Arc<edifact_dirs::Profile>>,
}

impl Profile {
    /// Opens a profile file, or a built-in profile by name: `eancom` or `finance`.
    #[cfg(feature = "directories")]
    pub fn open(path: impl AsRef<std::path::Path>) -> Result<Self, crate::Error> {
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

    pub(crate) fn spec(&self) -> &'static ProfileSpec {
        self.spec
    }
}

#[cfg(feature = "directories")]
impl From<edifact_dirs::Profile> for Profile {
    fn from(profile: edifact_dirs::Profile) -> Self {
        Self { spec: lower::profile(profile.envelope()), source: Some(profile.into()) }
    }
}
