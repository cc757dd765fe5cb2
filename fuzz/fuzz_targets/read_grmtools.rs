//! A grammar, and perhaps after a backtick its lexer.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (grammar, lexer) = text.split_once('`').map_or((text, None), |(grammar, lexer)| (grammar, Some(lexer)));
    ll1gen_fuzz::convert("fuzz.y", grammar.as_bytes(), lexer);
});
