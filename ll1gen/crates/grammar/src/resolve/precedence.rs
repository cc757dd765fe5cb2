//! Resolves the levels of precedence, and `%prec`.

use super::{Meaning, Rank, Resolver};
use crate::{Precedence, ast};
use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::source::Notation;
use ll1gen_base::spelling;

impl<'a> Resolver<'a> {
    fn rank(&mut self, symbol: &'a ast::Term) -> Option<Rank<'a>> {
        match &symbol.kind {
            ast::TermKind::Literal(literal) => {
                let key = literal.key();
                Some(self.literals.get(&key).map_or(Rank::Literal(key), |&token| Rank::Token(token)))
            }
            ast::TermKind::Name { name, .. } => match self.names.get(&**name) {
                None => Some(Rank::Name(name)),
                Some(&(Meaning::Token(token), _)) => Some(Rank::Token(token)),
                Some(_) => {
                    let error = Diagnostic::error(
                        Code::BadPrecedence,
                        format!("`{name}` is a rule, and only tokens have precedence"),
                    );
                    let help = "rank its tokens, and mark the rule `%inline` so that they count where it is used";
                    self.report(error.at(symbol.span, "").help(help));
                    None
                }
            },
            _ => None,
        }
    }

    pub(super) fn declare_precedence(&mut self) {
        for (index, declaration) in self.file.precedence.iter().enumerate() {
            for symbol in &declaration.symbols {
                let Some(rank) = self.rank(symbol) else { continue };
                let text = self.source.slice(symbol.span).to_owned();
                if let Some(earlier) = self.ranks.get(&rank) {
                    let error = Diagnostic::error(Code::BadPrecedence, format!("{text} is given precedence twice"));
                    self.report(
                        error.at(symbol.span, "").at(self.grammar.ranked[earlier.symbol as usize].1, "first here"),
                    );
                    continue;
                }
                let precedence = Precedence {
                    level: index as u32 + 1,
                    associativity: declaration.associativity,
                    symbol: self.grammar.ranked.len() as u32,
                };
                self.grammar.ranked.push((text, symbol.span));
                if let Rank::Token(token) = rank {
                    self.grammar.tokens[token].precedence = Some(precedence);
                }
                self.ranks.insert(rank, precedence);
            }
        }
    }

    /// The precedence that `%prec symbol` gives.
    pub(super) fn named_precedence(&mut self, symbol: &'a ast::Term) -> Option<Precedence> {
        let precedence = match self.rank(symbol)? {
            Rank::Token(token) => {
                self.used_tokens[token] = true;
                self.grammar.tokens[token].precedence
            }
            rank => self.ranks.get(&rank).copied(),
        };
        if precedence.is_none() && self.source.notation == Notation::Native {
            let text = self.source.slice(symbol.span);
            let help = match spelling::nearest(text, self.grammar.ranked.iter().map(|(name, _)| &**name)) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("give it a level among the others: `%precedence {text};`"),
            };
            let error = Diagnostic::error(Code::BadPrecedence, format!("`{text}` has no precedence"));
            self.report(error.at(symbol.span, "").help(help));
        }
        precedence
    }
}
