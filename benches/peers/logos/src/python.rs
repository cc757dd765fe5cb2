//! Python, with triple quotes, Unicode names and line ends as tokens.

#[derive(logos::Logos, Clone, Copy)]
#[logos(skip r"[ \t\f]+")]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
#[logos(skip r"\\\r?\n")]
#[rustfmt::skip]
pub enum Token {
    #[token("False")] #[token("None")] #[token("True")] #[token("and")] #[token("as")] #[token("assert")]
    #[token("async")] #[token("await")] #[token("break")] #[token("class")] #[token("continue")] #[token("def")]
    #[token("del")] #[token("elif")] #[token("else")] #[token("except")] #[token("finally")] #[token("for")]
    #[token("from")] #[token("global")] #[token("if")] #[token("import")] #[token("in")] #[token("is")]
    #[token("lambda")] #[token("nonlocal")] #[token("not")] #[token("or")] #[token("pass")] #[token("raise")]
    #[token("return")] #[token("try")] #[token("while")] #[token("with")] #[token("yield")]
    Keyword = 0,
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name = 1,
    #[regex(r"0[xXoObB][0-9a-fA-F_]+|([0-9][0-9_]*(\.[0-9_]*)?|\.[0-9][0-9_]*)([eE][+-]?[0-9]+)?[jJ]?")]
    Number = 2,
    #[regex(r#"[rRbBuUfF]{0,2}("([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*')"#)]
    #[regex(r#"[rRbBuUfF]{0,2}"""("{0,2}([^"\\]|\\(.|\n)))*""""#)]
    #[regex(r"[rRbBuUfF]{0,2}'''('{0,2}([^'\\]|\\(.|\n)))*'''")]
    Quoted = 3,
    #[token("(")] #[token(")")] #[token("[")] #[token("]")] #[token("{")] #[token("}")] #[token(",")] #[token(":")]
    #[token(".")] #[token(";")] #[token("@")] #[token("=")] #[token("->")] #[token(":=")] #[token("+")] #[token("-")]
    #[token("*")] #[token("**")] #[token("/")] #[token("//")] #[token("%")] #[token("<<")] #[token(">>")]
    #[token("&")] #[token("|")] #[token("^")] #[token("~")] #[token("<")] #[token(">")] #[token("<=")] #[token(">=")]
    #[token("==")] #[token("!=")] #[token("+=")] #[token("-=")] #[token("*=")] #[token("/=")] #[token("//=")]
    #[token("%=")] #[token("&=")] #[token("|=")] #[token("^=")] #[token(">>=")] #[token("<<=")] #[token("**=")]
    Punctuation = 4,
    #[regex(r"\r?\n")]
    LineEnd = 6,
    #[regex(r".", priority = 0)]
    Other = 7,
}
