//! A partner's profile, with those that it extends.

mod built_in;
mod files;
mod rulebook;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use self::files::Files;
use crate::diagnostic::{Diagnostic, Error, Report, suggestion};
use crate::directory::{Directory, is_release_name, service_segment};
use crate::layout::{Envelope, Record};
use crate::model::profile::{Clause, ProfileText, Reach, Scope, Statement};
use crate::model::{Located, is_message_type};
use crate::overlay::{self, Layer, Purpose};
use crate::source::{self, Source};

/// Each message that needs no directory, with the tables that have a version of it.
const BUILT_IN: [(&str, &[&str]); 3] = [
    ("CONTRL", &["contrl-v3", "contrl-v4"]),
    ("AUTACK", &["security-v4"]),
    ("KEYMAN", &["security-v4"]),
];

/// An implementation guide: rules that narrow a directory, or loosen it.
#[derive(Clone, Debug)]
pub struct Profile {
    text: ProfileText,
    envelope: Envelope,
    files: Files,
    /// Of the lines that no directory can make apply.
    warnings: Vec<Diagnostic>,
}

impl Profile {
    /// Opens a profile file, or a built-in profile by name: `eancom` or `finance`.
    ///
    /// This checks its notation and its rules on the envelope. The rest is checked against each
    /// directory that it is laid over.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read(&files::load(path.as_ref())?, Some(path.as_ref()))
    }

    /// As [`open`](Self::open), or for a folder, opens each of its `.profile` files.
    pub fn open_all(path: impl AsRef<Path>) -> Result<Vec<Self>, Error> {
        let path = path.as_ref();
        match path.is_dir() && !source::is_built_in(&path.to_string_lossy()) {
            true => files::in_folder(path)?.into_iter().map(Self::open).collect(),
            false => Ok(vec![Self::open(path)?]),
        }
    }

    /// Reads the text of a profile. `name` stands for the file in errors.
    pub fn parse(name: &str, text: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::read(&Source::new(name, text.as_ref()), None)
    }

    fn read(source: &std::sync::Arc<Source>, path: Option<&Path>) -> Result<Self, Error> {
        let (mut report, mut files) = (Report::default(), Files::default());
        let text = files.read(source, path, &mut report);
        let envelope = overlay::envelope_of(&text, &mut report);
        overlay::report_unreachable(&text, &mut report);
        let warnings = report.finish()?;
        let has_lines = !text.statements.is_empty() || !text.others.is_empty();
        let has_reply = text.reply.is_some() || text.replies_to_each_message;
        if !has_lines && text.numbers == Default::default() && !has_reply {
            return Err(Error::in_file(
                &source.name,
                "this profile has no rule; is the file empty?",
            ));
        }
        Ok(Self { text, envelope, files, warnings })
    }

    /// The name after `PROFILE`, or else the file's.
    pub fn name(&self) -> &str {
        &self.text.name
    }

    /// Checks every rule against `directory`, and returns warnings of those that can never apply or
    /// never hold.
    pub fn check(&self, directory: &mut Directory) -> Result<Vec<Diagnostic>, Error> {
        let (mut report, names) = (Report::default(), directory.usable_message_names()?);
        let mut messages = Self::lay(&[self], directory, &names, Purpose::Lint, &mut report)?;
        messages.extend(self.check_built_in(&names, &mut report)?);
        report.diagnostics.extend_from_slice(&self.warnings);
        overlay::report_idle(&self.text, &messages, &mut report);
        let here = self.headings(directory).filter(|(_, other_release)| other_release.is_none());
        let served: HashSet<_> = here.map(|(name, _)| &name.value).collect();
        for (name, other_release) in self.headings(directory) {
            let is_built_in =
                !names.contains(&name.value) && BUILT_IN.iter().any(|it| it.0 == name.value);
            let is_served = is_built_in || served.contains(&name.value);
            if let Some(release) = other_release.filter(|_| !is_served) {
                let message = format!(
                    "this is for {release}, and no line is for {} of {}",
                    name.value,
                    directory.name()
                );
                report.warning(&name.origin, message);
            }
        }
        let mut warnings = report.finish()?;
        warnings.retain(|warning| !source::is_built_in(warning.file()));
        Ok(warnings)
    }

    #[doc(hidden)]
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    #[doc(hidden)]
    pub fn has_rules_on_bodies(&self) -> bool {
        !self.text.statements.iter().all(overlay::is_on_envelope) || !self.text.others.is_empty()
    }

    #[doc(hidden)]
    pub fn may_compare_messages(&self) -> bool {
        let mut clauses = self.text.statements.iter().flat_map(|statement| &statement.clauses);
        clauses.any(|it| matches!(it.value, Clause::Unique(Reach::Nearest | Reach::Interchange)))
    }

    #[doc(hidden)]
    pub fn has_same_text(&self, other: &Self) -> bool {
        let (own, theirs) = (&self.files.sources, &other.files.sources);
        own.iter().map(|it| &it.text).eq(theirs.iter().map(|it| &it.text))
            && self.files.segments == other.files.segments
    }

    /// The message of a type that exists, with profiles laid over it.
    #[doc(hidden)]
    pub fn over_type(
        profiles: &[&Self],
        mut message: Record,
        is_mapped: bool,
    ) -> Result<Record, Error> {
        let mut report = Report::default();
        // Without a directory, only a name that 0065 (an..6) cannot hold is known to be misspelt.
        for statement in profiles.iter().flat_map(|profile| &profile.text.statements) {
            if let Scope::Message { name, .. } = &statement.scope
                && name.value.len() > 6
            {
                let hint = suggestion(&name.value, [message.tag.as_str()]);
                report.error(&name.origin, format!("{} is no message type{hint}", name.value));
            }
        }
        let layers: Vec<Layer<'_>> = profiles.iter().map(|profile| profile.layer()).collect();
        let purpose = if is_mapped { Purpose::Mapped } else { Purpose::Compiled };
        overlay::apply_profiles(&layers, &mut message, purpose, &mut report);
        report.finish().map(|_| message)
    }

    /// A directory's message, with profiles laid over it.
    #[doc(hidden)]
    pub fn over_message(
        profiles: &[&Self],
        directory: &mut Directory,
        name: &str,
    ) -> Result<Record, Error> {
        let (mut report, names) = (Report::default(), [name.to_owned()]);
        let mut messages = Self::lay(profiles, directory, &names, Purpose::Spec, &mut report)?;
        report.finish().map(|_| messages.remove(0))
    }

    #[doc(hidden)]
    pub fn envelope(&self) -> &Envelope {
        &self.envelope
    }

    /// The messages of these names, with the profile laid over them.
    #[doc(hidden)]
    pub fn messages(
        &self,
        directory: &mut Directory,
        names: &[String],
    ) -> Result<Vec<Record>, Error> {
        let mut report = Report::default();
        let messages = Self::lay(&[self], directory, names, Purpose::Spec, &mut report)?;
        report.finish().map(|_| messages)
    }

    /// The same, with an entry for each variant that it names.
    pub(crate) fn types(
        &self,
        directory: &mut Directory,
        names: &[String],
    ) -> Result<Vec<Record>, Error> {
        let mut report = Report::default();
        let messages = Self::lay(&[self], directory, names, Purpose::Types, &mut report)?;
        // The digits are a year, and ISO 9735 dates from 1988.
        let cannot_exist = |it: &&str| is_release_name(it) && ("50".."88").contains(&&it[1..3]);
        for (name, other_release) in self.headings(directory) {
            if let Some(release) = other_release.filter(cannot_exist) {
                let hint = suggestion(release, directory.release());
                report.error(&name.origin, format!("there is no release {release}{hint}"));
            }
        }
        report.finish().map(|_| messages)
    }

    fn layer(&self) -> Layer<'_> {
        Layer { text: &self.text, segments: self.files.segments.clone() }
    }

    /// The same, with the segments of a directory that it adds.
    fn layer_in(&self, directory: &mut Directory) -> Result<Layer<'_>, Error> {
        let mut layer = self.layer();
        for tag in files::added_tags(&self.text) {
            if let Some(segment) = directory.record(tag)?.or_else(|| service_segment(tag)) {
                layer.segments.entry(tag.to_owned()).or_insert(segment);
            }
        }
        Ok(layer)
    }

    fn lay(
        profiles: &[&Self],
        directory: &mut Directory,
        names: &[String],
        purpose: Purpose,
        report: &mut Report,
    ) -> Result<Vec<Record>, Error> {
        let mut layers = Vec::new();
        for profile in profiles {
            profile.check_message_names(directory, profiles.len() > 1, report)?;
            profile.check_names(directory, report)?;
            layers.push(profile.layer_in(directory)?);
        }
        let mut messages =
            names.iter().map(|name| directory.message(name)).collect::<Result<Vec<_>, _>>()?;
        for message in &mut messages {
            overlay::apply_profiles(&layers, message, purpose, report);
        }
        Ok(messages)
    }

    /// A rule for a misspelt message or segment would never apply, and nobody would know.
    fn check_names(&self, directory: &mut Directory, report: &mut Report) -> Result<(), Error> {
        let tags = directory.tags()?;
        for statement in &self.text.statements {
            if !matches!(statement.scope, Scope::Everywhere) || may_be_unknown(statement) {
                continue;
            }
            let name = &statement.first_step().tag;
            let is_service = name.value == "UNA"
                || is_of_contrl(&name.value)
                || service_segment(&name.value).is_some();
            let is_own = self.files.segments.contains_key(&name.value);
            if !tags.contains(&name.value) && !is_service && !is_own {
                let hint = match name.value.starts_with("SG") {
                    true => "; a rule for a group belongs under a MESSAGE line".to_owned(),
                    false => suggestion(&name.value, tags.iter().map(String::as_str)),
                };
                report.error(
                    &name.origin,
                    format!("{} has no {}{hint}", directory.name(), name.value),
                );
            } else if name.value.len() != 3 {
                report.error(&name.origin, "outside a MESSAGE, a path begins with a segment");
            }
        }
        Ok(())
    }

    fn scopes(&self) -> impl Iterator<Item = &Scope> {
        let scopes = self.text.statements.iter().map(|statement| &statement.scope);
        scopes.chain(self.text.others.iter().map(|(scope, _)| scope))
    }

    /// Of the `MESSAGE` line above each statement that has one: its message, and its release if
    /// that is not the directory's.
    fn headings(
        &self,
        directory: &Directory,
    ) -> impl Iterator<Item = (&Located<String>, Option<&str>)> {
        self.scopes().filter_map(|scope| {
            let Scope::Message { name, release } = scope else { return None };
            Some((name, release.as_deref().filter(|it| !directory.is_of_release(it))))
        })
    }

    /// Under a heading for another release, only a name that no message can have is known to be wrong.
    /// One of several profiles may well be for a message that only other directories have.
    fn check_message_names(
        &self,
        directory: &mut Directory,
        is_one_of_several: bool,
        report: &mut Report,
    ) -> Result<(), Error> {
        let mut known = directory.message_names()?;
        known.extend(BUILT_IN.map(|(name, _)| name.to_owned()));
        for (name, other_release) in self.headings(directory) {
            let is_here = other_release.is_none();
            if !known.contains(&name.value) && (is_here || !is_message_type(&name.value)) {
                let hint = suggestion(&name.value, known.iter().map(String::as_str));
                if is_one_of_several && hint.is_empty() && is_message_type(&name.value) {
                    continue;
                }
                let message = format!("{} has no message {}{hint}", directory.name(), name.value);
                report.error(&name.origin, message);
            }
        }
        Ok(())
    }

    #[doc(hidden)]
    pub fn files_read(&self) -> &[PathBuf] {
        &self.files.paths
    }
}

/// Whether a directory need not have the first tag of a statement.
fn may_be_unknown(statement: &Statement) -> bool {
    statement.path.paths.len() > 1 || statement.path.or_none || statement.lets_unknown_pass()
}

/// Whether this is a segment of CONTRL. Those of the other built-in messages are service segments.
fn is_of_contrl(tag: &str) -> bool {
    matches!(tag, "UCI" | "UCF" | "UCM" | "UCS" | "UCD")
}
