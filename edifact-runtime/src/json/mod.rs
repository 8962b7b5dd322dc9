//! Interchanges to JSON and back, without generated types.
//!
//! [`write_raw`] gives a line for each segment, as it was sent. [`write_messages`] gives a line for
//! each message, in the serde form of the generated types, and [`read_messages`] takes those back.
//! With the `directories` feature, `write_rows` and `MapWriter` do the same in the shape of a map.
//! The functions that write take a `Reader`, or borrow one.

#[cfg(feature = "directories")]
mod fields;
mod from_json;
#[cfg(feature = "directories")]
mod from_rows;
mod keys;
#[cfg(feature = "directories")]
mod map_schema;
mod messages;
mod named;
mod objects;
mod outline;
mod output;
mod positional;
mod raw;
#[cfg(feature = "directories")]
mod rows;
mod schema;
mod segments;
mod text;

pub use from_json::read_messages;
#[cfg(feature = "directories")]
pub use from_rows::MapWriter;
#[cfg(feature = "directories")]
pub use map_schema::map_schema;
pub use messages::{LineReader, write_messages};
pub use raw::write_raw;
#[cfg(feature = "directories")]
pub use rows::write_rows;
pub use schema::message_schema;
