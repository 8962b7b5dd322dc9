use edifact_runtime::Edifact;

#[derive(Edifact)]
enum Codes {
    #[edifact(code = "A")]
    First,
    #[edifact(code = "A")]
    Second,
    Bare,
    #[edifact(other)]
    Other,
}

fn main() {}
