//! HTML and XML, with a tag as one token.

#[derive(logos::Logos, Clone, Copy)]
#[rustfmt::skip]
pub enum Token {
    #[regex(r"</[a-zA-Z][\w:.-]*\s*>")]
    Keyword = 0,
    #[regex(r#"<[a-zA-Z][\w:.-]*(\s+[\w:.-]+(\s*=\s*("[^"]*"|'[^']*'))?)*\s*/?>"#)]
    Name = 1,
    #[regex(r"&(#[0-9]+|[a-zA-Z][a-zA-Z0-9]*);")]
    Quoted = 3,
    #[token("<![CDATA[", |lexer| crate::until(lexer, "]]>"))]
    #[regex(r"[^<&]+")]
    Text = 5,
    #[token("<!--", |lexer| if crate::until(lexer, "-->") { logos::FilterResult::Skip } else { logos::FilterResult::<(), ()>::Error(()) })]
    #[regex(r".", priority = 0)]
    Other = 7,
}
