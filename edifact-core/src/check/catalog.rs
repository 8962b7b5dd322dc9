//! Finding the spec for a message from its header.

use std::collections::{HashMap, HashSet};

use crate::finding::Finding;
use crate::rule::Rule;
use crate::spec::{MessageSpec, ProfileSpec};
use crate::spot::Spot;
use crate::{Error, Profile, ReadOptions, Severity};

/// Enough to warn of every type and release once, and a bound on memory.
const MAX_UNKNOWN: usize = 10_000;
/// Identifiers that are looked up without asking the directories again.
const MAX_FOUND: usize = 256;

type Found = Vec<([String; 4], &'static MessageSpec)>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Catalog {
    /// In typed reading and writing, the only messages that are taken.
    pub(crate) expected: Vec<&'static MessageSpec>,
    /// Which of those the last header named.
    pub(crate) chosen: Option<usize>,
    /// The one expected message stands for any release of its type.
    is_assumed: bool,
    /// The rule against other messages is relaxed, so another release is read as if it were ours.
    takes_other_releases: bool,
    profile: Option<Profile>,
    /// The version and release to check by, in place of those in the headers.
    assumed: Option<[String; 2]>,
    #[cfg(feature = "directories")]
    directories: Option<crate::Directories>,
    /// A directory or the profile turned out to be unusable.
    pub(crate) failure: Failure,
    /// By the identifier as it was sent.
    found: Found,
    /// The same under the profiles that are not in force now.
    found_before: HashMap<usize, Found>,
    unknown: HashSet<String>,
    /// The releases that are known to have no code lists.
    uncoded: Vec<[&'static str; 2]>,
    key: String,
}

/// An error that is yet to be returned.
#[derive(Debug, Default)]
pub(crate) struct Failure(pub(crate) Option<Error>);

/// A checker is copied only between two calls, and then has none.
impl Clone for Failure {
    fn clone(&self) -> Self {
        Self(None)
    }
}

impl Catalog {
    pub(super) fn new(options: &ReadOptions) -> Self {
        let other_message = options.policy.judge(Rule::UnexpectedMessage, Severity::Error);
        Self {
            takes_other_releases: other_message != Some(Severity::Error),
            profile: options.profile.as_ref().and_then(Profile::general),
            assumed: options.release.clone(),
            #[cfg(feature = "directories")]
            directories: options.directories.clone(),
            ..Self::default()
        }
    }

    /// All that bears on later findings: what it has warned of. The rest is given or remembered.
    pub(super) fn carried(&self) -> impl PartialEq {
        let Self {
            unknown,
            uncoded,
            expected: _,
            chosen: _,
            is_assumed: _,
            takes_other_releases: _,
            profile: _,
            assumed: _,
            #[cfg(feature = "directories")]
                directories: _,
            failure: _,
            found: _,
            found_before: _,
            key: _,
        } = self;
        (unknown, uncoded)
    }

    pub(crate) fn profile(&self) -> Option<&'static ProfileSpec> {
        self.profile.as_ref().map(Profile::spec).or_else(|| self.expected.first()?.profile)
    }

    pub(super) fn set_profile(&mut self, profile: Option<&Profile>) {
        let [old, new] = [self.profile.as_ref(), profile].map(|it| it.map_or(0, Profile::key));
        if old != new {
            self.found_before.insert(old, std::mem::take(&mut self.found));
            self.found = self.found_before.remove(&new).unwrap_or_default();
        }
        self.profile = profile.cloned();
    }

    /// For a writer, which knows the spec of its next message.
    pub(crate) fn expect_only(&mut self, message: Option<&'static MessageSpec>, is_assumed: bool) {
        self.expected.clear();
        self.expected.extend(message);
        self.is_assumed = is_assumed;
    }

    /// As [`find`](Self::find), where a message without a spec is an error.
    pub(crate) fn require(
        &mut self,
        identifier: [&str; 4],
        faults: &mut Vec<Finding>,
    ) -> Result<&'static MessageSpec, Error> {
        self.unknown.clear();
        let first = faults.len();
        self.find(identifier, faults).ok_or_else(|| {
            let reason = faults.drain(first..).next_back().unwrap_or_else(|| {
                let message = format!("no directory here defines \"{}\"", identifier.join(":"));
                Finding::new(Rule::NoDirectory, message)
            });
            let refusal = || Error::of_findings(vec![reason.with_severity(Severity::Error)]);
            self.failure.0.take().unwrap_or_else(refusal)
        })
    }

    pub(crate) fn find(
        &mut self,
        identifier: [&str; 4],
        faults: &mut Vec<Finding>,
    ) -> Option<&'static MessageSpec> {
        if !self.expected.is_empty() {
            let candidates = [self.as_assumed(identifier), Some(identifier), alias(identifier)];
            let position = |it| self.expected.iter().position(|spec| spec.matches(it));
            let chosen = candidates.into_iter().flatten().find_map(position);
            self.chosen = chosen
                .or((self.is_assumed && self.expected[0].identifier[0] == identifier[0])
                    .then_some(0));
            if self.chosen.is_some() {
                return self.chosen_spec();
            }
        } else if let Some((_, spec)) = self.found.iter().find(|(sent, _)| *sent == identifier) {
            return Some(spec);
        } else if !self.checks_bodies() {
            return None;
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
            faults.push(Finding::new(Rule::UnexpectedMessage, message).at(Spot::element(1)));
            let same_type =
                self.expected.iter().position(|spec| spec.identifier[0] == identifier[0]);
            self.chosen = same_type.filter(|_| self.takes_other_releases);
            return self.chosen_spec();
        }
        if self.unknown.contains(&self.key) || identifier[0].is_empty() {
            return None;
        }
        let loaded = self.load(identifier, faults)?;
        let spec = loaded.or_else(|| Some(self.narrowed(built_in(identifier)?, false)));
        match spec {
            Some(spec) if self.found.len() < MAX_FOUND && self.failure.0.is_none() => {
                self.found.push((identifier.map(str::to_owned), spec))
            }
            None if self.unknown.len() < MAX_UNKNOWN => {
                faults.push(no_directory(identifier, &self.key[1..], &self.at_hand(identifier)));
                self.unknown.insert(self.key.clone());
            }
            _ => {}
        }
        spec
    }

    fn checks_bodies(&self) -> bool {
        #[cfg(feature = "directories")]
        return self.directories.is_some()
            || self.profile.as_ref().is_some_and(Profile::has_rules_on_bodies);
        #[cfg(not(feature = "directories"))]
        false
    }

    /// The identifier with the release that the user has named.
    fn as_assumed<'a>(&'a self, [name, ..]: [&'a str; 4]) -> Option<[&'a str; 4]> {
        self.assumed.as_ref().map(|[version, release]| [name, version, release, ""])
    }

    fn chosen_spec(&mut self) -> Option<&'static MessageSpec> {
        Some(self.narrowed(self.expected[self.chosen?], true))
    }

    /// A spec that comes from no directory, under the profile in force.
    fn narrowed(&mut self, spec: &'static MessageSpec, is_typed: bool) -> &'static MessageSpec {
        let narrowed = self.profile.as_ref().map_or(Ok(spec), |it| it.laid_over(spec, is_typed));
        narrowed.map_err(|error| self.failure.0 = Some(error)).unwrap_or(spec)
    }

    /// What the directories have; `None` if they have failed.
    #[cfg(feature = "directories")]
    fn load(
        &mut self,
        identifier: [&str; 4],
        faults: &mut Vec<Finding>,
    ) -> Option<Option<&'static MessageSpec>> {
        let Some(directories) = &self.directories else { return Some(None) };
        let load = |identifier| directories.message(identifier, self.profile.as_ref());
        let loaded = match self.as_assumed(identifier) {
            Some(assumed) => load(assumed).transpose().map_or_else(
                || directories.require(assumed[1], assumed[2]).and_then(|()| load(identifier)),
                |found| found.map(Some),
            ),
            None => load(identifier),
        };
        let Some(loaded) = loaded.map_err(|error| self.failure.0 = Some(error)).ok()? else {
            return Some(None);
        };
        let [_, version, release, _] = loaded.spec.identifier;
        if !loaded.has_code_lists && !self.uncoded.contains(&[version, release]) {
            self.uncoded.push([version, release]);
            let message = format!("{version}{release} has no code lists, so no code was checked");
            faults.push(Finding::new(Rule::NoCodeLists, message).at(Spot::element(1)));
        }
        Some(Some(loaded.spec))
    }

    #[cfg(not(feature = "directories"))]
    fn load(&mut self, _: [&str; 4], _: &mut Vec<Finding>) -> Option<Option<&'static MessageSpec>> {
        None
    }

    /// The UN's releases that are available, each with whether it defines this type of message.
    fn at_hand(&self, [name, ..]: [&str; 4]) -> Vec<(String, bool)> {
        #[cfg(feature = "directories")]
        if let Some(directories) = &self.directories {
            return directories.releases(name);
        }
        _ = name;
        Vec::new()
    }
}

