use edifact_runtime::Edifact;

mod narrow {
    edifact_runtime::directory!("example-guide", messages = [INVOIC], profile = "narrow.profile");
}

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = "example-guide", partial)]
struct Bound {
    #[edifact(group = 1)]
    parties: Vec<narrow::invoic::Sg1Nad>,
}

#[derive(Edifact)]
#[edifact(message = "COUNTS", version = "1", release = "1", agency = "ZZ")]
struct Described {
    count: narrow::invoic::QtyInSg2,
}

#[derive(Edifact)]
#[edifact(segment = "ZQT")]
struct Count {
    quantity: narrow::invoic::QuantityInQtyInSg2,
}

fn main() {}
