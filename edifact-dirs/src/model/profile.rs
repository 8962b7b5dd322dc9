//! A profile as written: statements about paths, not yet tied to a directory.

use super::{Format, Located, Note};
use crate::diagnostic::Origin;

/// One profile file.
#[derive(Clone, Debug, Default)]
pub(crate) struct ProfileText {
    pub(crate) name: String,
    pub(crate) extends: Option<Located<String>>,
    pub(crate) numbers: Numbers,
    pub(crate) reply: Option<String>,
    pub(crate) statements: Vec<Statement>,
}

/// What a profile asks of every number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Numbers {
    /// The only decimal mark allowed.
    pub mark: Option<char>,
    /// No needless zeros, no exponent, and a digit on both sides of the mark.
    pub shortest: bool,
}

/// One line: a path, what is asked of it, and when.
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub(crate) scope: Scope,
    pub(crate) path: Path,
    pub(crate) clauses: Vec<Located<Clause>>,
    pub(crate) conditions: Vec<Condition>,
}

/// The heading under which a statement stands.
#[derive(Clone, Debug)]
pub(crate) enum Scope {
    /// The envelope and every message.
    Everywhere,
    /// Every message, but only where the directory has the path.
    WhereDefined,
    /// One message type, perhaps in one release only.
    Message { name: Located<String>, release: Option<String> },
}

#[derive(Clone, Debug)]
pub(crate) struct Path {
    /// Begins with `*/`: the segment wherever it stands in the message.
    pub(crate) anywhere: bool,
    pub(crate) steps: Vec<Step>,
    pub(crate) origin: Origin,
}

/// `NAD`, `DTM@0120` or `SG2[BY]`.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) tag: Located<String>,
    pub(crate) position: Option<String>,
    pub(crate) qualifiers: Vec<String>,
}

impl Step {
    pub(crate) fn is_group(&self) -> bool {
        self.tag.value.strip_prefix("SG").is_some_and(|number| number.parse::<u32>().is_ok())
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Clause {
    /// M, R, A, D, O, C, N or X.
    Status(char),
    Codes(Vec<String>),
    AddCodes(Vec<String>),
    Format(Format),
    Max(u32),
    Like(String),
    CheckDigit,
    Unique,
    Note(Note),
}

#[derive(Clone, Debug)]
pub(crate) enum Condition {
    /// The value at `path` is one of `codes`; or, without codes, is present.
    Value { path: Path, codes: Vec<String>, negated: bool },
    /// The interchange holds more than one type of message.
    TypesDiffer(Origin),
}
