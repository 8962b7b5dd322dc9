//! Reading into structs and writing from them. Generated code says which field is which; all
//! else is here.

mod feed;
#[doc(hidden)]
mod fill;
mod messages;
#[doc(hidden)]
mod serde;
#[doc(hidden)]
mod sink;
#[doc(hidden)]
mod slot;
#[doc(hidden)]
mod source;
#[doc(hidden)]
mod value_reader;
#[doc(hidden)]
mod value_writer;

pub use fill::{Fill, Placed};
pub use messages::{Envelope, Messages, Parts, Received, ReceivedMessages};
#[cfg(feature = "serde")]
pub use serde::support as serde_support;
pub use sink::Sink;
pub use slot::{Datum, Slot};
pub use source::{Gathered, Source};
pub use value_reader::ValueReader;
pub use value_writer::ValueWriter;

use self::feed::Feed;
use crate::finding::Kept;
use crate::read::Parser;
use crate::segment::{SegmentBuf, Tag};
use crate::spec::{CompositeSpec, Entry, GroupSpec, MessageSpec, Node};
use crate::syntax::Version;
use crate::write::Output;
use crate::{Error, Finding, ReadOptions, Reader, Repeats, Rule, Value, WriteOptions};

/// A segment, a segment group or a message that reads, writes and checks itself.
///
/// Derive it, or generate types with `directory!`. Its items are for generated code alone.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a segment, a segment group or a message",
    label = "not an EDIFACT segment or group",
    note = "derive `Edifact` for it, with `#[edifact(segment = \"...\")]` or `#[edifact(group)]`"
)]
pub trait Edifact: Sized {
    #[doc(hidden)]
    const NODE: Node;

    /// A group that holds this once, to check it by when it stands alone.
    #[doc(hidden)]
    const ALONE: &'static GroupSpec =
        &GroupSpec::new(0, "", &[Entry::new("", "", true, 1, Self::NODE)], &[]);

    #[doc(hidden)]
    fn read(source: &mut Source<'_>) -> Option<Self>;

    #[doc(hidden)]
    fn write(&self, sink: &mut Sink<'_>);
}

/// A message type, or the generated `AnyMessage` that holds one of several.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a message",
    note = "derive `Edifact` for it, with `#[edifact(message = \"...\")]`"
)]
pub trait Message: Sized {
    #[doc(hidden)]
    const SPECS: &'static [&'static MessageSpec];

    #[doc(hidden)]
    fn read_message(which: usize, source: &mut Source<'_>) -> Option<Self>;

    #[doc(hidden)]
    fn write_message(&self, sink: &mut Sink<'_>);
}

/// A generated message, which [`Reader::parts`] can read one top-level entry at a time.
pub trait Divisible: Message {
    /// The enum of its top-level segments and groups.
    type Part;

    #[doc(hidden)]
    const END: Self::Part;

    #[doc(hidden)]
    fn read_part(entry: usize, source: &mut Source<'_>) -> Option<Self::Part>;
}

/// A composite data element.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a composite data element",
    label = "not an EDIFACT composite",
    note = "derive `Edifact` for it with `#[edifact(composite)]`; or, if it is a simple value, give the field a `repr`"
)]
#[doc(hidden)]
pub trait Composite: Occurrence {
    const SPEC: &'static CompositeSpec;
}

/// One occurrence of a data element, simple or composite.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the value of a data element",
    label = "not an EDIFACT value",
    note = "use `String`, `Text`, `Number`, an integer or a derived code enum or composite, or implement `Value`"
)]
#[doc(hidden)]
pub trait Occurrence: Sized {
    fn read(reader: &mut ValueReader<'_>) -> Option<Self>;

    /// Notes a fault if it is omitted.
    #[inline]
    fn read_required(reader: &mut ValueReader<'_>) -> Option<Self> {
        if !reader.is_present() {
            reader.missing();
        }
        Self::read(reader)
    }

    /// `None` if it is omitted, or does not fit.
    #[inline]
    fn read_if_present(reader: &mut ValueReader<'_>) -> Option<Self> {
        if reader.is_present() { Self::read(reader) } else { None }
    }

    fn write(&self, writer: &mut ValueWriter<'_>);
}

#[diagnostic::do_not_recommend]
impl<T: Value> Occurrence for T {
    #[inline]
    fn read(reader: &mut ValueReader<'_>) -> Option<Self> {
        match reader.take() {
            "" => {
                reader.missing();
                T::keep("")
            }
            text => reader.convert(text),
        }
    }

    #[inline]
    fn read_required(reader: &mut ValueReader<'_>) -> Option<Self> {
        Self::read(reader)
    }

    #[inline]
    fn read_if_present(reader: &mut ValueReader<'_>) -> Option<Self> {
        Some(reader.take()).filter(|text| !text.is_empty()).and_then(|text| reader.convert(text))
    }

    #[inline]
    fn write(&self, writer: &mut ValueWriter<'_>) {
        match self.as_text() {
            Some(text) => writer.put(text, T::IS_NUMBER),
            None => writer.put(&self.to_text(), T::IS_NUMBER),
        }
    }
}

/// A collection for the occurrences of a repeating element.
#[doc(hidden)]
pub trait Occurrences: Default {
    type Item: Occurrence;

    /// Returns false if the collection cannot keep the place.
    fn put(&mut self, place: usize, item: Self::Item) -> bool;

    fn placed(&self) -> impl Iterator<Item = (usize, &Self::Item)>;
}

impl<T: Occurrence> Occurrences for Repeats<T> {
    type Item = T;

    #[inline]
    fn put(&mut self, place: usize, item: T) -> bool {
        self.set(place, item);
        true
    }

    fn placed(&self) -> impl Iterator<Item = (usize, &T)> {
        self.places().enumerate().filter_map(|(place, item)| Some((place, item?)))
    }
}

impl<T: Occurrence> Occurrences for Vec<T> {
    type Item = T;

    fn put(&mut self, place: usize, item: T) -> bool {
        self.push(item);
        self.len() == place + 1
    }

    fn placed(&self) -> impl Iterator<Item = (usize, &T)> {
        self.iter().enumerate()
    }
}

/// A header that names the message, with its reference left to the writer.
pub(crate) fn header_segment(spec: &MessageSpec) -> SegmentBuf {
    let [name, version, release, agency] = spec.identifier;
    match spec.body.entries[0].tag {
        Tag::UIH => SegmentBuf::new("UIH").composite([name, version, release, "", agency]),
        _ => SegmentBuf::new("UNH").element("").composite(spec.identifier),
    }
}

/// The same as the generated service segment `H`.
pub fn header_of<M: Message, H: Edifact>() -> H {
    source::read_detached(header_segment(M::SPECS[0]).as_segment())
        .expect("generated types keep any value")
}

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
    to_string_with(value, &WriteOptions::new())
}

/// As [`to_string`] with options. Those on service characters and the UNA are for a `Writer` only.
pub fn to_string_with<T: Edifact>(value: &T, options: &WriteOptions) -> Result<String, Error> {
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
