#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| ll1_fuzz_checks::python(data));
