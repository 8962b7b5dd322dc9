use edifact_runtime::Edifact;

#[derive(Edifact)]
#[edifact(segment = "ZAA")]
struct Formats {
    #[edifact(repr = "al")]
    misprint: String,
    #[edifact(repr = "an..0")]
    empty: String,
    none: String,
    #[edifact(repr = "a..3")]
    letters: u32,
    #[edifact(repr = "n..6")]
    narrow: u16,
    #[edifact(repr = "n..6")]
    float: f64,
}

fn main() {}
