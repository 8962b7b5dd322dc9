//! Finding the separators in a text, and cutting it there.
//!
//! This is the crate's only `unsafe`, and its interface is safe. It rests on two invariants that
//! private fields keep: a byte that is not *special* is ASCII, and so is a byte that is *marked*.

#![allow(unsafe_code, reason = "checking again would cost as much as all the rest")]

mod block;
mod buffer;
mod classify;
mod lines;
mod marked;
mod marked_string;
mod masks;
mod padded;
mod queue;
mod releases;
mod separators;
mod stretch;
mod vector;

pub(crate) use buffer::Buffer;
pub(crate) use classify::Classifier;
pub(crate) use lines::count_line_ends;
pub(crate) use marked::{Marked, Pieces};
pub(crate) use marked_string::MarkedString;
pub(crate) use padded::{Padded, Piece};
pub(crate) use queue::LONGEST_QUEUED;
pub(crate) use separators::{Separator, Separators};
pub(crate) use stretch::Stretch;
pub use vector::with_best_instructions;
