//! An incoming CONTRL in plain words.

use std::fmt;
use std::io::Read;

use super::{v3, v4};
use crate::{Error, Reader, Segment, printable};

/// One thing that a CONTRL says, such as `Message 1 (ORDERS) is rejected`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    text: String,
    is_rejection: bool,
    interchange: String,
    message: Option<String>,
}

impl Statement {
    /// Whether it tells of a rejection or an error.
    pub fn is_rejection(&self) -> bool {
        self.is_rejection
    }

    /// The control reference of the interchange that it answers.
    pub fn interchange(&self) -> &str {
        &self.interchange
    }

    /// The reference of the message that it is about, if it is about one.
    pub fn message(&self) -> Option<&str> {
        self.message.as_deref()
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// What the CONTRL messages of an input say, in order. Other messages are skipped.
///
/// An input without a CONTRL is an error, so that it is never taken for one without a rejection.
pub fn statements<R: Read>(mut reader: Reader<R>) -> Result<Vec<Statement>, Error> {
    let (mut narrator, mut statements) = (Narrator::default(), Vec::new());
    while let Some(segment) = reader.next_segment()? {
        statements.extend(narrator.tell(segment));
    }
    if statements.is_empty() {
        return Err(Error::other("the input holds no CONTRL message with a UCI"));
    }
    Ok(statements)
}

/// Remembers what the later segments of a CONTRL refer to.
#[derive(Debug, Default)]
pub(crate) struct Narrator {
    is_in_contrl: bool,
    interchange_reference: String,
    message_reference: Option<String>,
    /// The message and the segment, in words.
    message: String,
    segment: String,
}

impl Narrator {
    pub(crate) fn tell(&mut self, segment: Segment<'_>) -> Option<Statement> {
        if segment.tag() == "UNH" {
            self.is_in_contrl = segment.message_identifier()[0] == "CONTRL";
        }
        let value = |element| segment.value(element, 0);
        match segment.tag() {
            "UCI" => (self.interchange_reference, self.message_reference) = (value(0).into(), None),
            "UCF" => self.message_reference = None,
            "UCM" => self.message_reference = segment.get(0, 0).map(str::to_owned),
            _ => {}
        }
        let (text, is_rejection) = match segment.tag() {
            _ if !self.is_in_contrl => return None,
            "UCI" => action(
                &format!("Interchange {} from {} to {}", value(0), value(1), value(2)),
                segment,
                3,
            ),
            "UCF" => action(&format!("Group {}", value(0)), segment, 3),
            "UCM" => {
                self.message = if value(0).is_empty() {
                    format!("Package {}", value(6))
                } else {
                    format!("Message {} ({})", value(0), value(1))
                };
                action(&self.message, segment, 2)
            }
            "UCS" => {
                self.segment = format!("{}, segment {}", self.message, value(0));
                match segment.get(1, 0)? {
                    "13" => (format!("{}: a segment is missing after it", self.segment), true),
                    code => (format!("{}: {}", self.segment, error_name(code)), true),
                }
            }
            "UCD" => (
                format!("{}{}: {}", self.segment, position(segment, 1), error_name(value(0))),
                true,
            ),
            _ => return None,
        };
        Some(Statement {
            text: printable(&text),
            is_rejection,
            interchange: self.interchange_reference.clone(),
            message: self.message_reference.clone(),
        })
    }
}

/// The sentence for a segment whose action code is at `element`, with an error behind it.
fn action(subject: &str, segment: Segment<'_>, element: usize) -> (String, bool) {
    let code = segment.value(element, 0);
    let mut text = match code {
        "4" | "6" => format!("{subject} is rejected"),
        "8" => format!("{subject} was received"),
        "1" | "2" | "5" | "7" if segment.tag() == "UCM" => format!("{subject} is acknowledged"),
        "1" | "2" | "3" | "5" | "7" => {
            format!("{subject} is acknowledged, except for any part that is rejected")
        }
        other => format!("{subject} has the unknown action code {other}"),
    };
    let error = segment.get(element + 1, 0);
    text.extend(error.map(|error| format!(": {}", error_name(error))));
    text.extend(
        segment
            .get(element + 2, 0)
            .map(|tag| format!(" in {tag}{}", position(segment, element + 3))),
    );
    (text, matches!(code, "3" | "4" | "6") || error.is_some())
}

/// S011 in words. It counts the tag as element 1, which no reader of a guide does.
fn position(segment: Segment<'_>, element: usize) -> String {
    let first = segment.get(element, 0).map(|sent| match sent.parse::<u32>() {
        Ok(1) => ", its tag".to_owned(),
        Ok(position @ 2..) => format!(", data element {}", position - 1),
        _ => format!(", position {sent}"),
    });
    let rest = [(2, "occurrence"), (1, "component")]
        .map(|(index, name)| Some(format!(", {name} {}", segment.get(element, index)?)));
    first.into_iter().chain(rest.into_iter().flatten()).collect()
}

fn error_name(code: &str) -> String {
    let name = v4::codes::SyntaxErrorCoded::new(code)
        .name()
        .or_else(|| v3::codes::SyntaxErrorCoded::new(code).name());
    let Some(name) = name else { return format!("error {code}") };
    let is_acronym = name.chars().nth(1).is_some_and(char::is_uppercase);
    if is_acronym { name.to_owned() } else { name[..1].to_lowercase() + &name[1..] }
}
