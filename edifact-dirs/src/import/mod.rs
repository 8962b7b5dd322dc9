//! From a message implementation guide of the BDEW, in its XML form, to the text of a profile.

mod guide;
mod merge;
mod notation;
mod print;
mod read;
mod variants;

use std::path::Path;

use crate::Profile;
use crate::diagnostic::{Diagnostic, Error, Report};
use crate::source::{self, Limits, Source};

/// The profile of a BDEW message implementation guide.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The text of the profile.
    pub profile: String,
    /// What the guide says that the profile does not. Its first lines name the same.
    pub losses: Vec<Diagnostic>,
}

impl Import {
    /// Imports the XML file of a guide.
    ///
    /// The file and the profile may each have [`Limits::table_size`] bytes, and groups may be nested
    /// to [`Limits::group_depth`]. A document type is refused, so no entity is ever expanded.
    pub fn open(path: impl AsRef<Path>, limits: Limits) -> Result<Self, Error> {
        let path = path.as_ref();
        let bytes = source::read_file(path, limits.table_size)?;
        Self::of(&path.display().to_string(), &bytes, limits)
    }

    /// Imports the text of a guide, with the default limits. `name` stands for the file in errors.
    pub fn parse(name: &str, xml: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::of(name, xml.as_ref(), Limits::default())
    }

    fn of(name: &str, bytes: &[u8], limits: Limits) -> Result<Self, Error> {
        let mut report = Report::default();
        let guide = read::guide(&Source::new(name, bytes), limits, &mut report);
        let guide = guide.filter(|_| !report.has_errors());
        let body = guide.as_ref().map(|guide| print::rules(guide, limits, &mut report));
        let losses = report.finish()?;
        let title = guide.map(|guide| print::title(&guide, &losses));
        let profile = title.unwrap_or_default() + &body.unwrap_or_default();
        // Only the envelope can be checked without a directory.
        if let Err(error) = Profile::parse(name, &profile) {
            let cause = error.diagnostics().first().map_or("", Diagnostic::message);
            return Err(Error::in_file(
                name,
                format!("does not fit the service segments: {cause}"),
            ));
        }
        Ok(Self { profile, losses })
    }
}
