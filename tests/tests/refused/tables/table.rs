edifact_runtime::directory!("faulty.txt");

fn main() {}
