//! Interchanges to JSON and back, without generated types.
//!
//! [`write_raw`] gives a line for each segment, as it was sent. [`write_messages`] gives a line for
//! each message, in the serde form of the generated types, and [`read_messages`] takes those back.

mod from_json;
mod gauge;
mod messages;
mod named;
mod outline;
mod padded;
mod passage;
mod positional;
mod raw;
mod segments;
mod stage;
mod template;
mod text;

pub use from_json::read_messages;
#[doc(hidden)]
pub use messages::PartWriter;
pub use messages::write_messages;
pub use raw::write_raw;
#[doc(hidden)]
pub use raw::write_raw_part;
