//! The grammar as its author wrote it, and words for its parts.

use ll1gen_base::diagnostic::listing;
use ll1gen_base::ids::{RuleId, TokenId};
use ll1gen_base::ordered::{Map, Set};
use ll1gen_base::source::{Source, Span};
use ll1gen_grammar::cfg::{Cfg, Production};
use ll1gen_grammar::{Alternative, Grammar, Term};

pub(crate) struct Written<'a> {
    pub source: &'a Source,
    pub grammar: &'a Grammar,
    terms: Map<Span, &'a Term>,
    alternatives: Map<Span, &'a Alternative>,
}

impl<'a> Written<'a> {
    pub fn new(source: &'a Source, grammar: &'a Grammar) -> Self {
        let mut terms = Map::new();
        let mut alternatives = Map::new();
        for rule in &grammar.rules {
            rule.walk(&mut |term| _ = terms.entry(term.span).or_insert(term));
            alternatives.extend(rule.alternatives.iter().map(|alternative| (alternative.span, alternative)));
        }
        Written { source, grammar, terms, alternatives }
    }

    /// The EBNF form that `rule` was made for, if it is a helper.
    pub fn form(&self, cfg: &Cfg, rule: RuleId) -> Option<&'a Term> {
        let rule = &cfg.rules[rule];
        rule.helper.as_ref().and_then(|_| self.terms.get(&rule.span).copied())
    }

    /// The alternative that `production` was made from, unless it is a helper's.
    pub fn alternative(&self, cfg: &Cfg, production: &Production) -> Option<&'a Alternative> {
        self.alternatives.get(&production.span).copied().filter(|_| cfg.rules[production.lhs].helper.is_none())
    }

    /// A rule's name, or a helper's form. yacc's action in mid-rule is a rule with no name to show.
    pub fn name(&self, cfg: &Cfg, rule: RuleId) -> String {
        match self.form(cfg, rule) {
            Some(form) => self.grammar.term_text(form),
            None if self.is_mid_rule_action(cfg, rule) => "{…}".to_owned(),
            None => cfg.rules[rule].name.clone(),
        }
    }

    pub fn is_mid_rule_action(&self, cfg: &Cfg, rule: RuleId) -> bool {
        self.source.slice(cfg.rules[rule].span) == "{"
    }

    /// A token, to stand in a sentence. Where the notation has no quotes for it, it gets some.
    pub fn token(&self, token: TokenId) -> String {
        let text = self.grammar.token_text(token);
        match () {
            _ if token == TokenId::END => "the end of the input".to_owned(),
            _ if self.grammar.tokens[token].named || text != self.grammar.tokens[token].name => text,
            _ => format!("`{text}`"),
        }
    }

    /// The place just before a token.
    pub fn before(&self, token: TokenId) -> String {
        format!("{} {}", if token == TokenId::END { "at" } else { "before" }, self.token(token))
    }

    /// `first`, and then the others in order.
    pub fn tokens(&self, first: TokenId, all: Set<TokenId>) -> String {
        let mut texts = vec![self.token(first)];
        for &token in all.iter() {
            if token != first {
                texts.push(self.token(token));
            }
        }
        listing(&texts, "and")
    }
}
