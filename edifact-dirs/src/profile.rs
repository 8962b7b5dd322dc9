//! A partner's profile, with those that it extends.

use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostic, Error, Report, suggestion};
use crate::directory::{Directory, service_segment};
use crate::layout::{Envelope, Record};
use crate::model::profile::{ProfileText, Scope};
use crate::source::{self, Limits, Source};
use crate::{overlay, parse};

/// An implementation guide: rules that narrow a directory.
#[derive(Clone, Debug)]
pub struct Profile {
    text: ProfileText,
    envelope: Envelope,
    files: Vec<PathBuf>,
}

impl Profile {
    /// Opens a profile file, or a built-in profile by name: `eancom` or `finance`.
    ///
    /// This checks its notation and its rules on the envelope. The rest is checked against each
    /// directory that it is laid over.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read(&load(path.as_ref())?, Some(path.as_ref()))
    }

    /// Reads the text of a profile. `name` stands for the file in errors.
    pub fn parse(name: &str, text: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::read(&Source::new(name, text.as_ref()), None)
    }

    fn read(source: &std::sync::Arc<Source>, path: Option<&Path>) -> Result<Self, Error> {
        let mut report = Report::default();
        let mut text = parse::profile(source, &mut report);
        if text.name.is_empty() {
            text.name =
                Path::new(&source.name).file_stem().unwrap_or_default().to_string_lossy().into();
        }
        let mut files: Vec<PathBuf> = path.into_iter().map(Path::to_owned).collect();
        while let Some(name) = text.extends.take() {
            let folder = files.last().and_then(|file| file.parent()).unwrap_or(Path::new(""));
            let is_built_in = source::is_built_in(&name.value);
            let path =
                if is_built_in { PathBuf::from(&name.value) } else { folder.join(&name.value) };
            match load(&path) {
                Ok(_)
                    if !is_built_in && files.iter().any(|earlier| is_same_file(earlier, &path)) =>
                {
                    report.error(&name.origin, "this profile extends itself");
                }
                Ok(source) => {
                    let mut base = parse::profile(&source, &mut report);
                    base.statements.append(&mut text.statements);
                    base.numbers.mark = text.numbers.mark.or(base.numbers.mark);
                    base.reply = text.reply.or(base.reply);
                    base.numbers.shortest |= text.numbers.shortest;
                    text = ProfileText { name: text.name, ..base };
                }
                Err(error) => report.error(&name.origin, error.to_string()),
            }
            files.push(path);
        }
        files.retain(|file| file.is_file());
        let envelope = overlay::envelope_of(&text, &mut report);
        report.finish()?;
        if text.statements.is_empty() && text.numbers == Default::default() && text.reply.is_none()
        {
            return Err(Error::in_file(
                &source.name,
                "this profile has no rule; is the file empty?",
            ));
        }
        Ok(Self { text, envelope, files })
    }

    /// The name after `PROFILE`, or else the file's.
    pub fn name(&self) -> &str {
        &self.text.name
    }

    /// Checks every rule against `directory`, and returns warnings of those that apply nowhere.
    pub fn check(&self, directory: &mut Directory) -> Result<Vec<Diagnostic>, Error> {
        let (mut report, names) = (Report::tolerant(), directory.usable_message_names()?);
        let messages = self.messages(directory, &names)?;
        overlay::report_idle(&self.text, &messages, &mut report);
        let mut warnings = report.finish()?;
        warnings.retain(|warning| !source::is_built_in(warning.file()));
        Ok(warnings)
    }

    #[doc(hidden)]
    pub fn has_rules_on_bodies(&self) -> bool {
        !self.text.statements.iter().all(overlay::is_on_envelope)
    }

    #[doc(hidden)]
    pub fn laid_over(&self, mut message: Record) -> Result<Record, Error> {
        let mut report = Report::default();
        // Without a directory, only a name that 0065 (an..6) cannot hold is known to be misspelt.
        for statement in &self.text.statements {
            if let Scope::Message { name, .. } = &statement.scope
                && name.value.len() > 6
            {
                let hint = suggestion(&name.value, [message.tag.as_str()]);
                report.error(&name.origin, format!("{} is no message type{hint}", name.value));
            }
        }
        overlay::apply_profile(&self.text, &mut message, &mut report);
        report.finish().map(|_| message)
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
        self.check_names(directory, &mut report)?;
        let mut messages =
            names.iter().map(|name| directory.message(name)).collect::<Result<Vec<_>, _>>()?;
        for message in &mut messages {
            overlay::apply_profile(&self.text, message, &mut report);
        }
        report.finish()?;
        Ok(messages)
    }

    /// A rule for a misspelt message or segment would never apply, and nobody would know.
    fn check_names(&self, directory: &mut Directory, report: &mut Report) -> Result<(), Error> {
        let tags = directory.tags()?;
        for statement in &self.text.statements {
            let name = match &statement.scope {
                Scope::Message { name, release: None } => name,
                Scope::Message { name, release } if release.as_deref() == directory.release() => {
                    name
                }
                Scope::Everywhere => &statement.path.steps[0].tag,
                _ => continue,
            };
            let is_service = name.value == "UNA"
                || name.value == "CONTRL"
                || service_segment(&name.value).is_some();
            if !tags.contains(&name.value) && !is_service {
                let hint = match name.value.starts_with("SG") {
                    true => "; a rule for a group belongs under a MESSAGE line".to_owned(),
                    false => suggestion(&name.value, tags.iter().map(String::as_str)),
                };
                report.error(
                    &name.origin,
                    format!("{} has no {}{hint}", directory.name(), name.value),
                );
            } else if matches!(statement.scope, Scope::Everywhere) && name.value.len() != 3 {
                report.error(&name.origin, "outside a MESSAGE, a path begins with a segment");
            }
        }
        Ok(())
    }

    pub(crate) fn files_read(&self) -> &[PathBuf] {
        &self.files
    }
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

fn load(path: &Path) -> Result<std::sync::Arc<Source>, Error> {
    if let Some(source) = Source::built_in(edifact_directories::PROFILES, path) {
        return Ok(source);
    }
    if !path.exists() {
        let names: Vec<&str> =
            edifact_directories::PROFILES.iter().map(|(name, _)| *name).collect();
        let message =
            format!("no such file, and the built-in profiles are {}", names.join(" and "));
        return Err(Error::io(path.display(), message));
    }
    Ok(Source::new(
        path.display().to_string(),
        &source::read_file(path, Limits::default().table_size)?,
    ))
}
