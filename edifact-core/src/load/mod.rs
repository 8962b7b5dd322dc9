//! Directories and profiles that are read at run time.

#[cfg(feature = "directories")]
mod directories;
#[cfg(feature = "directories")]
mod lower;
#[cfg(feature = "directories")]
mod raise;
mod set;
#[cfg(feature = "directories")]
mod source;

#[cfg(feature = "directories")]
pub use directories::Directories;
#[cfg(feature = "directories")]
pub use raise::layout_of;

pub(crate) use set::ProfileSet;

use std::sync::Arc;

use crate::Error;
use crate::spec::{MessageSpec, ProfileSpec};

/// A partner's implementation guide, or the guides of many partners.
///
/// Open one at run time, or take the `PROFILE` of a module that was generated with it.
#[derive(Clone, Debug)]
pub struct Profile {
    spec: &'static ProfileSpec,
    /// The rules on message bodies, which generated types carry themselves.
    #[cfg(feature = "directories")]
    source: Option<Arc<source::Source>>,
    /// Where the headers decide what holds. The other fields are then those of its first member.
    set: Option<Arc<ProfileSet>>,
}

impl Profile {
    /// Opens a profile file, a built-in profile by name (`eancom` or `finance`), or all the
    /// `.profile` files of a folder.
    #[cfg(feature = "directories")]
    pub fn open(path: impl AsRef<std::path::Path>) -> Result<Self, Error> {
        let profiles = edifact_dirs::Profile::open_all(path)?.into_iter().map(Self::from);
        Self::of_all(profiles).ok_or_else(|| Error::other("there is no profile here"))
    }

    #[doc(hidden)]
    pub const fn generated(spec: &'static ProfileSpec) -> Self {
        Self {
            spec,
            #[cfg(feature = "directories")]
            source: None,
            set: None,
        }
    }

    /// The name that the profile gives itself; of several, the first.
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

    pub(crate) fn set(&self) -> Option<&Arc<ProfileSet>> {
        self.set.as_ref()
    }

    /// One that stands for all of these, if there are any.
    pub(crate) fn of_all(profiles: impl IntoIterator<Item = Self>) -> Option<Self> {
        let mut members: Vec<Self> = Vec::new();
        for profile in profiles {
            match &profile.set {
                Some(set) => members.extend_from_slice(set.members()),
                None => members.push(profile),
            }
        }
        let first = members.first()?.clone();
        let is_plain = members.len() == 1 && first.spec.selector.is_empty();
        Some(Self { set: (!is_plain).then(|| Arc::new(ProfileSet::new(members))), ..first })
    }

    /// What holds for every message.
    pub(crate) fn general(&self) -> Option<Self> {
        self.set.as_ref().map_or_else(|| Some(self.clone()), |set| set.combined(&set.general()))
    }

    /// Whether the findings of a message may depend on the checking of earlier values: those in
    /// the body of another, or in a header whose fault is held back.
    pub(crate) fn looks_back(&self) -> bool {
        if let Some(set) = &self.set {
            return set.members().iter().any(Self::looks_back);
        } else if self.spec.may_excuse_header() || self.spec.compares_interchanges() {
            return true;
        }
        #[cfg(feature = "directories")]
        if let Some(source) = &self.source {
            return source.profiles.iter().any(|profile| profile.may_compare_messages());
        }
        true
    }

    pub(crate) fn compares_interchanges(&self) -> bool {
        match &self.set {
            Some(set) => set.members().iter().any(Self::compares_interchanges),
            None => self.spec.compares_interchanges(),
        }
    }

    /// Tells its rules on bodies from those of other profiles that exist at the same time.
    pub(crate) fn key(&self) -> usize {
        #[cfg(feature = "directories")]
        if let Some(source) = &self.source {
            return Arc::as_ptr(source).addr();
        }
        0
    }

    /// The spec of a typed or a built-in message with these rules, unless it was generated with a
    /// profile.
    pub(crate) fn laid_over(
        &self,
        spec: &'static MessageSpec,
        is_typed: bool,
    ) -> Result<&'static MessageSpec, Error> {
        #[cfg(feature = "directories")]
        if let Some(source) = self.source.as_ref().filter(|_| spec.profile.is_none()) {
            return source.laid_over(spec, is_typed);
        }
        _ = is_typed;
        Ok(spec)
    }

    /// Whether some of its rules cannot be checked without a directory or a type.
    #[cfg(feature = "directories")]
    pub(crate) fn has_rules_on_bodies(&self) -> bool {
        self.source.as_ref().is_some_and(|source| source.has_rules_on_bodies())
    }
}

#[cfg(feature = "directories")]
impl From<edifact_dirs::Profile> for Profile {
    fn from(profile: edifact_dirs::Profile) -> Self {
        let spec = lower::profile(profile.envelope());
        let source = Some(source::Source::new(vec![Arc::new(profile)]).into());
        let plain = Self { spec, source, set: None };
        Self::of_all([plain.clone()]).unwrap_or(plain)
    }
}

/// `D96A` and `96A` are `D` and `96A`; `1:1` is `1` and `1`.
pub(crate) fn version_and_release(name: &str) -> [String; 2] {
    let name = name.to_uppercase();
    let of_un = || ("D", name.strip_prefix('D').unwrap_or(&name));
    <[&str; 2]>::from(name.split_once([':', '.']).unwrap_or_else(of_un)).map(str::to_owned)
}
