//! Faults in tables and profiles, with their places.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::text::Source;

/// Where a piece of the model came from.
#[derive(Clone, Debug)]
pub enum Origin {
    /// Bytes of a file's text.
    Text(Arc<Source>, Range<usize>),
    /// A token of a derived struct, by its number in the macro's own list of spans.
    Token(usize),
    /// A file as a whole, by name.
    File(String),
}

impl Origin {
    pub(crate) fn shares_line_with(&self, other: &Self) -> bool {
        let (Self::Text(source, a), Self::Text(others, b)) = (self, other) else { return false };
        Arc::ptr_eq(source, others)
            && !source.text[a.start.min(b.start)..a.start.max(b.start)].contains('\n')
    }
}

/// One fault in a table, a profile or an archive.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    is_error: bool,
    message: String,
    origin: Origin,
}

impl Diagnostic {
    /// Whether the table is unusable. Otherwise this is a warning.
    pub fn is_error(&self) -> bool {
        self.is_error
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The file, with `!` before the name of a member of a zip.
    pub fn file(&self) -> &str {
        match &self.origin {
            Origin::Text(source, _) => &source.name,
            Origin::File(name) => name,
            Origin::Token(_) => "",
        }
    }

    /// Line and column, both from 1, unless the fault concerns the whole file.
    pub fn position(&self) -> Option<(usize, usize)> {
        let Origin::Text(source, range) = &self.origin else { return None };
        let (line, span) = self.source_line()?;
        Some((source.line_number(range.start), line[..span.start].chars().count() + 1))
    }

    /// The line of the fault, and the bytes of it that are at fault.
    pub fn source_line(&self) -> Option<(&str, Range<usize>)> {
        let Origin::Text(source, range) = &self.origin else { return None };
        let start = source.text[..range.start].rfind('\n').map_or(0, |at| at + 1);
        let line = source.text[start..].split('\n').next()?;
        Some((line, range.start - start..(range.end - start).min(line.len())))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", printable(self.file()))?;
        if let Some((line, column)) = self.position() {
            write!(f, ":{line}:{column}")?;
        }
        let label = if self.is_error { "" } else { "warning: " };
        write!(f, ": {label}{}", printable(&self.message))?;
        if let Some((line, span)) = self.source_line() {
            let indent = " ".repeat(line[..span.start].chars().count());
            let carets = "^".repeat(line[span].chars().count().max(1));
            write!(f, "\n  | {}\n  | {indent}{carets}", printable(line).trim_end())?;
        }
        Ok(())
    }
}

/// Keeps control characters from a terminal, and columns as they are.
pub(crate) fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// Collects diagnostics, so that all faults are shown at once.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// Set for the UN's releases: users cannot fix those, so their design faults only warn.
    pub(crate) tolerant: bool,
}

impl Report {
    pub(crate) fn tolerant() -> Self {
        Self { tolerant: true, ..Self::default() }
    }

    /// Records a fault that makes the table unusable.
    pub fn error(&mut self, origin: &Origin, message: impl Into<String>) {
        self.push(true, origin, message.into());
    }

    /// Records a breach of a design rule, which a reader can live with.
    pub(crate) fn design_fault(&mut self, origin: &Origin, message: impl Into<String>) {
        self.push(!self.tolerant, origin, message.into());
    }

    pub(crate) fn warning(&mut self, origin: &Origin, message: impl Into<String>) {
        self.push(false, origin, message.into());
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Turns the errors at some places into warnings, which say what is done about them.
    pub(crate) fn excuse(&mut self, is_there: impl Fn(&Origin) -> bool, outcome: &str) {
        for error in self.diagnostics.iter_mut().filter(|it| it.is_error && is_there(&it.origin)) {
            error.is_error = false;
            error.message = format!("{outcome}: {}", error.message);
        }
    }

    fn push(&mut self, is_error: bool, origin: &Origin, message: String) {
        self.diagnostics.push(Diagnostic { is_error, message, origin: origin.clone() });
    }

    /// The warnings in source order or, if there is an error, everything as one.
    pub fn finish(mut self) -> Result<Vec<Diagnostic>, Error> {
        let place = |diagnostic: &Diagnostic| match &diagnostic.origin {
            Origin::Text(source, range) => (source.name.clone(), source.offset(), range.start),
            Origin::Token(number) => (String::new(), 0, *number),
            Origin::File(name) => (name.clone(), 0, 0),
        };
        self.diagnostics.sort_by_cached_key(place);
        self.diagnostics.dedup_by(|a, b| a.message == b.message && place(a) == place(b));
        if self.has_errors() {
            Err(Error { diagnostics: self.diagnostics, cause: Cause::Malformed })
        } else {
            Ok(self.diagnostics)
        }
    }
}

/// Everything that is wrong with a table, a profile or an archive.
#[derive(Clone, Debug)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
    cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Cause {
    Malformed,
    Io,
    NoTables,
}

impl Error {
    pub(crate) fn in_file(file: impl fmt::Display, message: impl Into<String>) -> Self {
        let origin = Origin::File(file.to_string());
        let diagnostic = Diagnostic { is_error: true, message: message.into(), origin };
        Self { diagnostics: vec![diagnostic], cause: Cause::Malformed }
    }

    pub(crate) fn io(file: impl fmt::Display, cause: impl fmt::Display) -> Self {
        Self { cause: Cause::Io, ..Self::in_file(file, cause.to_string()) }
    }

    pub(crate) fn no_tables(file: impl fmt::Display) -> Self {
        let message = "no segment, composite, element or message is defined here";
        Self { cause: Cause::NoTables, ..Self::in_file(file, message) }
    }

    /// Puts the errors of `cause` before its own.
    pub(crate) fn caused_by(mut self, cause: &Self) -> Self {
        self.diagnostics.splice(..0, cause.diagnostics.iter().filter(|it| it.is_error).cloned());
        self
    }

    pub(crate) fn is_empty_of_tables(&self) -> bool {
        self.cause == Cause::NoTables
    }

    /// The faults in source order, warnings among them.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether a file could not be read or written, as opposed to being malformed.
    pub fn is_io(&self) -> bool {
        self.cause == Cause::Io
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let errors = self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error);
        f.write_str(&errors.map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for Error {}

/// "; did you mean `X`?" for the candidate closest to `name`, or nothing if none is close.
pub fn suggestion<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    let wanted = name.to_uppercase();
    let tolerance = (wanted.len() / 3).max(1);
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(wanted.len()) <= tolerance)
        .map(|candidate| (strsim::osa_distance(&wanted, &candidate.to_uppercase()), candidate))
        .filter(|(distance, _)| *distance <= tolerance)
        .min_by_key(|(distance, _)| *distance)
        .map_or_else(String::new, |(_, candidate)| format!("; did you mean `{candidate}`?"))
}

/// What a diagnostic points at.
pub fn origin_of(diagnostic: &Diagnostic) -> &Origin {
    &diagnostic.origin
}
