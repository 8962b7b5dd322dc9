//! A finding as the checker raises it: placed within the current segment, not yet in the input.

use std::ops::Range;

use super::{Finding, Location, Policy, Rule, Severity};

/// A place in a segment, by indices from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Spot {
    pub(crate) element: Option<usize>,
    pub(crate) occurrence: usize,
    pub(crate) component: Option<usize>,
}

impl Spot {
    pub(crate) fn element(element: usize) -> Self {
        Self { element: Some(element), ..Self::default() }
    }

    pub(crate) fn component(element: usize, component: usize) -> Self {
        Self { element: Some(element), occurrence: 0, component: Some(component) }
    }

    /// Whether one of the two is, or lies inside, the other.
    pub(crate) fn overlaps(self, other: Self) -> bool {
        let same_component = self.component.zip(other.component).is_none_or(|(a, b)| a == b);
        self.element == other.element && self.occurrence == other.occurrence && same_component
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub(crate) rule: Rule,
    pub(crate) severity: Severity,
    pub(crate) message: String,
    pub(crate) spot: Spot,
    /// The bytes of the segment's text, where they are other than those of the spot.
    pub(crate) span: Option<Range<usize>>,
    /// Tag and path, where the fault is not about the current segment.
    pub(crate) subject: Option<(String, String)>,
    /// The place in the input, where the splitter knows it better.
    pub(crate) location: Option<Location>,
}

impl Fault {
    #[cold]
    pub(crate) fn new(rule: Rule, message: impl Into<String>) -> Self {
        let (severity, message) = (rule.severity(), message.into());
        Self {
            rule,
            severity,
            message,
            spot: Spot::default(),
            span: None,
            subject: None,
            location: None,
        }
    }

    pub(crate) fn at(self, spot: Spot) -> Self {
        Self { spot, ..self }
    }

    pub(crate) fn spanning(self, span: Range<usize>) -> Self {
        Self { span: Some(span), ..self }
    }

    pub(crate) fn about(self, tag: impl Into<String>, path: impl Into<String>) -> Self {
        Self { subject: Some((tag.into(), path.into())), ..self }
    }

    pub(crate) fn located(self, location: Location) -> Self {
        Self { location: Some(location), ..self }
    }

    pub(crate) fn raised_as(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    /// Takes out of the message what it quotes of a password.
    pub(crate) fn mask(&mut self) {
        match self.message.find('"').zip(self.message.rfind('"')) {
            _ if self.rule == Rule::InvalidCharacter => {
                self.message = "a character of the password is outside the repertoire".to_owned();
            }
            Some((first, last)) => self.message.replace_range(first..=last, "the password"),
            None => {}
        }
    }

    /// The finding, unless the policy drops it.
    pub(crate) fn judged(self, policy: &Policy) -> Option<Finding> {
        let (segment, path) = self.subject.unwrap_or_default();
        Some(Finding {
            rule: self.rule,
            severity: policy.judge(self.rule, self.severity)?,
            message: self.message.chars().map(visible).collect(),
            segment: Some(segment).filter(|tag| !tag.is_empty()),
            path: Some(path).filter(|path| !path.is_empty()),
            spot: self.spot,
            location: self.location.unwrap_or_default(),
        })
    }
}

/// A value for a message: in quotes, and cut if it is long.
pub(crate) fn quoted(value: &str) -> String {
    match value.char_indices().nth(40) {
        Some((end, _)) => format!("\"{}…\"", &value[..end]),
        None => format!("\"{value}\""),
    }
}

/// A picture in place of a character that could steer a terminal or reorder a line.
pub(crate) fn visible(c: char) -> char {
    match c {
        '\0'..='\x1f' => char::from_u32(0x2400 + c as u32).unwrap_or(c),
        '\x7f' => '␡',
        '\u{80}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => c,
    }
}
