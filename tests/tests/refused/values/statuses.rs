use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(segment = "UNT", directory = "service-v4")]
struct Optional {
    #[edifact(element = "0074")]
    count: Option<u32>,
    #[edifact(element = "0062")]
    reference: String,
}

#[derive(Edifact)]
#[edifact(segment = "UNT", directory = "service-v4")]
struct Incomplete {
    #[edifact(element = "0074")]
    count: u32,
}

#[derive(Edifact)]
#[edifact(segment = "UNH", directory = "service-v4", partial)]
struct Bare {
    #[edifact(element = "0068")]
    access: String,
}

fn main() {}
