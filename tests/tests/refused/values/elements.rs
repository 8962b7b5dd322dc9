use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(segment = "UNT", directory = "service-v4")]
struct Trailer {
    #[edifact(element = "0074")]
    count: u32,
    #[edifact(element = "0063")]
    reference: String,
}

#[derive(Edifact)]
#[edifact(segment = "UNB", directory = "service-v4", partial)]
struct Header {
    #[edifact(element = "0004")]
    sender: String,
}

#[derive(Edifact)]
#[edifact(composite = "C058", directory = "example-guide", partial)]
struct Address {
    #[edifact(element = "3124")]
    line: String,
}

#[derive(Edifact)]
#[edifact(segment = "NAD", directory = "example-guide", partial)]
struct Astray {
    #[edifact(element = "3035")]
    role: String,
    #[edifact(element = "1004")]
    number: String,
}

fn main() {}
