//! JavaScript, with block comments between an opener and a closer.

#[derive(logos::Logos, Clone, Copy)]
#[logos(skip r"( |\t|\r?\n)+")]
#[logos(skip(r"//.*", allow_greedy = true))]
#[rustfmt::skip]
pub enum Token {
    #[token("break")] #[token("case")] #[token("catch")] #[token("class")] #[token("const")] #[token("continue")]
    #[token("default")] #[token("delete")] #[token("do")] #[token("else")] #[token("export")] #[token("extends")]
    #[token("false")] #[token("finally")] #[token("for")] #[token("function")] #[token("if")] #[token("import")]
    #[token("in")] #[token("instanceof")] #[token("let")] #[token("new")] #[token("null")] #[token("return")]
    #[token("super")] #[token("switch")] #[token("this")] #[token("throw")] #[token("true")] #[token("try")]
    #[token("typeof")] #[token("var")] #[token("void")] #[token("while")] #[token("yield")]
    Keyword = 0,
    #[regex(r"[a-zA-Z_$][a-zA-Z0-9_$]*")]
    Name = 1,
    #[regex(r"0x[0-9a-fA-F]+|\d+(\.\d+)?([eE][+-]?\d+)?")]
    Number = 2,
    #[regex(r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#)]
    #[regex(r"`([^`\\]|\\.)*`")]
    Quoted = 3,
    #[token("(")] #[token(")")] #[token("[")] #[token("]")] #[token("{")] #[token("}")] #[token(";")] #[token(",")]
    #[token(".")] #[token("...")] #[token("<")] #[token(">")] #[token("<=")] #[token(">=")] #[token("==")]
    #[token("!=")] #[token("===")] #[token("!==")] #[token("+")] #[token("-")] #[token("*")] #[token("/")]
    #[token("%")] #[token("**")] #[token("++")] #[token("--")] #[token("<<")] #[token(">>")] #[token(">>>")]
    #[token("&")] #[token("|")] #[token("^")] #[token("!")] #[token("~")] #[token("&&")] #[token("||")]
    #[token("??")] #[token("?")] #[token(":")] #[token("=")] #[token("+=")] #[token("-=")] #[token("*=")]
    #[token("/=")] #[token("%=")] #[token("&=")] #[token("|=")] #[token("=>")]
    Punctuation = 4,
    #[token("/*", |lexer| if crate::until(lexer, "*/") { logos::FilterResult::Skip } else { logos::FilterResult::<(), ()>::Error(()) })]
    #[regex(r".", priority = 0)]
    Other = 7,
}
