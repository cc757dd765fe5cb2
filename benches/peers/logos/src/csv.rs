//! CSV, with doubled quotes.

#[derive(logos::Logos, Clone, Copy)]
#[rustfmt::skip]
pub enum Token {
    #[regex(r#""([^"]|"")*""#)]
    Quoted = 3,
    #[token(",")]
    Punctuation = 4,
    #[regex(r#"[^,"\r\n]+"#)]
    Text = 5,
    #[regex(r"\r?\n")]
    LineEnd = 6,
}
