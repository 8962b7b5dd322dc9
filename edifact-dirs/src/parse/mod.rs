//! Text to model. The grammar reads lines; the modules here put them together.

mod array;
mod blocks;
mod code_file;
mod element;
mod groups;
mod line;
pub(crate) mod map;
mod message;
mod note;
pub(crate) mod outline;
mod path;
mod profile;
mod row;
mod screen;
mod table;

pub(crate) use blocks::Blocks;
pub(crate) use code_file::code_file;
pub(crate) use element::element;
pub(crate) use line::Line;
pub(crate) use message::{message, release_message};
pub use note::note;
pub use path::single_choice;
pub(crate) use profile::profile;
pub(crate) use table::table;

use grammar::{Grammar, Rule};

#[allow(unreachable_pub, reason = "pest declares its rules public")]
mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "parse/grammar.pest"]
    #[grammar = "parse/path.pest"]
    #[grammar = "parse/profile.pest"]
    #[grammar = "parse/map.pest"]
    pub(super) struct Grammar;
}
