//! Writing interchanges.

mod header;
mod writer;

pub use header::Header;
pub(crate) use header::{date_for, now};
pub use writer::Writer;
