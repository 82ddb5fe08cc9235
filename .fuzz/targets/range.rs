#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| rangelint::fuzzing::range(text));
