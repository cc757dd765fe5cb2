//! CSS.

#[derive(logos::Logos, Clone, Copy)]
#[logos(skip r"[ \t\r\n\f]+")]
#[logos(skip r"/\*[^*]*\*+([^/*][^*]*\*+)*/")]
#[rustfmt::skip]
pub enum Token {
    #[regex(r"@[a-zA-Z-]+")] #[token("!important")]
    Keyword = 0,
    #[regex(r"-{0,2}[a-zA-Z_][a-zA-Z0-9_-]*")]
    Name = 1,
    #[regex(r"[+-]?([0-9]+|[0-9]*\.[0-9]+)([a-z]+|%)?")]
    Number = 2,
    #[regex(r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#)]
    #[regex(r#"url\([^)"']*\)"#)]
    Quoted = 3,
    #[token("{")] #[token("}")] #[token("(")] #[token(")")] #[token("[")] #[token("]")] #[token(":")] #[token("::")]
    #[token(";")] #[token(",")] #[token(".")] #[token(">")] #[token("+")] #[token("~")] #[token("*")] #[token("=")]
    #[token("^=")] #[token("$=")] #[token("*=")] #[token("/")]
    Punctuation = 4,
    #[regex(r"#[a-zA-Z0-9_-]+")]
    Text = 5,
    #[regex(r".", priority = 0)]
    Other = 7,
}
