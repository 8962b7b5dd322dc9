//! Finding the spec for a message from its header.

use std::collections::HashSet;

use crate::finding::{Fault, Rule, Spot};
use crate::generated::{contrl_v3, contrl_v4};
use crate::spec::{MessageSpec, ProfileSpec};
use crate::typed::Message;
use crate::{Error, Profile, ReadOptions, Severity};

/// Enough to warn of every type and release once, and a bound on memory.
const MAX_UNKNOWN: usize = 10_000;

#[derive(Debug, Default)]
pub(crate) struct Catalog {
    /// In typed reading and writing, the only messages that are taken.
    pub(crate) expected: Vec<&'static MessageSpec>,
    /// Which of those the last header named.
    pub(crate) chosen: Option<usize>,
    /// The rule against other messages is relaxed, so another release is read as if it were ours.
    takes_other_releases: bool,
    profile: Option<Profile>,
    #[cfg(feature = "directories")]
    directories: Option<crate::Directories>,
    /// A directory or the profile turned out to be unusable.
    pub(crate) failure: Option<Error>,
    found: Vec<&'static MessageSpec>,
    unknown: HashSet<String>,
    key: String,
}

impl Catalog {
    pub(super) fn new(options: &ReadOptions) -> Self {
        let other_message = options.policy.judge(Rule::UnexpectedMessage, Severity::Error);
        Self {
            takes_other_releases: other_message != Some(Severity::Error),
            profile: options.profile.clone(),
            #[cfg(feature = "directories")]
            directories: options.directories.clone(),
            ..Self::default()
        }
    }

    pub(crate) fn profile(&self) -> Option<&'static ProfileSpec> {
        self.profile.as_ref().map(Profile::spec).or_else(|| self.expected.first()?.profile)
    }

    pub(crate) fn find(
        &mut self,
        identifier: [&str; 4],
        faults: &mut Vec<Fault>,
    ) -> Option<&'static MessageSpec> {
        self.chosen = self.expected.iter().position(|spec| spec.matches(identifier));
        if self.chosen.is_some() {
            return self.chosen_spec();
        } else if let Some(spec) =
            self.found.iter().find(|spec| self.expected.is_empty() && spec.matches(identifier))
        {
            return Some(spec);
        }
        self.key.clear();
        identifier
            .iter()
            .filter(|part| !part.is_empty())
            .for_each(|part| self.key.extend([":", part]));
        let sent = self.key.get(1..).unwrap_or("of no type");
        if !self.expected.is_empty() {
            let names: Vec<String> = self
                .expected
                .iter()
                .take(8)
                .map(|spec| spec.identifier.join(":").trim_end_matches(':').to_owned())
                .collect();
            let message = format!("this message is {sent}, expected {}", names.join(" or "));
            faults.push(Fault::new(Rule::UnexpectedMessage, message).at(Spot::element(1)));
            let same_type =
                self.expected.iter().position(|spec| spec.identifier[0] == identifier[0]);
            self.chosen = same_type.filter(|_| self.takes_other_releases);
            return self.chosen_spec();
        }
        if self.unknown.contains(&self.key) || identifier[0].is_empty() {
            return None;
        }
        let built_in = [contrl_v4::Contrl::SPECS[0], contrl_v3::Contrl::SPECS[0]];
        let spec = self
            .load(identifier)?
            .or_else(|| built_in.into_iter().find(|spec| spec.matches(identifier)));
        self.found.extend(spec.filter(|spec| spec.matches(identifier)));
        if spec.is_none() && self.unknown.len() < MAX_UNKNOWN {
            faults.push(no_directory(identifier, &self.key[1..], self.has_release(identifier)));
            self.unknown.insert(self.key.clone());
        }
        spec
    }

    fn chosen_spec(&mut self) -> Option<&'static MessageSpec> {
        let spec = self.expected[self.chosen?];
        let narrowed = self.profile.as_ref().map_or(Ok(spec), |profile| profile.laid_over(spec));
        Some(narrowed.map_err(|error| self.failure = Some(error)).unwrap_or(spec))
    }

    /// What the directories have; `None` if bodies are not to be checked at all.
    #[cfg(feature = "directories")]
    fn load(&mut self, identifier: [&str; 4]) -> Option<Option<&'static MessageSpec>> {
        let Some(directories) = &self.directories else {
            return self.profile.as_ref()?.has_rules_on_bodies().then_some(None);
        };
        let loaded = directories.message(identifier, self.profile.as_ref());
        loaded.map_err(|error| self.failure = Some(error)).ok()
    }

    fn has_release(&self, [_, version, release, _]: [&str; 4]) -> bool {
        #[cfg(feature = "directories")]
        if let Some(directories) = &self.directories {
            return directories.has_release(&format!("{version}{release}"));
        }
        _ = (version, release);
        false
    }

    #[cfg(not(feature = "directories"))]
    fn load(&mut self, _: [&str; 4]) -> Option<Option<&'static MessageSpec>> {
        None
    }
}

fn no_directory([_, version, release, _]: [&str; 4], sent: &str, has_release: bool) -> Fault {
    let is_of_un =
        version == "D" && matches!(release.as_bytes(), [b'0'..=b'9', b'0'..=b'9', b'A'..=b'C']);
    let name = format!("d{}", release.to_lowercase());
    let way_out = match is_of_un && !has_release {
        true => format!(
            "the UN publishes its release at https://service.unece.org/trade/untdid/{name}/{name}.zip, to pass with --dir or store with `edifact dirs add`"
        ),
        false => "describe it in a table file, and pass that with --dir".to_owned(),
    };
    Fault::new(
        Rule::NoDirectory,
        format!("no directory here defines {sent}, so its body was not checked; {way_out}"),
    )
    .at(Spot::element(1))
}
