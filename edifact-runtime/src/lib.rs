//! Reads, writes and checks UN/EDIFACT (ISO 9735) interchanges, with types from directory tables.
//!
//! ```
//! use edifact_runtime::Edifact;
//!
//! #[derive(Edifact)]
//! #[edifact(segment = "ZPK", note = "D1(020, 030)")]
//! struct Package {
//!     #[edifact(repr = "an..3")]
//!     kind: String,
//!     #[edifact(repr = "n..6")]
//!     count: Option<u32>,
//!     #[edifact(repr = "an..35")]
//!     label: Option<String>,
//! }
//!
//! let package: Package = edifact_runtime::from_str("ZPK+BOX+12'")?;
//! assert_eq!(package.count, Some(12));
//! assert_eq!(edifact_runtime::to_string(&package)?, "ZPK+BOX+12'");
//! # Ok::<(), edifact_runtime::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | read and write your own struct, in several releases | `#[derive(Edifact)]` with `path` |
//! | get rows by paths that are known only at run time | [`map`] |
//! | get types for a directory's messages | `directory!` |
//! | read typed messages | [`Reader::messages`], [`Reader::parts`] |
//! | find the buyer among its parties | [`Qualified`] |
//! | read segments without types | [`Reader::next_segment`] |
//! | build an output of your own | [`Reader::next_step`], or without I/O a [`Parser`] |
//! | look into a message and change it, without types | [`Reader::trees`] |
//! | see every fault | [`Reader::next_finding`] |
//! | write an interchange | [`Writer`] |
//! | acknowledge one | [`contrl::Acknowledger`] |
//! | make one up for a test | `Sampler` |
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `derive` (default) | `#[derive(Edifact)]` and `directory!` |
//! | `directories` | `Directories` and `Profile::open`, to check without generated types; `Sampler`; the modules `show` and `infer` |
//! | `json` | the module `json` |
//! | `serde` | `Serialize` and `Deserialize` for generated types |
//! | `rust_decimal` | `Decimal` as a field, and to and from [`Number`] |
//! | `transliterate` | `WriteOptions::transliterate` |
//! | `jiff` | DTM to and from `jiff`'s dates and times |

pub mod contrl;
mod envelope;
mod generated;
#[cfg(feature = "directories")]
pub mod infer;
#[cfg(feature = "json")]
pub mod json;
pub mod map;
#[doc(hidden)]
mod mapped;
mod reader;
mod rewrite;
#[doc(hidden)]
mod route;
#[cfg(feature = "directories")]
mod sampler;
#[cfg(feature = "directories")]
pub mod show;
pub mod tree;
mod typed;
mod write;

#[cfg(feature = "directories")]
pub use edifact_core::Directories;
pub use edifact_core::{
    Composer, Encoder, Encoding, Error, Event, Finding, Findings, IsoDate, Limits, Number,
    Occurrence, Parser, Place, Policy, Profile, ReadOptions, Repeats, Rule, Scope, Segment,
    SegmentBuf, Sentence, ServiceCharacters, Severity, Spot, Step, Syntax, Temporal, Text, Value,
    ValueError, ValueRef, Values, WriteOptions, printable, spec,
};
#[cfg(feature = "derive")]
pub use edifact_derive::Edifact;
/// The crate that reads directories and profiles, for its types in this one's signatures.
#[cfg(feature = "directories")]
pub use edifact_dirs as dirs;
pub use envelope::Counter;
pub use reader::Reader;
pub use rewrite::Rewriter;
#[cfg(feature = "directories")]
pub use sampler::Sampler;
pub use typed::{
    Divisible, Edifact, Envelope, Message, Messages, Parts, Qualified, Received, ReceivedMessages,
    check, from_str, from_str_with, to_string, to_string_with,
};
pub use write::{Header, Writer};

/// Bytes that are written at a time: enough to make system calls rare, and few enough to stay in
/// the cache.
const CHUNK: usize = 64 << 10;

/// A value for a message: in quotes, and cut if it is long.
fn quoted(value: &str) -> String {
    match value.char_indices().nth(40) {
        Some((end, _)) => format!("\"{}…\"", &value[..end]),
        None => format!("\"{value}\""),
    }
}

/// The service segments of each syntax version.
pub mod service {
    pub use crate::generated::{
        service_v1 as v1, service_v2 as v2, service_v3 as v3, service_v4 as v4,
    };
}

/// Expands to the types of a directory's messages and all that they reach.
///
/// The path is a release's zip or folder or a table file, relative to `Cargo.toml`, or the name of
/// a built-in table. Editing it rebuilds the crate. Without `messages`, everything is generated.
/// `profile = "partner.profile"` lays a profile over the messages.
///
/// ```
/// mod guide {
///     edifact_runtime::directory!("example-guide", messages = [INVOIC]);
/// }
///
/// let quantity: guide::Qty = edifact_runtime::from_str("QTY+47:12'")?;
/// assert_eq!(quantity.quantity.quantity_role, guide::codes::QuantityRole::INVOICED);
/// # Ok::<(), edifact_runtime::Error>(())
/// ```
#[cfg(feature = "derive")]
#[macro_export]
macro_rules! directory {
    ($($arguments:tt)*) => {
        $crate::__private::directory!($crate; $($arguments)*);
    };
}

/// What generated code calls. Code that users have committed must keep compiling, so this only
/// ever grows; but it is not for use by hand.
#[doc(hidden)]
#[allow(missing_docs)]
pub mod __private {
    pub use core::option::Option::{self, Some};
    pub use core::result::Result::{self, Err, Ok};

    #[cfg(feature = "derive")]
    pub use edifact_derive::directory;

    pub use edifact_core::Coded;

    pub use crate::map::Row;
    pub use crate::map::shape::{Field, Shape};
    pub use crate::map::write::Fields;
    pub use crate::mapped::{At, Codec, Mapped, Release, Whole};
    pub use crate::route::Route;
    pub use crate::spec::design::{
        FAILED_COMPOSITE, FAILED_SEGMENT, Flaw, check_entry, qualifier_room,
    };
    pub use crate::spec::fit::{check_bound_entry, check_composite};
    pub use crate::spec::{
        CodeList, CompositeSpec, Constraint, Demand, ElementSpec, Entry, Format, GroupSpec, Item,
        MessageSpec, Node, Note, ProfileSpec, SegmentSpec, Target, Test,
    };
    #[cfg(feature = "serde")]
    pub use crate::typed::serde_support as serde;
    pub use crate::typed::verdict::{
        Fallback, Flawed, IsComposite, IsEntry, IsValue, Passed, Probe,
    };
    pub use crate::typed::{
        BlankEntry, BlankValue, Code, Composite, Datum, Divisible, Edifact, Fill, Gathered,
        HasQualifier, Message, Occurrence, Occurrences, Placed, Record, Sink, Slot, Source,
        ValueReader, ValueWriter, header_of, setter,
    };
    pub use crate::{
        __any_message as any_message, __code_type as code_type, __codes as codes,
        __composite as composite, __group as group, __message as message, __parts as parts,
        __segment as segment, __serde_any_message as serde_any_message,
        __serde_record as serde_record, __setters as setters, Number, Profile, Repeats, Rule,
        Temporal, Text, Value, ValueError, service,
    };
}
