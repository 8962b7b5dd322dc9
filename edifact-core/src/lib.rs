//! The engine of [`edifact-runtime`](https://docs.rs/edifact-runtime). Depend on that crate: it
//! has all that is here, and adds readers, writers and types.
//!
//! This crate does no I/O of its own. A [`Parser`] turns bytes into [`Step`]s, and a [`Composer`]
//! turns segments into checked bytes. All that is built on them is outside this crate. What it
//! needs beyond the interface that users see is in [`internal`].

// A module uses only those before it.
mod hint;

mod tag;

mod keys;

mod once;

mod spot;

mod rule;

mod policy;

mod syntax;

mod scan;

mod segment;

pub mod spec;

#[doc(hidden)]
pub mod generated;

mod service;

mod finding;

mod error;

mod value;

mod load;

mod ledger;

mod options;

mod split;

mod check;

mod walk;

mod write;

pub mod internal;

pub use error::Error;
pub use finding::{Finding, Findings, Sentence, printable};
#[cfg(feature = "directories")]
pub use load::Directories;
pub use load::Profile;
pub use options::{Limits, ReadOptions};
pub use policy::Policy;
pub use rule::{Rule, Severity, ValueError};
pub use segment::{Segment, SegmentBuf, ValueRef, Values};
pub use spot::Spot;
pub use syntax::{Encoding, ServiceCharacters, Syntax};
#[doc(hidden)]
pub use value::Coded;
pub use value::{IsoDate, Number, Repeats, Temporal, Text, Value};
pub use walk::{Event, Occurrence, Parser, Place, Scope, Step};
pub use write::{Composer, Encoder, WriteOptions};
