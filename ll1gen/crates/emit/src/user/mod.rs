//! The user's own Rust, as it goes into generated code: names, types, contexts and generics.

mod generics;
pub(crate) mod imports;
mod types;

pub(crate) use generics::Generics;

use crate::names::Names;
use crate::text::{self, Piece};
use ll1gen_base::rust_tokens::{Kind, is_keyword, tokens_of};
use ll1gen_base::source::{Source, Span};
use ll1gen_grammar::ast::Name;
use ll1gen_grammar::{Grammar, Type};
use std::cell::RefCell;

#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    /// The name that comments give the file.
    File(&'a str),
    Macro,
}

pub(crate) struct Rust<'a> {
    pub source: &'a Source,
    pub grammar: &'a Grammar,
    pub origin: Origin<'a>,
    pub generics: Generics,
    /// The words in the user's types, which no generated item may be named.
    pub words: Vec<&'a str>,
    /// Whether each context is handed on only by calls, which can keep a `&'a mut` at its whole lifetime.
    only_calls: bool,
    pieces: RefCell<Vec<Piece>>,
}

/// The identifiers and lifetimes in some Rust.
fn words_in(text: &str) -> impl Iterator<Item = &str> {
    let words = tokens_of(text).into_iter().filter(|token| matches!(token.kind, Kind::Identifier | Kind::Lifetime));
    words.map(|token| &text[token.span.range()])
}

/// Where the types are written that values have.
fn value_types(grammar: &Grammar) -> Vec<Span> {
    let types = grammar.rules.iter().map(|rule| &rule.ty).chain(grammar.tokens.iter().map(|token| &token.ty));
    let mut spans = cursor_types(grammar);
    let mut last: Option<&Type> = None;
    for ty in types {
        if let (Type::Written(written), false) = (ty, last == Some(ty)) {
            spans.push(written.span);
        }
        last = Some(ty);
    }
    spans
}

/// Where the types are written that the parser's cursor holds.
fn cursor_types(grammar: &Grammar) -> Vec<Span> {
    let settings = &grammar.settings;
    [settings.error_type, settings.lexer, settings.location].iter().flatten().map(|setting| setting.value).collect()
}

impl<'a> Rust<'a> {
    pub fn new(source: &'a Source, grammar: &'a Grammar, origin: Origin<'a>, only_calls: bool) -> Self {
        let settings = &grammar.settings;
        let mut types = value_types(grammar);
        types.extend(settings.contexts.iter().map(|(_, ty)| *ty));
        let declared =
            settings.generics.iter().flat_map(|it| [Some(it.value.parameters), it.value.predicates]).flatten();
        let mut words: Vec<&str> = Vec::new();
        types.iter().copied().chain(declared).for_each(|span| words.extend(words_in(source.slice(span))));
        words.sort_unstable();
        words.dedup();
        let mut rust = Rust {
            source,
            grammar,
            origin,
            generics: Generics::default(),
            words,
            only_calls,
            pieces: RefCell::default(),
        };
        rust.generics = Generics::new(&rust, &types);
        rust
    }

    pub fn into_pieces(self) -> Vec<Piece> {
        self.pieces.into_inner()
    }

    /// A scope in which no name clashes with one that the user's types need.
    pub fn scope(&self) -> Names {
        let mut names = Names::default();
        self.words.iter().for_each(|word| names.reserve(word));
        names
    }

    pub fn piece(&self, piece: Piece) -> String {
        let mut pieces = self.pieces.borrow_mut();
        pieces.push(piece);
        text::stand_in(pieces.len() - 1)
    }

    /// Code that holds text from the grammar.
    pub fn text(&self, code: String) -> String {
        self.piece(Piece::Text(code))
    }

    /// The user's code, as it is written.
    pub fn code(&self, span: Span) -> String {
        self.piece(Piece::Source(span))
    }

    pub fn name(&self, name: &Name) -> String {
        match self.origin {
            Origin::Macro => self.piece(Piece::Name(name.text.clone(), name.span)),
            Origin::File(_) if is_keyword(&name.text) => self.text(format!("r#{}", name.text)),
            Origin::File(_) => self.text(name.text.clone()),
        }
    }

    /// In a file, a comment that leads from an error of rustc's on this line to `span`.
    pub fn place(&self, span: Span) -> String {
        let Origin::File(file) = self.origin else { return String::new() };
        self.text(format!(" /* {}:{} */", file.replace('*', "_"), self.source.line(span.start)))
    }

    /// A line of documentation.
    pub fn doc(&self, line: &str) -> String {
        let is_plain = !line.contains(text::is_harmful) && !line.starts_with('/');
        self.text(if is_plain { format!("///{line}") } else { format!("#[doc = {line:?}]") }) + "\n"
    }

    pub fn byte_string(&self, bytes: &[u8]) -> String {
        self.text(text::byte_string(bytes))
    }

    /// `, c0: Type, …`, for the end of a list of parameters.
    pub fn context_parameters(&self) -> String {
        let contexts = self.grammar.settings.contexts.iter().enumerate();
        contexts.map(|(index, (_, ty))| format!(", c{index}: {}", self.context_type(*ty))).collect()
    }

    /// A `&'a mut` is lent again for each action, so inside the parser it does without its lifetime.
    pub fn context_type(&self, span: Span) -> String {
        let text = self.source.slice(span);
        let tokens = tokens_of(text);
        let word = |index: usize| tokens.get(index).map_or("", |token| &text[token.span.range()]);
        if word(0) != "&" || !word(1).starts_with('\'') || word(2) != "mut" {
            return self.code(span);
        }
        let rest = Span { start: span.start + tokens[2].span.start, end: span.end };
        let mentions = |span: Span| words_in(self.source.slice(span)).any(|other| other == word(1));
        let others = self.grammar.settings.contexts.iter().map(|(_, ty)| if *ty == span { rest } else { *ty });
        let values_borrow_from_it = word(1) != "'input"
            && value_types(self.grammar).into_iter().any(mentions)
            && !others.into_iter().any(mentions);
        if self.only_calls && values_borrow_from_it { self.code(span) } else { format!("&{}", self.code(rest)) }
    }

    /// `, c0, …`, each lent or copied so that it can be used again.
    pub fn context_arguments(&self) -> String {
        let arguments = self.grammar.settings.contexts.iter().enumerate().map(|(index, (_, ty))| {
            // rustc lends a reference again by itself, since the parameter's type is known.
            // A type with a lifetime may be an alias of a reference.
            if self.source.slice(*ty).contains(['&', '\'']) {
                return format!(", c{index}");
            }
            // If it is not `Copy`, rustc then points at its type.
            format!(", {}", self.piece(Piece::At(format!("__rt::share(&c{index})"), *ty)))
        });
        arguments.collect()
    }
}
