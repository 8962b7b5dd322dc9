use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = ["sale-1.txt", "sale-2.txt"])]
#[edifact(set = "BGM/1001", set = "BGM/1001 = 3800", set = "/UNB/0020 = ME", set = "UNH/0054 = 3")]
struct Sale {
    number: String,
    #[edifact(path = "NAD/3036", first)]
    names: Vec<String>,
    #[edifact(path = "MOA/5004", join = " ")]
    total: u32,
    #[edifact(path = "FTX/4440", first, join = " ")]
    note: String,
    #[edifact(path = "BGM/1001", required)]
    kind: Option<String>,
    #[edifact(path = "LIN/7140")]
    ids: edifact_runtime::Repeats<String>,
}

#[derive(Edifact)]
#[edifact(message = "INVOIC")]
struct Nowhere {
    #[edifact(path = "BGM/1004")]
    number: String,
}

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = ["sale-1.txt", "sale-1.txt"], path = "*/DTM")]
struct Twice {
    #[edifact(path = "2380")]
    value: String,
}

#[derive(Edifact)]
#[edifact(message = "INVOCI", directory = ["sale-1.txt"])]
struct Misnamed {
    #[edifact(path = "BGM/1004")]
    number: String,
}

fn main() {
    let sale: Sale = edifact_runtime::from_str("").unwrap();
    _ = edifact_runtime::to_string(&sale);
}
