#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ll1gen_fuzz::convert("fuzz.lalrpop", bytes, None));
