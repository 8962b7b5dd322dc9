use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = ["sale-1.txt", "sale-2.txt"])]
struct Sale {
    #[edifact(path = "DTM[137]/2380")]
    issued: jiff::civil::Date,
    #[edifact(path = "DTM[13]")]
    due: bool,
    #[edifact(path = "LIN/7140")]
    first: Vec<Line>,
    #[edifact(path = "NAD")]
    parties: Vec<Line>,
    #[edifact(path = "LIN")]
    lines: Vec<OldLine>,
    #[edifact(path = "NAD[SU]")]
    supplier: Buyer,
}

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = ["sale-1.txt", "sale-2.txt"], path = "LIN")]
struct Line {
    #[edifact(path = "7140")]
    id: String,
}

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = "sale-1.txt", path = "LIN")]
struct OldLine {
    #[edifact(path = "7140")]
    id: String,
}

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = ["sale-1.txt", "sale-2.txt"], path = "NAD[BY]")]
struct Buyer {
    #[edifact(path = "3039")]
    id: String,
}

fn main() {
    let sale: Sale = edifact_runtime::from_str("").unwrap();
    _ = edifact_runtime::to_string(&sale);
}
