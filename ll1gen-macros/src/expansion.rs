//! The parser's code as tokens, with the user's own tokens in their places.

use crate::layout::Layout;
use ll1gen_base::rust_tokens::is_keyword;
use ll1gen_base::source::Span;
use ll1gen_emit::{Piece, Template};
use proc_macro::{Group, Ident, TokenStream, TokenTree};

pub(crate) fn tokens(template: &Template, layout: &Layout) -> TokenStream {
    Expansion { pieces: &template.pieces, layout }.code(&template.code, None)
}

struct Expansion<'a> {
    pieces: &'a [Piece],
    layout: &'a Layout,
}

impl Expansion<'_> {
    /// With `span`, all of it but its pieces is given that span.
    fn code(&self, code: &str, span: Option<proc_macro::Span>) -> TokenStream {
        self.filled(code.parse().expect("generated code is made of Rust's tokens"), span)
    }

    /// Recursion is as deep as generated code nests, which is limited.
    fn filled(&self, tokens: TokenStream, span: Option<proc_macro::Span>) -> TokenStream {
        let mut filled: Vec<TokenTree> = Vec::new();
        for mut tree in tokens {
            if let TokenTree::Group(group) = &tree {
                tree = Group::new(group.delimiter(), self.filled(group.stream(), span)).into();
            } else if let Some(piece) = self.piece_for(&tree) {
                filled.extend(self.piece(piece));
                continue;
            }
            span.into_iter().for_each(|span| tree.set_span(span));
            filled.push(tree);
        }
        filled.into_iter().collect()
    }

    fn piece_for(&self, tree: &TokenTree) -> Option<&Piece> {
        let TokenTree::Ident(name) = tree else { return None };
        self.pieces.get(name.to_string().strip_prefix(Template::PIECE)?.parse::<usize>().ok()?)
    }

    fn piece(&self, piece: &Piece) -> Vec<TokenTree> {
        let code = |code: &str, span| self.code(code, Some(span)).into_iter().collect();
        match piece {
            Piece::Source(span) => self.layout.tokens_in(*span),
            Piece::Name(text, span) => vec![self.name(text, *span).into()],
            Piece::As(text, span) => code(text, self.layout.span_at(span.start)),
            Piece::At(text, span) => {
                code(text, proc_macro::Span::call_site().located_at(self.layout.span_at(span.start)))
            }
            Piece::Text(_) => Vec::new(),
        }
    }

    fn name(&self, text: &str, span: Span) -> Ident {
        let text = self.layout.original_name(text);
        let span = self.layout.span_at(span.start);
        if is_keyword(text) { Ident::new_raw(text, span) } else { Ident::new(text, span) }
    }
}
