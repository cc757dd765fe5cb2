//! Tokens and terms as the user would write them.

use crate::ast::ERROR_WITH_REPORT;
use crate::{Alternative, Grammar, Term, TermKind, Type};
use ll1gen_base::diagnostic::printable;
use ll1gen_base::ids::TokenId;
use ll1gen_base::source::Notation;

impl Grammar {
    /// A token as it stands in a rule of the grammar's own notation.
    pub fn token_text(&self, id: TokenId) -> String {
        let token = &self.tokens[id];
        match (&token.literal, self.notation) {
            _ if token.named => token.name.clone(),
            (Some(literal), Notation::Yacc) if literal.text.chars().count() == 1 => {
                format!("{:?}", literal.text.chars().next().unwrap_or_default())
            }
            (Some(literal), notation) if notation != Notation::Bnf => literal.quoted(),
            _ => token.name.clone(),
        }
    }

    /// A token as a parser's error messages call it.
    pub fn token_label(&self, id: TokenId) -> String {
        let token = &self.tokens[id];
        match (&token.label, &token.literal) {
            (Some(label), _) => label.clone(),
            (None, Some(literal)) => format!("`{}`", printable(&literal.text)),
            (None, None) => token.name.clone(),
        }
    }

    /// A term without its bindings.
    pub fn term_text(&self, term: &Term) -> String {
        self.write_term(term, false)
    }

    /// Equal for two terms that match the same inputs and give the same values.
    pub fn term_shape(&self, term: &Term) -> String {
        self.write_term(term, true)
    }

    fn write_term(&self, term: &Term, values: bool) -> String {
        let write = |term: &Term| self.write_term(term, values);
        match &term.kind {
            TermKind::Token(_) if term.ty == Type::ParseError => ERROR_WITH_REPORT.to_owned(),
            TermKind::Token(token) => self.token_text(*token),
            TermKind::Rule(rule) if values => format!("#{}", rule.0),
            TermKind::Rule(rule) => self.rules[*rule].name.clone(),
            TermKind::Group(alternatives) => {
                let sequence = |alternative: &Alternative| {
                    let terms: Vec<String> = alternative.terms.iter().map(write).collect();
                    if values { format!("{}{:?}", terms.join(" "), alternative.parts) } else { terms.join(" ") }
                };
                format!("({})", alternatives.iter().map(sequence).collect::<Vec<_>>().join(" | "))
            }
            TermKind::Optional(inner) => format!("{}?", write(inner)),
            TermKind::Greedy(inner) => format!("{} %greedy", write(inner)),
            TermKind::List(list) => match &list.separator {
                None => format!("{}{}", write(&list.element), if list.may_be_empty { '*' } else { '+' }),
                Some(separator) => {
                    let name = match (list.may_trail, list.may_be_empty) {
                        (true, _) => "sep_trailing",
                        (false, true) => "sep0",
                        (false, false) => "sep1",
                    };
                    format!("{name}<{}, {}>", write(&list.element), write(separator))
                }
            },
        }
    }
}
