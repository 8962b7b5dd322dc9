//! Maps: named paths that say what you want from a message, in whatever release it comes.
//!
//! A [`Map`] comes from a file or from a list of columns, and a [`Mapper`] gives its [`Row`]s. A
//! struct with `#[edifact(path = "...")]` runs on the same engine.
//!
//! ```
//! use edifact_runtime::map::{Map, Mapper};
//! use edifact_runtime::{Directories, ReadOptions, Reader};
//!
//! let directories = Directories::new();
//! directories.add("example-guide")?;
//! let input = "UNH+1+ORDERS:1:1:ZZ'BGM+220+PO-1'DTM+137:20260309:102'NAD+BY+7'LIN+1'QTY+21:12'UNS+S'UNT+8+1'";
//! let mut reader = Reader::with_options(input.as_bytes(), &ReadOptions::new().directories(directories));
//!
//! let map = Map::select(Some("LIN"), [("issued", "/DTM[137]"), ("quantity", "QTY[21]/6060")])?;
//! let mut mapper = Mapper::new(&map);
//! let row = mapper.next_row(&mut reader, |finding| eprintln!("{finding}"))?.unwrap();
//! let values: Vec<_> = row.fields().filter_map(|(_, item)| item?.as_str()).collect();
//! assert_eq!(values, ["2026-03-09", "12"]);
//! # Ok::<(), edifact_runtime::Error>(())
//! ```

mod capture;
#[cfg(feature = "directories")]
mod file;
#[cfg(feature = "directories")]
mod mapper;
mod plan;
mod row;
#[doc(hidden)]
pub(crate) mod shape;
mod shortcuts;
mod store;
mod taking;
#[doc(hidden)]
pub(crate) mod write;

pub(crate) use capture::Capture;
#[cfg(feature = "directories")]
pub use file::Map;
#[cfg(feature = "directories")]
pub use mapper::Mapper;
pub(crate) use plan::Plan;
pub use row::{Item, List, Row};
