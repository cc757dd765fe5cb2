//! Reads yacc's rules.

use super::scanner::{Kind, unquote};
use super::{MID_RULE, Reader};
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::{Alternative, Binding, Item, Literal, Name, Rule, Term, TermKind};

impl Reader<'_> {
    /// A rule may be given in several places, and its alternatives are gathered.
    pub(super) fn rule(&mut self) -> Fallible<()> {
        let head = self.take()?;
        self.take_if(Kind::Reference)?;
        let next = self.file.rules.len();
        let place = *self.rule_places.entry(self.slice(head)).or_insert(next);
        if place == next {
            self.file.rules.push(Rule::plain(self.name(head)));
        }
        let mut opener = self.take_if(Kind::Punctuation(b':'))?;
        while let Some(span) = opener {
            let alternative = self.alternative(span)?;
            let mut last = self.host.actions.get(&alternative.span.end).copied().unwrap_or(alternative.span);
            while let Some(semicolon) = self.take_if(Kind::Punctuation(b';'))? {
                last = semicolon;
            }
            let rule = &mut self.file.rules[place];
            rule.alternatives.push(alternative);
            if place == next {
                rule.span = head.to(last);
            }
            opener = self.take_if(Kind::Punctuation(b'|'))?;
        }
        self.file.rules[place].alternatives.shrink_to_fit();
        self.host.pieces.entry(place).or_default().push(head.to(self.previous));
        Ok(())
    }

    fn alternative(&mut self, opener: Span) -> Fallible<Alternative> {
        let mut alternative = Alternative::default();
        // The last action, which is a mid-rule one if a symbol or another action follows.
        let mut action: Option<(Span, Option<Binding>)> = None;
        let mut empty = None;
        loop {
            let kind = self.word.kind;
            match kind {
                Kind::Name | Kind::Character | Kind::String => {
                    alternative.items.extend(action.take().map(|action| self.mid_rule(action)));
                    let span = self.take()?;
                    let term = crate::unbound(self.term(span)?);
                    alternative.items.push(Item { binding: self.reference()?, ..term });
                }
                // `<type>{ … }`, and early yacc's `= { … }`.
                Kind::Tag | Kind::Punctuation(b'=') => {
                    self.take()?;
                    if self.word.kind != Kind::Code {
                        return self.expected("an action").into();
                    }
                }
                Kind::Code | Kind::Predicate => {
                    if self.word.kind == Kind::Predicate {
                        let start = self.word.span.start as usize;
                        let consequence = "each counts as an action, and rules nothing out";
                        self.not_honoured(Span::new(start, start + 2), "predicates are not tested", consequence);
                    }
                    alternative.items.extend(action.take().map(|action| self.mid_rule(action)));
                    action = Some((self.take()?, self.reference()?));
                }
                Kind::Directive if self.mark(&mut alternative, &mut empty)? => {}
                _ => break,
            }
        }
        if let (Some(empty), Some(_)) = (empty, alternative.items.first()) {
            let error = Diagnostic::error(Code::Syntax, "`%empty` marks an alternative that has symbols");
            self.diagnostics.push(error.at(empty, ""));
        }
        alternative.items.shrink_to_fit();
        alternative.span = match &*alternative.items {
            [] => empty.unwrap_or(opener),
            [first, ..] => first.term.span.to(alternative.items[alternative.items.len() - 1].term.span),
        };
        self.host.actions.extend(action.map(|(code, _)| (alternative.span.end, code)));
        Ok(alternative)
    }

    /// Reads a directive that belongs to an alternative. Returns whether the one in hand is such.
    fn mark(&mut self, alternative: &mut Alternative, empty: &mut Option<Span>) -> Fallible<bool> {
        match &*self.directive() {
            "empty" => *empty = Some(self.take()?),
            "prec" => {
                let directive = self.take()?;
                if !matches!(self.word.kind, Kind::Name | Kind::Character | Kind::String) {
                    return self.expected("a token").into();
                }
                let symbol = self.take()?;
                if alternative.prec.replace(self.term(symbol)?).is_some() {
                    let error = Diagnostic::error(Code::BadPrecedence, "an alternative has only one `%prec`");
                    self.diagnostics.push(error.at(directive.to(symbol), ""));
                }
            }
            name @ ("dprec" | "merge") => {
                let directive = self.take()?;
                let (kind, what) =
                    if name == "dprec" { (Kind::Number, "a number") } else { (Kind::Tag, "`<function>`") };
                self.require(kind, what)?;
                let consequence = "it chooses between the parses of a GLR parser, and ll1gen's parsers make only one";
                self.not_honoured(directive, &format!("`%{name}` has no effect"), consequence);
            }
            "expect" | "expect-rr" => {
                let directive = self.take()?;
                let span = self.count(directive)?.span;
                let consequence = "only the counts for the whole grammar, given before `%%`, are checked";
                self.not_honoured(span, "the conflicts of a single alternative are not counted", consequence);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn reference(&mut self) -> Fallible<Option<Binding>> {
        Ok(self.take_if(Kind::Reference)?.map(|span| {
            let text = self.slice(span).trim_matches(['[', ']']).trim().to_owned();
            Binding { name: Name { text, span }, mutable: false }
        }))
    }

    /// Makes the empty rule that stands for an action in the middle of an alternative.
    fn mid_rule(&mut self, (code, binding): (Span, Option<Binding>)) -> Item {
        self.mid_rules += 1;
        let name = format!("{MID_RULE}{}", self.mid_rules);
        // Only the opening brace, so that it ends before its host does.
        let span = Span { start: code.start, end: code.start + 1 };
        let mut rule = Rule::plain(Name { text: name.clone(), span });
        rule.alternatives = vec![Alternative { span, ..Alternative::default() }];
        self.file.rules.push(rule);
        self.host.actions.insert(span.end, code);
        Item { binding, ..crate::unbound(Term::name(name, code)) }
    }

    /// A name, a character or a string. Which token a string stands for is settled at the end.
    pub(super) fn term(&self, span: Span) -> Fallible<Term> {
        let written = self.slice(span);
        if !written.starts_with(['\'', '"']) {
            return Ok(Term::name(if written == "YYerror" { "error" } else { written }.to_owned(), span));
        }
        let text = unquote(self.text, span)?;
        if written.starts_with('\'') && text.chars().count() != 1 {
            return Diagnostic::error(Code::Syntax, "a character literal holds exactly one character")
                .at(span, "")
                .help("for a longer token, use double quotes or declare a name with `%token`")
                .into();
        }
        Ok(Term { span, kind: TermKind::Literal(Literal { text, any_case: false, span }) })
    }
}
