use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(segment = "ZAA")]
struct Backwards {
    #[edifact(repr = "an..3", position = "020")]
    a: String,
    #[edifact(repr = "an..3", position = "010")]
    b: String,
}

fn main() {}
