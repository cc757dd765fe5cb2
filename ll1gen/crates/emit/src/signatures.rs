//! The items in the user's module: `parse_x`, `parse_x_recovering`, `parse_x_tree` and the kinds of node.

use crate::imports::Imports;
use crate::kinds;
use crate::rust::Rust;
use ll1gen_base::ids::RuleId;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::Name;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// A type in the user's module, through which the public functions reach the rest. It can clash only
/// if the first of them does.
pub(crate) fn marker(grammar: &Grammar) -> Ident {
    format_ident!("__ll1gen_{}", rule_name(grammar, grammar.entries[0]))
}

/// Other notations allow names that Rust does not, such as `E'`.
fn rule_name(grammar: &Grammar, rule: RuleId) -> String {
    let name = &grammar.rules[rule].name;
    match syn::parse_str::<Ident>(&format!("_{name}")) {
        Ok(_) => name.clone(),
        Err(_) => name.replace(|c: char| !c.is_ascii_alphanumeric(), "_"),
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Mode {
    Strict,
    Recovering,
    Tree,
}

pub(crate) struct Signatures<'a> {
    pub rust: &'a Rust<'a>,
}

impl Signatures<'_> {
    pub fn each(&self) -> impl Iterator<Item = (usize, RuleId, Mode)> + '_ {
        let settings = &self.rust.grammar.settings;
        let modes = [
            Some(Mode::Strict),
            settings.recover.map(|_| Mode::Recovering),
            settings.tree.as_ref().map(|_| Mode::Tree),
        ];
        let entries = self.rust.grammar.entries.iter().enumerate();
        entries.flat_map(move |(entry, &rule)| modes.into_iter().flatten().map(move |mode| (entry, rule, mode)))
    }

    pub fn name(&self, rule: RuleId, mode: Mode) -> Ident {
        let suffix = ["", "_recovering", "_tree"][mode as usize];
        format_ident!(
            "parse_{}{suffix}",
            rule_name(self.rust.grammar, rule),
            span = self.rust.span(self.rust.grammar.rules[rule].span)
        )
    }

    fn visibility(&self, rule: RuleId) -> TokenStream {
        let written = self.rust.grammar.rules[rule].visibility.map(|span| self.rust.tokens(span)).unwrap_or_default();
        if written.to_string().starts_with("pub") { written } else { quote!(pub) }
    }

    pub fn kinds(&self) -> Option<(&Name, TokenStream, Vec<Ident>)> {
        let name = &self.rust.grammar.settings.tree.as_ref()?.value;
        let (item, variants) = kinds::emit(self.rust, name, &quote!(pub));
        Some((name, item, variants))
    }

    /// Everything after the function's name. `names` are those of the input, the tokens and the contexts.
    pub fn signature(
        &self,
        rule: RuleId,
        mode: Mode,
        names: &[Ident],
        qualify: &dyn Fn(TokenStream) -> TokenStream,
    ) -> TokenStream {
        let (rust, settings) = (self.rust, &self.rust.grammar.settings);
        let (lifetimes, input, error) = (&rust.lifetimes, rust.input_type(), qualify(rust.error_type()));
        let value = qualify(rust.ty(&rust.grammar.rules[rule].ty));
        let mut types = vec![quote!(&'input #input)];
        let token = rust.token_type().map(qualify);
        types.extend(token.iter().map(|token| {
            quote!(impl ::core::iter::IntoIterator<Item = (::core::result::Result<#token, __LexerError>, ::core::ops::Range<usize>)>)
        }));
        let result = match (mode, &settings.tree) {
            (Mode::Tree, Some(kind)) => {
                let kind = rust.name(&kind.value);
                quote!(::ll1gen_runtime::Tree<'input, #kind, #input, #error>)
            }
            (Mode::Recovering, _) => quote!(::ll1gen_runtime::Recovered<#value, #error>),
            _ if settings.error_type.is_none() => quote!(::core::result::Result<#value, ::ll1gen_runtime::ParseError>),
            _ => quote!(::core::result::Result<#value, ::ll1gen_runtime::ParseError<#error>>),
        };
        types.extend(settings.contexts.iter().map(|&(_, ty)| {
            let (place, ty) = (rust.place(ty), qualify(rust.tokens(ty)));
            quote!(#ty #place)
        }));
        let (generic, bound) =
            token.map(|_| (quote!(, __LexerError), quote!(where #error: ::core::convert::From<__LexerError>))).unzip();
        quote!(<#lifetimes #generic>(#(#names: #types),*) -> #result #bound)
    }

    /// `context` names each context; a tree needs none.
    pub fn parameter_names(&self, mode: Mode, context: impl Fn(usize, &Name) -> Ident) -> Vec<Ident> {
        let settings = &self.rust.grammar.settings;
        let contexts = settings.contexts.iter().enumerate().filter(|_| !matches!(mode, Mode::Tree));
        let contexts: Vec<Ident> = contexts.map(|(index, (name, _))| context(index, name)).collect();
        let own = ["input", "tokens"].into_iter().take(1 + usize::from(settings.lexer.is_some()));
        let own = own.map(|name| {
            format_ident!("{}{name}", if contexts.iter().any(|taken| taken == name) { "the_" } else { "" })
        });
        own.chain(contexts.iter().cloned()).collect()
    }

    /// The items in the user's own module.
    pub fn public(&self) -> TokenStream {
        let (imports, marker) = (Imports::new(self.rust), marker(self.rust.grammar));
        let functions = self.each().map(|(_, rule, mode)| {
            let own = &self.rust.grammar.rules[rule];
            let summary = match mode {
                Mode::Strict if !own.docs.is_empty() => own.docs.clone(),
                Mode::Strict => vec![format!(" Parses the whole input as `{}`.", own.name)],
                Mode::Recovering => vec![format!(" Parses the whole input as `{}`, going on after errors.", own.name)],
                Mode::Tree => vec![format!(" Parses the whole input as `{}`, to a tree that keeps every byte. It runs no actions.", own.name)],
            };
            let names = self.parameter_names(mode, |index, name| if name.text == "_" { format_ident!("c{index}") } else { self.rust.name(name) });
            let (visibility, name) = (self.visibility(rule), self.name(rule, mode));
            let signature = self.signature(rule, mode, &names, &|tokens| imports.qualify(tokens));
            quote! {
                #(#[doc = #summary])*
                #[allow(dead_code, unreachable_pub, private_interfaces, non_snake_case, unused_qualifications, unused_lifetimes, single_use_lifetimes)]
                #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
                #[inline]
                #visibility fn #name #signature { #marker::#name(#(#names),*) }
            }
        });
        let (globs, kinds) = (imports.globs(), self.kinds().map(|(_, item, _)| item));
        quote! {
            #globs
            #(#functions)*
            #kinds
            #[allow(dead_code, non_camel_case_types)]
            enum #marker {}
        }
    }
}
