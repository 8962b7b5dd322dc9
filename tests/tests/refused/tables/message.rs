edifact_runtime::directory!("example-guide", messages = [INVOICE]);

fn main() {}
