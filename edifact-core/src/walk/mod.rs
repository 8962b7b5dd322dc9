//! The one walk over an input: where each segment stands, and what opens and closes around it.

mod parser;
mod parts;
mod pieces;
mod place;
mod scope;
mod scopes;
mod slots;
mod step;
mod stepping;

pub use parser::{Parser, count_queued};
pub use parts::{Guess, Part};
pub use place::{Place, century_at, replies_to_each_message, reply_identifier, wording};
pub use scope::Scope;
pub use slots::Slots;
pub use step::{Event, Step};

pub use crate::check::Occurrence;
