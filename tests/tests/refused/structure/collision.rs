use edifact_runtime::Edifact;

// The first example of ISO 9735-1, Annex F.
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
#[edifact(segment = "JKL")]
struct Jkl {
    #[edifact(repr = "an..3")]
    data: String,
}

#[derive(Edifact)]
#[edifact(segment = "MNO")]
struct Mno {
    #[edifact(repr = "an..3")]
    data: String,
}

#[derive(Edifact)]
#[edifact(message = "TEST", version = "1", release = "1", agency = "ZZ")]
struct Message {
    abc: Option<Abc>,
    #[edifact(max = 5)]
    def: Vec<Def>,
    #[edifact(max = 5)]
    one: Vec<One>,
}

#[derive(Edifact)]
#[edifact(group = 1)]
struct One {
    abc: Abc,
    #[edifact(max = 5)]
    jkl: Vec<Jkl>,
    #[edifact(max = 5)]
    two: Vec<Two>,
}

#[derive(Edifact)]
#[edifact(group = 2)]
struct Two {
    abc: Abc,
    #[edifact(max = 5)]
    mno: Vec<Mno>,
}

fn main() {}
