//! One segment, group or message by itself, to and from a string.

use super::feed::Feed;
use super::{Edifact, Sink, Source, messages};
use crate::spec::Node;
use crate::{
    Composer, Encoding, Error, Finding, Findings, Parser, ReadOptions, Reader, SegmentBuf,
    WriteOptions,
};

/// A message without an envelope is of version 3, unless it needs the repeats of version 4.
fn bare_version(node: Node) -> u8 {
    match node {
        Node::Message(message) if !message.body.has_repeats() => 3,
        _ => 4,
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
    let options = options.clone().encoding(Encoding::UTF_8).bare_messages(bare_version(T::NODE));
    if let Node::Message(spec) = T::NODE {
        return messages::read_only_one(Reader::with_options(text.as_bytes(), &options), spec);
    }
    let mut parser = Parser::new(&options);
    let is_header =
        matches!(T::NODE.trigger().tag, "UNB" | "UIB") && text.trim_start().starts_with('U');
    parser.expect_fragment(T::ALONE, is_header);
    let (mut input, mut kept) = (text.as_bytes(), Findings::new(parser.limits().findings));
    let mut source = Source::new(Feed::new(&mut parser, &mut input, &mut kept));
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
    into_string(written(value, options))
}

/// Checks a value as writing it would, and returns all findings, warnings too.
pub fn check<T: Edifact>(value: &T) -> Vec<Finding> {
    written(value, &WriteOptions::new()).take_findings()
}

fn written<T: Edifact>(value: &T, options: &WriteOptions) -> Composer {
    let root = if let Node::Message(_) = T::NODE { None } else { Some(T::ALONE) };
    let mut composer = Composer::bare(bare_version(T::NODE), root, options);
    Sink::new(&mut composer, &mut SegmentBuf::default()).any(value);
    composer.end();
    composer
}

/// The text of a bare composer that has ended, and its warnings.
pub(crate) fn into_string(mut composer: Composer) -> Result<(String, Vec<Finding>), Error> {
    let mut bytes = Vec::new();
    composer.commit()?;
    composer.pass_on(&mut bytes)?;
    let text = String::from_utf8(bytes).map_err(|error| Error::other(error.to_string()))?;
    Ok((text, composer.take_findings()))
}
