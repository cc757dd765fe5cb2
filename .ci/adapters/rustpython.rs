// LALRPOP's interface, over the converted parser. It is included beside that.

use crate::lexer::LexicalError as Fault;
use crate::text_size::TextSize as Place;
use crate::token::Tok as Word;

type OldError = lalrpop_util::ParseError<Place, Word, Fault>;

pub struct TopParser;

impl TopParser {
    pub fn new() -> Self {
        TopParser
    }

    pub fn parse(
        &self,
        tokens: impl IntoIterator<Item = Result<(Place, Word, Place), Fault>>,
    ) -> Result<crate::ast::Mod, OldError> {
        let tokens = tokens.into_iter().map(|item| match item {
            Ok((start, token, end)) => (Ok(token), start..end),
            Err(error) => (Err(error), Default::default()),
        });
        parse_top(tokens).map_err(|error| {
            let location = error.span().start;
            error.into_cause().map_or(OldError::InvalidToken { location }, |error| OldError::User { error })
        })
    }
}
