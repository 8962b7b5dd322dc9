use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = ["sale-1.txt", "sale-2.txt"])]
struct Sale {
    #[edifact(path = "PAT/4279")]
    terms: Option<String>,
    #[edifact(path = "LOC/3225 | none")]
    place: String,
    #[edifact(path = "LOC/3225 | DTM[1]")]
    either: String,
}

fn main() {
    let sale: Sale = edifact_runtime::from_str("").unwrap();
    _ = edifact_runtime::to_string(&sale);
}
