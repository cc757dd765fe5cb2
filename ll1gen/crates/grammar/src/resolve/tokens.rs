//! Resolves tokens, lexer modes and precedence.

use super::{Meaning, Rank, Resolver, defined_twice};
use crate::ast::{self, Literal, Matcher, Role, TokenDecl, Transition};
use crate::{LexRule, Outcome, Precedence, Token, Type};
use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::ids::TokenId;
use ll1gen_base::ordered::OrderBy;
use ll1gen_base::source::{Notation, Span};
use ll1gen_base::{limits, spelling};
use std::collections::HashMap;

impl<'a> Resolver<'a> {
    pub(super) fn declare_tokens(&mut self) {
        let end = self.add_token("$end", Span::default());
        self.grammar.tokens[end].label = Some("end of input".to_owned());
        self.used_tokens[end] = true;
        for name in self.file.tokens.iter().filter_map(|declaration| declaration.mode.as_ref()) {
            if !self.grammar.modes.contains(&name.text) {
                self.grammar.modes.push(name.text.clone());
            }
        }
        let mut declared: HashMap<(TokenId, usize), Span> = HashMap::new();
        for declaration in &self.file.tokens {
            let mode = declaration.mode.as_ref().map_or(0, |name| self.mode(name));
            let outcome = self.outcome(declaration);
            if let Outcome::Token(token) = outcome
                && let Some(first) = declared.insert((token, mode), declaration.span)
            {
                self.report(defined_twice(&self.grammar.token_text(token), declaration.span, first));
            } else if let Some(matcher) = &declaration.matcher {
                self.add_matcher(declaration, matcher, outcome, mode);
            }
        }
        // In rules, a literal stands for the token that is declared as just that text.
        let mut rules: Vec<&LexRule> = self.grammar.lex_rules.iter().collect();
        rules.order_by(|rule| rule.mode);
        for rule in rules {
            if let (Outcome::Token(token), Matcher::Literal(literal), None) =
                (&rule.outcome, &rule.matcher, &rule.finish)
            {
                self.literals.entry(literal.key()).or_insert(*token);
            }
        }
    }

    fn outcome(&mut self, declaration: &'a TokenDecl) -> Outcome {
        Outcome::Token(match &declaration.role {
            Role::Skip => return Outcome::Skip,
            Role::Invalid(message) => return Outcome::Invalid(message.clone()),
            Role::Literal(literal) => match self.literals.get(&literal.key()) {
                Some(&token) => token,
                None => self.add_literal(literal),
            },
            Role::Named { name, label, payload } => {
                if let Some(&(Meaning::Token(token), _)) = self.names.get(&*name.text) {
                    // It has a text for each mode, so no one text stands for it.
                    self.grammar.tokens[token].literal = None;
                    return Outcome::Token(token);
                }
                let id = self.add_token(&name.text, name.span);
                self.define(name, Meaning::Token(id));
                let token = &mut self.grammar.tokens[id];
                token.label.clone_from(label);
                if let (Some(Matcher::Literal(literal)), None) = (&declaration.matcher, &declaration.finish) {
                    token.literal = Some(literal.clone());
                }
                if let Some(payload) = payload {
                    token.ty = Type::written(self.source, *payload, Vec::new());
                    token.has_payload = true;
                }
                id
            }
        })
    }

