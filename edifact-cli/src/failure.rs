//! How a command ends.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use crate::render;

/// The exit status. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    #[default]
    Sound,
    /// Errors in the input or in a table.
    Faulty,
    /// Wrong usage, or a file that cannot be read or written.
    Failed,
}

impl Status {
    pub(crate) fn of(has_errors: bool) -> Self {
        if has_errors { Self::Faulty } else { Self::Sound }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// What stops a command.
#[derive(Debug)]
pub(crate) enum Failure {
    Message(Status, String),
    Table(edifact_dirs::Error),
    /// Whoever read our output has gone, as `head` does. The status is that of the work so far.
    ClosedPipe(Status),
}

impl Failure {
    pub(crate) fn usage(message: impl Display) -> Self {
        Self::Message(Status::Failed, message.to_string())
    }

    /// Names the file that it happened in.
    pub(crate) fn within(self, file: impl Display) -> Self {
        match self {
            Self::Message(status, message) => Self::Message(status, format!("{file}: {message}")),
            other => other,
        }
    }

    /// Lets a closed pipe keep the status of the work before it.
    pub(crate) fn after(self, status: Status) -> Self {
        match self {
            Self::ClosedPipe(own) => Self::ClosedPipe(own.max(status)),
            other => other,
        }
    }

    pub(crate) fn report(self) -> Status {
        let (status, text) = match self {
            Self::ClosedPipe(status) => return status,
            Self::Message(status, message) => (status, render::error(&message)),
            Self::Table(error) => {
                let errors = error.diagnostics().iter().filter(|diagnostic| diagnostic.is_error());
                (
                    if error.is_io() { Status::Failed } else { Status::Faulty },
                    errors.map(render::diagnostic).collect(),
                )
            }
        };
        _ = anstream::stderr().write_all(text.as_bytes());
        status
    }
}

impl From<&io::Error> for Failure {
    fn from(error: &io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::ClosedPipe(Status::Sound)
        } else {
            Self::usage(error)
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::from(&error)
    }
}

impl From<edifact_dirs::Error> for Failure {
    fn from(error: edifact_dirs::Error) -> Self {
        Self::Table(error)
    }
}

impl From<edifact_runtime::Error> for Failure {
    fn from(error: edifact_runtime::Error) -> Self {
        match (error.io(), error.directory()) {
            (Some(cause), _) => Self::from(cause).after(Status::of(error.first_error().is_some())),
            (_, Some(error)) => Self::Table(error.clone()),
            _ => Self::Message(Status::Faulty, error.to_string()),
        }
    }
}
