//! The index of a grammar in another notation, from what its reader makes of it.

use super::{Definition, Index, Name, Scope, SymbolKind, Usage};
use ll1gen_base::diagnostic::has_errors;
use ll1gen_base::source::{Notation, Source, Span};
use ll1gen_grammar::ast::{self, Alternative, Role, Term, TermKind};

/// What may follow a rule's name where it is defined.
const ARROWS: [&str; 4] = [":", "=", "->", "→"];

impl Index {
    pub(in crate::ide) fn of_syntax_tree(source: &Source) -> Self {
        let mut diagnostics = Vec::new();
        let file = ll1gen_notations::read(source, &mut diagnostics);
        let mut index = Index::default();
        for token in &file.tokens {
            if let Role::Named { name, .. } = &token.role
                && is_spelt_at(source, &name.text, name.span)
            {
                index.define(name, SymbolKind::Token, token.span);
            }
        }
        for term in file.precedence.iter().flat_map(|level| &level.symbols) {
            index.add_term(source, term);
        }
        index.define_if_new((0..index.occurrences.len()).map(|at| (at, SymbolKind::Precedence)));
        for rule in &file.rules {
            // A reader makes up rules, as for an action in the middle of an alternative.
            if is_spelt_at(source, &rule.name.text, rule.name.span) {
                let definition = index.define(&rule.name, SymbolKind::Rule, rule.span);
                definition.ty = rule.ty;
                definition.docs = rule.docs.clone();
            }
            index.add_alternatives(source, &rule.alternatives);
        }
        if has_errors(&diagnostics) {
            index.guess_the_rest(source);
        }
        index.in_order()
    }

    /// A name where its reader keeps no place for it, as in yacc's `%type`.
    pub(super) fn mention_at(&self, source: &Source, offset: u32) -> Option<(Name, Span)> {
        if source.notation == Notation::Native {
            return None;
        }
        let (before, after) = source.text.split_at_checked(offset as usize)?;
        let start = before.trim_end_matches(is_in_name).len();
        let span = Span::new(start, source.text.len() - after.trim_start_matches(is_in_name).len());
        let name = Name::new(Scope::Symbols, source.slice(span));
        self.kinds.contains_key(&name).then_some((name, span))
    }

    fn define(&mut self, name: &ast::Name, kind: SymbolKind, whole: Span) -> &mut Definition {
        self.add_definition(Name::new(Scope::Symbols, &name.text), name.span, kind);
        self.outline.push(Definition {
            name: name.text.clone(),
            kind,
            name_span: name.span,
            span: Span { start: whole.start.min(name.span.start), end: whole.end.max(name.span.end) },
            ty: None,
            head: if kind == SymbolKind::Rule { name.span } else { whole },
            docs: Vec::new(),
        });
        let last = self.outline.len() - 1;
        &mut self.outline[last]
    }

    fn add_alternatives(&mut self, source: &Source, alternatives: &[Alternative]) {
        for alternative in alternatives {
            let terms = alternative.items.iter().map(|item| &item.term);
            terms.chain(&alternative.prec).for_each(|term| self.add_term(source, term));
        }
    }

    /// Recursion is as deep as forms nest, which is limited.
    fn add_term(&mut self, source: &Source, term: &Term) {
        match &term.kind {
            TermKind::Name { name, arguments } => {
                let written = source.slice(term.span);
                let own_length = if arguments.is_empty() { written.len() } else { written.find('<').unwrap_or(0) };
                let span = Span { end: term.span.start + own_length as u32, ..term.span };
                // In yacc, a token may be written as its alias.
                if is_spelt_at(source, name, span) || !name.is_empty() && written.starts_with('"') {
                    self.add_use(Name::new(Scope::Symbols, name), span, Usage::Plain);
                }
                arguments.iter().for_each(|argument| self.add_term(source, argument));
            }
            TermKind::Literal(literal) if term.span.start < term.span.end => {
                self.add_use(Name { scope: Scope::Literals, text: literal.text.clone() }, term.span, Usage::Plain);
            }
            TermKind::Group(alternatives) => self.add_alternatives(source, alternatives),
            TermKind::Repeat(inner, _) | TermKind::Greedy(inner) => self.add_term(source, inner),
            _ => {}
        }
    }

    /// After an error the reader has left some rules out. A word that starts a line, before an arrow, is taken for one.
    fn guess_the_rest(&mut self, source: &Source) {
        let words = words(&source.text);
        for &span in &words {
            let name = ast::Name { text: source.slice(span).to_owned(), span };
            let before = source.text[..span.start as usize].trim_end_matches([' ', '\t']);
            let after = source.text[span.end as usize..].trim_start();
            let is_head =
                (before.is_empty() || before.ends_with('\n')) && ARROWS.iter().any(|arrow| after.starts_with(arrow));
            if is_head && !self.kinds.contains_key(&Name::new(Scope::Symbols, &name.text)) {
                self.define(&name, SymbolKind::Rule, span);
            }
        }
        // A textbook's word is a token for as long as it has no rule.
        let is_rule = |text: &str| self.kinds.contains_key(&Name::new(Scope::Symbols, text));
        self.occurrences.retain(|found| found.name.scope != Scope::Literals || !is_rule(source.slice(found.span)));
        for span in words {
            let name = Name::new(Scope::Symbols, source.slice(span));
            if self.kinds.contains_key(&name) {
                self.add_use(name, span, Usage::Plain);
            }
        }
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'')
}

fn words(text: &str) -> Vec<Span> {
    let mut words: Vec<Span> = Vec::new();
    for (at, letter) in text.match_indices(is_in_name) {
        let span = Span::new(at, at + letter.len());
        match words.last_mut().filter(|word| word.end == span.start) {
            Some(word) => word.end = span.end,
            None => words.push(span),
        }
    }
    words
}

/// Readers drop or change the brackets, spaces and capitals of some names, so only letters and digits count.
fn is_spelt_at(source: &Source, name: &str, span: Span) -> bool {
    let letters =
        |text: &str| text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect::<String>();
    let written = source.slice(span);
    !name.is_empty() && (written == name || !written.contains('{') && letters(written) == letters(name))
}