    fn add_matcher(&mut self, declaration: &TokenDecl, matcher: &Matcher, outcome: Outcome, mode: usize) {
        let misplaced = |message: &str| Diagnostic::error(Code::BadDeclaration, message).at(declaration.span, "");
        if let Some(lexer) = self.file.settings.lexer {
            let plain = declaration.finish.is_none() && declaration.transition.is_none() && mode == 0;
            match (matcher, outcome) {
                (Matcher::Rust(pattern), Outcome::Token(token)) if plain => {
                    self.grammar.tokens[token].rust_pattern = Some(*pattern);
                }
                // Where the tokens are words, a string is a Rust pattern.
                (Matcher::Literal(word), Outcome::Token(token))
                    if plain && !word.any_case && self.source.slice(lexer.value).ends_with("str") =>
                {
                    self.grammar.tokens[token].rust_pattern = Some(matcher.span());
                }
                _ => self.report(
                    misplaced("with your own lexer, each token is a Rust pattern, and nothing is skipped")
                        .at(lexer.span, "your lexer is declared here")
                        .help("write `%token \"+\" = Token::Plus;` or `%token NUM -> i64 = Token::Num(n);`"),
                ),
            }
            return;
        }
        match (&declaration.role, matcher) {
            (_, Matcher::Rust(span)) => {
                let error = Diagnostic::error(Code::BadDeclaration, "expected a literal \"…\" or a pattern r\"…\"");
                self.report(error.at(*span, "").note("a Rust pattern needs your own lexer: `%lexer TokenType;`"));
            }
            (Role::Named { payload: Some(_), .. }, _) => self.report(
                misplaced("a token's value is its text, so it takes no type")
                    .help("convert the text in a rule: `number -> i64 = n:NUM { n.parse()? };`"),
            ),
            (Role::Literal(literal), _) if literal.span != matcher.span() || declaration.finish.is_some() => {
                self.report(misplaced("a literal matches its own text").help("give this token a name"));
            }
            _ => {
                let transition = declaration.transition.as_ref().map(|transition| match transition {
                    Transition::Push(name) => Transition::Push(self.mode(name)),
                    Transition::Switch(name) => Transition::Switch(self.mode(name)),
                    Transition::Pop => Transition::Pop,
                });
                let (priority, finish) = (declaration.priority, declaration.finish.clone());
                let rule = LexRule { outcome, matcher: matcher.clone(), mode, priority, transition, finish };
                self.grammar.lex_rules.push(rule);
            }
        }
    }

