//! The user's own Rust, as tokens: types, names, contexts and code.

use ll1gen_base::ordered::Set;
use ll1gen_base::rust_tokens::{Kind, next_token};
use ll1gen_base::source::{Source, Span};
use ll1gen_grammar::ast::Name;
use ll1gen_grammar::{Grammar, Type};
use proc_macro2::{Group, Ident, Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use std::cell::RefCell;

/// Each token tree that a macro was given, at any depth, with its place in the text made from them.
/// A group comes before what it holds.
pub type TokenMap = [(Span, TokenTree)];

#[derive(Clone, Copy)]
pub enum Origin<'a> {
    /// The name that comments give the file.
    File(&'a str),
    Macro(&'a TokenMap),
}

/// Followed by a number, it stands for text that is put in after formatting.
pub(crate) const VERBATIM: &str = "__LL1GEN_VERBATIM_";

/// How the text for [`Rust::place`] starts.
pub(crate) const PLACE: &str = "/* ";

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn for \
    gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try type typeof \
    unsafe unsized use virtual where while yield";

pub(crate) struct Rust<'a> {
    pub source: &'a Source,
    pub grammar: &'a Grammar,
    pub origin: Origin<'a>,
    /// `'input`, then every other lifetime that a rule or a context names. Each function takes them all.
    pub lifetimes: TokenStream,
    verbatim: RefCell<Vec<String>>,
}

pub(crate) fn number(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}

pub(crate) fn lifetime(name: &str) -> TokenStream {
    let tick = TokenTree::Punct(Punct::new('\'', Spacing::Joint));
    [tick, Ident::new(name, proc_macro2::Span::call_site()).into()].into_iter().collect()
}

/// The same group around other tokens.
pub(crate) fn regroup(group: &Group, tokens: TokenStream) -> TokenTree {
    let mut copy = Group::new(group.delimiter(), tokens);
    copy.set_span(group.span());
    copy.into()
}

pub(crate) fn is_punct(tree: Option<&TokenTree>, wanted: char) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == wanted)
}

/// Whether the token at `index` comes right after `::` or is a lifetime's name, and so starts no path.
pub(crate) fn is_qualified(trees: &[TokenTree], index: usize) -> bool {
    let before = |distance: usize| index.checked_sub(distance).map(|at| &trees[at]);
    is_punct(before(1), '\'') || is_punct(before(1), ':') && is_punct(before(2), ':')
}

