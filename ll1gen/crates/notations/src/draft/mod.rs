//! A grammar with Rust actions, in the terms of `.g` but still located in the file that it came from.
//!
//! The readers of LALRPOP and grmtools make one. It becomes a syntax tree for analysis, or `.g` text.

mod file;

use ll1gen_base::diagnostic::Diagnostic;
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::{Associativity, Literal, Name, Repeat, Setting};
use std::collections::HashMap;

#[derive(Default)]
pub struct Draft {
    /// In the order of the file.
    pub entries: Vec<Entry>,
    /// What `.g` calls each rule and token, by the name that the draft uses.
    pub names: HashMap<String, String>,
    /// Where the type of the user's own tokens is given.
    pub own_tokens: Option<Span>,
    pub expect: Option<Setting<u32>>,
    pub expect_rr: Option<Setting<u32>>,
    pub port: Port,
    /// What stands in the way of a conversion, though not of analysis.
    pub obstacles: Vec<Diagnostic>,
}

/// What must change in the crate around the grammar.
#[derive(Default)]
pub struct Port {
    /// The old tool's crates that the build script and the program no longer need.
    pub unneeded_for_build: Vec<&'static str>,
    pub unneeded: Vec<&'static str>,
    /// What brought the old parser in.
    pub old_module: &'static str,
    /// Items that the new module must have.
    pub module_items: Vec<String>,
    /// Statements that make the arguments of a call.
    pub preparations: Vec<String>,
    /// Each old call, and the new one.
    pub calls: Vec<(String, String)>,
    pub remarks: Vec<String>,
}

pub struct Entry {
    /// Whole lines, each with its `//`, or empty.
    pub comments: Vec<String>,
    pub kind: EntryKind,
}

impl From<EntryKind> for Entry {
    fn from(kind: EntryKind) -> Self {
        Entry { comments: Vec::new(), kind }
    }
}

pub enum EntryKind {
    /// Nothing but the comments.
    Comments,
    /// A whole `use` item.
    Use(String),
    /// Declarations that have no bearing on what is parsed. `%class` and `%expect` go before them.
    Settings(Vec<String>),
    Token(Token),
    Precedence(Precedence),
    Rule(Rule),
    /// The start of a `%mode` block, with its name and what follows that.
    Mode(String),
    ModeEnd,
    /// Rust items.
    Code(String),
}

#[derive(Clone)]
pub struct Token {
    pub span: Span,
    pub role: Role,
    /// A token of yacc has none.
    pub matcher: Option<Matcher>,
    /// Of two patterns that match the same text, the lower rank wins.
    pub rank: usize,
    /// `%pop`, and the like.
    pub transition: Option<String>,
}

#[derive(Clone)]
pub enum Role {
    Named { name: String, label: Option<String>, payload: Option<String> },
    Literal(String),
    Skip,
    Invalid,
}

#[derive(Clone)]
pub enum Matcher {
    Literal(Literal),
    Pattern(String),
    /// A literal that opens, and one that closes.
    Until(Literal, Literal),
    Rust(String),
}

pub struct Precedence {
    pub span: Span,
    pub associativity: Associativity,
    pub symbols: Vec<Term>,
}

pub struct Rule {
    pub name: Name,
    pub span: Span,
    pub visibility: Option<String>,
    pub inline: bool,
    pub parameters: Vec<Name>,
    pub ty: Option<String>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Default)]
pub struct Alternative {
    pub span: Span,
    /// Those above it, and one that ends its line.
    pub comments: Vec<String>,
    pub trailing_comments: Vec<String>,
    pub items: Vec<Item>,
    pub prec: Option<Term>,
    /// A block.
    pub action: Option<String>,
}

pub struct Item {
    /// All that goes before the term, such as `mut list:` or `at@`.
    pub binding: String,
    pub term: Term,
}

pub struct Term {
    pub span: Span,
    pub kind: TermKind,
}

pub enum TermKind {
    Name(String, Vec<Term>),
    Literal(String),
    Group(Vec<Item>),
    Repeat(Box<Term>, Repeat),
    /// One of `.g`'s own, with its arguments: `error`, `%error`, or a list such as `sep1`.
    BuiltIn(&'static str, Vec<Term>),
    /// `@`, `@<` or `@>`, which match nothing.
    Place(&'static str),
}

impl Draft {
    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.entries.iter().filter_map(|entry| if let EntryKind::Rule(rule) = &entry.kind { Some(rule) } else { None })
    }
}
