//! A struct before and after it is lowered.

use edifact_dirs::internal::{Binding, Record, Specs};
use proc_macro2::TokenStream;
use syn::Ident;

use crate::input::{Member, Settings};

/// A struct that is being lowered.
pub(super) struct Subject<'a> {
    pub(super) name: &'a Ident,
    pub(super) settings: &'a Settings,
    pub(super) members: Vec<Member<'a>>,
}

/// What the emitter needs.
pub(crate) struct Lowered {
    pub(crate) record: Record,
    pub(crate) specs: Specs,
    pub(crate) bindings: Vec<Binding>,
    /// Where the struct ends before its array does, by the index of the element and the component.
    pub(crate) unheld: Vec<(Option<usize>, Option<usize>)>,
    /// Checks for the compiler to evaluate, and files for it to watch.
    pub(crate) extras: TokenStream,
}
