edifact_runtime::directory!("example-guide", messages = [INVOIC], profile = "loose.profile");

fn main() {}
