//! Warns of literals that are sound, but seldom what their author meant.

use super::Resolver;
use crate::ast::{Literal, Matcher};
use crate::{LexRule, Outcome};
use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::source::Notation;

impl Resolver<'_> {
    pub(super) fn check_literals(&mut self) {
        if self.source.notation != Notation::Native {
            return;
        }
        for rule in &self.grammar.lex_rules {
            let (Matcher::Literal(literal), None) = (&rule.matcher, &rule.finish) else { continue };
            let warning = meant_as_pattern(literal, rule).or_else(|| self.lacks_any_case(literal, rule));
            self.diagnostics.extend(warning);
        }
    }

    /// A keyword that has its `i` in one rule and not in another is two tokens, and one takes the other's text.
    fn lacks_any_case(&self, literal: &Literal, rule: &LexRule) -> Option<Diagnostic> {
        let token = &self.grammar.tokens[rule.token()?];
        if literal.any_case || token.named || token.soft {
            return None;
        }
        let folded = self.literals.get(&(literal.text.to_lowercase(), true))?;
        let rival = self.grammar.lex_rules.iter().find(|it| it.token() == Some(*folded) && it.mode == rule.mode)?;
        let exact = literal.quoted();
        let any_case = self.grammar.token_text(*folded);
        let warning = Diagnostic::warning(Code::DoubtfulReading, format!("{exact} and {any_case} are two tokens"))
            .at(literal.span, format!("this takes {exact} everywhere"))
            .at(rival.matcher.span(), "so this matches only the other spellings")
            .help(format!("for one token, write {exact}i; to keep both, declare `%soft {exact};`"));
        Some(warning)
    }
}

fn meant_as_pattern(literal: &Literal, rule: &LexRule) -> Option<Diagnostic> {
    let text = &literal.text;
    let has_any = |parts: &[&str]| parts.iter().any(|part| text.contains(part));
    let has_class = text.contains('[') && text.len() > 3 && has_any(&["a-z", "A-Z", "0-9", "]+", "]*"]);
    let lists_blanks =
        rule.outcome == Outcome::Skip && text.trim().is_empty() && has_any(&[" \t", "\t ", " \n", " \r"]);
    let pattern = match () {
        _ if has_class || has_any(&[r"\d+", r"\s+", r"\w+"]) => text.clone(),
        _ if lists_blanks => format!("[{text}]+"),
        _ => return None,
    };
    let pattern = pattern.replace('\t', r"\t").replace('\r', r"\r").replace('\n', r"\n");
    let hash = if pattern.contains('"') { "#" } else { "" };
    let warning =
        Diagnostic::warning(Code::DoubtfulReading, format!("{} is a literal, not a pattern", literal.quoted()))
            .at(literal.span, "this matches only that very text")
            .help(format!("a pattern is a raw string, in a `%token` or a `%skip`: r{hash}\"{pattern}\"{hash}"));
    Some(warning)
}
