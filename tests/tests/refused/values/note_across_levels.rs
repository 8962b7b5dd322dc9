use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(composite)]
struct Pair {
    #[edifact(repr = "an..3")]
    a: Option<String>,
    #[edifact(repr = "an..3")]
    b: Option<String>,
}

#[derive(Edifact)]
#[edifact(segment = "ZAA", note = "D1(010, 020/010)")]
struct Mixed {
    #[edifact(repr = "an..3")]
    a: Option<String>,
    pair: Option<Pair>,
}

fn main() {}
