//! Checks on the model. Each reports every fault it finds, and none stops the others.

mod collision;
mod message;
mod notes;
pub(crate) mod references;
mod table;

pub(crate) use message::message;
pub(crate) use notes::{check as notes, resolve as resolve_note};
pub use table::{composite, entries, segment};
