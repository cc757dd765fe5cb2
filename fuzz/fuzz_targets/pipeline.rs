//! A grammar, then after a backtick some input for it.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (grammar, input) = text.split_once('`').unwrap_or((text, ""));
    ll1gen_fuzz::build(grammar, input);
});
