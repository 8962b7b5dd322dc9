use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(segment = "ABC")]
struct Abc {
    #[edifact(repr = "an..3")]
    data: String,
}

#[derive(Edifact)]
#[edifact(segment = "DEF")]
struct Def {
    #[edifact(repr = "an..3")]
    data: String,
}

#[derive(Edifact)]
#[edifact(group)]
struct Conditional {
    abc: Option<Abc>,
    def: Def,
}

#[derive(Edifact)]
#[edifact(group)]
struct Repeating {
    #[edifact(max = 2)]
    abc: Vec<Abc>,
    def: Def,
}

fn main() {}
