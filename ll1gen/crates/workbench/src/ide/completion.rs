//! The words that may be typed at a place.

use super::Analysis;
use super::directives::{BUILT_IN, DIRECTIVES, Place};
use super::index::SymbolKind;
use crate::skeleton::{Item, ItemKind, Piece, Role};
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::Class;
use std::collections::HashSet;

pub struct Completions {
    /// What is typed of the word so far, which a choice replaces. The editor narrows the choices by it.
    pub span: Span,
    pub choices: Vec<Completion>,
}

pub struct Completion {
    pub text: String,
    /// `None` for a word of the language itself.
    pub kind: Option<SymbolKind>,
    /// A type, or a line of help.
    pub detail: Option<String>,
}

impl Completion {
    fn keyword(text: &str, help: Option<&str>) -> Self {
        Completion { text: text.to_owned(), kind: None, detail: help.map(str::to_owned) }
    }
}

impl Analysis {
    pub fn completions(&self, offset: u32) -> Completions {
        let before = &self.source.text[..offset as usize];
        let stem = before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
        let mut span = Span::new(stem.len(), before.len());
        let mut choices = match self.pieces_before(offset).map(|(item, pieces)| (item, pieces[pieces.len() - 1])) {
            _ if !self.is_native() => self.defined(&[SymbolKind::Rule, SymbolKind::Token]),
            Some((_, piece)) if self.is_in_comment(&piece, offset) => Vec::new(),
            Some((item, piece)) if piece.role == Role::Directive && offset <= piece.span.end => {
                span.start = piece.span.start;
                directives(place_of(item, &piece))
            }
            Some((item, piece)) if self.is_inside(&piece, offset) => self.inside(item, &piece, stem),
            _ => self.after(span.start),
        };
        let mut seen = HashSet::new();
        choices.retain(|choice| seen.insert(choice.text.clone()));
        Completions { span, choices }
    }

    fn is_in_comment(&self, piece: &Piece, offset: u32) -> bool {
        let is_open_ended = self.source.slice(piece.span).starts_with("//");
        piece.is_comment() && offset < piece.span.end + u32::from(is_open_ended)
    }

    /// Whether the cursor is in a string, or in Rust. Either may still lack its end.
    fn is_inside(&self, piece: &Piece, offset: u32) -> bool {
        let text = self.source.slice(piece.span);
        let is_closed = match piece.role {
            Role::Action => text.ends_with('}'),
            Role::Literal | Role::Label | Role::Pattern => text.len() > 1 && text.ends_with(['"', '#']),
            Role::Rust => false,
            _ => return false,
        };
        offset < piece.span.end || !is_closed && self.source.line(offset) == self.source.line(piece.span.end)
    }

    /// `stem` is the text before the word in hand.
    fn inside(&self, item: &Item, piece: &Piece, stem: &str) -> Vec<Completion> {
        match piece.role {
            Role::Action if !stem.ends_with('.') && !stem.ends_with("::") => {
                let alternative = item.parts().find(|part| part.iter().any(|own| own.span == piece.span));
                let mut variables = self.named(alternative.unwrap_or_default(), Role::BindingName, SymbolKind::Binding);
                variables.extend(self.defined(&[SymbolKind::Context]));
                variables
            }
            _ if stem.ends_with("(?&") => self.defined(&[SymbolKind::Fragment]),
            _ => Vec::new(),
        }
    }

    /// The choices for a word that starts at `offset`.
    fn after(&self, offset: u32) -> Vec<Completion> {
        let last_code =
            |(item, pieces): (_, &[Piece])| Some((item, *pieces.iter().rfind(|piece| !piece.is_comment())?));
        let (item, previous): (&Item, Piece) = match self.pieces_before(offset).and_then(last_code) {
            Some((item, previous)) if previous.role != Role::Terminator && !is_bracket_of_block(item, &previous) => {
                (item, previous)
            }
            _ => {
                return directives(Place::Top)
                    .into_iter()
                    .chain(["pub", "use"].map(|word| Completion::keyword(word, None)))
                    .collect();
            }
        };
        let opening = self.source.slice(item.pieces[0].span);
        match (item.kind, self.source.slice(previous.span)) {
            (_, "%push" | "%switch") | (ItemKind::ModeStart, ":") => {
                let main = Completion { text: "main".to_owned(), kind: Some(SymbolKind::Mode), detail: None };
                self.defined(&[SymbolKind::Mode]).into_iter().chain([main]).collect()
            }
            (_, "%class") => Class::ALL.map(|class| Completion::keyword(class.keyword(), Some(class.title()))).into(),
            (_, "%prec") => self.ranked(),
            (ItemKind::Rule, _) if item.first(Role::Bar).is_some_and(|bar| bar.span.start < offset) => {
                let mut symbols = self.named(&item.pieces, Role::ParameterName, SymbolKind::Parameter);
                symbols.extend(self.defined(&[SymbolKind::Rule, SymbolKind::Token]));
                symbols.extend(BUILT_IN.map(|(name, help)| Completion::keyword(name, Some(help))));
                symbols
            }
            _ if matches!(opening, "%left" | "%right" | "%nonassoc" | "%precedence" | "%soft") => {
                self.defined(&[SymbolKind::Token])
            }
            _ => Vec::new(),
        }
    }

    fn defined(&self, kinds: &[SymbolKind]) -> Vec<Completion> {
        let definitions = self.outline().iter().filter(|definition| kinds.contains(&definition.kind));
        let completions = definitions.map(|definition| Completion {
            text: self.source.slice(definition.name_span).to_owned(),
            kind: Some(definition.kind),
            detail: definition.ty.map(|ty| self.source.slice(ty).to_owned()),
        });
        completions.collect()
    }

    /// The tokens, and the names that serve only for `%prec`.
    fn ranked(&self) -> Vec<Completion> {
        let index = self.index();
        let levels =
            index.occurrences.iter().filter(|found| index.kinds.get(&found.name) == Some(&SymbolKind::Precedence));
        let levels = levels.map(|found| Completion {
            text: found.name.text.clone(),
            kind: Some(SymbolKind::Precedence),
            detail: None,
        });
        levels.chain(self.defined(&[SymbolKind::Token])).collect()
    }

    /// The pieces with this role, outside groups.
    fn named(&self, pieces: &[Piece], role: Role, kind: SymbolKind) -> Vec<Completion> {
        let names = pieces.iter().filter(|piece| piece.role == role && piece.depth == 0);
        names
            .map(|name| Completion { text: self.source.slice(name.span).to_owned(), kind: Some(kind), detail: None })
            .collect()
    }
}

/// Where a directive of the item stands.
pub(super) fn place_of(item: &Item, directive: &Piece) -> Place {
    match item.kind {
        ItemKind::Rule if item.first(Role::Bar).is_some_and(|bar| bar.span < directive.span) => Place::Rule,
        ItemKind::Declaration if item.pieces[0].span < directive.span => Place::Option,
        _ => Place::Top,
    }
}

fn is_bracket_of_block(item: &Item, piece: &Piece) -> bool {
    matches!((item.kind, piece.role), (ItemKind::ModeStart | ItemKind::ModeEnd, Role::Operator) | (ItemKind::Code, _))
}

fn directives(wanted: Place) -> Vec<Completion> {
    let fitting = DIRECTIVES.iter().filter(|(_, place, _)| *place == wanted);
    fitting.map(|(name, _, help)| Completion::keyword(name, Some(help))).collect()
}
