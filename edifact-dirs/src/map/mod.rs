//! Maps: sets of named paths, and what they come to in one release.

mod bind;
mod structs;

use std::path::Path;

pub use bind::{Binder, Bound, BoundShape, Wanted};
pub use structs::StructOptions;

use crate::diagnostic::{Error, Report};
use crate::model::Located;
use crate::model::map::Shape;
use crate::parse;
use crate::source::{self, Source};

/// Bytes in a map file.
const LARGEST: u64 = 1 << 20;

/// A map file that has been read.
#[derive(Clone, Debug)]
pub struct MapFile {
    /// The name that it gives itself, or else its message's.
    pub name: String,
    /// The type of message that it is for.
    pub message: Located<String>,
    /// Its fields.
    pub shape: Shape,
}

impl MapFile {
    /// Reads a file.
    pub fn open(path: &Path) -> Result<Self, Error> {
        Self::parse(&path.display().to_string(), &source::read_file(path, LARGEST)?)
    }

    /// Reads the text of one. `name` stands for the file in errors.
    pub fn parse(name: &str, text: &[u8]) -> Result<Self, Error> {
        if text.len() as u64 > LARGEST {
            return Err(source::too_large(name, LARGEST));
        }
        let mut report = Report::default();
        let map = parse::map::map(&Source::new(name, text), &mut report);
        report.finish()?;
        let message = map.message.ok_or_else(|| Error::in_file(name, "names no message"))?;
        let name = map.name.unwrap_or_else(|| message.value.to_lowercase());
        Ok(Self { name, message, shape: map.shape })
    }
}
