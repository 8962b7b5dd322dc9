use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(segment = "NAD")]
struct Nad {
    #[edifact(repr = "an..3")]
    data: String,
}

#[derive(Edifact)]
#[edifact(message = "TEST", version = "1", release = "1", agency = "ZZ")]
struct Message {
    #[edifact(qualifier = "BY")]
    buyer: Option<Nad>,
    #[edifact(qualifier = "BY")]
    other: Option<Nad>,
    #[edifact(qualifier = "SUPPLIER")]
    supplier: Option<Nad>,
}

fn main() {}
