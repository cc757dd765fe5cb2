//! Scheme, whose names take nearly any character.

#[derive(logos::Logos, Clone, Copy)]
#[logos(skip r"\s+")]
#[logos(skip(r";[^\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub enum Token {
    #[token("define")] #[token("lambda")] #[token("let")] #[token("let*")] #[token("if")] #[token("cond")]
    #[token("else")] #[token("begin")] #[token("quote")] #[token("and")] #[token("or")]
    Keyword = 0,
    #[regex(r#"[^\s()\[\]'`,";#][^\s()\[\]'`,";]*"#, priority = 1)]
    Name = 1,
    #[regex(r"-?[0-9]+(\.[0-9]+)?")]
    Number = 2,
    #[regex(r#""([^"\\]|\\(.|\n))*""#)] #[regex(r"#\\.[a-z0-9]*")]
    Quoted = 3,
    #[token("(")] #[token(")")] #[token("[")] #[token("]")] #[token("'")] #[token("`")] #[token(",")] #[token(",@")]
    #[token("#(")] #[token("#'")] #[token("#`")] #[token("#,")]
    Punctuation = 4,
    #[regex(r"#[a-z:!][^\s()]*")]
    Text = 5,
    #[regex(r".", priority = 0)]
    Other = 7,
}
