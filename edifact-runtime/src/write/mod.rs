//! Writing: segments are completed, checked, and then encoded.

mod compose;
mod encoder;
mod habits;
mod header;
mod normalize;
mod options;
mod output;
mod writer;

pub(crate) use encoder::Encoder;
pub(crate) use habits::Habits;
pub use header::Header;
pub(crate) use header::{date_for, now};
pub use options::WriteOptions;
pub(crate) use output::Output;
pub use writer::Writer;
