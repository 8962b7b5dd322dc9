#![no_main]

use tests::invariants;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    invariants::profile_is_refused_or_usable(input);
    invariants::sample_meets_its_profile(input);
});