    fn mode(&mut self, name: &ast::Name) -> usize {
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

    pub(super) fn add_token(&mut self, name: &str, span: Span) -> TokenId {
        if self.grammar.tokens.len() > limits::TOKENS {
            self.overflow(span, format!("the grammar has more than {} tokens", limits::TOKENS));
        }
        let ty = match self.file.settings.lexer {
            Some(lexer) => Type::written(self.source, lexer.value, Vec::new()),
            None => self.text_type(),
        };
        self.grammar.tokens.push(Token {
            name: name.to_owned(),
            label: None,
            named: true,
            literal: None,
            span,
            precedence: None,
            ty,
            rust_pattern: None,
            has_payload: false,
        });
        self.used_tokens.push(false);
        TokenId::new(self.used_tokens.len() - 1)
    }

    fn add_literal(&mut self, literal: &Literal) -> TokenId {
        let id = self.add_token(&literal.text, literal.span);
        let token = &mut self.grammar.tokens[id];
        (token.named, token.literal) = (false, Some(literal.clone()));
        self.literals.insert(literal.key(), id);
        id
    }

    /// The token for a literal in a rule. Its first use declares it.
    pub(super) fn literal_token(&mut self, literal: &Literal) -> TokenId {
        if let Some(&token) = self.literals.get(&literal.key()) {
            return token;
        }
        let token = self.add_literal(literal);
        self.grammar.tokens[token].precedence = self.ranks.get(&Rank::Literal(literal.key())).copied();
        if self.file.settings.lexer.is_some() {
            let error = Diagnostic::error(Code::UndefinedName, format!("{} is not declared", literal.quoted()));
            let help = format!("say which of your lexer's tokens it is: `%token {} = Token::…;`", literal.quoted());
            self.report(error.at(literal.span, "").help(help));
        } else {
            self.grammar.lex_rules.push(LexRule {
                outcome: Outcome::Token(token),
                matcher: Matcher::Literal(literal.clone()),
                mode: 0,
                priority: 0,
                transition: None,
                finish: None,
            });
        }
        token
    }

    pub(super) fn error_token(&mut self, span: Span) -> TokenId {
        self.grammar.error_token.unwrap_or_else(|| {
            let id = self.add_token("error", span);
            self.grammar.tokens[id].ty = self.text_type();
            self.grammar.tokens[id].precedence = self.ranks.get(&Rank::Name("error")).copied();
            *self.grammar.error_token.insert(id)
        })
    }

    fn rank(&mut self, symbol: &'a ast::Term) -> Option<Rank<'a>> {
        match &symbol.kind {
            ast::TermKind::Literal(literal) => {
                let key = literal.key();
                Some(self.literals.get(&key).map_or(Rank::Literal(key), |&token| Rank::Token(token)))
            }
            ast::TermKind::Name { name, .. } => match self.names.get(&**name) {
                None => Some(Rank::Name(name)),
                Some(&(Meaning::Token(token), _)) => Some(Rank::Token(token)),
                Some(_) => {
                    let error = Diagnostic::error(
                        Code::BadPrecedence,
                        format!("`{name}` is a rule, and only tokens have precedence"),
                    );
                    let help = "rank its tokens, and mark the rule `%inline` so that they count where it is used";
                    self.report(error.at(symbol.span, "").help(help));
                    None
                }
            },
            _ => None,
        }
    }

    pub(super) fn declare_precedence(&mut self) {
        for (index, declaration) in self.file.precedence.iter().enumerate() {
            for symbol in &declaration.symbols {
                let Some(rank) = self.rank(symbol) else { continue };
                let text = self.source.slice(symbol.span).to_owned();
                if let Some(earlier) = self.ranks.get(&rank) {
                    let error = Diagnostic::error(Code::BadPrecedence, format!("{text} is given precedence twice"));
                    self.report(
                        error.at(symbol.span, "").at(self.grammar.ranked[earlier.symbol as usize].1, "first here"),
                    );
                    continue;
                }
                let precedence = Precedence {
                    level: index as u32 + 1,
                    associativity: declaration.associativity,
                    symbol: self.grammar.ranked.len() as u32,
                };
                self.grammar.ranked.push((text, symbol.span));
                if let Rank::Token(token) = rank {
                    self.grammar.tokens[token].precedence = Some(precedence);
                }
                self.ranks.insert(rank, precedence);
            }
        }
    }

    /// The precedence that `%prec symbol` gives.
    pub(super) fn named_precedence(&mut self, symbol: &'a ast::Term) -> Option<Precedence> {
        let precedence = match self.rank(symbol)? {
            Rank::Token(token) => {
                self.used_tokens[token] = true;
                self.grammar.tokens[token].precedence
            }
            rank => self.ranks.get(&rank).copied(),
        };
        if precedence.is_none() && self.source.notation == Notation::Native {
            let text = self.source.slice(symbol.span);
            let help = match spelling::nearest(text, self.grammar.ranked.iter().map(|(name, _)| &**name)) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("give it a level among the others: `%precedence {text};`"),
            };
            let error = Diagnostic::error(Code::BadPrecedence, format!("`{text}` has no precedence"));
            self.report(error.at(symbol.span, "").help(help));
        }
        precedence
    }

    pub(super) fn finish_tokens(&mut self) {
        for symbol in &self.file.soft_keywords {
            match self.rank(symbol) {
                Some(Rank::Token(token)) if self.file.settings.lexer.is_none() => {
                    self.grammar.soft_keywords.push((token, symbol.span));
                }
                _ => self.report(
                    Diagnostic::error(Code::BadDeclaration, "a soft keyword is a literal that some rule uses")
                        .at(symbol.span, "")
                        .note("with `%lexer`, your lexer decides what is a keyword"),
                ),
            }
        }
        // A yacc grammar shares its list of tokens with its scanner, so spare ones are usual.
        if self.source.notation != Notation::Native || self.overflowed {
            return;
        }
        for (index, _) in self.used_tokens.iter().enumerate().filter(|(_, used)| !**used) {
            let message = format!("no rule uses the token {}", self.grammar.token_text(TokenId::new(index)));
            let mut warning = Diagnostic::warning(Code::UnusedToken, message).at(self.grammar.tokens[index].span, "");
            if self.file.settings.lexer.is_none() {
                warning = warning.help("for text that the parser should pass over, use `%skip`");
            }
            self.diagnostics.push(warning);
        }
    }
}
