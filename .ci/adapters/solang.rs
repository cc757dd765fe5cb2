// LALRPOP's interface, over the converted parser. It is included beside that.

use crate::lexer::{LexicalError as Fault, Token as Word};
use crate::pt::{self, CodeLocation};

type OldError<'input> = lalrpop_util::ParseError<usize, Word<'input>, Fault>;
type OldErrors<'input> = Vec<lalrpop_util::ErrorRecovery<usize, Word<'input>, Fault>>;

pub struct SourceUnitParser;

impl SourceUnitParser {
    pub fn new() -> Self {
        SourceUnitParser
    }

    pub fn parse<'input>(
        &self,
        input: &'input str,
        file_no: usize,
        errors: &mut OldErrors<'input>,
        tokens: impl IntoIterator<Item = (usize, Word<'input>, usize)>,
    ) -> Result<pt::SourceUnit, OldError<'input>> {
        let tokens = tokens.into_iter().map(|(start, token, end)| (Ok::<_, Fault>(token), start..end));
        let parsed = parse_source_unit_recovering(tokens, input, file_no, errors);
        // The call's own list of syntax errors says more than what the actions were given.
        errors.retain(|recovery| matches!(recovery.error, OldError::User { .. }));
        for error in &parsed.errors {
            let span = error.span();
            let token = (span.start, Word::Identifier(&input[span.clone()]), span.end);
            let error = OldError::UnrecognizedToken { token, expected: error.expected().map(Into::into).collect() };
            errors.push(lalrpop_util::ErrorRecovery { error, dropped_tokens: Vec::new() });
        }
        errors.sort_by_key(|recovery| match &recovery.error {
            OldError::User { error } => error.loc().start(),
            OldError::UnrecognizedToken { token, .. } => token.0,
            _ => input.len(),
        });
        parsed.value.ok_or_else(|| errors.pop().expect("only an error leaves no value").error)
    }
}
