mod d96a {
    edifact_runtime::directory!("edi/d96a.zip", messages = [INVOIC]);
}

mod by_name {
    edifact_runtime::directory!("D01B");
}

fn main() {
    let _ = edifact_runtime::from_str::<d96a::Invoic>("");
    let _ = d96a::codes::PartyQualifier::BUYER;
}
