edifact_runtime::directory!("edi/d96a.zip", messages = [INVOIC]);

fn main() {}
