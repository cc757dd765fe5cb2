//! Code that looks into the tokens of the user's own lexer.

use crate::rust::{Rust, is_punct, is_qualified, number, regroup};
use ll1gen_base::ids::TokenId;
use ll1gen_runtime::__v1::format::INVALID;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

/// `kind_of`, and a function for each token that has a payload.
pub(crate) fn functions(rust: &Rust<'_>) -> TokenStream {
    let (token_type, invalid) = (rust.token_type(), number(INVALID));
    let (mut kinds, mut payloads) = (Vec::new(), Vec::new());
    for (index, token) in rust.grammar.tokens.iter().enumerate() {
        let Some(pattern) = token.rust_pattern.map(|span| rust.tokens(span)) else { continue };
        let mut names = Vec::new();
        let (borrowing, kind) = (borrowing(pattern.clone(), &mut names), number(index));
        let place = token.rust_pattern.and_then(|span| rust.place(span));
        kinds.push(quote!(#place #borrowing => #kind,));
        let (name, ty) = (format_ident!("payload_{index}"), rust.ty(&token.ty));
        payloads.extend(token.has_payload.then(|| {
            let value = if let [only] = &names[..] { quote!(#only) } else { quote!((#(#names),*)) };
            quote! {
                fn #name<'input>(token: #token_type) -> __rt::Result<#ty, __rt::Stop> {
                    let payload: #ty = match token { #place #pattern => #value, _ => return __rt::Err(__rt::Stop) };
                    __rt::Ok(payload)
                }
            }
        }));
    }
    quote! {
        fn kind_of<'input>(token: &#token_type) -> u32 {
            match *token { #(#kinds)* _ => #invalid }
        }
        #(#payloads)*
    }
}

/// A statement that puts in `target` the value of `whole`, which is a token of kind `token`.
pub(crate) fn value(rust: &Rust<'_>, token: TokenId, target: &Ident, whole: &TokenStream) -> TokenStream {
    let payload = format_ident!("payload_{}", token.0);
    if rust.grammar.tokens[token].has_payload {
        quote!(let #target = #payload(#whole)?;)
    } else {
        quote!(let #target = #whole;)
    }
}

/// The pattern with `ref` before each name that it binds. Those are added to `names`.
fn borrowing(pattern: TokenStream, names: &mut Vec<Ident>) -> TokenStream {
    let trees: Vec<TokenTree> = pattern.into_iter().collect();
    let mut borrowed = TokenStream::new();
    for (index, tree) in trees.iter().enumerate() {
        let next = trees.get(index + 1);
        match tree {
            TokenTree::Group(group) => borrowed.extend([regroup(group, borrowing(group.stream(), names))]),
            TokenTree::Ident(name) if name == "mut" || name == "ref" => {}
            TokenTree::Ident(name)
                if !name.to_string().starts_with(char::is_uppercase)
                    && !["_", "true", "false"].iter().any(|word| name == word)
                    && !is_qualified(&trees, index)
                    && !is_punct(next, ':')
                    && !is_punct(next, '!')
                    && !matches!(next, Some(TokenTree::Group(_))) =>
            {
                names.extend((!names.contains(name)).then(|| name.clone()));
                borrowed.extend(quote!(ref #name));
            }
            _ => borrowed.extend([tree.clone()]),
        }
    }
    borrowed
}
