//! Writing interchanges.

mod header;
mod writer;

pub use header::Header;
pub(crate) use header::{date_for, now, since_1970};
pub use writer::Writer;
