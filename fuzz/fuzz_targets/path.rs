#![no_main]

use tests::invariants;

libfuzzer_sys::fuzz_target!(|input: &[u8]| invariants::path_is_refused_or_usable(input));
