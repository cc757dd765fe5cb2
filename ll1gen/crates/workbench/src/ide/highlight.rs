//! What colour each part of the text should have.

use super::Analysis;
use super::directives::BUILT_IN;
use super::index::{Occurrence, Scope, SymbolKind, Usage};
use crate::skeleton::{Piece, Role, lexemes};
use ll1gen_base::rust_tokens::{Kind, is_keyword};
use ll1gen_base::source::{Notation, Span};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Highlight {
    Symbol { kind: SymbolKind, is_definition: bool },
    Keyword,
    Comment,
    String,
    Pattern,
    Number,
    Type,
}

impl Analysis {
    /// In order, and not overlapping. One may span several lines.
    pub fn highlights(&self) -> Vec<(Span, Highlight)> {
        let mut all = BTreeMap::new();
        for piece in self.items().iter().flat_map(|item| &item.pieces) {
            all.extend(self.of_piece(piece));
        }
        for occurrence in self.index().occurrences.iter().filter(|occurrence| occurrence.usage != Usage::Quoted) {
            all.extend(self.of_name(occurrence).map(|highlight| (occurrence.span, highlight)));
        }
        let mut highlights: Vec<_> = all.into_iter().collect();
        if !self.is_native() {
            highlights = self.with_comments_and_directives(highlights);
        }
        highlights.dedup_by(|(later, _), (earlier, _)| later.start < earlier.end);
        highlights
    }

    fn of_name(&self, occurrence: &Occurrence) -> Option<Highlight> {
        let kind = match (occurrence.name.scope, self.index().kinds.get(&occurrence.name)) {
            (Scope::Literals, _) => SymbolKind::Literal,
            (Scope::Modes, _) => SymbolKind::Mode,
            (_, Some(&kind)) => kind,
            (_, None) => {
                let is_built_in = BUILT_IN.iter().any(|(name, _)| *name == occurrence.name.text);
                return is_built_in.then_some(Highlight::Keyword);
            }
        };
        Some(Highlight::Symbol { kind, is_definition: occurrence.is_definition })
    }

    fn of_piece(&self, piece: &Piece) -> Vec<(Span, Highlight)> {
        let highlight = match piece.role {
            Role::Rust | Role::Action => return self.of_rust(piece),
            Role::Comment | Role::Doc => Highlight::Comment,
            Role::Keyword | Role::Directive => Highlight::Keyword,
            Role::Label => Highlight::String,
            Role::Pattern => Highlight::Pattern,
            Role::Number => Highlight::Number,
            _ => return Vec::new(),
        };
        vec![(piece.span, highlight)]
    }

    fn of_rust(&self, piece: &Piece) -> Vec<(Span, Highlight)> {
        let code = self.source.slice(piece.span);
        let highlight = |lexeme: lexemes::Lexeme| {
            let word = &code[lexeme.span.range()];
            let highlight = match lexeme.kind {
                Kind::Comment | Kind::Doc => Highlight::Comment,
                Kind::String | Kind::RawString | Kind::Quoted => Highlight::String,
                Kind::Number => Highlight::Number,
                Kind::Identifier if is_keyword(word) => Highlight::Keyword,
                Kind::Identifier if piece.role == Role::Rust || word.starts_with(char::is_uppercase) => Highlight::Type,
                _ => return None,
            };
            Some((
                Span { start: piece.span.start + lexeme.span.start, end: piece.span.start + lexeme.span.end },
                highlight,
            ))
        };
        lexemes::split(code).all.into_iter().filter_map(highlight).collect()
    }

    /// The readers of other notations keep neither, so they are looked for between the names.
    fn with_comments_and_directives(&self, names: Vec<(Span, Highlight)>) -> Vec<(Span, Highlight)> {
        let text = &self.source.text;
        let mut all = Vec::new();
        let mut at = 0;
        for name in names.into_iter().map(Some).chain([None]) {
            let gap_end = name.map_or(text.len(), |(span, _)| span.start as usize);
            while let Some(distance) = text.get(at..gap_end).and_then(|gap| gap.find(['/', '(', '%'])) {
                let start = at + distance;
                let found = foreign_word(&text[start..gap_end], self.source.notation);
                at = start + found.map_or(1, |(length, _)| length);
                all.extend(found.map(|(_, highlight)| (Span::new(start, at), highlight)));
            }
            at = name.map_or(at, |(span, _)| span.end as usize);
            all.extend(name);
        }
        all
    }
}

/// The length of the comment or the directive that `rest` starts with.
fn foreign_word(rest: &str, notation: Notation) -> Option<(usize, Highlight)> {
    let comment = |closer: &str| {
        Some((rest[2..].find(closer).map_or(rest.len(), |at| 2 + at + closer.len()), Highlight::Comment))
    };
    match rest.as_bytes() {
        [b'/', b'/', ..] => Some((rest.find('\n').unwrap_or(rest.len()), Highlight::Comment)),
        [b'/', b'*', ..] => comment("*/"),
        [b'(', b'*', ..] if notation != Notation::Yacc => comment("*)"),
        [b'%', b'%' | b'a'..=b'z', ..] => {
            let length = rest.find(|c: char| !c.is_ascii_lowercase() && !matches!(c, '%' | '-' | '_'));
            Some((length.unwrap_or(rest.len()), Highlight::Keyword))
        }
        _ => None,
    }
}
