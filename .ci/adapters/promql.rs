// lrpar's interface, over the converted parser. It is included beside that.

pub type StorageT = u16;

pub fn parse<'input>(
    lexer: &lrlex::LRNonStreamingLexer<'_, 'input, lrlex::DefaultLexerTypes<StorageT>>,
) -> (Option<Result<crate::parser::Expr, String>>, ()) {
    use lrpar::{LexError, Lexeme, Lexer};
    let tokens = lexer.iter().map(|item| match item {
        Ok(lexeme) => (Ok((lexeme.tok_id(), Ok(lexeme))), lexeme.span().start()..lexeme.span().end()),
        Err(error) => (Err(error.to_string()), error.span().start()..error.span().end()),
    });
    // The crate does not show syntax errors, so it needs no text for their lines and columns.
    (parse_start("", tokens, lexer).ok(), ())
}
