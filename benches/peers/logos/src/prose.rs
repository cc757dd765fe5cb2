//! Words in any script.

#[derive(logos::Logos, Clone, Copy)]
#[logos(skip r"\s+")]
#[rustfmt::skip]
pub enum Token {
    #[regex(r"\p{L}+('\p{L}+)?")]
    Name = 1,
    #[regex(r"[0-9]+")]
    Number = 2,
    #[token(".")] #[token(",")] #[token(";")] #[token(":")] #[token("!")] #[token("?")] #[token("(")] #[token(")")]
    #[token("-")] #[token("\"")]
    Punctuation = 4,
    #[regex(r".", priority = 0)]
    Other = 7,
}
