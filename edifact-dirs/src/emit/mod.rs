//! Layouts to Rust. A generated type is a struct, a const spec and a table of its fields, which a
//! macro of the runtime turns into behaviour. All code here calls the runtime `__rt`.
//!
//! Modules are written as text, one line for each row of the directory. That is what a reviewer
//! reads, and a compiler takes it from a macro much faster than token by token.

mod access;
mod codes;
mod constraints;
mod constructors;
mod dates;
mod docs;
pub(crate) mod mapped;
mod member;
mod message;
mod module;
mod record;
mod specs;
mod text;

pub use access::{Binding, Cardinality, access_impls};
pub(crate) use module::{Selection, Share, file, module};
use proc_macro2::Literal;
pub use specs::Specs;

fn index(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn count(value: u32) -> Literal {
    Literal::u32_unsuffixed(value)
}
