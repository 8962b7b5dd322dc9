#![no_main]

use tests::invariants;

libfuzzer_sys::fuzz_target!(|input: &[u8]| invariants::guide_is_refused_or_imported(input));
