//! Settles what each symbol is once the whole file is read, since yacc's declarations come in any order.

use super::Reader;
use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::source::Span;
use ll1gen_base::spelling;
use ll1gen_grammar::ast::{File, Name, Role, Rule, Term, TermKind, TokenDecl};
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub(super) struct Declared<'a> {
    /// From `%token`, with their aliases.
    pub tokens: Vec<(Term, Option<Name>)>,
    /// From `%nterm`.
    pub nonterminals: Vec<Span>,
    pub starts: Vec<Span>,
    /// The token numbered 0.
    pub end: Option<&'a str>,
}

impl<'a> Reader<'a> {
    pub(super) fn settle_symbols(&mut self) {
        self.replace_strings();
        self.declare_tokens();
        self.declare_empty_rules();
        self.choose_starts();
        if !self.default_precedence {
            for alternative in self.file.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
                // No symbol has an empty name, so it has no precedence to give.
                alternative.prec.get_or_insert(Term::name(String::new(), alternative.span));
            }
        }
    }

    /// By its spelling, since to Bison `"A"` is not `"\x41"`: the token that a string is an alias of.
    /// A token has only its first alias, and a string only its first token.
    fn aliases(&mut self) -> HashMap<&'a str, TermKind> {
        let mut aliases = HashMap::new();
        let mut aliased = HashSet::new();
        for (token, alias) in &mut self.symbols.tokens {
            let Some(span) = alias.as_ref().map(|alias| alias.span) else { continue };
            let name = &self.text[token.span.range()];
            let spelling = &self.text[span.range()];
            if !aliases.contains_key(spelling) && aliased.insert(name) {
                aliases.insert(spelling, token.kind.clone());
            } else {
                *alias = None;
            }
        }
        aliases
    }

    /// A string stands for the token whose alias it is. Any other is a token of its own.
    fn replace_strings(&mut self) {
        let text = self.text;
        let aliases = self.aliases();
        let spelling = |term: &Term| &text[term.span.range()];
        // By text: the spelling that it stands for. Characters have the first claim.
        let mut owners: HashMap<String, &str> = HashMap::new();
        each_symbol(&mut self.file, |term| match &term.kind {
            TermKind::Literal(literal) if !spelling(term).starts_with('"') => {
                owners.insert(literal.text.clone(), spelling(term));
            }
            _ => {}
        });
        let mut named = Vec::new();
        each_symbol(&mut self.file, |term| match &term.kind {
            TermKind::Literal(literal) if spelling(term).starts_with('"') => {
                let spelling = spelling(term);
                if let Some(token) = aliases.get(spelling) {
                    term.kind = token.clone();
                } else if literal.text.is_empty() || *owners.entry(literal.text.clone()).or_insert(spelling) != spelling
                {
                    // `"a"` and `'a'` are two tokens, and one text cannot stand for both.
                    *term = Term::name(spelling.to_owned(), term.span);
                    named.push((term.clone(), None));
                }
            }
            _ => {}
        });
        self.symbols.tokens.append(&mut named);
    }

    fn declare_tokens(&mut self) {
        let alternatives = || self.file.rules.iter().flat_map(|rule| &rule.alternatives);
        let mut uses: HashMap<&str, Span> = HashMap::new();
        for item in alternatives().flat_map(|alternative| &alternative.items) {
            if let Some(name) = name_of(&item.term) {
                uses.entry(name).or_insert(item.term.span);
            }
        }
        // A name that only gives a precedence needs no column in the tables.
        let ranked = self.file.precedence.iter().flat_map(|line| &line.symbols);
        let implied = ranked
            .chain(alternatives().filter_map(|alternative| alternative.prec.as_ref()))
            .filter_map(|term| Some((name_of(term)?, term.span)))
            .chain(["YYEOF", "YYUNDEF"].into_iter().filter_map(|name| Some((name, *uses.get(name)?))))
            .filter(|(name, _)| uses.contains_key(name) && !self.rule_places.contains_key(name))
            .map(|(name, span)| (name, span, &None));
        let declared = self.symbols.tokens.iter().filter_map(|(term, alias)| Some((name_of(term)?, term.span, alias)));
        let mut places: HashMap<&str, usize> = HashMap::new();
        let mut tokens: Vec<(Name, Option<String>)> = Vec::new();
        let mut end_use = None;
        for (name, span, alias) in declared.chain(implied) {
            if name == "YYEOF" || Some(name) == self.symbols.end {
                let Some(&first) = uses.get(name) else { continue };
                end_use = Some(first);
            }
            if name == "error" {
                continue;
            }
            let place = *places.entry(name).or_insert(tokens.len());
            if place == tokens.len() {
                tokens.push((Name { text: name.to_owned(), span }, None));
            }
            tokens[place].1 = tokens[place].1.take().or_else(|| Some(alias.as_ref()?.text.clone()));
        }
        for rule in &self.file.rules {
            let name = &*rule.name.text;
            if name == "error" || places.contains_key(name) {
                let message = format!("`{name}` is a token, so it cannot have a rule");
                let mut error = Diagnostic::error(Code::Duplicate, message).at(rule.name.span, "");
                if let Some(&place) = places.get(name) {
                    error = error.at(tokens[place].0.span, "declared here");
                }
                self.diagnostics.push(error);
            }
        }
        let declaration =
            |(name, label): (Name, _)| TokenDecl::new(name.span, Role::Named { name, label, payload: None }, None);
        self.file.tokens = tokens.into_iter().map(declaration).collect();
        if let Some(span) = end_use {
            let consequence = "every start rule already reads to the end of the input, so it can usually be left out";
            self.not_honoured(span, "in a rule, the end of the input counts as an ordinary token", consequence);
        }
    }

    /// Bison lets `%nterm` name a rule that has no alternatives, and drops whatever uses it.
    fn declare_empty_rules(&mut self) {
        for &span in &self.symbols.nonterminals {
            let (name, next) = (self.slice(span), self.file.rules.len());
            if next > 0 && *self.rule_places.entry(name).or_insert(next) == next {
                self.file.rules.push(Rule::plain(self.name(span)));
                let warning = Diagnostic::warning(Code::NoBaseCase, format!("rule `{name}` has no alternatives"));
                self.diagnostics.push(warning.at(span, "no input can match this"));
            }
        }
    }

    fn choose_starts(&mut self) {
        if let (Some(first), []) = (self.file.rules.first_mut(), &*self.symbols.starts) {
            first.make_start();
        }
        for &span in &self.symbols.starts {
            let name = self.slice(span);
            if let Some(&place) = self.rule_places.get(name) {
                self.file.rules[place].make_start();
                continue;
            }
            let error = Diagnostic::error(Code::UndefinedName, format!("no rule is named `{name}`")).at(span, "");
            self.diagnostics.push(match spelling::nearest(name, self.rule_places.keys().copied()) {
                Some(near) => error.help(format!("did you mean `{near}`?")),
                None => error,
            });
        }
    }
}

fn name_of(term: &Term) -> Option<&str> {
    match &term.kind {
        TermKind::Name { name, .. } => Some(name),
        _ => None,
    }
}

fn each_symbol(file: &mut File, mut visit: impl FnMut(&mut Term)) {
    file.precedence.iter_mut().flat_map(|line| &mut line.symbols).for_each(&mut visit);
    for alternative in file.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        alternative.items.iter_mut().map(|item| &mut item.term).chain(&mut alternative.prec).for_each(&mut visit);
    }
}
