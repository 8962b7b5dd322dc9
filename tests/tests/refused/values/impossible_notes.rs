use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(segment = "ZAA", note = "D1(010, 020)")]
struct BothMandatory {
    #[edifact(repr = "an..3")]
    a: String,
    #[edifact(repr = "an..3")]
    b: String,
}

#[derive(Edifact)]
#[edifact(segment = "ZAA", note = "D1(010, 020)", note = "D2(010, 020)")]
struct Contradictory {
    #[edifact(repr = "an..3")]
    a: Option<String>,
    #[edifact(repr = "an..3")]
    b: Option<String>,
}

fn main() {}
