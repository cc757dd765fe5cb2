//! Lua, with long brackets of level 0.

#[derive(logos::Logos, Clone, Copy)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip("--", callback = comment))]
#[rustfmt::skip]
pub enum Token {
    #[token("and")] #[token("break")] #[token("do")] #[token("else")] #[token("elseif")] #[token("end")]
    #[token("false")] #[token("for")] #[token("function")] #[token("goto")] #[token("if")] #[token("in")]
    #[token("local")] #[token("nil")] #[token("not")] #[token("or")] #[token("repeat")] #[token("return")]
    #[token("then")] #[token("true")] #[token("until")] #[token("while")]
    Keyword = 0,
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
    Name = 1,
    #[regex(r"0[xX][0-9a-fA-F]+|[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number = 2,
    #[regex(r#""(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])*'"#)]
    #[token("[[", |lexer| crate::until(lexer, "]]"))]
    Quoted = 3,
    #[token("+")] #[token("-")] #[token("*")] #[token("/")] #[token("//")] #[token("%")] #[token("^")] #[token("#")]
    #[token("&")] #[token("~")] #[token("|")] #[token("<<")] #[token(">>")] #[token("==")] #[token("~=")]
    #[token("<=")] #[token(">=")] #[token("<")] #[token(">")] #[token("=")] #[token("(")] #[token(")")] #[token("{")]
    #[token("}")] #[token("[")] #[token("]")] #[token("::")] #[token(";")] #[token(":")] #[token(",")] #[token(".")]
    #[token("..")] #[token("...")]
    Punctuation = 4,
    #[regex(r".", priority = 0)]
    Other = 7,
}

fn comment(lexer: &mut logos::Lexer<Token>) -> Result<(), ()> {
    let rest = lexer.remainder();
    if rest.starts_with("[[") {
        return crate::until(lexer, "]]").then_some(()).ok_or(());
    }
    lexer.bump(rest.find('\n').unwrap_or(rest.len()));
    Ok(())
}
