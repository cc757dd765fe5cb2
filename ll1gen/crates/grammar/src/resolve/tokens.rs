//! Resolves tokens, and the rules of the lexer.

use super::{Meaning, Rank, Resolver, defined_twice};
use crate::ast::{self, Literal, Matcher, Role, TokenDecl};
use crate::{Indent, LexRule, Outcome, Token, Type};
use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::ids::TokenId;
use ll1gen_base::limits;
use ll1gen_base::ordered::OrderBy;
use ll1gen_base::source::{Notation, Span};
use std::collections::HashMap;

impl<'a> Resolver<'a> {
    pub(super) fn declare_tokens(&mut self) {
        let end = self.add_token("$end", Span::default());
        self.grammar.tokens[end].label = Some("end of input".to_owned());
        self.used_tokens[end] = true;
        let mut declared: HashMap<(TokenId, usize), Span> = HashMap::new();
        // A mode may take a token from a declaration that comes later.
        let (taken, own): (Vec<&TokenDecl>, Vec<&TokenDecl>) =
            self.file.tokens.iter().partition(|token| token.matcher.is_none() && token.mode.is_some());
        for declaration in own {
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
        for declaration in taken {
            self.take_token(declaration);
        }
        self.declare_layout_tokens();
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
                let rule = LexRule {
                    mode,
                    priority: declaration.priority,
                    transition: self.transition(declaration),
                    finish: declaration.finish.clone(),
                    ..LexRule::plain(outcome, matcher.clone())
                };
                self.grammar.lex_rules.push(rule);
            }
        }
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
            soft: self.file.settings.contextual.is_some(),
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
            self.grammar.lex_rules.push(LexRule::plain(Outcome::Token(token), Matcher::Literal(literal.clone())));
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

    /// The three tokens of `%indent`, and a skip for the line ends that no other takes.
    fn declare_layout_tokens(&mut self) {
        let Some(declared) = &self.file.indent else { return };
        let mut tokens = Vec::new();
        for (name, label) in declared.value.names.iter().zip(["end of line", "an indent", "a dedent"]) {
            let token = self.add_token(&name.text, name.span);
            self.define(name, Meaning::Token(token));
            self.grammar.tokens[token].label = Some(label.to_owned());
            tokens.push(token);
        }
        self.grammar.indent = Some(Indent {
            newline: tokens[0],
            indent: tokens[1],
            dedent: tokens[2],
            openers: Vec::new(),
            closers: Vec::new(),
        });
        let line_end = ast::Name { text: r"(\r\n?|\n)[ \t\f]*".to_owned(), span: declared.span };
        let skip = LexRule::plain(Outcome::Skip, Matcher::Pattern(line_end));
        self.grammar.lex_rules.push(LexRule { priority: i32::MIN, inherited: 1, ..skip });
    }

    /// The token that a declaration other than `%token` names.
    fn declared_token(&mut self, symbol: &ast::Term, directive: &str) -> Option<TokenId> {
        let token = match &symbol.kind {
            ast::TermKind::Literal(literal) => self.literals.get(&literal.key()).copied(),
            ast::TermKind::Name { name, .. } => match self.names.get(&**name) {
                Some(&(Meaning::Token(token), _)) => Some(token),
                _ => None,
            },
            _ => None,
        };
        if token.is_none() {
            let message = format!("{} is not a token of this grammar", self.source.slice(symbol.span));
            let note = format!("`{directive}` takes the name of a token, or a literal that some rule uses");
            self.report(Diagnostic::error(Code::BadDeclaration, message).at(symbol.span, "").note(note));
        }
        token
    }

    fn mark_soft_tokens(&mut self) {
        for symbol in &self.file.soft {
            if let Some(lexer) = self.file.settings.lexer {
                let error = Diagnostic::error(Code::BadDeclaration, "`%soft` is for the generated lexer");
                self.report(error.at(symbol.span, "").at(lexer.span, "your own lexer is declared here"));
            } else if let Some(token) = self.declared_token(symbol, "%soft") {
                self.grammar.tokens[token].soft = true;
            }
        }
    }

    fn resolve_brackets(&mut self) {
        let Some(declared) = &self.file.indent else { return };
        for (index, symbol) in declared.value.brackets.iter().enumerate() {
            // A list of the usual brackets may hold some that no rule uses yet.
            let token = match &symbol.kind {
                ast::TermKind::Literal(literal) => self.literals.get(&literal.key()).copied(),
                _ => self.declared_token(symbol, "%outside"),
            };
            let (Some(token), Some(indent)) = (token, &mut self.grammar.indent) else { continue };
            let is_opener = index % 2 == 0;
            let (own, other) = match is_opener {
                true => (&mut indent.openers, &indent.closers),
                false => (&mut indent.closers, &indent.openers),
            };
            own.push(token);
            if other.contains(&token) {
                let error = Diagnostic::error(Code::BadDeclaration, "a bracket cannot both open and close");
                self.report(error.at(symbol.span, "").note("`%outside` lists each opener, and then its closer"));
            }
        }
    }

    pub(super) fn finish_tokens(&mut self) {
        self.mark_soft_tokens();
        self.resolve_brackets();
        // A yacc grammar shares its list of tokens with its scanner, so spare ones are usual.
        if self.source.notation != Notation::Native || self.overflowed {
            return;
        }
        for (index, _) in self.used_tokens.iter().enumerate().filter(|(_, used)| !**used) {
            let message = format!("no rule uses the token {}", self.grammar.token_text(TokenId::new(index)));
            let mut warning = Diagnostic::warning(Code::UnusedToken, message).at(self.grammar.tokens[index].span, "");
            let is_layout =
                self.grammar.indent.as_ref().is_some_and(|it| (it.newline.0..=it.dedent.0).contains(&(index as u32)));
            if self.file.settings.lexer.is_none() && !is_layout {
                warning = warning.help("for text that the parser should pass over, use `%skip`");
            }
            self.diagnostics.push(warning);
        }
    }
}
