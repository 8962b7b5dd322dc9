//! Reading into structs and writing from them. Generated code says which field is which; all
//! else is here.

mod alone;
#[doc(hidden)]
mod code;
#[doc(hidden)]
mod elements;
#[doc(hidden)]
mod entries;
mod feed;
#[doc(hidden)]
mod fill;
#[doc(hidden)]
mod macros;
mod messages;
#[doc(hidden)]
mod occurrence;
mod qualified;
#[doc(hidden)]
mod serde;
#[doc(hidden)]
mod sink;
#[doc(hidden)]
mod slot;
#[doc(hidden)]
mod source;
mod unchecked;
#[doc(hidden)]
mod value_reader;
#[doc(hidden)]
mod value_writer;
#[doc(hidden)]
pub(crate) mod verdict;

pub(crate) use alone::into_string;
pub use alone::{check, from_str, from_str_with, to_string, to_string_with};
pub use code::Code;
pub use entries::Gathered;
pub use fill::{Fill, Placed, Record};
pub use macros::{BlankEntry, BlankValue, setter};
pub use messages::{Envelope, Messages, Parts, Received, ReceivedMessages};
pub use occurrence::{Composite, Occurrence, Occurrences};
pub use qualified::{HasQualifier, Qualified};
#[cfg(feature = "serde")]
pub use serde::support as serde_support;
pub use sink::Sink;
pub(crate) use sink::header_segment;
pub use slot::{Datum, Slot};
pub use source::Source;
pub use value_reader::ValueReader;
pub use value_writer::ValueWriter;
pub(crate) use value_writer::adjusted_number;

use crate::spec::{Entry, GroupSpec, MessageSpec, Node};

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

    /// For a message with paths, the spec of each release. It writes its header and trailer itself.
    #[doc(hidden)]
    const RELEASES: &'static [&'static MessageSpec] = &[];

    #[doc(hidden)]
    fn read(source: &mut Source<'_>) -> Option<Self>;

    #[doc(hidden)]
    fn write(&self, sink: &mut Sink<'_>);
}

/// A message type, or the generated `AnyMessage` that holds one of several.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a message",
    note = "name a generated message, or a struct that derives `Edifact` with `#[edifact(message = \"...\")]`"
)]
pub trait Message: Sized {
    /// The spec of each type and release that it reads, as for [`Parser::expect`](crate::Parser::expect).
    const SPECS: &'static [&'static MessageSpec];

    #[doc(hidden)]
    fn read_message(which: usize, source: &mut Source<'_>) -> Option<Self>;

    #[doc(hidden)]
    fn write_message(&self, sink: &mut Sink<'_>);
}

/// A generated message, which [`Reader::parts`](crate::Reader::parts) can read one top-level entry at a time.
pub trait Divisible: Message {
    /// The enum of its top-level segments and groups.
    type Part;

    #[doc(hidden)]
    const END: Self::Part;

    #[doc(hidden)]
    fn read_part(entry: usize, source: &mut Source<'_>) -> Option<Self::Part>;
}

/// The same as the generated service segment `H`.
pub fn header_of<M: Message, H: Edifact>() -> H {
    H::read(&mut Source::detached(header_segment(M::SPECS[0]).as_segment()))
        .expect("generated types keep any value")
}
