//! Several profiles, and what comes of those that hold at once.

use std::collections::{BTreeMap, HashMap};
use std::sync::{LazyLock, Mutex, PoisonError};

use super::Profile;
use crate::spec::{Constraint, ProfileSpec, Target, Test};

#[derive(Debug)]
pub(crate) struct ProfileSet {
    members: Vec<Profile>,
    watched: Vec<(&'static str, Target)>,
    /// By the indices of their members.
    combinations: Mutex<HashMap<Vec<usize>, Profile>>,
}

impl ProfileSet {
    /// A profile that is given twice counts once.
    pub(super) fn new(given: Vec<Profile>) -> Self {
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
                Some(super::source::Source::new(profiles).into())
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
    static KNOWN: LazyLock<Mutex<HashMap<Vec<usize>, &ProfileSpec>>> =
        LazyLock::new(Mutex::default);
    let key = specs.iter().map(|spec| std::ptr::from_ref(*spec).addr()).collect();
    KNOWN.lock().unwrap_or_else(PoisonError::into_inner).entry(key).or_insert_with(|| {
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
        Box::leak(Box::new(ProfileSpec {
            name: specs.iter().find(on_numbers).unwrap_or(&specs[0]).name,
            decimal_mark: specs.iter().find_map(|spec| spec.decimal_mark),
            wants_shortest_numbers: specs.iter().any(|spec| spec.wants_shortest_numbers),
            reply: specs.iter().find_map(|spec| spec.reply),
            replies_to_each_message: specs.iter().any(|spec| spec.replies_to_each_message),
            segments: segments.collect::<Vec<_>>().leak(),
            selector: &[],
        }))
    })
}
