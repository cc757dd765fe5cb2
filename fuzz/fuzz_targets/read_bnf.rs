#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ll1gen::fuzzing::read("fuzz.bnf", bytes));
