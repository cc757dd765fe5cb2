//! Resolves the names in rules, and makes a rule for each use of one with parameters.

use super::{Meaning, Rank, Resolver, defined_twice};
use crate::ast::{self, Repeat};
use crate::layout::{LAYOUT_ADVICE, could_be_layout};
use crate::{Alternative, List, Rule, Term, TermKind, Type};
use ll1gen_base::diagnostic::{Code, Diagnostic, counted};
use ll1gen_base::ids::{RuleId, TermId, TokenId};
use ll1gen_base::source::{Notation, Span};
use ll1gen_base::{graph, limits, spelling};
use std::rc::Rc;

const LISTS: [&str; 3] = ["sep0", "sep1", "sep_trailing"];

/// Names and types grow without end when a rule passes itself ever larger arguments.
const LONGEST_INSTANCE: usize = 2_000;

/// Past this many undefined names, no spellings are suggested: each costs a pass over all names.
const SUGGESTIONS: usize = 50;

/// A rule's parameters, and the terms that they stand for.
type Scope<'s> = [(&'s str, Term)];

impl<'a> Resolver<'a> {
    pub(super) fn declare_rules(&mut self) {
        for rule in &self.file.rules {
            let id = RuleId::new(self.grammar.rules.len());
            let plain = rule.parameters.is_empty();
            if self.define(&rule.name, if plain { Meaning::Rule(id) } else { Meaning::Template(rule) }) && plain {
                self.add_rule(rule, rule.name.text.clone(), Vec::new());
                self.grammar.entries.extend(rule.visibility.map(|_| id));
            }
            if rule.label.is_some() && rule.inline {
                let error = Diagnostic::error(Code::BadDeclaration, "an `%inline` rule has no label");
                self.report(error.at(rule.name.span, "").help("remove `%inline`, or label the rules that use it"));
            }
            if rule.visibility.is_some() && (rule.inline || !plain) {
                let message = "a `pub` rule has no parameters, and is not `%inline`";
                let error = Diagnostic::error(Code::BadDeclaration, message).at(rule.name.span, "");
                self.report(error.help("add a plain `pub` rule that uses this one"));
            }
            for (index, parameter) in rule.parameters.iter().enumerate() {
                if let Some(first) = rule.parameters[..index].iter().find(|other| other.text == parameter.text) {
                    self.report(defined_twice(&parameter.text, parameter.span, first.span));
                }
            }
        }
        if self.file.rules.iter().all(|rule| rule.visibility.is_none()) {
            self.report(match self.file.rules.first() {
                Some(first) => Diagnostic::error(Code::NoEntry, "no rule is `pub`, so there is nothing to call")
                    .at(first.name.span, "")
                    .help(format!("`pub {0} …` gives the function `parse_{0}`", first.name.text)),
                None => Diagnostic::error(Code::NoEntry, "the grammar has no rules").at(Span::default(), ""),
            });
        }
    }

    fn add_rule(&mut self, rule: &'a ast::Rule, name: String, arguments: Vec<Term>) -> RuleId {
        let types = rule.parameters.iter().zip(&arguments).map(|(name, term)| (name.text.clone(), term.ty.clone()));
        self.grammar.rules.push(Rule {
            name,
            span: rule.name.span,
            docs: rule.docs.clone(),
            label: rule.label.clone(),
            visibility: rule.visibility,
            inline: rule.inline,
            ty: rule.ty.map_or(Type::Unit, |span| Type::written(self.source, span, types.collect())),
            alternatives: Vec::new(),
        });
        self.bodies.push((rule, arguments));
        RuleId::new(self.bodies.len() - 1)
    }

    pub(super) fn resolve_bodies(&mut self) {
        let mut next = 0;
        while next < self.bodies.len() && !self.overflowed {
            let (rule, arguments) = (self.bodies[next].0, std::mem::take(&mut self.bodies[next].1));
            let scope: Vec<(&str, Term)> = rule.parameters.iter().map(|name| &*name.text).zip(arguments).collect();
            let mut alternatives = Vec::with_capacity(rule.alternatives.len());
            for written in &rule.alternatives {
                let mut alternative = self.alternative(written, &scope, 0);
                self.give_value(RuleId::new(next), written, &mut alternative);
                alternatives.push(alternative);
            }
            self.grammar.rules[next].alternatives = alternatives;
            next += 1;
        }
        for rule in self.file.rules.iter().filter(|rule| !rule.parameters.is_empty()) {
            if !self.overflowed && !self.instances.keys().any(|(name, _)| *name == rule.name.text) {
                let message = format!("rule `{}` is never used", rule.name.text);
                self.report(Diagnostic::warning(Code::UnusedRule, message).at(rule.name.span, ""));
            }
        }
        self.check_inline_recursion();
    }