impl<'a> Rust<'a> {
    pub fn new(source: &'a Source, grammar: &'a Grammar, origin: Origin<'a>) -> Self {
        let written = grammar.rules.iter().filter_map(|rule| match &rule.ty {
            Type::Written(written) => Some(written.span),
            _ => None,
        });
        let mut names: Set<&str> = Set::new();
        for text in written.chain(grammar.settings.contexts.iter().map(|(_, ty)| *ty)).map(|span| source.slice(span)) {
            let (mut at, mut bound, mut in_binder) = (0, Vec::new(), false);
            while let Ok(Some(token)) = next_token(text, at) {
                let word = &text[token.span.range()];
                in_binder = word == "for" || in_binder && word != ">";
                match token.kind {
                    Kind::Lifetime if in_binder => bound.push(word),
                    Kind::Lifetime if !bound.contains(&word) => _ = names.insert(&word[1..]),
                    _ => {}
                }
                at = token.span.end as usize;
            }
        }
        let others = names.into_iter().filter(|name| !matches!(*name, "input" | "static" | "_")).map(lifetime);
        Rust { source, grammar, origin, lifetimes: quote!('input #(, #others)*), verbatim: RefCell::default() }
    }

    /// `lifetimes`, one by one.
    pub fn lifetime_list(&self) -> Vec<TokenStream> {
        let trees: Vec<TokenTree> = self.lifetimes.clone().into_iter().collect();
        trees.split(|tree| is_punct(Some(tree), ',')).map(|lifetime| lifetime.iter().cloned().collect()).collect()
    }

    pub fn into_verbatim(self) -> Vec<String> {
        self.verbatim.into_inner()
    }

    /// A name that `text` will replace.
    pub fn verbatim(&self, text: String) -> Ident {
        let mut texts = self.verbatim.borrow_mut();
        texts.push(text);
        format_ident!("{VERBATIM}{}", texts.len() - 1)
    }

    /// In a build script's output, a comment that leads from an error of rustc's on this line to `span`.
    pub fn place(&self, span: Span) -> Option<Ident> {
        let Origin::File(file) = self.origin else { return None };
        Some(self.verbatim(format!("{PLACE}{}:{} */", file.replace('*', "_"), self.source.line(span.start))))
    }

    /// Code that the front end has checked.
    pub fn tokens(&self, span: Span) -> TokenStream {
        let Origin::Macro(map) = self.origin else {
            return self.source.slice(span).parse().unwrap_or_default();
        };
        let (mut tokens, mut end) = (TokenStream::new(), span.start);
        for (place, tree) in &map[map.partition_point(|(place, _)| place.start < span.start)..] {
            if place.start >= span.end {
                break;
            } else if place.start >= end {
                tokens.extend([tree.clone()]);
                end = place.end;
            }
        }
        tokens
    }

    /// Where rustc should point for something at `span`.
    pub fn span(&self, span: Span) -> proc_macro2::Span {
        match self.origin {
            Origin::File(_) => proc_macro2::Span::call_site(),
            Origin::Macro(map) => span_in(map, span.start),
        }
    }

    pub fn name(&self, name: &Name) -> Ident {
        let is_keyword = KEYWORDS.split(' ').any(|keyword| keyword == name.text);
        (if is_keyword { Ident::new_raw } else { Ident::new })(&name.text, self.span(name.span))
    }

    pub fn ty(&self, ty: &Type) -> TokenStream {
        match ty {
            Type::Unit => quote!(()),
            Type::Text { .. } => {
                let input = self.input_type();
                quote!(&'input #input)
            }
            Type::Span => quote!(::core::ops::Range<usize>),
            Type::Option(inner) => {
                let inner = self.ty(inner);
                quote!(::core::option::Option<#inner>)
            }
            Type::Vec(inner) => {
                let inner = self.ty(inner);
                quote!(__rt::Vec<#inner>)
            }
            Type::Tuple(members) => {
                let members = members.iter().map(|member| self.ty(member));
                quote!((#(#members),*))
            }
            Type::Written(written) => {
                let mut ty = self.complete(self.tokens(written.span), &written.arguments, true);
                ty.extend(self.place(written.span).map(TokenTree::from));
                ty
            }
        }
    }

    /// Puts a rule's arguments in, and `'input` where a lifetime is left out.
    fn complete(&self, tokens: TokenStream, arguments: &[(String, Type)], may_fill: bool) -> TokenStream {
        let trees: Vec<TokenTree> = tokens.into_iter().collect();
        let mut completed = TokenStream::new();
        for (index, (tree, borrows)) in trees.iter().zip(borrows_from_input(&trees)).enumerate() {
            let fills = may_fill && borrows;
            match tree {
                TokenTree::Group(group) => {
                    completed.extend([regroup(group, self.complete(group.stream(), arguments, fills))])
                }
                TokenTree::Ident(name) if fills && name == "_" && is_qualified(&trees, index) => {
                    completed.extend(quote!(input))
                }
                TokenTree::Ident(name) => {
                    match arguments.iter().find(|(parameter, _)| name == parameter && !is_qualified(&trees, index)) {
                        Some((_, argument)) => completed.extend(self.ty(argument)),
                        None => completed.extend([tree.clone()]),
                    }
                }
                _ if fills && is_punct(Some(tree), '&') && !is_punct(trees.get(index + 1), '\'') => {
                    completed.extend(quote!(&'input))
                }
                _ => completed.extend([tree.clone()]),
            }
        }
        completed
    }

    pub fn input_type(&self) -> TokenStream {
        if self.grammar.settings.reads_bytes() { quote!([u8]) } else { quote!(str) }
    }

    pub fn error_type(&self) -> TokenStream {
        self.grammar
            .settings
            .error_type
            .map_or(quote!(::ll1gen_runtime::BoxedError), |ty| self.complete(self.tokens(ty.value), &[], true))
    }

    /// The type of the tokens from the user's own lexer.
    pub fn token_type(&self) -> Option<TokenStream> {
        self.grammar.settings.lexer.map(|ty| self.complete(self.tokens(ty.value), &[], true))
    }

    /// `, c0: Type, …`, for the end of a list of parameters.
    pub fn context_parameters(&self) -> TokenStream {
        let parameters = self.grammar.settings.contexts.iter().enumerate().map(|(index, (_, ty))| {
            let (name, ty) = (format_ident!("c{index}"), self.tokens(*ty));
            quote!(, #name: #ty)
        });
        parameters.collect()
    }

    /// `, c0, …`, each lent or copied so that it can be used again.
    pub fn context_arguments(&self) -> TokenStream {
        let arguments = self.grammar.settings.contexts.iter().enumerate().map(|(index, (_, ty))| {
            let name = format_ident!("c{index}");
            // rustc lends a reference again by itself, since the parameter's type is known.
            if self.source.slice(*ty).starts_with('&') {
                return quote!(, #name);
            }
            // If it is not `Copy`, rustc then points at its type.
            let place = proc_macro2::Span::call_site().located_at(self.span(*ty));
            let name = format_ident!("c{index}", span = place);
            quote_spanned!(place=> , __rt::share(&#name))
        });
        arguments.collect()
    }

    /// rustc reads one string far faster than an array of numbers.
    pub fn byte_string(&self, bytes: &[u8]) -> TokenTree {
        const LINE: usize = 110;
        const HEX: &[u8; 16] = b"0123456789abcdef";
        if matches!(self.origin, Origin::Macro(_)) {
            return Literal::byte_string(bytes).into();
        }
        let (mut text, mut line_start) = (b"b\"\\\n".to_vec(), 0);
        for &byte in bytes {
            // To clippy, a digit after `\0` looks like a mistaken octal escape.
            let looks_octal = byte.is_ascii_digit() && text.ends_with(b"\\0");
            match byte {
                0 => text.extend_from_slice(b"\\0"),
                b'!' | b'#'..=b'[' | b']'..=b'~' if !looks_octal => text.push(byte),
                _ => text.extend_from_slice(&[b'\\', b'x', HEX[byte as usize >> 4], HEX[byte as usize & 15]]),
            }
            if text.len() - line_start > LINE {
                text.extend_from_slice(b"\\\n");
                line_start = text.len();
            }
        }
        text.push(b'"');
        self.verbatim(String::from_utf8(text).unwrap_or_default()).into()
    }
}

/// For each token of a type, whether a lifetime left out there is `'input`. It is not in a function's type, which
/// has its own rule for that, nor in an array's length, where `&` is an operator.
fn borrows_from_input(trees: &[TokenTree]) -> impl Iterator<Item = bool> {
    // While in a function's type: how many `<` are open since it began.
    let (mut open_angles, mut in_length) = (None, false);
    trees.iter().enumerate().map(move |(index, tree)| {
        let is = |wanted| is_punct(Some(tree), wanted);
        let closes = is('>') && !is_punct(trees[..index].last(), '-');
        let is_function =
            matches!(tree, TokenTree::Ident(word) if ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|name| word == name));
        open_angles = match open_angles {
            None if is_function => Some(0),
            Some(0) if closes || is(',') || is('+') => None,
            Some(open) => Some(open + usize::from(is('<')) - usize::from(closes)),
            None => None,
        };
        in_length |= is(';');
        open_angles.is_none() && !in_length
    })
}

/// The span of the macro's token at `offset`, or of the last one before it.
pub fn span_in(map: &TokenMap, offset: u32) -> proc_macro2::Span {
    let index = map.partition_point(|(place, _)| place.start <= offset).saturating_sub(1);
    map.get(index).map_or(proc_macro2::Span::call_site(), |(_, tree)| tree.span())
}
