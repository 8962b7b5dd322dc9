//! Reading: the splitter and the checker put together, without I/O and with it.

mod parser;
mod reader;

pub(crate) use parser::Step;
pub use parser::{Event, Parser, Place};
pub use reader::Reader;
pub(crate) use reader::pull;
