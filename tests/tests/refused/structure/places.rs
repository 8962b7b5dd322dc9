use edifact_runtime::Edifact;
use edifact_runtime::service::v4::{Ugh, Unh, Uns};

#[derive(Edifact)]
#[edifact(group)]
struct Wrapped {
    ugh: Ugh,
    uns: Uns,
}

#[derive(Edifact)]
#[edifact(message = "INNER", version = "1", release = "1", agency = "ZZ")]
struct Inner {
    uns: Uns,
    header: Unh,
}

#[derive(Edifact)]
#[edifact(group)]
struct Outer {
    wrapped: Wrapped,
    inner: Inner,
}

fn main() {}
