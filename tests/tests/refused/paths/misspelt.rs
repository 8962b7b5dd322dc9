use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = ["sale-1.txt", "sale-2.txt"])]
struct Sale {
    #[edifact(path = "BGM/1005")]
    number: String,
    #[edifact(path = "NDA[BY]/3039")]
    buyer: String,
    #[edifact(path = "QTY[47]/6060")]
    quantities: Vec<u32>,
    #[edifact(path = "NAD[SUPPLIER]/3039")]
    supplier: String,
    #[edifact(path = "bgm/1001")]
    kind: String,
    #[edifact(path = "MOA[86/5004")]
    total: u32,
    #[edifact(path = "LIN")]
    lines: Vec<Line>,
}

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = ["sale-1.txt", "sale-2.txt"], path = "LIN")]
struct Line {
    #[edifact(path = "BGM/1004")]
    invoice: String,
}

fn main() {
    let sale: Sale = edifact_runtime::from_str("").unwrap();
    _ = edifact_runtime::to_string(&sale);
}
