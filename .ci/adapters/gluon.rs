// LALRPOP's interface, over the converted parser. It is included beside that.

use crate::base::pos::{BytePos as Place, Spanned as Placed};
use crate::token::BorrowedToken as Word;

type Fault = Placed<crate::Error, Place>;
type OldError<'input> = lalrpop_util::ParseError<Place, Word<'input>, Fault>;

macro_rules! parser {
    ($name:ident, $function:ident, $value:ty) => {
        pub struct $name;

        impl $name {
            pub fn new() -> Self {
                $name
            }

            pub fn parse<'input, 'ast, Id: Clone + AsRef<str> + std::fmt::Debug>(
                &self,
                input: &'input dyn crate::ParserSource,
                types: &crate::base::types::TypeCache<Id, crate::base::types::ArcType<Id>>,
                arena: crate::base::ast::ArenaRef<'_, 'ast, Id>,
                names: crate::MutIdentEnv<'_, Id>,
                errors: crate::ErrorEnv<'_, 'input>,
                stacks: &mut crate::TempVecs<'ast, Id>,
                tokens: impl IntoIterator<Item = Result<(Place, Word<'input>, Place), Fault>>,
            ) -> Result<$value, OldError<'input>> {
                let tokens = tokens.into_iter().map(|item| match item {
                    Ok((start, token, end)) => (Ok(token), start..end),
                    Err(error) => (Err(error), Default::default()),
                });
                let mut parsed = $function(tokens, input, types, arena, names, errors, stacks);
                // An error that no `error` alternative took is one at which LALRPOP stopped.
                match parsed.value {
                    Some(value) if parsed.errors.is_empty() || errors.has_errors() => Ok(value),
                    _ => {
                        let error = parsed.errors.pop().expect("only an error leaves no value");
                        let location = error.span().start;
                        Err(error
                            .into_cause()
                            .map_or(OldError::InvalidToken { location }, |error| OldError::User { error }))
                    }
                }
            }
        }
    };
}

parser!(TopExprParser, parse_top_expr_recovering, crate::base::ast::SpannedExpr<'ast, Id>);
parser!(ReplLineParser, parse_repl_line_recovering, Option<Box<crate::ReplLine<'ast, Id>>>);
