//! Profiles over the messages that need no directory.

use super::{BUILT_IN, Profile};
use crate::diagnostic::{Error, Report};
use crate::directory::Directory;
use crate::layout::Record;
use crate::model::profile::Scope;
use crate::overlay::{self, Layer, Purpose};

impl Profile {
    /// A built-in message, with profiles laid over it.
    #[doc(hidden)]
    pub fn over_built_in(profiles: &[&Self], mut message: Record) -> Result<Record, Error> {
        let mut report = Report::default();
        Self::lay_over_built_in(profiles, &mut message, Purpose::Spec, &mut report);
        report.finish().map(|_| message)
    }

    fn lay_over_built_in(
        profiles: &[&Self],
        message: &mut Record,
        purpose: Purpose,
        report: &mut Report,
    ) {
        let mut texts: Vec<_> = profiles.iter().map(|profile| profile.text.clone()).collect();
        for statement in texts.iter_mut().flat_map(|text| &mut text.statements) {
            match &statement.scope {
                // No directory is at hand, but no message of the UN's is this close to a built-in one.
                Scope::Message { name, .. }
                    if strsim::osa_distance(&name.value, &message.tag) == 1 =>
                {
                    let (wrong, right) = (&name.value, &message.tag);
                    let hint = format!("{wrong} is no message type; did you mean `{right}`?");
                    report.error(&name.origin, hint);
                }
                // Such a line is written with the business messages in mind.
                Scope::Everywhere if statement.adds_segment() || statement.lets_unknown_pass() => {
                    statement.scope = Scope::WhereDefined;
                }
                _ => {}
            }
        }
        let layers = profiles.iter().zip(&texts).map(|(it, text)| Layer { text, ..it.layer() });
        overlay::apply_profiles(&layers.collect::<Vec<_>>(), message, purpose, report);
    }

    /// Checks the lines on the built-in messages that are not among the `defined` ones, and returns
    /// those messages.
    pub(super) fn check_built_in(
        &self,
        defined: &[String],
        report: &mut Report,
    ) -> Result<Vec<Record>, Error> {
        let mut messages = Vec::new();
        for (name, tables) in BUILT_IN.iter().filter(|it| !defined.iter().any(|own| own == it.0)) {
            let (mut versions, first) = (Vec::new(), messages.len());
            for table in *tables {
                let (mut message, mut found) =
                    (Directory::open(table)?.message(name)?, Report::default());
                Self::lay_over_built_in(&[self], &mut message, Purpose::Lint, &mut found);
                messages.push(message);
                versions.push((table, found));
            }
            let mut names_release = false;
            for scope in self.scopes() {
                let Scope::Message { name: own, release: Some(release) } = scope else { continue };
                let is_about = |message| overlay::is_about(scope, message);
                names_release |= own.value == *name;
                if own.value == *name && !messages[first..].iter().any(is_about) {
                    let problem = format!("this applies nowhere: there is no {name} of {release}");
                    report.warning(&own.origin, problem);
                }
            }
            // A partner may well use only the version that its lines fit.
            let fits_one = !names_release && versions.iter().any(|(_, it)| !it.has_errors());
            for (table, mut found) in versions {
                found.excuse(|_| fits_one, &format!("this fails for the {name} of {table}"));
                report.diagnostics.append(&mut found.diagnostics);
            }
        }
        Ok(messages)
    }
}
