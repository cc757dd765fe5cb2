//! Highlights as the protocol's semantic tokens.

use super::document::Document;
use ll1gen_base::source::Span;
use ll1gen_workbench::ide::{Highlight, SymbolKind};
use lsp_types::{Position, SemanticToken, SemanticTokenModifier, SemanticTokenType as Type, SemanticTokensLegend};

/// Only the protocol's own types are used, since every theme has colours for those.
const TYPES: [Type; 13] = [
    Type::FUNCTION,
    Type::ENUM_MEMBER,
    Type::TYPE_PARAMETER,
    Type::PARAMETER,
    Type::VARIABLE,
    Type::NAMESPACE,
    Type::MACRO,
    Type::KEYWORD,
    Type::COMMENT,
    Type::STRING,
    Type::REGEXP,
    Type::NUMBER,
    Type::TYPE,
];

pub(super) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend { token_types: TYPES.into(), token_modifiers: vec![SemanticTokenModifier::DECLARATION] }
}

fn type_of(highlight: Highlight) -> Type {
    match highlight {
        Highlight::Symbol { kind, .. } => match kind {
            SymbolKind::Rule => Type::FUNCTION,
            SymbolKind::Token | SymbolKind::Precedence => Type::ENUM_MEMBER,
            SymbolKind::Literal => Type::STRING,
            SymbolKind::Parameter => Type::TYPE_PARAMETER,
            SymbolKind::Binding => Type::PARAMETER,
            SymbolKind::Context => Type::VARIABLE,
            SymbolKind::Mode => Type::NAMESPACE,
            SymbolKind::Fragment => Type::MACRO,
        },
        Highlight::Keyword => Type::KEYWORD,
        Highlight::Comment => Type::COMMENT,
        Highlight::String => Type::STRING,
        Highlight::Pattern => Type::REGEXP,
        Highlight::Number => Type::NUMBER,
        Highlight::Type => Type::TYPE,
    }
}

/// Each is on one line, and is placed relative to the one before.
pub(super) fn all(document: &Document) -> Vec<SemanticToken> {
    let text = &document.text;
    let mut tokens = Vec::new();
    let mut previous = Position::default();
    let mut previous_offset = None;
    for (span, highlight) in document.grammars.iter().flat_map(|grammar| grammar.analysis.highlights()) {
        for line in lines(&text.plain, span) {
            // On a long line, counting each column from its start would take quadratic time.
            let gap = previous_offset.map(|start| Span { start, end: line.start });
            let position = match gap.filter(|gap| !text.plain[gap.range()].contains('\n')) {
                Some(gap) => Position::new(previous.line, previous.character + text.units(gap)),
                None => text.position(line.start),
            };
            let is_same_line = position.line == previous.line;
            tokens.push(SemanticToken {
                delta_line: position.line - previous.line,
                delta_start: position.character - if is_same_line { previous.character } else { 0 },
                length: text.units(line),
                token_type: TYPES.iter().position(|known| *known == type_of(highlight)).unwrap_or(0) as u32,
                token_modifiers_bitset: u32::from(matches!(highlight, Highlight::Symbol { is_definition: true, .. })),
            });
            previous = position;
            previous_offset = Some(line.start);
        }
    }
    tokens
}

/// The part of `span` on each line, unless it is empty.
fn lines(text: &str, span: Span) -> impl Iterator<Item = Span> {
    let mut start = span.start;
    let parts = text[span.range()].split('\n').map(move |line| {
        let part = Span { start, end: start + line.len() as u32 };
        start = part.end + 1;
        part
    });
    parts.filter(|part| part.start < part.end)
}