    fn check_inline_recursion(&mut self) {
        let rules = &mut self.grammar.rules;
        let mut edges = vec![Vec::new(); rules.len()];
        for (rule, edges) in rules.iter().zip(&mut edges).filter(|(rule, _)| rule.inline) {
            rule.walk(&mut |term| {
                if let TermKind::Rule(used) = term.kind {
                    edges.push(used.0);
                }
            });
        }
        for cycle in graph::cycles(&edges) {
            let rule = &rules[cycle[0] as usize];
            let message = format!("`%inline` rule `{}` uses itself, so it cannot be substituted", rule.name);
            self.diagnostics
                .push(Diagnostic::error(Code::BadDeclaration, message).at(rule.span, "").help("remove `%inline`"));
            cycle.iter().for_each(|&member| rules[member as usize].inline = false);
        }
    }

    fn alternative(&mut self, written: &'a ast::Alternative, scope: &Scope<'_>, depth: usize) -> Alternative {
        let mut terms = Vec::with_capacity(written.items.len());
        for item in &written.items {
            terms.push(self.term(&item.term, scope, depth));
        }
        self.check_spans(written);
        let prec = written.prec.as_ref().map(|symbol| self.named_precedence(symbol));
        Alternative { span: written.span, terms, prec, parts: super::values::parts(written), action: None }
    }

    fn term(&mut self, written: &'a ast::Term, scope: &Scope<'_>, depth: usize) -> Term {
        let span = written.span;
        let kind = match &written.kind {
            _ if !self.has_room(span, depth) => TermKind::Token(TokenId::END),
            ast::TermKind::Literal(literal) => TermKind::Token(self.literal_token(literal)),
            ast::TermKind::Name { name, .. } if name == ast::ERROR_WITH_REPORT => {
                let token = self.error_token(span);
                return Term { ty: Type::ParseError, ..self.make_term(span, TermKind::Token(token)) };
            }
            ast::TermKind::Name { name, arguments } => {
                if let Some((_, argument)) = scope.iter().find(|(parameter, _)| parameter == name) {
                    self.check_arguments(name, 0, arguments.len(), span);
                    return Term { span, ..self.copy(argument, depth) };
                }
                let arguments = arguments.iter().map(|argument| self.term(argument, scope, depth + 1)).collect();
                self.named(name, arguments, span)
            }
            ast::TermKind::Group(alternatives) => {
                TermKind::Group(alternatives.iter().map(|inner| self.alternative(inner, scope, depth + 1)).collect())
            }
            ast::TermKind::Repeat(inner, repeat) => {
                let element = self.term(inner, scope, depth + 1);
                let may_be_empty = *repeat == Repeat::Star;
                match repeat {
                    Repeat::Optional => TermKind::Optional(Box::new(element)),
                    _ => TermKind::List(Box::new(List { element, separator: None, may_be_empty, may_trail: false })),
                }
            }
            ast::TermKind::Greedy(inner) => {
                let inner = self.term(inner, scope, depth + 1);
                match inner.kind {
                    TermKind::Optional(_) | TermKind::List(_) => {}
                    TermKind::Rule(rule) if !self.grammar.rules[rule].inline => {}
                    _ => {
                        let message = "`%greedy` follows `x?`, `x*`, `x+`, a list or a left-recursive rule";
                        self.report(Diagnostic::error(Code::BadDeclaration, message).at(span, ""));
                        return inner;
                    }
                }
                TermKind::Greedy(Box::new(inner))
            }
        };
        self.make_term(span, kind)
    }

    fn has_room(&mut self, span: Span, depth: usize) -> bool {
        if depth > limits::NESTING {
            self.overflow(span, format!("groups, repeats and arguments nest more than {} deep", limits::NESTING));
        } else if self.term_count > limits::SYMBOLS {
            self.overflow(span, format!("the grammar has more than {} symbols", limits::SYMBOLS));
        }
        !self.overflowed
    }

    fn make_term(&mut self, span: Span, kind: TermKind) -> Term {
        let ty = match &kind {
            TermKind::Token(token) => {
                self.used_tokens[*token] = true;
                self.grammar.tokens[*token].ty.clone()
            }
            TermKind::Rule(rule) => self.grammar.rules[*rule].ty.clone(),
            TermKind::Group(alternatives) => super::values::type_of(&alternatives[0]),
            TermKind::Optional(inner) => Type::Option(Rc::new(inner.ty.clone())),
            TermKind::List(list) => Type::Vec(Rc::new(list.element.ty.clone())),
            TermKind::Greedy(inner) => inner.ty.clone(),
        };
        self.term_count += 1;
        Term { id: TermId::new(self.term_count), span, ty, kind }
    }

    /// An argument, for one more place where its parameter stands.
    fn copy(&mut self, term: &Term, depth: usize) -> Term {
        let kind = match &term.kind {
            _ if !self.has_room(term.span, depth) => TermKind::Token(TokenId::END),
            TermKind::Token(_) | TermKind::Rule(_) => {
                return Term { ty: term.ty.clone(), ..self.make_term(term.span, term.kind.clone()) };
            }
            TermKind::Optional(inner) => TermKind::Optional(Box::new(self.copy(inner, depth + 1))),
            TermKind::Greedy(inner) => TermKind::Greedy(Box::new(self.copy(inner, depth + 1))),
            TermKind::List(list) => TermKind::List(Box::new(List {
                element: self.copy(&list.element, depth + 1),
                separator: list.separator.as_ref().map(|separator| self.copy(separator, depth + 1)),
                ..**list
            })),
            TermKind::Group(alternatives) => {
                let copy = |alternative: &Alternative| Alternative {
                    terms: alternative.terms.iter().map(|term| self.copy(term, depth + 1)).collect(),
                    parts: alternative.parts.clone(),
                    ..*alternative
                };
                TermKind::Group(alternatives.iter().map(copy).collect())
            }
        };
        self.make_term(term.span, kind)
    }

