use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = ["sale-1.txt", "sale-2.txt"])]
struct Sale {
    #[edifact(path = "NAD[BY]")]
    buyer: String,
    #[edifact(path = "NAD[SU]/C082")]
    party: String,
    #[edifact(path = "DTM[1]")]
    count: u32,
}

fn main() {
    let sale: Sale = edifact_runtime::from_str("").unwrap();
    _ = edifact_runtime::to_string(&sale);
}
