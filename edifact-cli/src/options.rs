//! From flags to the libraries' options, and where releases are stored.

use std::path::{Path, PathBuf};

use edifact_dirs::internal::Store;
use edifact_runtime::{Directories, Limits, Policy, Profile, ReadOptions, WriteOptions};

use crate::arguments::{Checks, Habits, LimitChanges, LineBreaks, Reading};
use crate::failure::Failure;

/// The folders of `EDIFACT_DIRS`, or else one in the user's data folder. New releases go into the
/// first.
pub(crate) fn stores() -> Vec<Store> {
    let named = std::env::var_os("EDIFACT_DIRS").unwrap_or_default();
    let mut folders: Vec<PathBuf> =
        std::env::split_paths(&named).filter(|path| !path.as_os_str().is_empty()).collect();
    if folders.is_empty() {
        folders.extend(dirs::data_dir().map(|data| data.join("edifact").join("directories")));
    }
    folders.into_iter().map(Store::new).collect()
}

/// A path or a built-in name as it is, and else the stored release of that name.
pub(crate) fn locate(directory: &Path) -> Result<PathBuf, Failure> {
    let name = directory.to_string_lossy();
    let is_release_name =
        name.len() == 4 && name.starts_with(['d', 'D']) && name[1..].starts_with(char::is_numeric);
    let mut found = stores().into_iter().map(|store| store.find(&name));
    match found.next().filter(|_| is_release_name && !directory.exists()) {
        Some(first) => Ok(first.or_else(|error| found.find_map(Result::ok).ok_or(error))?),
        None => Ok(directory.to_owned()),
    }
}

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
        Ok(self.profiles.iter().map(Profile::open).collect::<Result<_, _>>()?)
    }

    pub(crate) fn directories(&self) -> Result<Directories, Failure> {
        let directories = Directories::with_limits(self.limits.applied()?.1);
        for path in &self.directories {
            directories.add(locate(path)?)?;
        }
        let has_files = |store: &Store| {
            store.folder().is_file()
                || store.folder().read_dir().is_ok_and(|mut entries| entries.next().is_some())
        };
        stores()
            .into_iter()
            .filter(has_files)
            .for_each(|store| directories.add_fallback(store.folder()));
        Ok(directories)
    }
}

impl LimitChanges {
    /// The limits on interchanges, and those on directories.
    pub(crate) fn applied(&self) -> Result<(Limits, edifact_dirs::Limits), Failure> {
        let (mut reading, mut tables) = (Limits::default(), edifact_dirs::Limits::default());
        for limit in &self.changes {
            match limit
                .split_once('=')
                .and_then(|(name, number)| Some((name, number.parse::<usize>().ok()?)))
            {
                Some(("segment-size", number)) => reading.segment_size = number,
                Some(("segment-values", number)) => reading.segment_values = number,
                Some(("message-size", number)) => reading.message_size = number as u64,
                Some(("findings", number)) => reading.findings = number,
                Some(("json-depth", number)) => reading.json_depth = number,
                Some(("group-depth", number)) => tables.group_depth = number,
                Some(("table-size", number)) => tables.table_size = number as u64,
                Some(("unpacked-size", number)) => tables.unpacked_size = number as u64,
                _ => {
                    return Err(Failure::usage(format!(
                        "--limit {limit}: expected a name from --help and a number, as in segment-size=4000000"
                    )));
                }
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
        let options = options.keep_line_breaks(self.line_breaks == LineBreaks::Keep);
        let options = self.encoding.into_iter().fold(options, ReadOptions::encoding);
        Ok(self.checks.profiles()?.into_iter().fold(options, ReadOptions::profile))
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
