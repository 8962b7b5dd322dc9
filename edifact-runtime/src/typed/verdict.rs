//! What lets the compiler refuse a derived struct in one error, and in the derive's own words.
//!
//! The derive insists on the trait of a field's type in one place only. Everywhere else it uses
//! inherent items that exist if the trait is there. If it is not, their names fall to [`Fallback`].

use std::marker::PhantomData;

use super::{Composite, Edifact};
use crate::Value;
use crate::spec::design::{FAILED_COMPOSITE, FAILED_SEGMENT};
use crate::spec::{CompositeSpec, Node};

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the value of a simple data element",
    label = "not an EDIFACT value",
    note = "use `String`, `Text`, `Number`, an integer or a derived code enum, or implement `Value`; `Decimal` needs the feature `rust_decimal`"
)]
pub trait IsValue {
    const IS: () = ();
}

#[diagnostic::do_not_recommend]
impl<T: Value> IsValue for T {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a composite data element",
    label = "not an EDIFACT composite",
    note = "derive `Edifact` for it with `#[edifact(composite)]`; or, if it is a simple value, give the field a `repr`"
)]
pub trait IsComposite {
    const IS: () = ();
}

#[diagnostic::do_not_recommend]
impl<T: Composite> IsComposite for T {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a segment or a segment group",
    label = "not an EDIFACT segment or group",
    note = "derive `Edifact` for it, with `#[edifact(segment = \"...\")]` or `#[edifact(group)]`"
)]
pub trait IsEntry {
    const IS: () = ();
}

#[diagnostic::do_not_recommend]
impl<T: Edifact> IsEntry for T {}

/// What is known of the type of a field.
#[derive(Debug)]
pub struct Probe<T>(PhantomData<T>);

impl<T: Value> Probe<T> {
    pub const LONGEST_CODE: (usize, usize) = T::LONGEST_CODE;
}

impl<T: Composite> Probe<T> {
    pub const SPEC: &'static CompositeSpec = T::SPEC;
}

impl<T: Edifact> Probe<T> {
    pub const NODE: Node = T::NODE;
}

/// Used only in a crate that does not compile.
pub trait Fallback: Sized {
    const LONGEST_CODE: (usize, usize) = (0, 0);
    const SPEC: &'static CompositeSpec = &FAILED_COMPOSITE;
    const NODE: Node = Node::Segment(&FAILED_SEGMENT);

    fn __read_fields<R>(_: &mut R) -> Option<Self> {
        None
    }

    fn __write_fields<W>(&self, _: &mut W) {}
}

impl<T> Fallback for T {}

/// The outcome of a check that the compiler has evaluated.
#[derive(Debug)]
pub struct Flawed<const IS: bool>;

/// What the derive asks of each outcome.
pub trait Passed {}

impl Passed for Flawed<false> {}
