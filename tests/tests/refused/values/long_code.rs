use edifact_runtime::Edifact;

#[derive(Edifact)]
enum Role {
    #[edifact(code = "BY")]
    Buyer,
    #[edifact(code = "SELLER")]
    Seller,
}

#[derive(Edifact)]
enum Step {
    #[edifact(code = "-10")]
    Down,
}

#[derive(Edifact)]
#[edifact(segment = "NAD", directory = "example-guide", partial)]
struct Nad {
    #[edifact(element = "3035")]
    role: Role,
}

#[derive(Edifact)]
#[edifact(segment = "ZAA")]
struct Own {
    #[edifact(repr = "an..6")]
    wide: Role,
    #[edifact(repr = "n..2")]
    signed: Step,
    #[edifact(repr = "n1", max = 3)]
    narrow: Vec<Step>,
}

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = "example-guide")]
struct Invoice {
    #[edifact(path = "NAD/3035")]
    roles: Vec<Role>,
    #[edifact(path = "BGM/1004")]
    wide: Role,
}

fn main() {}
