use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(segment = "ZAA", note = "D8(010, 020)")]
struct Unknown {
    #[edifact(repr = "an..3")]
    a: Option<String>,
    #[edifact(repr = "an..3")]
    b: Option<String>,
}

#[derive(Edifact)]
#[edifact(segment = "ZAA", note = "D1(010)")]
struct Alone {
    #[edifact(repr = "an..3")]
    a: Option<String>,
    #[edifact(repr = "an..3")]
    b: Option<String>,
}

#[derive(Edifact)]
#[edifact(segment = "ZAA", note = "D1(010, 030)")]
struct NoSuchPosition {
    #[edifact(repr = "an..3")]
    a: Option<String>,
    #[edifact(repr = "an..3")]
    b: Option<String>,
}

#[derive(Edifact)]
#[edifact(segment = "ZAA", note = "D1(010, 010)")]
struct Repeated {
    #[edifact(repr = "an..3")]
    a: Option<String>,
    #[edifact(repr = "an..3")]
    b: Option<String>,
}

fn main() {}
