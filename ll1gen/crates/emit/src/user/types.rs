//! The types of values, with a rule's arguments put in, and `'input` where a lifetime is left out.

use super::Rust;
use super::imports::Imports;
use ll1gen_base::rust_tokens::{Kind, Token, tokens_of};
use ll1gen_base::source::Span;
use ll1gen_grammar::Type;

/// How a type is to be written.
#[derive(Clone, Copy, Default)]
pub(crate) struct Style<'a> {
    /// For a public signature, which lies outside the scope of the grammar's `use` items.
    pub imports: Option<&'a Imports<'a>>,
    pub arguments: &'a [(String, Type)],
    /// Whether a lifetime that is left out is `'input`.
    pub borrows: bool,
}

impl Rust<'_> {
    pub fn ty(&self, ty: &Type) -> String {
        self.ty_in(ty, None)
    }

    /// With a comment that says where it is written.
    pub fn placed_ty(&self, ty: &Type) -> String {
        match ty {
            Type::Written(written) => self.ty(ty) + &self.place(written.span),
            _ => self.ty(ty),
        }
    }

    pub fn ty_in(&self, ty: &Type, imports: Option<&Imports<'_>>) -> String {
        let inner = |ty: &Type| self.ty_in(ty, imports);
        match ty {
            Type::Unit => "()".to_owned(),
            Type::Text { .. } => format!("&'input {}", self.input_type()),
            Type::Location => self.location_type(imports),
            Type::Span => format!("::core::ops::Range<{}>", self.location_type(imports)),
            Type::ParseError => {
                format!("__rt::ParseError<{}, {}>", self.error_type(imports), self.location_type(imports))
            }
            Type::Option(content) => format!("__rt::Option<{}>", inner(content)),
            Type::Vec(element) => format!("__rt::Vec<{}>", inner(element)),
            Type::Tuple(members) => format!("({})", members.iter().map(inner).collect::<Vec<_>>().join(", ")),
            Type::Written(written) => {
                self.written(written.span, Style { imports, arguments: &written.arguments, borrows: true })
            }
        }
    }

    pub fn input_type(&self) -> &'static str {
        if self.grammar.settings.reads_bytes() { "[u8]" } else { "str" }
    }

    pub fn error_type(&self, imports: Option<&Imports<'_>>) -> String {
        let runtime = imports.map_or("__rt", |imports| &imports.runtime);
        let declared = self.grammar.settings.error_type.map(|ty| self.declared(ty.value, imports));
        declared.unwrap_or_else(|| format!("{runtime}::BoxedError"))
    }

    pub fn location_type(&self, imports: Option<&Imports<'_>>) -> String {
        self.grammar.settings.location.map_or("usize".to_owned(), |ty| self.declared(ty.value, imports))
    }

    /// The type of the tokens from the user's own lexer.
    pub fn token_type(&self, imports: Option<&Imports<'_>>) -> Option<String> {
        self.grammar.settings.lexer.map(|ty| self.declared(ty.value, imports))
    }

    fn declared(&self, span: Span, imports: Option<&Imports<'_>>) -> String {
        self.written(span, Style { imports, arguments: &[], borrows: true })
    }

    /// With only its imported names replaced by their paths.
    pub fn qualified(&self, span: Span, imports: &Imports<'_>) -> String {
        self.written(span, Style { imports: Some(imports), ..Style::default() })
    }

    fn written(&self, span: Span, style: Style<'_>) -> String {
        let mut tokens = tokens_of(self.source.slice(span));
        for token in &mut tokens {
            token.span = Span { start: span.start + token.span.start, end: span.start + token.span.end };
        }
        self.changed(&tokens, style).unwrap_or_else(|| self.code(span))
    }

    /// `None` if the tokens stay as they are. Recursion is as deep as their brackets, which is limited.
    fn changed(&self, tokens: &[Token], style: Style<'_>) -> Option<String> {
        let mut code = String::new();
        let mut kept_from = 0;
        let mut borrowing = Borrowing::default();
        let mut index = 0;
        while index < tokens.len() {
            let length = if let Kind::Open(_, inside) = tokens[index].kind { inside as usize + 1 } else { 1 };
            let borrows = style.borrows && borrowing.applies_at(&self.source.text, tokens, index);
            if let Some(replacement) = self.replacement(tokens, index, Style { borrows, ..style }) {
                code += &self.kept(tokens, kept_from..index);
                code += &replacement;
                kept_from = index + length;
            }
            index += length;
        }
        (kept_from > 0).then(|| code + &self.kept(tokens, kept_from..tokens.len()))
    }

    /// Some of `tokens`, with a space at either end if they had one.
    fn kept(&self, tokens: &[Token], range: std::ops::Range<usize>) -> String {
        let gap = |index: usize| {
            let is_apart = (1..tokens.len()).contains(&index) && tokens[index - 1].span.end < tokens[index].span.start;
            if is_apart { " " } else { "" }
        };
        match &tokens[range.clone()] {
            [] => gap(range.start).to_owned(),
            kept => format!(
                "{}{}{}",
                gap(range.start),
                self.code(kept[0].span.to(kept[kept.len() - 1].span)),
                gap(range.end)
            ),
        }
    }

    /// For the token at `index`, or for all that it opens.
    fn replacement(&self, tokens: &[Token], index: usize, style: Style<'_>) -> Option<String> {
        let word = self.source.slice(tokens[index].span);
        let kind_at = |index: usize| tokens.get(index).map(|token| token.kind);
        let colon = Some(Kind::Punct(':'));
        let is_in_path = index >= 2 && kind_at(index - 1) == colon && kind_at(index - 2) == colon;
        match tokens[index].kind {
            Kind::Open(_, length) => {
                let closer = index + length as usize;
                let inside = self.changed(&tokens[index + 1..closer], style)?;
                Some(format!("{word}{inside}{}", self.source.slice(tokens[closer].span)))
            }
            Kind::Lifetime if style.borrows && word == "'_" => Some("'input".to_owned()),
            Kind::Punct('&') if style.borrows && kind_at(index + 1) != Some(Kind::Lifetime) => {
                Some("&'input ".to_owned())
            }
            Kind::Identifier if !is_in_path => match style.arguments.iter().find(|(parameter, _)| parameter == word) {
                Some((_, argument)) => Some(self.ty_in(argument, style.imports)),
                None => style.imports?.path_of(word, kind_at(index + 1) == colon),
            },
            _ => None,
        }
    }
}

/// Follows the tokens of a type, to tell where a lifetime that is left out is `'input`. It is not in a function's
/// type, which has its own rule for that, nor in an array's length, where `&` is an operator.
#[derive(Default)]
struct Borrowing {
    /// While in a function's type: how many `<` are open since it began.
    open_angles: Option<usize>,
    in_length: bool,
}

impl Borrowing {
    fn applies_at(&mut self, text: &str, tokens: &[Token], index: usize) -> bool {
        let word = &text[tokens[index].span.range()];
        let closes = word == ">" && (index == 0 || tokens[index - 1].kind != Kind::Punct('-'));
        self.open_angles = match self.open_angles {
            None => matches!(word, "fn" | "Fn" | "FnMut" | "FnOnce").then_some(0),
            Some(0) if closes || word == "," || word == "+" => None,
            Some(open) => Some(open + usize::from(word == "<") - usize::from(closes)),
        };
        self.in_length |= word == ";";
        self.open_angles.is_none() && !self.in_length
    }
}
