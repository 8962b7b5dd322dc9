#![no_main]

use tests::invariants;

libfuzzer_sys::fuzz_target!(|input: &[u8]| invariants::json_is_checked(input));
