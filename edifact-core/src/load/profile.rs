//! A profile, which may stand for several, and what comes of those that hold at once.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex, PoisonError};

#[cfg(feature = "directories")]
use super::source::Source;
use crate::Error;
use crate::once::OnceMap;
use crate::spec::{Constraint, MessageSpec, ProfileSpec, Target, Test};

/// A partner's implementation guide, or the guides of many partners.
///
/// Open one at run time, or take the `PROFILE` of a module that was generated with it.
#[derive(Clone, Debug)]
pub struct Profile {
    spec: &'static ProfileSpec,
    /// The rules on message bodies, which generated types carry themselves.
    #[cfg(feature = "directories")]
    pub(super) source: Option<Arc<Source>>,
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
        self.spec.reply?.split(' ').next()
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
        let spec = super::lower::profile(profile.envelope());
        let source = Some(Source::new(vec![Arc::new(profile)]).into());
        let plain = Self { spec, source, set: None };
        Self::of_all([plain.clone()]).unwrap_or(plain)
    }
}

#[derive(Debug)]
pub(crate) struct ProfileSet {
    members: Vec<Profile>,
    watched: Vec<(&'static str, Target)>,
    /// By the indices of their members.
    combinations: Mutex<HashMap<Vec<usize>, Profile>>,
}

impl ProfileSet {
    /// A profile that is given twice counts once.
    fn new(given: Vec<Profile>) -> Self {
        let (mut members, mut watched) = (Vec::<Profile>::new(), Vec::new());
        for profile in given {
            if !members.iter().any(|member| is_same(member, &profile)) {
                watch(profile.spec.selector, &mut watched);
                members.push(profile);
            }
        }
        Self { members, watched, combinations: Mutex::default() }
    }

    pub(crate) fn members(&self) -> &[Profile] {
        &self.members
    }

    /// The header values that decide which members hold.
    pub(crate) fn watched(&self) -> &[(&'static str, Target)] {
        &self.watched
    }

    /// The indices of the members without `FOR`.
    pub(crate) fn general(&self) -> Vec<usize> {
        (0..self.members.len()).filter(|it| self.members[*it].spec.selector.is_empty()).collect()
    }

    /// One profile with the rules of these members.
    pub(crate) fn combined(&self, indices: &[usize]) -> Option<Profile> {
        if indices.len() < 2 {
            return indices.first().map(|only| self.members[*only].clone());
        }
        let members = || indices.iter().map(|index| &self.members[*index]);
        let combine = || Profile {
            spec: combined_spec(&members().map(Profile::spec).collect::<Vec<_>>()),
            #[cfg(feature = "directories")]
            source: {
                let sources = members().filter_map(|member| member.source.as_ref());
                let profiles = sources.flat_map(|source| source.profiles.clone()).collect();
                Some(Source::new(profiles).into())
            },
            set: None,
        };
        let mut known = self.combinations.lock().unwrap_or_else(PoisonError::into_inner);
        Some(known.entry(indices.to_vec()).or_insert_with(combine).clone())
    }
}

fn is_same(a: &Profile, b: &Profile) -> bool {
    let is_same_envelope = std::ptr::eq(a.spec, b.spec);
    #[cfg(feature = "directories")]
    if let Some((a, b)) = a.source.as_ref().zip(b.source.as_ref()) {
        return is_same_envelope && a.profiles[0].has_same_text(&b.profiles[0]);
    }
    is_same_envelope && a.key() == b.key()
}

fn watch(tests: &[Test], watched: &mut Vec<(&'static str, Target)>) {
    for test in tests {
        match *test {
            Test::Header(tag, target, ..) | Test::Compare(tag, target, ..)
                if !watched.contains(&(tag, target)) =>
            {
                watched.push((tag, target))
            }
            Test::Any(choices, _) => choices.iter().for_each(|tests| watch(tests, watched)),
            _ => {}
        }
    }
}

/// Like every spec, it is kept for the life of the process, once.
fn combined_spec(specs: &[&'static ProfileSpec]) -> &'static ProfileSpec {
    static KNOWN: OnceMap<Vec<usize>, ProfileSpec> = OnceMap::new();
    let key = specs.iter().map(|spec| std::ptr::from_ref(*spec).addr()).collect();
    KNOWN.get_or_make(key, || {
        let mut segments: BTreeMap<&str, Vec<Constraint>> = BTreeMap::new();
        for spec in specs {
            for (tag, constraints) in spec.segments {
                let signed = constraints.iter().map(|constraint| constraint.by(spec.name));
                segments.entry(tag).or_default().extend(signed);
            }
        }
        let segments = segments.into_iter().map(|(tag, list)| (tag, &*list.leak()));
        // Constraints name their own authors, so this name is for findings on numbers.
        let on_numbers =
            |it: &&&ProfileSpec| it.decimal_mark.is_some() || it.wants_shortest_numbers;
        ProfileSpec {
            name: specs.iter().find(on_numbers).unwrap_or(&specs[0]).name,
            decimal_mark: specs.iter().find_map(|spec| spec.decimal_mark),
            wants_shortest_numbers: specs.iter().any(|spec| spec.wants_shortest_numbers),
            reply: specs.iter().find_map(|spec| spec.reply),
            replies_to_each_message: specs.iter().any(|spec| spec.replies_to_each_message),
            segments: segments.collect::<Vec<_>>().leak(),
            selector: &[],
        }
    })
}
