//! From flags to the libraries' options.

use std::path::{Path, PathBuf};

use edifact_dirs::internal::Store;
use edifact_runtime::{Directories, Limits, Policy, Profile, ReadOptions, WriteOptions};

use crate::arguments::{Checks, Habits, LimitChanges, LineBreaks, Reading};
use crate::failure::Failure;
use crate::render;

impl Checks {
    pub(crate) fn policy(&self) -> Policy {
        let policy = if self.strict { Policy::new().strict() } else { Policy::new() };
        self.deny
            .iter()
            .copied()
            .fold(self.allow.iter().copied().fold(policy, Policy::allow), Policy::deny)
    }

    /// The tables and the profiles that are named.
    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        self.directories.iter().chain(&self.profiles).map(PathBuf::as_path)
    }

    pub(crate) fn profiles(&self) -> Result<Vec<Profile>, Failure> {
        let mut profiles = Vec::new();
        for path in &self.profiles {
            for profile in edifact_dirs::Profile::open_all(path)? {
                profile.warnings().iter().for_each(|it| render::warn(&render::diagnostic(it)));
                profiles.push(profile.into());
            }
        }
        Ok(profiles)
    }

    pub(crate) fn directories(&self) -> Result<Directories, Failure> {
        let directories = Directories::with_limits(self.limits.applied()?.1);
        for path in &self.directories {
            directories.add(Store::locate(path)?)?;
        }
        Store::filled().into_iter().for_each(|folder| directories.add_fallback(folder));
        Ok(directories)
    }
}

impl LimitChanges {
    /// The limits on interchanges, and those on directories.
    pub(crate) fn applied(&self) -> Result<(Limits, edifact_dirs::Limits), Failure> {
        let (mut reading, mut tables) = (Limits::default(), edifact_dirs::Limits::default());
        for limit in &self.changes {
            let change =
                limit.split_once('=').and_then(|(name, it)| Some((name, it.parse().ok()?)));
            if !change
                .is_some_and(|(name, number)| reading.set(name, number) || tables.set(name, number))
            {
                return Err(Failure::usage(format!(
                    "--limit {limit}: expected a name from --help and a number, as in segment-size=4000000"
                )));
            }
        }
        Ok((reading, tables))
    }
}

impl Reading {
    /// The options for the syntax and the envelope alone.
    pub(crate) fn envelope_options(&self) -> Result<ReadOptions, Failure> {
        let options =
            ReadOptions::new().policy(self.checks.policy()).limits(self.checks.limits.applied()?.0);
        let options =
            options.unique_across_readers().keep_line_breaks(self.line_breaks == LineBreaks::Keep);
        let options = options.year_pivot(self.year_pivot);
        let options = self.encoding.into_iter().fold(options, ReadOptions::encoding);
        Ok(self.checks.profiles()?.into_iter().fold(options, ReadOptions::add_profile))
    }

    pub(crate) fn options(&self) -> Result<ReadOptions, Failure> {
        let options = self.envelope_options()?.directories(self.checks.directories()?);
        Ok(self.checks.release.as_deref().into_iter().fold(options, ReadOptions::as_release))
    }
}

impl Habits {
    pub(crate) fn options(&self) -> WriteOptions {
        WriteOptions::new()
            .pad_counts(self.pad_counts.unwrap_or(0))
            .release_commas(self.release_commas)
    }
}

/// The store that new releases go to.
pub(crate) fn first_store() -> Result<Store, Failure> {
    Store::all().into_iter().next().ok_or_else(|| {
        Failure::usage("there is no data folder here; name a folder in EDIFACT_DIRS")
    })
}
