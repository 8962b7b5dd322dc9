use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(segment = "ZAA")]
struct Tuple(String);

#[derive(Edifact)]
#[edifact(segment = "ZAA")]
struct Borrowed<'a> {
    #[edifact(repr = "an..3")]
    a: &'a str,
}

#[derive(Edifact)]
#[edifact(segment = "ZAA")]
struct Nested {
    #[edifact(repr = "an..3")]
    a: Option<Vec<String>>,
}

fn main() {}
