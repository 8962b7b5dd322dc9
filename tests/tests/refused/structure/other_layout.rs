use edifact_runtime::Edifact;
use edifact_runtime::service::v3;

mod guide {
    edifact_runtime::directory!("example-guide", messages = [INVOIC]);
}

#[derive(Edifact)]
#[edifact(group = 1)]
struct Amounts {
    moa: guide::Moa,
    #[edifact(max = 5)]
    rff: Vec<guide::Rff>,
}

#[derive(Edifact)]
#[edifact(segment = "BGM")]
struct ShortBgm {
    #[edifact(repr = "an..3")]
    kind: String,
}

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = "example-guide", partial)]
struct Invoice {
    #[edifact(segment = "UNH")]
    header: v3::Unh,
    #[edifact(segment = "BGM")]
    bgm: ShortBgm,
    #[edifact(group = 1)]
    parties: Vec<Amounts>,
}

#[derive(Edifact)]
#[edifact(segment = "QTY", directory = "example-guide")]
struct Qty {
    #[edifact(element = "C186")]
    quantity: guide::Date,
}

fn main() {}
