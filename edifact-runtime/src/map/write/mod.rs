//! From the values of a map's fields to the segments of a message.
//!
//! Each value is written once, into the occurrence that the data gives it, or the message is
//! refused. The [`Layout`] decides beforehand which occurrences the fields share, and refuses a map
//! that leaves this open. So the [`Assembly`] never has to look for a place, and cannot guess one.

mod arrange;
mod assembly;
mod data;
mod draft;
mod emit;
mod fixed;
mod joined;
mod layout;
mod overlap;
mod packed;
mod pieces;
mod refusal;
mod slots;
mod way;

pub(crate) use assembly::Assembly;
pub(crate) use data::Datum;
pub use data::Fields;
pub(crate) use layout::Layout;
#[cfg(all(feature = "json", feature = "directories"))]
pub(crate) use way::Column;
