use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = ["sale-1.txt", "sale-2.txt"])]
struct Sale {
    #[edifact(path = "TAX/MOA[124]/5004")]
    tax: u32,
    #[edifact(path = "NAD[BY]/3055")]
    agency: String,
}

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = ["sale-1.txt", "sale-2.txt"], path = "TAX")]
struct Tax {
    #[edifact(path = "5278")]
    rate: String,
}

fn main() {
    let sale: Sale = edifact_runtime::from_str("").unwrap();
    _ = edifact_runtime::to_string(&sale);
}
