use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(segment = "nad")]
struct Lower {
    #[edifact(repr = "an..3")]
    a: String,
    #[edifact(repr = "an..3")]
    b: String,
}

#[derive(Edifact)]
#[edifact(segment = "UNX", directory = "service-v4")]
struct Unknown {
    #[edifact(element = "0062")]
    a: String,
}

fn main() {}
