//! A path as written, not yet tied to a table.

use std::fmt::{self, Display};

use super::Located;
use crate::diagnostic::Origin;

/// A path with its alternatives: `PAT/4279 | PYT/4279 | none`.
#[derive(Clone, Debug)]
pub struct Choice {
    /// At least one.
    pub(crate) paths: Vec<Path>,
    /// A table may have none of them.
    pub(crate) or_none: bool,
    pub(crate) origin: Origin,
}

#[derive(Clone, Debug)]
pub(crate) struct Path {
    pub(crate) prefix: Prefix,
    /// At least one.
    pub(crate) steps: Vec<Step>,
    pub(crate) origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Prefix {
    None,
    /// `/`: from the message, whatever paths are relative to.
    Root,
    /// `*/`: the segment wherever it stands.
    Anywhere,
}

/// `NAD`, `DTM@0120`, `SG2[BY]` or `CCI[7037=Z86]`.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) tag: Located<String>,
    pub(crate) pick: Option<Pick>,
    /// All must hold.
    pub(crate) qualifiers: Vec<Qualifier>,
}

/// One of the places that a tag has on one level.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Pick {
    First,
    Last,
    Position(String),
}

/// What stands in one pair of brackets.
#[derive(Clone, Debug)]
pub(crate) struct Qualifier {
    /// The way to the element. Without steps, the first value is meant.
    pub(crate) element: Vec<Step>,
    /// It has one of these.
    pub(crate) codes: Vec<String>,
    /// It has none of them, or is absent.
    pub(crate) negated: bool,
}

impl Step {
    pub(crate) fn plain(tag: &str, origin: &Origin) -> Self {
        Self { tag: Located::new(tag.to_owned(), origin.clone()), pick: None, qualifiers: vec![] }
    }

    /// Whether it names a segment group by its number.
    pub(crate) fn is_group(&self) -> bool {
        self.tag.value.strip_prefix("SG").is_some_and(|number| number.parse::<u32>().is_ok())
    }

    /// Whether it names a data element or a composite. Their tags have four characters.
    pub(crate) fn is_element(&self) -> bool {
        self.tag.value.len() > 3 && !self.is_group()
    }
}

impl Choice {
    /// Whether it ends in a simple data element, as far as its tags tell.
    pub fn is_value(&self) -> bool {
        let mut ends = self.paths.iter().filter_map(|path| path.steps.last());
        ends.any(|step| super::is_element_tag(&step.tag.value))
    }
}

fn joined(items: impl IntoIterator<Item: Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

impl Display for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", joined(&self.paths, " | "), if self.or_none { " | none" } else { "" })
    }
}

impl Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefix = match self.prefix {
            Prefix::None => "",
            Prefix::Root => "/",
            Prefix::Anywhere => "*/",
        };
        write!(f, "{prefix}{}", joined(&self.steps, "/"))
    }
}

impl Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.tag.value)?;
        match &self.pick {
            None => {}
            Some(Pick::First) => f.write_str("@first")?,
            Some(Pick::Last) => f.write_str("@last")?,
            Some(Pick::Position(position)) => write!(f, "@{position}")?,
        }
        self.qualifiers.iter().try_for_each(|qualifier| qualifier.fmt(f))
    }
}

impl Display for Qualifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let equal = if self.negated {
            "!="
        } else if self.element.is_empty() {
            ""
        } else {
            "="
        };
        let codes = joined(self.codes.iter().map(|code| as_text(code)), ", ");
        write!(f, "[{}{equal}{codes}]", joined(&self.element, "/"))
    }
}

/// A value as the grammar reads it back: in quotes, unless it is plain.
pub(crate) fn as_text(value: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "-._".contains(c);
    if !value.is_empty() && value.chars().all(is_plain) {
        value.into()
    } else {
        format!("\"{value}\"")
    }
}
