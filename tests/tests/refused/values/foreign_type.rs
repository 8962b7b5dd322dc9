use edifact_runtime::Edifact;

struct Mine;

#[derive(Edifact)]
#[edifact(segment = "ZAA")]
struct Holder {
    #[edifact(repr = "an..3")]
    mine: Mine,
}

fn main() {}
