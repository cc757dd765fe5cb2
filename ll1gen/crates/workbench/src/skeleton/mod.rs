//! A `.g` text as items, and each item as pieces with roles.
//!
//! Unlike the syntax tree, this keeps every comment and can be made from any text, however broken.
//! The formatter and the editor's features are built on it.

pub(crate) mod lexemes;
mod reader;

use ll1gen_base::diagnostic::{Diagnostic, has_errors};
use ll1gen_base::source::{Source, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Comment,
    /// A doc comment, or `#[doc = "…"]`.
    Doc,
    /// `use`, `mut`, a visibility or a class.
    Keyword,
    /// `%name`
    Directive,

    RuleName,
    ParameterName,
    TokenName,
    FragmentName,
    ModeName,
    ContextName,
    BindingName,
    /// A use of a rule, a token, a parameter or a level of precedence.
    Symbol,
    ModeUse,

    Literal,
    /// A string for messages.
    Label,
    Pattern,
    Number,
    /// A type, a pattern or a path, as one piece.
    Rust,
    /// With its braces, as one piece.
    Action,

    /// The `=` or `|` before one of a rule's own alternatives.
    Bar,
    /// The `;` that ends an item.
    Terminator,
    /// Other punctuation, with a space on each side.
    Operator,
    /// Punctuation that touches what follows.
    Prefix,
    /// Punctuation that touches what comes before.
    Suffix,
    /// Punctuation that touches both.
    Joiner,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub role: Role,
    pub span: Span,
    /// How many groups and lists of arguments are open before it.
    pub depth: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ItemKind {
    Rule,
    /// A `use` item, or one that starts with `%`.
    Declaration,
    /// `%code { … }`
    Code,
    /// `%mode name {`
    ModeStart,
    ModeEnd,
    /// One comment between other items.
    Comment,
}

#[derive(Debug)]
pub(crate) struct Item {
    pub kind: ItemKind,
    /// At least one.
    pub pieces: Vec<Piece>,
}

impl Piece {
    pub fn is_comment(&self) -> bool {
        matches!(self.role, Role::Comment | Role::Doc)
    }
}

impl Item {
    pub fn span(&self) -> Span {
        self.pieces[0].span.to(self.pieces[self.pieces.len() - 1].span)
    }

    pub fn first(&self, role: Role) -> Option<&Piece> {
        self.pieces.iter().find(|piece| piece.role == role)
    }

    /// A rule's head, and then each alternative with the bar before it. The `;` is left out.
    pub fn parts(&self) -> impl Iterator<Item = &[Piece]> {
        let is_ended = self.pieces[self.pieces.len() - 1].role == Role::Terminator;
        self.pieces[..self.pieces.len() - usize::from(is_ended)].chunk_by(|_, next| next.role != Role::Bar)
    }
}

/// The items, and what the real reader says of the text.
pub(crate) fn read(source: &Source) -> (Vec<Item>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    ll1gen_pipeline::native(source, &mut diagnostics);
    (reader::items(&source.text, has_errors(&diagnostics)), diagnostics)
}
