#![no_main]

use tests::invariants;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    invariants::reading_is_deterministic(input, input.len() % 67);
    invariants::rewriting_keeps_values(input);
    invariants::consumers_agree(input);
});
