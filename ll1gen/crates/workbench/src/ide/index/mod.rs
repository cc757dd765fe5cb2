//! Every place where a name stands, and what it names.

mod items;
mod syntax_tree;
pub(super) mod variables;

use ll1gen_base::source::{Source, Span};
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Rule,
    Token,
    Literal,
    /// A name that serves only for `%prec`.
    Precedence,
    Parameter,
    Binding,
    Context,
    Mode,
    Fragment,
}

/// A name that the grammar defines at its top level.
pub struct Definition {
    pub name: String,
    pub kind: SymbolKind,
    pub name_span: Span,
    /// The whole rule or declaration.
    pub span: Span,
    /// Its Rust type, if one is written.
    pub ty: Option<Span>,
    /// What says what it is: a rule's head, or the whole of a declaration.
    pub(super) head: Span,
    pub(super) docs: Vec<String>,
}

/// Two names in different scopes are different things.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Scope {
    /// Rules, tokens and levels of precedence.
    Symbols,
    Literals,
    Modes,
    Fragments,
    Contexts,
    /// The parameters of the rule that is here.
    Rule(Span),
    /// The bindings of the alternative, or the one in a group, that is here.
    Alternative(Span),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Name {
    pub scope: Scope,
    /// With no `r#`.
    pub text: String,
}

pub(super) struct Occurrence {
    pub name: Name,
    pub span: Span,
    pub is_definition: bool,
    pub usage: Usage,
}

/// What a new name must allow for in this place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Usage {
    Plain,
    /// It is both a field and its value, as in `Point { x }`. The field's name would go at this offset.
    Shorthand(u32),
    /// It is in a pattern or a format string, where `r#` has no meaning.
    Quoted,
}

#[derive(Default)]
pub(super) struct Index {
    /// In order.
    pub occurrences: Vec<Occurrence>,
    /// It lacks names that are built in, or not defined.
    pub kinds: HashMap<Name, SymbolKind>,
    pub outline: Vec<Definition>,
}

impl Name {
    pub fn new(scope: Scope, written: &str) -> Self {
        Name { scope, text: written.strip_prefix("r#").unwrap_or(written).to_owned() }
    }
}

impl Index {
    /// The name that the cursor is in, or just after.
    pub fn at(&self, source: &Source, offset: u32) -> Option<(Name, Span)> {
        let started = self.occurrences.partition_point(|occurrence| occurrence.span.start <= offset);
        match self.occurrences[..started].last().filter(|occurrence| offset <= occurrence.span.end) {
            Some(occurrence) => Some((occurrence.name.clone(), occurrence.span)),
            None => self.mention_at(source, offset),
        }
    }

    pub fn occurrences_of(&self, name: Name) -> impl Iterator<Item = &Occurrence> {
        self.occurrences.iter().filter(move |occurrence| occurrence.name == name)
    }

    pub fn occurrences_at(&self, source: &Source, offset: u32) -> impl Iterator<Item = &Occurrence> {
        self.at(source, offset).into_iter().flat_map(|(name, _)| self.occurrences_of(name))
    }

    fn add_use(&mut self, name: Name, span: Span, usage: Usage) {
        self.occurrences.push(Occurrence { name, span, is_definition: false, usage });
    }

    fn add_definition(&mut self, name: Name, span: Span, kind: SymbolKind) {
        self.kinds.entry(name.clone()).or_insert(kind);
        self.occurrences.push(Occurrence { name, span, is_definition: true, usage: Usage::Plain });
    }

    /// Makes each of these uses a definition, if its name has none yet.
    fn define_if_new(&mut self, uses: impl IntoIterator<Item = (usize, SymbolKind)>) {
        for (index, kind) in uses {
            let occurrence = &mut self.occurrences[index];
            if !self.kinds.contains_key(&occurrence.name) {
                occurrence.is_definition = true;
                self.kinds.insert(occurrence.name.clone(), kind);
            }
        }
    }

    fn in_order(mut self) -> Self {
        self.occurrences.sort_by_key(|occurrence| (occurrence.span.start, !occurrence.is_definition));
        self.occurrences.dedup_by(|later, earlier| later.span.start < earlier.span.end);
        self.outline.sort_by_key(|definition| definition.name_span);
        self
    }
}
