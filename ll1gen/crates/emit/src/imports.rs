//! Makes a grammar's `use` items count in the public signatures, which lie outside their scope.
//!
//! Repeating the items in the user's module would clash with its own, or with a second grammar's.
//! So each imported name is replaced by its path.

use crate::rust::{Rust, is_punct, is_qualified, regroup};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

pub(crate) struct Imports {
    names: Vec<(Ident, TokenStream)>,
    globs: Vec<TokenStream>,
}

impl Imports {
    pub fn new(rust: &Rust<'_>) -> Self {
        let mut imports = Imports { names: Vec::new(), globs: Vec::new() };
        for item in rust.grammar.uses.iter().filter_map(|&span| syn::parse2::<syn::ItemUse>(rust.tokens(span)).ok()) {
            imports.add(item.leading_colon.is_some(), &mut Vec::new(), &item.tree);
        }
        imports
    }

    fn add(&mut self, is_absolute: bool, path: &mut Vec<Ident>, tree: &syn::UseTree) {
        let (last, name) = match tree {
            syn::UseTree::Path(step) => {
                path.push(step.ident.clone());
                self.add(is_absolute, path, &step.tree);
                return drop(path.pop());
            }
            syn::UseTree::Group(group) => return group.items.iter().for_each(|tree| self.add(is_absolute, path, tree)),
            syn::UseTree::Glob(_) => (None, None),
            syn::UseTree::Name(leaf) if leaf.ident == "self" => (None, path.last()),
            syn::UseTree::Name(leaf) => (Some(&leaf.ident), Some(&leaf.ident)),
            syn::UseTree::Rename(leaf) => (Some(&leaf.ident).filter(|ident| *ident != "self"), Some(&leaf.rename)),
        };
        let (root, segments) = (is_absolute.then(|| quote!(::)), path.iter().chain(last));
        let full = self.qualify(quote!(#root #(#segments)::*));
        match name {
            Some(name) => self.names.extend((name != "_").then(|| (name.clone(), full))),
            // An enum's variants are not types.
            None if path.last().is_some_and(|last| last.to_string().starts_with(char::is_uppercase)) => {}
            None => self.globs.push(full),
        }
    }

    /// A glob cannot be resolved here, but neither can it clash. So it is repeated.
    pub fn globs(&self) -> TokenStream {
        let globs = &self.globs;
        quote!(#(#[allow(unused_imports, clippy::wildcard_imports)] use #globs::*;)*)
    }

    pub fn qualify(&self, tokens: TokenStream) -> TokenStream {
        let trees: Vec<TokenTree> = tokens.into_iter().collect();
        let qualified = trees.iter().enumerate().map(|(index, tree)| {
            let path = match tree {
                TokenTree::Group(group) => return regroup(group, self.qualify(group.stream())).into(),
                TokenTree::Ident(word) if !is_qualified(&trees, index) => {
                    self.names.iter().find(|(name, _)| name == word)
                }
                _ => None,
            };
            // `use std::str;` leaves the type `str` as it is.
            let is_primitive =
                || !is_punct(trees.get(index + 1), ':') && PRIMITIVES.split(' ').any(|name| tree.to_string() == name);
            path.filter(|_| !is_primitive()).map_or_else(|| tree.clone().into(), |(_, path)| path.clone())
        });
        qualified.collect::<Vec<TokenStream>>().into_iter().collect()
    }
}

const PRIMITIVES: &str = "str char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";