    fn named(&mut self, name: &'a str, arguments: Vec<Term>, span: Span) -> TermKind {
        let meaning = self.names.get(name).map(|&(meaning, _)| meaning);
        let wanted = match meaning {
            Some(Meaning::Template(rule)) => rule.parameters.len(),
            None if LISTS.contains(&name) => 2,
            None if name != "error" => return self.undefined(name, span),
            _ => 0,
        };
        if !self.check_arguments(name, wanted, arguments.len(), span) {
            return self.stand_in(name, span);
        }
        match meaning {
            Some(Meaning::Token(token)) => TermKind::Token(token),
            Some(Meaning::Rule(rule)) => TermKind::Rule(rule),
            Some(Meaning::Template(rule)) => self.instance(rule, arguments, span),
            None => match <[Term; 2]>::try_from(arguments) {
                Ok([element, separator]) => TermKind::List(Box::new(List {
                    element,
                    separator: Some(separator),
                    may_be_empty: name != "sep1",
                    may_trail: name == "sep_trailing",
                })),
                Err(_) => TermKind::Token(self.error_token(span)),
            },
        }
    }

    fn check_arguments(&mut self, name: &str, wanted: usize, given: usize, span: Span) -> bool {
        if wanted != given {
            let message = format!("`{name}` takes {}, but is given {given}", counted(wanted, "argument"));
            let mut error = Diagnostic::error(Code::Arguments, message).at(span, "");
            if LISTS.contains(&name) {
                error = error.help(format!("write `{name}<item, \",\">`"));
            }
            self.report(error);
        }
        wanted == given
    }

    fn instance(&mut self, rule: &'a ast::Rule, arguments: Vec<Term>, span: Span) -> TermKind {
        let key = (&*rule.name.text, arguments.iter().map(|term| self.grammar.term_shape(term)).collect());
        if let Some(&id) = self.instances.get(&key) {
            return TermKind::Rule(id);
        }
        let texts: Vec<String> = arguments.iter().map(|term| self.grammar.term_text(term)).collect();
        let name = format!("{}<{}>", rule.name.text, texts.join(", "));
        let size = arguments.iter().map(|term| term.ty.spelling().len()).sum::<usize>().max(name.len());
        if size > LONGEST_INSTANCE {
            self.overflow(
                span,
                format!("the arguments of `{}` grow past {LONGEST_INSTANCE} characters", rule.name.text),
            );
        } else if self.instances.len() >= limits::INSTANCES {
            self.overflow(span, format!("rules with parameters expand to more than {} rules", limits::INSTANCES));
        }
        if self.overflowed {
            return TermKind::Token(TokenId::END);
        }
        let id = self.add_rule(rule, name, arguments);
        self.instances.insert(key, id);
        TermKind::Rule(id)
    }

    fn undefined(&mut self, name: &'a str, span: Span) -> TermKind {
        if !self.undefined.contains_key(name) {
            let known = self.names.keys().copied().chain(LISTS);
            let near = if self.undefined.len() < SUGGESTIONS { spelling::nearest(name, known) } else { None };
            let error =
                Diagnostic::error(Code::UndefinedName, format!("no rule or token is named `{name}`")).at(span, "");
            let lacks_layout = self.file.settings.lexer.is_none() && self.file.indent.is_none();
            let error = match near {
                _ if self.ranks.contains_key(&Rank::Name(name)) => {
                    error.help(format!("a precedence line does not declare a token: add `%token {name} = …;`"))
                }
                _ if lacks_layout && could_be_layout(name, &self.source.text) => error.help(LAYOUT_ADVICE),
                Some(near) => error.help(format!("did you mean `{near}`?")),
                None if self.source.notation != Notation::Native => error,
                None if self.source.slice(span).ends_with('>') => {
                    error.help("the lists that are built in are `sep0<x, s>`, `sep1<x, s>` and `sep_trailing<x, s>`")
                }
                None if name == "EOF" => error.help("leave it out: every `pub` rule reads to the end of the input"),
                None if name.chars().any(char::is_lowercase) => {
                    error.help(format!("for the word itself, write \"{name}\""))
                }
                None => error.help(format!("declare it: `%token {name} = r\"…\";`")),
            };
            self.report(error);
        }
        self.stand_in(name, span)
    }

    /// A token in place of a faulty name, so that later checks can run and not trip over it.
    fn stand_in(&mut self, name: &'a str, span: Span) -> TermKind {
        TermKind::Token(self.undefined.get(name).copied().unwrap_or_else(|| {
            let token = self.add_token(name, span);
            self.undefined.insert(name, token);
            token
        }))
    }
}
