#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| enhance_fuzz::run(
    enhance_fuzz::interpolation::check,
    input
));
