//! Reads yacc's `%` declarations.

use super::Reader;
use super::scanner::{Kind, unquote};
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::source::Span;
use ll1gen_base::spelling;
use ll1gen_grammar::ast::{Associativity, Class, Name, PrecedenceDecl, Setting};

/// These shape only the code that Bison writes.
const SKIPPED: &str = "debug defines destructor error-verbose file-prefix fixed-output-files header ident \
    initial-action language lex-param locations name-prefix no-lines output printer pure-parser require skeleton \
    token-table verbose yacc";

const READ: &str = "token nterm type left right nonassoc precedence start expect expect-rr define code union \
    parse-param param glr-parser default-prec no-default-prec";

impl Reader<'_> {
    /// The directive in hand, without its `%` and in today's spelling.
    pub(super) fn directive(&self) -> String {
        match &self.slice(self.word.span)[1..] {
            "term" | "0" => "token".to_owned(),
            "binary" | "2" => "nonassoc".to_owned(),
            "<" => "left".to_owned(),
            ">" => "right".to_owned(),
            "=" => "prec".to_owned(),
            name => name.replace('_', "-"),
        }
    }

    pub(super) fn declaration(&mut self) -> Fallible<()> {
        let name = self.directive();
        let span = self.take()?;
        match &*name {
            "token" | "nterm" | "type" => self.symbol_list(&name)?,
            "left" => self.precedence(span, Associativity::Left)?,
            "right" => self.precedence(span, Associativity::Right)?,
            "nonassoc" => self.precedence(span, Associativity::Nonassoc)?,
            "precedence" => self.precedence(span, Associativity::Unspecified)?,
            "start" => {
                let first = self.require(Kind::Name, "the name of a rule")?;
                self.symbols.starts.push(first);
                while let Some(next) = self.take_if(Kind::Name)? {
                    self.symbols.starts.push(next);
                }
            }
            "expect" => self.file.settings.expect = Some(self.count(span)?),
            "expect-rr" => self.file.settings.expect_rr = Some(self.count(span)?),
            "define" => self.define(span)?,
            "default-prec" | "no-default-prec" => self.default_precedence = name == "default-prec",
            "code" | "union" => {
                self.take_if(Kind::Name)?;
                let block = self.require(Kind::Code, "code in braces")?;
                self.host.blocks.push(span.to(block));
            }
            "parse-param" | "param" => {
                while let Some(parameter) = self.take_if(Kind::Code)? {
                    self.host.parameters.push(parameter);
                }
            }
            "glr-parser" | "nondeterministic-parser" => self.not_honoured(
                span,
                "a GLR parser is asked for, but ll1gen's parsers are deterministic",
                "at a conflict they take one action, where a GLR parser tries them all",
            ),
            _ => {
                if !SKIPPED.split(' ').any(|skipped| skipped == name) {
                    self.diagnostics.push(unknown(&name, span));
                }
                self.skip_arguments()?;
            }
        }
        Ok(())
    }

    fn skip_arguments(&mut self) -> Fallible<()> {
        use Kind::*;
        while matches!(self.word.kind, Name | Character | String | Number | Tag | Code | Punctuation(b'=')) {
            self.take()?;
        }
        Ok(())
    }

    pub(super) fn count(&mut self, directive: Span) -> Fallible<Setting<u32>> {
        let span = self.require(Kind::Number, "a number")?;
        let text = self.slice(span).to_lowercase();
        match text.strip_prefix("0x").map_or_else(|| text.parse(), |digits| u32::from_str_radix(digits, 16)) {
            Ok(value) => Ok(Setting { value, span: directive.to(span) }),
            Err(_) => {
                Diagnostic::error(Code::Syntax, format!("expected a number up to {}", u32::MAX)).at(span, "").into()
            }
        }
    }

    /// The next symbol of a list, whose type is the last one given in that list.
    fn listed_symbol(&mut self, tag: &mut Option<Span>) -> Fallible<Option<Span>> {
        while let Some(span) = self.take_if(Kind::Tag)? {
            *tag = Some(Span { start: span.start + 1, end: span.end - 1 });
        }
        if !matches!(self.word.kind, Kind::Name | Kind::Character | Kind::String) {
            return Ok(None);
        }
        let symbol = self.take()?;
        if let Some(tag) = *tag {
            self.host.types.insert(self.slice(symbol).to_owned(), tag);
        }
        Ok(Some(symbol))
    }

    /// A token's number matters only if it is 0, which makes it the end of the input.
    fn token_number(&mut self, token: Span) -> Fallible<()> {
        if self.word.kind == Kind::Number && self.count(token)?.value == 0 {
            self.symbols.end = Some(self.slice(token));
        }
        Ok(())
    }

    fn symbol_list(&mut self, directive: &str) -> Fallible<()> {
        let mut tag = None;
        while let Some(symbol) = self.listed_symbol(&mut tag)? {
            if directive == "nterm" {
                self.symbols.nonterminals.push(symbol);
            } else if directive == "token" && !self.slice(symbol).starts_with('"') {
                self.token_number(symbol)?;
                let alias = match self.take_if(Kind::String)? {
                    Some(span) => Some(Name { text: unquote(self.text, span)?, span }),
                    None => None,
                };
                let token = self.term(symbol)?;
                self.symbols.tokens.push((token, alias));
            }
        }
        Ok(())
    }

    fn precedence(&mut self, mut span: Span, associativity: Associativity) -> Fallible<()> {
        let (mut symbols, mut tag) = (Vec::new(), None);
        while let Some(symbol) = self.listed_symbol(&mut tag)? {
            self.token_number(symbol)?;
            symbols.push(self.term(symbol)?);
            span = span.to(symbol);
        }
        if symbols.is_empty() {
            return self.expected("a token").into();
        }
        self.file.precedence.push(PrecedenceDecl { span, associativity, symbols });
        Ok(())
    }

    fn define(&mut self, directive: Span) -> Fallible<()> {
        if !matches!(self.word.kind, Kind::Name | Kind::String) {
            return self.expected("the name of a variable").into();
        }
        let variable = self.take()?;
        let has_value = matches!(self.word.kind, Kind::Name | Kind::String | Kind::Code | Kind::Number);
        let last = if has_value { self.take()? } else { variable };
        let bare = |span| self.slice(span).trim_matches(['"', '{', '}', ' ']).replace('_', "-").to_lowercase();
        let span = directive.to(last);
        match (&*bare(variable), &*bare(last)) {
            ("lr.type", "lalr") => self.file.settings.class = Some(Setting { value: Class::Lalr1, span }),
            ("lr.type", "ielr") => self.file.settings.class = Some(Setting { value: Class::Lr1, span }),
            ("lr.type", "canonical-lr") => {
                self.file.settings.class = Some(Setting { value: Class::Lr1, span });
                self.not_honoured(
                    span,
                    "the table is a minimal LR(1) one, not the canonical one",
                    "it parses the same, but has fewer states, and so may count fewer conflicts",
                );
            }
            ("lr.type", _) => {
                let error = Diagnostic::error(Code::BadDeclaration, "`lr.type` is `lalr`, `ielr` or `canonical-lr`");
                self.diagnostics.push(error.at(last, ""));
            }
            ("lr.keep-unreachable-state" | "lr.keep-unreachable-states", value) if value != "false" => {
                self.not_honoured(
                    span,
                    "states that precedence cuts off are always dropped",
                    "neither they nor their conflicts are counted",
                );
            }
            _ => {}
        }
        Ok(())
    }
}

fn unknown(name: &str, span: Span) -> Diagnostic {
    if matches!(name, "prec" | "empty" | "dprec" | "merge") {
        return Diagnostic::error(Code::Syntax, format!("`%{name}` belongs in an alternative of a rule")).at(span, "");
    }
    let error =
        Diagnostic::error(Code::Syntax, format!("`%{name}` is not a declaration of yacc or Bison")).at(span, "");
    match spelling::nearest(name, READ.split(' ').chain(SKIPPED.split(' ')).chain(["prec", "empty"])) {
        Some(near) => error.help(format!("did you mean `%{near}`?")),
        None => error,
    }
}
