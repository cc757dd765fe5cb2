//! JSON.

#[derive(logos::Logos, Clone, Copy)]
#[logos(skip r"[ \t\r\n]+")]
#[rustfmt::skip]
pub enum Token {
    #[token("true")] #[token("false")] #[token("null")]
    Keyword = 0,
    #[regex(r"-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?")]
    Number = 2,
    #[regex(r#""([^"\\]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    Quoted = 3,
    #[token("{")] #[token("}")] #[token("[")] #[token("]")] #[token(":")] #[token(",")]
    Punctuation = 4,
}