/// EANCOM 1997 sends the CONTRL of versions 1 to 3 under the number of its earlier edition.
fn alias(identifier: [&str; 4]) -> Option<[&str; 4]> {
    matches!(identifier, ["CONTRL", "2", "2", _]).then_some(["CONTRL", "D", "3", identifier[3]])
}

fn built_in(identifier: [&str; 4]) -> Option<&'static MessageSpec> {
    let identifier = alias(identifier).unwrap_or(identifier);
    crate::service::MESSAGES.into_iter().find(|spec| spec.matches(identifier))
}

/// A number that grows with the date of a release such as `96A`, or `912` for the second of 1991.
fn age(release: &str) -> Option<u32> {
    let (year, issue) = release.split_at_checked(2).filter(|(_, issue)| issue.len() == 1)?;
    let year = (year.parse::<u32>().ok()? + 20) % 100;
    Some(year * 3 + u32::from(issue.as_bytes()[0] & 3))
}

fn no_directory(identifier: [&str; 4], sent: &str, at_hand: &[(String, bool)]) -> Finding {
    let [_, version, release, _] = identifier;
    let is_of_un =
        version == "D" && matches!(release.as_bytes(), [b'0'..=b'9', b'0'..=b'9', b'A'..=b'C']);
    let name = format!("D{release}");
    let is_at_hand = at_hand.iter().any(|(known, _)| known.eq_ignore_ascii_case(&name));
    let way_out = match is_of_un && !is_at_hand {
        true => format!("get its release with `edifact dirs fetch {name}`"),
        false => "describe it in a table file, and pass that with --dir".to_owned(),
    };
    let distance = |known: &str| age(&known[1..]).unwrap_or(0).abs_diff(age(release).unwrap_or(0));
    let others = at_hand.iter().filter(|(_, defines)| *defines).map(|(known, _)| known);
    let near = others.min_by_key(|known| distance(known)).map_or(String::new(), |near| {
        format!("; or check it with --as {near}, which is available")
    });
    Finding::new(
        Rule::NoDirectory,
        format!("no directory here defines {sent}, so its body was not checked; {way_out}{near}"),
    )
    .at(Spot::element(1))
}
