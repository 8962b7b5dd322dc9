use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(segment = "ZAA")]
struct Repeats {
    #[edifact(repr = "an..3")]
    unbounded: Vec<String>,
    #[edifact(repr = "an..3", max = 2)]
    single: String,
    #[edifact(repr = "an..3", max = 0)]
    never: Vec<String>,
}

#[derive(Edifact)]
#[edifact(segment = "UNT", directory = "service-v4")]
struct Trailer {
    #[edifact(element = "0074")]
    count: u32,
    #[edifact(element = "0062")]
    reference: Vec<String>,
}

fn main() {}
