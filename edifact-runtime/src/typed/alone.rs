//! One segment, group or message by itself, to and from a string.

use super::feed::Feed;
use super::{Edifact, Sink, Source, messages};
use crate::finding::Kept;
use crate::read::Parser;
use crate::segment::Tag;
use crate::spec::Node;
use crate::syntax::Version;
use crate::write::Output;
use crate::{Error, Finding, ReadOptions, Reader, Rule, WriteOptions};

/// A message without an envelope is of version 3, unless it needs the repeats of version 4.
fn bare_version(node: Node) -> Version {
    match node {
        Node::Message(message) if !message.body.has_repeats() => Version::Three,
        _ => Version::Four,
    }
}

/// Reads and checks one segment, segment group or message.
///
/// A segment or a group is read as syntax version 4, with the default service characters. A
/// message may stand in its interchange. Without one it is read as version 3, or as 4 if its type
/// has repeating data elements.
///
/// ```
/// use edifact_runtime::service::v4::Unt;
///
/// let trailer: Unt = edifact_runtime::from_str("UNT+12+M1'")?;
/// assert_eq!(trailer.message_reference_number, "M1");
/// assert!(edifact_runtime::from_str::<Unt>("UNT+12'").is_err());
/// # Ok::<(), edifact_runtime::Error>(())
/// ```
pub fn from_str<T: Edifact>(text: &str) -> Result<T, Error> {
    from_str_with(text, &ReadOptions::new()).map(|(value, _)| value)
}

/// As [`from_str`] with options, and with the warnings and relaxed findings beside the value.
pub fn from_str_with<T: Edifact>(
    text: &str,
    options: &ReadOptions,
) -> Result<(T, Vec<Finding>), Error> {
    let mut options = options.clone().encoding(crate::Encoding::UTF_8);
    options.bare_version = bare_version(T::NODE);
    options.policy = options.policy.allow(Rule::MissingEnvelope);
    if let Node::Message(spec) = T::NODE {
        return messages::read_only_one(Reader::with_options(text.as_bytes(), &options), spec);
    }
    let mut parser = Parser::new(&options);
    let is_header = matches!(T::NODE.trigger().packed_tag, Tag::UNB | Tag::UIB)
        && text.trim_start().starts_with('U');
    parser.expect_fragment(T::ALONE, is_header);
    let (mut input, mut kept) = (text.as_bytes(), Kept::new(options.limits.findings));
    let mut source =
        Source::new(Feed::new(&mut parser, &mut input, &mut kept, options.limits.message_size));
    source.advance();
    let value = source.group(|source| source.one(0));
    Ok((source.finish(value)?, kept.take()))
}

/// Checks and writes one segment, segment group or message, in the syntax that [`from_str`] reads.
///
/// A message gets its UNH and UNT, but no interchange: use a [`Writer`](crate::Writer) for that.
pub fn to_string<T: Edifact>(value: &T) -> Result<String, Error> {
    to_string_with(value, &WriteOptions::new()).map(|(text, _)| text)
}

/// As [`to_string`] with options, and with the warnings and relaxed findings beside the text.
///
/// The options on service characters and the UNA are for a `Writer` only.
pub fn to_string_with<T: Edifact>(
    value: &T,
    options: &WriteOptions,
) -> Result<(String, Vec<Finding>), Error> {
    written(value, options).into_string()
}

/// Checks a value as writing it would, and returns all findings, warnings too.
pub fn check<T: Edifact>(value: &T) -> Vec<Finding> {
    written(value, &WriteOptions::new()).into_findings()
}

fn written<T: Edifact>(value: &T, options: &WriteOptions) -> Output {
    let root = if let Node::Message(_) = T::NODE { None } else { Some(T::ALONE) };
    let mut output = Output::bare(bare_version(T::NODE), root, options);
    Sink::new(&mut output).any(value);
    output
}
