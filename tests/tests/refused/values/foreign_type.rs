use edifact_runtime::Edifact;

struct Mine;

#[derive(Edifact)]
#[edifact(segment = "ZAA")]
struct Holder {
    #[edifact(repr = "an..3")]
    mine: Mine,
    #[edifact(max = 2)]
    composites: Vec<Mine>,
}

#[derive(Edifact)]
#[edifact(group)]
struct Group {
    holder: Holder,
    #[edifact(max = 2, qualifier = "BY")]
    mine: Vec<Mine>,
}

fn main() {}
