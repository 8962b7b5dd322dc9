use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(segment = "ZAA", segment = "ZAB")]
struct Twice {
    #[edifact(repr = "an..3")]
    a: String,
    #[edifact(repr = "an..3")]
    b: String,
}

#[derive(Edifact)]
#[edifact(segmnt = "ZAA")]
struct Misspelt {
    #[edifact(repr = "an..3")]
    a: String,
    #[edifact(repr = "an..3")]
    b: String,
}

#[derive(Edifact)]
#[edifact(segment = "ZAA")]
struct OnField {
    #[edifact(rep = "an..3")]
    a: String,
    #[edifact(repr = "an..3", max = "2")]
    b: Vec<String>,
}

#[derive(Edifact)]
struct Unsaid {
    #[edifact(repr = "an..3")]
    a: String,
    #[edifact(repr = "an..3")]
    b: String,
}

fn main() {}
