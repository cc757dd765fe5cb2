//! Rust, with Unicode names, nested comments and raw strings.

#[derive(logos::Logos, Clone, Copy)]
#[logos(skip r"\s+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
#[logos(skip("/\\*", callback = nested_comment))]
#[rustfmt::skip]
pub enum Token {
    #[token("as")] #[token("async")] #[token("await")] #[token("break")] #[token("const")] #[token("continue")]
    #[token("crate")] #[token("dyn")] #[token("else")] #[token("enum")] #[token("extern")] #[token("false")]
    #[token("fn")] #[token("for")] #[token("if")] #[token("impl")] #[token("in")] #[token("let")] #[token("loop")]
    #[token("match")] #[token("mod")] #[token("move")] #[token("mut")] #[token("pub")] #[token("ref")]
    #[token("return")] #[token("self")] #[token("Self")] #[token("static")] #[token("struct")] #[token("super")]
    #[token("trait")] #[token("true")] #[token("type")] #[token("unsafe")] #[token("use")] #[token("where")]
    #[token("while")]
    Keyword = 0,
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    #[regex(r"'[\p{XID_Start}_]\p{XID_Continue}*")]
    Name = 1,
    #[regex(r"[0-9][0-9a-zA-Z_]*(\.[0-9][0-9a-zA-Z_]*)?")]
    Number = 2,
    #[regex(r#"b?"([^"\\]|\\(.|\n))*""#)] #[regex(r"b?'([^'\\\n]|\\[^\n][^'\n]*)'")]
    #[regex(r##"b?r#*""##, raw_string)]
    Quoted = 3,
    #[token("(")] #[token(")")] #[token("[")] #[token("]")] #[token("{")] #[token("}")] #[token(";")] #[token(",")]
    #[token(".")] #[token("..")] #[token("...")] #[token("..=")] #[token("::")] #[token(":")] #[token("->")]
    #[token("=>")] #[token("#")] #[token("$")] #[token("?")] #[token("@")] #[token("~")] #[token("=")] #[token("==")]
    #[token("!=")] #[token("<")] #[token(">")] #[token("<=")] #[token(">=")] #[token("+")] #[token("-")]
    #[token("*")] #[token("/")] #[token("%")] #[token("^")] #[token("!")] #[token("&")] #[token("|")] #[token("&&")]
    #[token("||")] #[token("<<")] #[token(">>")] #[token("+=")] #[token("-=")] #[token("*=")] #[token("/=")]
    #[token("%=")] #[token("^=")] #[token("&=")] #[token("|=")] #[token("<<=")] #[token(">>=")]
    Punctuation = 4,
    #[regex(r".", priority = 0)]
    Other = 7,
}

fn raw_string(lexer: &mut logos::Lexer<Token>) -> bool {
    let closer = format!("\"{}", lexer.slice().trim_matches(['b', 'r', '"']));
    crate::until(lexer, &closer)
}

fn nested_comment(lexer: &mut logos::Lexer<Token>) -> Result<(), ()> {
    let rest = lexer.remainder().as_bytes();
    let mut depth = 1;
    let mut at = 0;
    while depth > 0 {
        let step = match rest.get(at..at + 2).ok_or(())? {
            b"/*" => 1,
            b"*/" => -1,
            _ => 0,
        };
        depth += step;
        at += if step == 0 { 1 } else { 2 };
    }
    lexer.bump(at);
    Ok(())
}
