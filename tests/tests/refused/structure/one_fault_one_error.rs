use edifact_runtime::{Edifact, Reader, from_str, to_string};

#[derive(Edifact)]
#[edifact(segment = "NAD", directory = "example-guide", partial)]
struct Nad {
    #[edifact(element = "C082/3093")]
    id: Option<String>,
}

#[derive(Edifact)]
#[edifact(group = 1, message = "INVOIC", directory = "example-guide", partial)]
struct Party {
    #[edifact(segment = "NAD")]
    nad: Nad,
}

#[derive(Edifact)]
enum Unit {
    Kilogram,
}

#[derive(Edifact)]
#[edifact(composite)]
struct Weight {
    value: String,
    #[edifact(repr = "an..3")]
    unit: Option<String>,
}

#[derive(Edifact)]
#[edifact(segment = "ZWT")]
struct Zwt {
    weight: Weight,
    #[edifact(repr = "an..3")]
    unit: Unit,
}

#[derive(Edifact)]
#[edifact(group)]
struct Weighed {
    nad: Nad,
    #[edifact(qualifier = "BY")]
    buyer: Option<Nad>,
    other: Option<Nad>,
    #[edifact(qualifier = "A")]
    weight: Option<Zwt>,
}

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = "example-guide", partial)]
struct Invoice {
    #[edifact(group = 1, qualifier = "BY")]
    buyer: Weighed,
}

#[derive(Edifact)]
#[edifact(mesage = "LIST")]
struct List {
    nad: Nad,
}

fn main() {
    let _ = to_string(&from_str::<Nad>("").unwrap());
    let _ = Reader::new(&b""[..]).messages::<Invoice>();
    let _ = Reader::new(&b""[..]).messages::<List>();
}
