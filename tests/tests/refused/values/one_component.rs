use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(composite)]
struct Lonely {
    #[edifact(repr = "an..3")]
    a: String,
}

fn main() {}
