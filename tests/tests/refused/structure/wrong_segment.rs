use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(segment = "ABC")]
struct Abc {
    #[edifact(repr = "an..3")]
    data: String,
}

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = "example-guide", partial)]
struct Invoice {
    #[edifact(segment = "BGM")]
    bgm: Abc,
}

#[derive(Edifact)]
#[edifact(message = "INVOIS", directory = "example-guide", partial)]
struct Misspelt {
    #[edifact(segment = "BGM")]
    bgm: Abc,
}

fn main() {}
