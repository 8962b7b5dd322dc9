//! A profile over one message, for its page and its samples.

use super::{BUILT_IN, Profile};
use crate::diagnostic::Error;
use crate::directory::Directory;
use crate::layout::Record;
use crate::model::profile::{ProfileText, Scope};
use crate::overlay::{self, Layer};
use crate::rulebook::Rulebook;

impl Profile {
    /// What a directory and a profile ask of a message. It may be one that is built in.
    pub(crate) fn rulebook(
        profile: Option<&Self>,
        directory: &mut Directory,
        name: &str,
    ) -> Result<Rulebook, Error> {
        let (name, empty) = (name.to_uppercase(), ProfileText::default());
        let is_defined = directory.message_names()?.contains(&name);
        let tables = BUILT_IN.iter().find(|(own, _)| *own == name && !is_defined).map(|it| it.1);
        let message = match tables {
            Some(tables) => built_in(&name, tables, profile)?,
            None => directory.message(&name)?,
        };
        let layer = match profile {
            None => Layer { text: &empty, segments: Default::default() },
            Some(profile) => {
                match tables {
                    Some(_) => Self::over_built_in(&[profile], message.clone())?,
                    None => Self::over_message(&[profile], directory, &name)?,
                };
                profile.layer_in(directory)?
            }
        };
        Ok(overlay::rulebook(&layer, message))
    }
}

/// The version of a message whose release the profile names, or else the first.
fn built_in(name: &str, tables: &[&str], profile: Option<&Profile>) -> Result<Record, Error> {
    let versions = tables.iter().map(|table| Directory::open(table)?.message(name));
    let mut versions = versions.collect::<Result<Vec<_>, _>>()?;
    let is_named = |message: &Record| {
        let mut scopes = profile.into_iter().flat_map(Profile::scopes);
        scopes.any(|scope| {
            matches!(scope, Scope::Message { release: Some(_), .. })
                && overlay::is_about(scope, message)
        })
    };
    let chosen = versions.iter().position(is_named).unwrap_or(0);
    Ok(versions.swap_remove(chosen))
}
