//! A plain context-free grammar: what the analyses see.

mod lower;
mod recipe;

pub use lower::{Choices, Style, lower};
pub use recipe::{Recipe, Step, Value};

use crate::{Grammar, Precedence, Type};
use ll1gen_base::ids::{ProductionId, RuleId, TermId, TokenId};
use ll1gen_base::source::Span;

#[derive(Clone, Debug)]
pub struct Cfg {
    /// One for each token of the grammar.
    pub token_precedence: Vec<Option<Precedence>>,
    /// The grammar's rules, then the helpers.
    pub rules: Vec<Nonterminal>,
    pub productions: Vec<Production>,
    pub entries: Vec<RuleId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Rule(RuleId),
    Token(TokenId),
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// A helper is named by the form that it stands for, such as `item*`.
    pub name: String,
    pub span: Span,
    pub ty: Type,
    pub helper: Option<Helper>,
    /// Empty for a rule that was substituted or pruned.
    pub productions: Vec<ProductionId>,
}

/// A rule made for an EBNF form.
#[derive(Clone, Debug)]
pub struct Helper {
    /// The user's rule in which the form is written.
    pub owner: RuleId,
    pub remedy: Remedy,
}

/// What a person who wrote the grammar out by hand would do if a helper caused a conflict.
#[derive(Clone, Debug)]
pub enum Remedy {
    /// Write its alternatives in its place.
    Inline(TermId),
    /// Use one rule for all forms of this shape.
    Share(String),
}

#[derive(Clone, Debug)]
pub struct Production {
    pub lhs: RuleId,
    pub rhs: Vec<Symbol>,
    /// The alternative or the form that it comes from.
    pub span: Span,
    pub precedence: Option<Precedence>,
    /// For `%greedy`: the tokens before which this production may not end.
    pub not_before: Option<NotBefore>,
    /// A list's trailing separator: left-recursive, but nothing more may follow.
    pub closes_list: bool,
    pub recipe: Recipe,
}

#[derive(Clone, Copy, Debug)]
pub enum NotBefore {
    /// The tokens that can start this rule.
    Start(RuleId),
    /// The tokens that can continue this left-recursive rule.
    Continuation(RuleId),
}

impl Production {
    pub fn is_left_recursive(&self) -> bool {
        self.rhs.first() == Some(&Symbol::Rule(self.lhs))
    }
}

impl Cfg {
    pub fn token_count(&self) -> usize {
        self.token_precedence.len()
    }

    pub fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId::new)
    }

    pub fn production_ids(&self) -> impl Iterator<Item = ProductionId> + use<> {
        (0..self.productions.len()).map(ProductionId::new)
    }

    pub fn productions_of(&self, rule: RuleId) -> impl Iterator<Item = &Production> {
        self.rules[rule].productions.iter().map(|&id| &self.productions[id])
    }

    /// Whether `rule` is the left-recursive helper of a list.
    pub fn is_list(&self, rule: RuleId) -> bool {
        self.rules[rule].helper.is_some() && self.productions_of(rule).any(Production::is_left_recursive)
    }

    /// The user's rule that `rule` is, or is written in.
    pub fn owner(&self, rule: RuleId) -> RuleId {
        self.rules[rule].helper.as_ref().map_or(rule, |helper| helper.owner)
    }

    /// Keeps the productions that `keep` accepts, and numbers them anew.
    pub fn retain(&mut self, keep: impl FnMut(&Production) -> bool) {
        self.productions.retain(keep);
        self.rules.iter_mut().for_each(|rule| rule.productions.clear());
        for (index, production) in self.productions.iter().enumerate() {
            self.rules[production.lhs].productions.push(ProductionId::new(index));
        }
    }

    pub fn symbol_text(&self, grammar: &Grammar, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(token) => grammar.token_text(token),
            Symbol::Rule(rule) => self.rules[rule].name.clone(),
        }
    }

    pub fn production_text(&self, grammar: &Grammar, id: ProductionId) -> String {
        let production = &self.productions[id];
        format!("{} -> {}", self.rules[production.lhs].name, self.symbols_text(grammar, &production.rhs))
    }

    /// Symbols with spaces between, or `ε` for none.
    pub fn symbols_text(&self, grammar: &Grammar, symbols: &[Symbol]) -> String {
        let texts: Vec<String> = symbols.iter().map(|&symbol| self.symbol_text(grammar, symbol)).collect();
        if texts.is_empty() { "ε".to_owned() } else { texts.join(" ") }
    }
}
