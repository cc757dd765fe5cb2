//! A draft as a syntax tree with no values, for the commands that only analyse.

use super::{Draft, EntryKind, Item, Matcher, Role, Rule, Term, TermKind, Token};
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::{self, Class, File, Literal, Name, PrecedenceDecl, Setting, TokenDecl};

impl Draft {
    pub fn to_file(&self) -> File {
        let mut file = File::default();
        // Both tools take any LR(1) grammar.
        file.settings.class = Some(Setting { value: Class::Lr1, span: Span::default() });
        file.settings.lexer = self.own_tokens.map(|span| Setting { value: span, span });
        file.settings.expect = self.expect;
        file.settings.expect_rr = self.expect_rr;
        for entry in &self.entries {
            match &entry.kind {
                EntryKind::Token(written) => file.tokens.push(token(written)),
                EntryKind::Rule(written) => file.rules.push(rule(written)),
                EntryKind::Precedence(line) => file.precedence.push(PrecedenceDecl {
                    span: line.span,
                    associativity: line.associativity,
                    symbols: line.symbols.iter().map(term).collect(),
                }),
                _ => {}
            }
        }
        file
    }
}

fn token(written: &Token) -> TokenDecl {
    let span = written.span;
    let role = match &written.role {
        Role::Named { name, label, .. } => {
            ast::Role::Named { name: Name { text: name.clone(), span }, label: label.clone(), payload: None }
        }
        Role::Literal(text) => ast::Role::Literal(Literal { text: text.clone(), any_case: false, span }),
        Role::Skip | Role::Invalid => ast::Role::Skip,
    };
    let matcher = written.matcher.as_ref().map(|matcher| match matcher {
        Matcher::Literal(literal) | Matcher::Until(literal, _) => {
            ast::Matcher::Literal(Literal { span, ..literal.clone() })
        }
        Matcher::Pattern(text) => ast::Matcher::Pattern(Name { text: text.clone(), span }),
        Matcher::Rust(_) => ast::Matcher::Rust(span),
    });
    let is_pattern = matches!(written.matcher, Some(Matcher::Pattern(_)));
    let priority = if is_pattern { -(written.rank as i32) } else { 0 };
    TokenDecl { priority, ..TokenDecl::new(span, role, matcher) }
}

fn rule(written: &Rule) -> ast::Rule {
    let mut rule = ast::Rule::plain(written.name.clone());
    rule.span = written.span;
    // LALRPOP lets a `pub` rule be inline too.
    rule.inline = written.inline && written.visibility.is_none();
    rule.parameters.clone_from(&written.parameters);
    for own in &written.alternatives {
        rule.alternatives
            .push(ast::Alternative { prec: own.prec.as_ref().map(term), ..alternative(own.span, &own.items) });
    }
    if written.visibility.is_some() {
        rule.make_start();
    }
    rule
}

fn alternative(span: Span, items: &[Item]) -> ast::Alternative {
    let terms = items.iter().map(|item| &item.term).filter(|written| !matches!(written.kind, TermKind::Place(_)));
    ast::Alternative { span, items: terms.map(term).map(crate::unbound).collect(), ..ast::Alternative::default() }
}

fn term(written: &Term) -> ast::Term {
    let span = written.span;
    let named = |name: &str, arguments: &[Term]| ast::TermKind::Name {
        name: name.to_owned(),
        arguments: arguments.iter().map(term).collect(),
    };
    let kind = match &written.kind {
        TermKind::Name(name, arguments) => named(name, arguments),
        TermKind::BuiltIn(name, arguments) => named(name.trim_start_matches('%'), arguments),
        TermKind::Literal(text) => ast::TermKind::Literal(Literal { text: text.clone(), any_case: false, span }),
        TermKind::Group(items) => ast::TermKind::Group(vec![alternative(span, items)]),
        TermKind::Repeat(inner, repeat) => ast::TermKind::Repeat(Box::new(term(inner)), *repeat),
        TermKind::Place(_) => ast::TermKind::Group(vec![alternative(span, &[])]),
    };
    ast::Term { span, kind }
}
