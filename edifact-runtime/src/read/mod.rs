//! Reading: the splitter and the checker put together, without I/O and with it.

mod options;
mod parser;
mod reader;

pub use options::{Limits, ReadOptions};
pub(crate) use parser::Step;
pub use parser::{Event, Parser, Place};
pub use reader::Reader;
pub(crate) use reader::pull;
