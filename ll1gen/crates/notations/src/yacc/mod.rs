//! The notation of yacc and Bison.

mod declarations;
mod rules;
mod scanner;
mod symbols;

use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::{File, Name};
use scanner::{Kind, Scanner, Word};
use std::collections::HashMap;

/// What the name of a rule made for a mid-rule action starts with, as in Bison.
pub const MID_RULE: &str = "$@";

/// What a yacc file holds besides its grammar: the parts that a person must port.
#[derive(Debug, Default)]
pub struct HostCode {
    /// Each action, by the end of its alternative's span.
    pub actions: HashMap<u32, Span>,
    /// The `<type>` of each symbol, by name, without its brackets.
    pub types: HashMap<String, Span>,
    /// Each prologue, `%code` and `%union`, and the epilogue.
    pub blocks: Vec<Span>,
    /// Each `%parse-param` and `%param`.
    pub parameters: Vec<Span>,
    /// Those outside code.
    pub comments: Vec<Span>,
    /// By a rule's index in the file: each place where alternatives of it are written.
    pub pieces: HashMap<usize, Vec<Span>>,
    /// Where the first `%%` is.
    pub rules_start: u32,
}

pub fn read(text: &str, diagnostics: &mut Vec<Diagnostic>) -> (File, HostCode) {
    let mut reader = Reader {
        text,
        scanner: Scanner::new(text),
        word: Word { kind: Kind::End, span: Span::default() },
        previous: Span::default(),
        diagnostics,
        file: File::default(),
        host: HostCode::default(),
        symbols: symbols::Declared::default(),
        rule_places: HashMap::new(),
        mid_rules: 0,
        default_precedence: true,
    };
    match reader.sections() {
        Ok(()) => reader.settle_symbols(),
        Err(fault) => reader.diagnostics.push(*fault),
    }
    (reader.file, HostCode { comments: reader.scanner.comments, ..reader.host })
}

struct Reader<'a> {
    text: &'a str,
    scanner: Scanner<'a>,
    /// The next word, not yet taken.
    word: Word,
    /// The last word that was taken.
    previous: Span,
    diagnostics: &'a mut Vec<Diagnostic>,
    file: File,
    host: HostCode,
    symbols: symbols::Declared<'a>,
    /// Each rule's index in the file.
    rule_places: HashMap<&'a str, usize>,
    mid_rules: usize,
    /// Whether a rule with no `%prec` has the precedence of its last token.
    default_precedence: bool,
}

impl<'a> Reader<'a> {
    fn sections(&mut self) -> Fallible<()> {
        self.take()?;
        while self.word.kind != Kind::Divider {
            match self.word.kind {
                Kind::Directive => self.declaration()?,
                Kind::Prologue => {
                    let block = self.take()?;
                    self.host.blocks.push(block);
                }
                Kind::Punctuation(b';') => _ = self.take()?,
                Kind::Head | Kind::End => {
                    return self.expected("`%%`").help("in yacc, a line with `%%` comes before the rules").into();
                }
                _ => return self.expected("a declaration or `%%`").into(),
            }
        }
        self.host.rules_start = self.take()?.start;
        loop {
            match self.word.kind {
                Kind::Head => self.rule()?,
                Kind::Directive => self.declaration()?,
                Kind::Punctuation(b';') => _ = self.take()?,
                Kind::Divider | Kind::End => break,
                _ => return self.expected("a rule").help("a rule is written `name: symbols | symbols ;`").into(),
            }
        }
        let epilogue = Span::new(self.word.span.end as usize, self.text.len());
        self.host.blocks.extend(Some(epilogue).filter(|&span| !self.slice(span).trim().is_empty()));
        Ok(())
    }

    fn take(&mut self) -> Fallible<Span> {
        let next = self.scanner.next()?;
        self.previous = std::mem::replace(&mut self.word, next).span;
        Ok(self.previous)
    }

    fn take_if(&mut self, kind: Kind) -> Fallible<Option<Span>> {
        if self.word.kind == kind { self.take().map(Some) } else { Ok(None) }
    }

    fn require(&mut self, kind: Kind, what: &str) -> Fallible<Span> {
        if self.word.kind == kind { self.take() } else { self.expected(what).into() }
    }

    fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    fn name(&self, span: Span) -> Name {
        Name { text: self.slice(span).to_owned(), span }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let start = self.word.span.start as usize;
        let first_line = self.slice(self.word.span).lines().next().unwrap_or_default();
        let found = match self.word.kind {
            Kind::End => "the end of the file".to_owned(),
            Kind::Code | Kind::Prologue | Kind::Predicate => "code".to_owned(),
            Kind::Head => format!("the rule `{first_line}`"),
            _ => format!("`{first_line}`"),
        };
        Diagnostic::error(Code::Syntax, format!("expected {what}, found {found}"))
            .at(Span::new(start, start + first_line.len()), "")
    }

    /// Warns, once for each message, of something that Bison would act on.
    fn not_honoured(&mut self, span: Span, message: &str, consequence: &str) {
        if self.diagnostics.iter().all(|earlier| earlier.message != message) {
            self.diagnostics.push(Diagnostic::warning(Code::NotHonoured, message).at(span, "").note(consequence));
        }
    }
}
