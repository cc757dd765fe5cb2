//! C, with block comments as a pattern.

#[derive(logos::Logos, Clone, Copy)]
#[logos(skip r"[ \t\r\n\f]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
#[logos(skip r"/\*([^*]|\*+[^*/])*\*+/")]
#[rustfmt::skip]
pub enum Token {
    #[token("auto")] #[token("break")] #[token("case")] #[token("char")] #[token("const")] #[token("continue")]
    #[token("default")] #[token("do")] #[token("double")] #[token("else")] #[token("enum")] #[token("extern")]
    #[token("float")] #[token("for")] #[token("goto")] #[token("if")] #[token("inline")] #[token("int")]
    #[token("long")] #[token("register")] #[token("return")] #[token("short")] #[token("signed")] #[token("sizeof")]
    #[token("static")] #[token("struct")] #[token("switch")] #[token("typedef")] #[token("union")]
    #[token("unsigned")] #[token("void")] #[token("volatile")] #[token("while")]
    Keyword = 0,
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
    Name = 1,
    #[regex(r"(0[xX][0-9a-fA-F]+|[0-9]+)[uUlL]*")]
    #[regex(r"([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?[fFlL]?")]
    Number = 2,
    #[regex(r#"L?"([^"\\\n]|\\.)*""#)] #[regex(r"L?'([^'\\\n]|\\.)*'")]
    Quoted = 3,
    #[token("(")] #[token(")")] #[token("[")] #[token("]")] #[token("{")] #[token("}")] #[token(";")] #[token(",")]
    #[token(".")] #[token("...")] #[token("->")] #[token("++")] #[token("--")] #[token("&")] #[token("*")]
    #[token("+")] #[token("-")] #[token("~")] #[token("!")] #[token("/")] #[token("%")] #[token("<<")] #[token(">>")]
    #[token("<")] #[token(">")] #[token("<=")] #[token(">=")] #[token("==")] #[token("!=")] #[token("^")]
    #[token("|")] #[token("&&")] #[token("||")] #[token("?")] #[token(":")] #[token("=")] #[token("*=")]
    #[token("/=")] #[token("%=")] #[token("+=")] #[token("-=")] #[token("<<=")] #[token(">>=")] #[token("&=")]
    #[token("^=")] #[token("|=")]
    Punctuation = 4,
    #[regex(r"#[ \t]*[a-z]+")]
    Text = 5,
    #[regex(r".", priority = 0)]
    Other = 7,
}
