//! The one error type.

use std::{fmt, io};

use crate::Finding;

/// Why reading or writing failed.
///
/// `Display` tells the first error. `Debug`, which `main` and `unwrap` print, has a line for each.
pub struct Error(Box<Cause>);

enum Cause {
    /// With the first error in the input, where that has not reached the caller otherwise.
    Io(io::Error, Option<Finding>),
    Findings(Vec<Finding>),
    Other(String),
    #[cfg(feature = "directories")]
    Directory(edifact_dirs::Error),
}

impl Error {
    /// A refusal. One of the `findings` should be an error.
    pub fn of_findings(findings: Vec<Finding>) -> Self {
        Self(Box::new(Cause::Findings(findings)))
    }

    /// A failure that is neither a finding nor of I/O.
    pub fn other(message: impl Into<String>) -> Self {
        Self(Box::new(Cause::Other(message.into())))
    }

    /// Notes the error in the input that came before a failure of I/O.
    #[must_use]
    pub fn after(mut self, finding: Option<Finding>) -> Self {
        if let Cause::Io(_, earlier) = &mut *self.0 {
            *earlier = finding;
        }
        self
    }

    /// The findings on what was refused, warnings among them. Empty if something else failed.
    pub fn findings(&self) -> &[Finding] {
        match &*self.0 {
            Cause::Findings(findings) => findings,
            Cause::Io(_, earlier) => earlier.as_slice(),
            _ => &[],
        }
    }

    /// The first finding that is an error.
    pub fn first_error(&self) -> Option<&Finding> {
        self.findings().iter().find(|finding| finding.is_error())
    }

    /// The failure of the underlying reader or writer, if that is the cause.
    pub fn io(&self) -> Option<&io::Error> {
        match &*self.0 {
            Cause::Io(error, _) => Some(error),
            _ => None,
        }
    }

    /// The faults of a directory or a profile, if those are the cause.
    #[cfg(feature = "directories")]
    pub fn directory(&self) -> Option<&edifact_dirs::Error> {
        match &*self.0 {
            Cause::Directory(error) => Some(error),
            _ => None,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0 {
            Cause::Io(error, _) => error.fmt(f),
            Cause::Other(message) => f.write_str(message),
            #[cfg(feature = "directories")]
            Cause::Directory(error) => error.fmt(f),
            Cause::Findings(findings) => {
                let mut errors = findings.iter().filter(|finding| finding.is_error());
                errors.next().map_or(Ok(()), |first| first.fmt(f))?;
                match errors.count() {
                    0 => Ok(()),
                    1 => f.write_str(", and 1 more error"),
                    more => write!(f, ", and {more} more errors"),
                }
            }
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut errors = self.findings().iter().filter(|finding| finding.is_error());
        let Some(first) = errors.next().filter(|_| self.io().is_none()) else {
            return fmt::Display::fmt(self, f);
        };
        write!(f, "{first}")?;
        errors.try_for_each(|error| write!(f, "\n{error}"))
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.io().and_then(io::Error::source)
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self(Box::new(Cause::Io(error, None)))
    }
}

impl From<crate::ValueError> for Error {
    fn from(error: crate::ValueError) -> Self {
        Self::other(error.to_string())
    }
}

/// Any cause but I/O becomes [`InvalidData`](io::ErrorKind::InvalidData).
impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        match *error.0 {
            Cause::Io(error, _) => error,
            _ => Self::new(io::ErrorKind::InvalidData, error),
        }
    }
}

#[cfg(feature = "directories")]
impl From<edifact_dirs::Error> for Error {
    fn from(error: edifact_dirs::Error) -> Self {
        Self(Box::new(Cause::Directory(error)))
    }
}
