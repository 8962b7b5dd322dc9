//! A profile as written: statements about paths, not yet tied to a directory.

use super::path::{Choice, Step};
use super::{Code, Format, Located, Note};
use crate::diagnostic::Origin;

/// One profile file.
#[derive(Clone, Debug, Default)]
pub(crate) struct ProfileText {
    pub(crate) name: String,
    pub(crate) extends: Option<Located<String>>,
    /// Table files with segments of the partner's own.
    pub(crate) uses: Vec<Located<String>>,
    /// Its `FOR`, and those of the profiles that it extends. All must hold.
    pub(crate) selectors: Vec<Conditions>,
    pub(crate) numbers: Numbers,
    /// The identifier of its CONTRL, and any `all-or-nothing` behind a space.
    pub(crate) reply: Option<String>,
    pub(crate) replies_to_each_message: bool,
    pub(crate) statements: Vec<Statement>,
    /// The status of what no statement names, under each heading that gives one.
    pub(crate) others: Vec<(Scope, Located<char>)>,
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
    pub(crate) path: Choice,
    pub(crate) clauses: Vec<Located<Clause>>,
    pub(crate) conditions: Conditions,
    /// The comment at the end of the line.
    pub(crate) remark: String,
}

/// The rule that a segment without an entry breaks.
pub(crate) const UNEXPECTED: &str = "unexpected-segment";

impl Statement {
    /// Whether it is about a segment that no table need have.
    pub(crate) fn lets_unknown_pass(&self) -> bool {
        self.clauses.iter().any(|it| matches!(&it.value, Clause::Allow(rule) if rule == UNEXPECTED))
    }

    pub(crate) fn adds_segment(&self) -> bool {
        self.clauses.iter().any(|clause| matches!(clause.value, Clause::AddAfter(_)))
    }

    pub(crate) fn first_step(&self) -> &Step {
        &self.path.paths[0].steps[0]
    }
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
pub(crate) enum Clause {
    /// M, R, A, D, O, C, N or X.
    Status(char),
    Codes(Vec<String>),
    AddCodes(Vec<String>),
    CodeFile(CodeFile),
    Format(Format),
    Max(u32),
    Min(u32),
    Like(String),
    Matches(String),
    CheckDigit,
    Gtin,
    Sscc,
    Unique(Reach),
    UniqueInFile,
    Note(Note),
    Compare(Comparison),
    Decimals(u32),
    /// The sum of the values at a path, or else how many things stand there.
    Total {
        is_sum: bool,
        source: Choice,
    },
    Widen(Widening),
    /// The name of a rule.
    Allow(String),
    /// A further segment, behind this entry.
    AddAfter(Choice),
    Name(String),
    Meaning(Code),
}

/// `codes from "currencies.csv"`.
#[derive(Clone, Debug)]
pub(crate) struct CodeFile {
    pub(crate) name: String,
    /// They stand beside the directory's list, and not in its place.
    pub(crate) is_added: bool,
    /// Empty until the file has been read.
    pub(crate) codes: Vec<Located<Code>>,
}

/// Where a value must be unique.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Reach {
    /// Among the repeats of the innermost segment or group that has any.
    Nearest,
    Message,
    Interchange,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Widening {
    Format(Format),
    Max(u32),
    /// From mandatory to conditional.
    Status,
}

/// `> 0`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Comparison {
    /// `<`, `<=`, `=`, `!=`, `>=` or `>`.
    pub operator: &'static str,
    /// A decimal number.
    pub bound: String,
}

/// Alternatives, in each of which all conditions must hold. Without any, nothing is asked.
pub(crate) type Conditions = Vec<Vec<Condition>>;

#[derive(Clone, Debug)]
pub(crate) enum Condition {
    Value(Question),
    /// The interchange holds more than one type of message.
    TypesDiffer(Origin),
}

/// Whether the value at `path` is one of `codes`, or passes a comparison, or else is present.
#[derive(Clone, Debug)]
pub(crate) struct Question {
    pub(crate) path: Choice,
    pub(crate) codes: Vec<String>,
    pub(crate) comparison: Option<Comparison>,
    pub(crate) negated: bool,
}
