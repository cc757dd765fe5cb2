//! A grammar with its names resolved, its parameters substituted and its values typed.
//! It still has the user's EBNF forms; [`crate::cfg`] lowers those.

pub mod ast;
pub mod cfg;
mod display;
pub mod layout;
mod resolve;
mod types;

pub use resolve::resolve;
pub use types::Type;

use crate::ast::{Associativity, Binding, Extent, Finish, Fragment, Literal, Matcher, Settings, Transition};
use ll1gen_base::ids::{ActionId, RuleId, TermId, TokenId};
use ll1gen_base::source::{Notation, Span};

#[derive(Clone, Debug)]
pub struct Grammar {
    pub notation: Notation,
    pub settings: Settings,
    pub uses: Vec<Span>,
    /// The braces of each `%code`, with what they hold.
    pub code: Vec<Span>,
    /// `$end` comes first.
    pub tokens: Vec<Token>,
    /// yacc's `error`, if a rule uses it.
    pub error_token: Option<TokenId>,
    pub lex_rules: Vec<LexRule>,
    /// `main` comes first.
    pub modes: Vec<String>,
    pub fragments: Vec<Fragment>,
    pub indent: Option<Indent>,
    /// Each symbol in a precedence declaration, as written.
    pub ranked: Vec<(String, Span)>,
    pub rules: Vec<Rule>,
    pub entries: Vec<RuleId>,
    pub actions: Vec<Action>,
}

#[derive(Clone, Debug)]
pub struct Token {
    /// What `expected()` and JSON call it.
    pub name: String,
    pub label: Option<String>,
    /// Whether it has a name of its own, apart from its text.
    pub named: bool,
    /// The one text that it stands for, if it has one.
    pub literal: Option<Literal>,
    /// Its declaration, or else its first use.
    pub span: Span,
    pub precedence: Option<Precedence>,
    pub ty: Type,
    /// How to know it among the tokens of the user's own lexer.
    pub rust_pattern: Option<Span>,
    /// Whether its value is what that pattern binds, and not the whole token.
    pub has_payload: bool,
    /// Whether the lexer tries it only where the grammar allows it.
    pub soft: bool,
}

/// The tokens that `%indent` makes, and the brackets between which it makes none.
#[derive(Clone, Debug)]
pub struct Indent {
    pub newline: TokenId,
    pub indent: TokenId,
    pub dedent: TokenId,
    pub openers: Vec<TokenId>,
    pub closers: Vec<TokenId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// From 1. Higher binds tighter.
    pub level: u32,
    pub associativity: Associativity,
    /// The index in [`Grammar::ranked`] of the symbol that it comes from.
    pub symbol: u32,
}

/// Some text that the lexer knows, in one mode.
#[derive(Clone, Debug)]
pub struct LexRule {
    pub outcome: Outcome,
    pub matcher: Matcher,
    pub mode: usize,
    pub priority: i32,
    pub transition: Option<Transition<usize>>,
    pub finish: Option<Finish>,
    /// How many modes up it was declared: 0 for a mode's own.
    pub inherited: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Token(TokenId),
    Skip,
    Invalid(String),
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// With its arguments, if it has parameters.
    pub name: String,
    /// The name in its head.
    pub span: Span,
    pub docs: Vec<String>,
    pub label: Option<String>,
    pub visibility: Option<Span>,
    pub inline: bool,
    pub ty: Type,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub span: Span,
    pub terms: Vec<Term>,
    /// From `%prec`. In yacc, that may name a token which has no precedence.
    pub prec: Option<Option<Precedence>>,
    /// The action's arguments. With no action, these are the value: one itself, others as a tuple.
    pub parts: Vec<Part>,
    pub action: Option<ActionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// The value of the term at this index.
    Term(usize),
    Span(Extent),
}

#[derive(Clone, Debug)]
pub struct Term {
    pub id: TermId,
    pub span: Span,
    pub ty: Type,
    pub kind: TermKind,
}

#[derive(Clone, Debug)]
pub enum TermKind {
    Token(TokenId),
    Rule(RuleId),
    Group(Vec<Alternative>),
    Optional(Box<Term>),
    List(Box<List>),
    /// Holds an optional, a list or a rule.
    Greedy(Box<Term>),
}

#[derive(Clone, Debug)]
pub struct List {
    pub element: Term,
    pub separator: Option<Term>,
    pub may_be_empty: bool,
    pub may_trail: bool,
}

#[derive(Clone, Debug)]
pub struct Action {
    pub rule: RuleId,
    /// The alternative.
    pub span: Span,
    /// With none, the body is the parameters as they are. Such an action exists so that rustc, if
    /// their type is not the rule's, points at the alternative.
    pub code: Option<Span>,
    pub parameters: Vec<(Binding, Type)>,
    pub fallible: bool,
}

impl Term {
    /// Calls `visit` on this term and on all inside it, outermost first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        visit(self);
        match &self.kind {
            TermKind::Token(_) | TermKind::Rule(_) => {}
            TermKind::Group(alternatives) => {
                alternatives.iter().flat_map(|alternative| &alternative.terms).for_each(|term| term.walk(visit));
            }
            TermKind::Optional(inner) | TermKind::Greedy(inner) => inner.walk(visit),
            TermKind::List(list) => {
                list.element.walk(visit);
                list.separator.iter().for_each(|separator| separator.walk(visit));
            }
        }
    }
}

impl Rule {
    /// Its name without any arguments.
    pub fn base_name(&self) -> &str {
        self.name.split_once('<').map_or(&self.name, |(base, _)| if base.is_empty() { &self.name } else { base })
    }

    /// Calls `visit` on every term of the rule.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        for alternative in &self.alternatives {
            for term in &alternative.terms {
                term.walk(visit);
            }
        }
    }
}

impl LexRule {
    /// A rule of `main` with no options.
    pub fn plain(outcome: Outcome, matcher: Matcher) -> Self {
        LexRule { outcome, matcher, mode: 0, priority: 0, transition: None, finish: None, inherited: 0 }
    }

    pub fn token(&self) -> Option<TokenId> {
        match self.outcome {
            Outcome::Token(token) => Some(token),
            _ => None,
        }
    }

    /// Whether a match does more than give its outcome.
    pub fn has_effects(&self) -> bool {
        self.finish.is_some() || self.transition.is_some()
    }
}
