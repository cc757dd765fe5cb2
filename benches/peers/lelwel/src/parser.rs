use logos::Logos;

include!(concat!(env!("OUT_DIR"), "/generated.rs"));

// White space is dropped by the lexer, so that it costs no nodes.
#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
#[allow(clippy::upper_case_acronyms)]
pub enum Token {
    EOF,
    Error,
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String,
    #[token("{")]
    LBrace,
    #[token("}")]
    RBrace,
    #[token("[")]
    LBracket,
    #[token("]")]
    RBracket,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
}

impl<'a> ParserCallbacks<'a> for Parser<'a> {
    type Diagnostic = Span;
    type Context = ();

    fn create_tokens(_: &mut (), source: &'a str, errors: &mut Vec<Span>) -> (Vec<Token>, Vec<Span>) {
        Token::lexer(source)
            .spanned()
            .map(|(token, span)| {
                if token.is_err() {
                    errors.push(span.clone());
                }
                (token.unwrap_or(Token::Error), span)
            })
            .unzip()
    }

    fn create_diagnostic(&self, span: Span, _message: String) -> Span {
        span
    }
}
