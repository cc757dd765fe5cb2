//! What an editor asks about a grammar, as plain data. Places are bytes of its [`Source`].
//!
//! A `.g` text is read by its tokens, so all this works while it is half typed. Other notations
//! are known through their readers, and have no renaming or completion.

mod check;
mod completion;
mod directives;
mod facts;
mod highlight;
mod hover;
mod index;
mod rename;

pub use check::{CheckResult, check_unless_stale};
pub use completion::{Completion, Completions};
pub use highlight::Highlight;
pub use hover::Hover;
pub use index::{Definition, SymbolKind};

use crate::skeleton::{self, Item, Piece};
use facts::Facts;
use index::Index;
use ll1gen_base::source::{Notation, Source, Span};
use std::cell::OnceCell;

/// One version of a grammar's text. Each part is worked out when it is first needed.
pub struct Analysis {
    pub source: Source,
    items: OnceCell<Vec<Item>>,
    index: OnceCell<Index>,
    facts: OnceCell<Option<Facts>>,
}

impl Analysis {
    pub fn new(source: Source) -> Self {
        Analysis { source, items: OnceCell::new(), index: OnceCell::new(), facts: OnceCell::new() }
    }

    /// The rules, tokens and other names that the grammar defines at its top level, in order.
    pub fn outline(&self) -> &[Definition] {
        &self.index().outline
    }

    /// Where the name at `offset` is defined.
    pub fn definitions(&self, offset: u32) -> Vec<Span> {
        let occurrences = self.index().occurrences_at(&self.source, offset);
        occurrences.filter(|occurrence| occurrence.is_definition).map(|occurrence| occurrence.span).collect()
    }

    /// Where the name at `offset` is used.
    pub fn references(&self, offset: u32, with_definitions: bool) -> Vec<Span> {
        let occurrences = self.index().occurrences_at(&self.source, offset);
        let wanted = occurrences.filter(|occurrence| with_definitions || !occurrence.is_definition);
        wanted.map(|occurrence| occurrence.span).collect()
    }

    fn is_native(&self) -> bool {
        self.source.notation == Notation::Native
    }

    /// Only a `.g` text has any.
    fn items(&self) -> &[Item] {
        self.items.get_or_init(|| if self.is_native() { skeleton::read(&self.source).0 } else { Vec::new() })
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| match self.is_native() {
            true => Index::of_items(&self.source, self.items()),
            false => Index::of_syntax_tree(&self.source),
        })
    }

    /// `None` if the grammar cannot be read.
    fn facts(&self) -> Option<&Facts> {
        self.facts.get_or_init(|| Facts::new(&self.source)).as_ref()
    }

    /// The last item that starts before `offset`, and its pieces that do.
    fn pieces_before(&self, offset: u32) -> Option<(&Item, &[Piece])> {
        let items = self.items();
        let item = items[..items.partition_point(|item| item.span().start < offset)].last()?;
        Some((item, &item.pieces[..item.pieces.partition_point(|piece| piece.span.start < offset)]))
    }
}
