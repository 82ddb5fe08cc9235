#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| rangelint::fuzzing::lockfile(text));
