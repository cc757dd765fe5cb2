//! Resolves the lexer's modes, and gives each the tokens that it takes from others.

use super::{Meaning, Resolver, defined_twice};
use crate::LexRule;
use crate::ast::{self, Role, TokenDecl, Transition};
use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::ordered::Set;
use ll1gen_base::source::Span;
use ll1gen_base::{limits, spelling};

impl Resolver<'_> {
    pub(super) fn declare_modes(&mut self) {
        let blocks = self.file.modes.iter().map(|mode| &mode.name);
        for name in blocks.chain(self.file.tokens.iter().filter_map(|token| token.mode.as_ref())) {
            if !self.grammar.modes.contains(&name.text) {
                self.grammar.modes.push(name.text.clone());
            }
        }
    }

    pub(super) fn mode(&mut self, name: &ast::Name) -> usize {
        self.grammar.modes.iter().position(|mode| *mode == name.text).unwrap_or_else(|| {
            let error = Diagnostic::error(Code::UndefinedName, format!("no mode is named `{}`", name.text));
            let help = match spelling::nearest(&name.text, self.grammar.modes.iter().map(String::as_str)) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("declare its tokens in `%mode {} {{ … }}`", name.text),
            };
            self.report(error.at(name.span, "").help(help));
            0
        })
    }

    pub(super) fn transition(&mut self, declaration: &TokenDecl) -> Option<Transition<usize>> {
        Some(match declaration.transition.as_ref()? {
            Transition::Push(name) => Transition::Push(self.mode(name)),
            Transition::Switch(name) => Transition::Switch(self.mode(name)),
            Transition::Pop => Transition::Pop,
        })
    }

    /// `%token STR %pop;` in a mode: it matches what `STR` matches elsewhere, with these options.
    pub(super) fn take_token(&mut self, declaration: &TokenDecl) {
        let (Role::Named { name, .. }, Some(mode)) = (&declaration.role, &declaration.mode) else { return };
        let mode = self.mode(mode);
        let token = match self.names.get(&*name.text) {
            Some(&(Meaning::Token(token), _)) => Some(token),
            _ => None,
        };
        let rules = || self.grammar.lex_rules.iter().filter(|rule| token.is_some() && rule.token() == token);
        if let Some(twin) = rules().find(|rule| rule.mode == mode) {
            return self.report(defined_twice(&name.text, declaration.span, twin.matcher.span()));
        }
        let parent = self.file.modes.iter().filter(|block| block.name.text == self.grammar.modes[mode]);
        let parent = parent.filter_map(|block| block.parent.as_ref()).next().map_or("main", |parent| &parent.text);
        let in_parent = rules().find(|rule| self.grammar.modes[rule.mode] == parent);
        let Some(original) = in_parent.or(rules().next()).cloned() else {
            let message = format!("no other mode declares the token `{}`", name.text);
            let help = format!("say what it matches: `%token {} = r\"…\";`", name.text);
            return self.report(Diagnostic::error(Code::UndefinedName, message).at(name.span, "").help(help));
        };
        let rule = LexRule {
            mode,
            priority: if declaration.priority == 0 { original.priority } else { declaration.priority },
            transition: self.transition(declaration),
            finish: declaration.finish.clone().or(original.finish),
            ..original
        };
        self.grammar.lex_rules.push(rule);
    }

    /// By mode: the one named after its `:`, and where.
    fn parents(&mut self) -> Vec<Option<(usize, Span)>> {
        let mut parents: Vec<Option<(usize, Span)>> = vec![None; self.grammar.modes.len()];
        for block in &self.file.modes {
            let Some(name) = &block.parent else { continue };
            let (mode, parent) = (self.mode(&block.name), self.mode(name));
            let mut ancestors = std::iter::successors(Some(parent), |&mode| parents[mode].map(|(parent, _)| parent));
            let problem = match parents[mode] {
                Some((earlier, _)) if earlier != parent => "a mode takes its tokens from only one other",
                _ if ancestors.any(|ancestor| ancestor == mode) => "a mode cannot take its tokens from itself",
                _ => {
                    parents[mode] = Some((parent, name.span));
                    continue;
                }
            };
            self.report(Diagnostic::error(Code::BadDeclaration, problem).at(name.span, ""));
        }
        parents
    }

    /// This comes after the rules, since a literal's first use declares it in `main`.
    pub(super) fn inherit_tokens(&mut self) {
        let parents = self.parents();
        let declared = self.grammar.lex_rules.clone();
        for (mode, parent) in parents.iter().enumerate() {
            let Some((_, span)) = *parent else { continue };
            let mut present: Set<_> =
                declared.iter().filter(|rule| rule.mode == mode).filter_map(LexRule::token).collect();
            let ancestors = std::iter::successors(*parent, |&(mode, _)| parents[mode]);
            for (distance, (ancestor, _)) in (1..).zip(ancestors) {
                for rule in declared.iter().filter(|rule| rule.mode == ancestor) {
                    if rule.token().is_none_or(|token| present.insert(token)) {
                        self.grammar.lex_rules.push(LexRule {
                            mode,
                            inherited: rule.inherited + distance,
                            ..rule.clone()
                        });
                    }
                }
            }
            if self.grammar.lex_rules.len() > declared.len() + limits::TOKENS {
                return self.overflow(span, format!("modes take more than {} tokens from others", limits::TOKENS));
            }
        }
    }
}
