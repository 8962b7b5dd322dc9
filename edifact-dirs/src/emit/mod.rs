//! Layouts to tokens. A type gets a const spec and short bodies; behaviour stays in the runtime,
//! which all code here calls `__rt`.

mod access;
mod codes;
mod constraints;
mod constructors;
mod dates;
mod docs;
mod fill;
mod message;
mod module;
mod qualifier;
mod record;
mod specs;

pub use access::{Binding, Cardinality, Reading, access_impls};
pub(crate) use module::{Selection, Share, module};
use proc_macro2::{Ident, Literal, Span};
pub use specs::Specs;

fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

fn index(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn count(value: u32) -> Literal {
    Literal::u32_unsuffixed(value)
}
