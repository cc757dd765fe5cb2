//! From a syntax tree to a [`Grammar`]. It reports every fault that it can in one run.

mod literals;
mod modes;
mod precedence;
mod rules;
mod settings;
mod tokens;
mod values;

use super::{Grammar, Precedence, Term, Type};
use crate::ast;
use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::ids::{RuleId, TokenId};
use ll1gen_base::source::{Source, Span};
use std::collections::HashMap;

/// After errors the grammar is still whole: an undefined name stands as a token.
pub fn resolve(source: &Source, file: &ast::File, diagnostics: &mut Vec<Diagnostic>) -> Grammar {
    let grammar = Grammar {
        notation: source.notation,
        settings: file.settings.clone(),
        uses: file.uses.clone(),
        code: file.code.clone(),
        tokens: Vec::new(),
        error_token: None,
        lex_rules: Vec::new(),
        modes: vec!["main".to_owned()],
        fragments: file.fragments.clone(),
        indent: None,
        ranked: Vec::new(),
        rules: Vec::new(),
        entries: Vec::new(),
        actions: Vec::new(),
    };
    let mut resolver = Resolver {
        source,
        file,
        grammar,
        diagnostics,
        names: HashMap::new(),
        literals: HashMap::new(),
        ranks: HashMap::new(),
        instances: HashMap::new(),
        bodies: Vec::new(),
        undefined: HashMap::new(),
        used_tokens: Vec::new(),
        term_count: 0,
        overflowed: false,
    };
    resolver.declare_modes();
    resolver.declare_tokens();
    resolver.declare_rules();
    resolver.declare_precedence();
    resolver.resolve_bodies();
    resolver.finish_tokens();
    resolver.check_literals();
    resolver.inherit_tokens();
    resolver.check_settings();
    resolver.grammar
}

struct Resolver<'a> {
    source: &'a Source,
    file: &'a ast::File,
    grammar: Grammar,
    diagnostics: &'a mut Vec<Diagnostic>,
    names: HashMap<&'a str, (Meaning<'a>, Span)>,
    literals: HashMap<(String, bool), TokenId>,
    ranks: HashMap<Rank<'a>, Precedence>,
    /// Rules with parameters, by name and by the shapes of their arguments.
    instances: HashMap<(&'a str, Vec<String>), RuleId>,
    /// For each rule, its text and its arguments.
    bodies: Vec<(&'a ast::Rule, Vec<Term>)>,
    undefined: HashMap<&'a str, TokenId>,
    used_tokens: Vec<bool>,
    term_count: usize,
    /// A limit was met, and nothing more is expanded.
    overflowed: bool,
}

#[derive(Clone, Copy)]
enum Meaning<'a> {
    Token(TokenId),
    Rule(RuleId),
    /// A rule with parameters.
    Template(&'a ast::Rule),
}

/// What a precedence declaration can name.
#[derive(PartialEq, Eq, Hash)]
enum Rank<'a> {
    Token(TokenId),
    /// A name that only `%prec` uses, or `error`.
    Name(&'a str),
    /// A literal that no declaration has made a token.
    Literal((String, bool)),
}

impl<'a> Resolver<'a> {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn overflow(&mut self, span: Span, message: String) {
        if !std::mem::replace(&mut self.overflowed, true) {
            self.report(Diagnostic::error(Code::Limit, message).at(span, "the limit is reached here"));
        }
    }

    /// Returns whether the name was free.
    fn define(&mut self, name: &'a ast::Name, meaning: Meaning<'a>) -> bool {
        let Some(&(earlier, span)) = self.names.get(&*name.text) else {
            self.names.insert(&name.text, (meaning, name.span));
            return true;
        };
        let mut error = defined_twice(&name.text, name.span, span);
        if !matches!(earlier, Meaning::Token(_)) && !matches!(meaning, Meaning::Token(_)) {
            error = error.help("put all of a rule's alternatives together, with `|` between them");
        }
        self.report(error);
        false
    }

    fn text_type(&self) -> Type {
        Type::Text { bytes: self.file.settings.reads_bytes() }
    }
}

fn defined_twice(name: &str, second: Span, first: Span) -> Diagnostic {
    Diagnostic::error(Code::Duplicate, format!("`{name}` is defined twice"))
        .at(second, "defined again here")
        .at(first, "first defined here")
}
