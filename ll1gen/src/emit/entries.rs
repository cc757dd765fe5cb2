//! The functions that users call: `parse_x`, `parse_x_recovering` and `parse_x_tree`.

use super::flavor::{Flavor, Job};
use super::imports::Imports;
use super::rust::{Rust, number};
use super::stacks::Stacks;
use super::tokens::Tokens;
use super::{kinds, lr_table};
use crate::grammar::Grammar;
use crate::ids::RuleId;
use crate::syntax::ast::Name;
use crate::{limits, tables};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// A type in the user's module, through which the public functions reach the rest. It can clash only
/// if the first of them does.
pub(super) fn marker(grammar: &Grammar) -> Ident {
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
enum Mode {
    Strict,
    Recovering,
    Tree,
}

pub(super) struct Entries<'a> {
    pub rust: &'a Rust<'a>,
    pub tokens: &'a Tokens<'a>,
    /// Whether an engine builds the tree of valid input. If not, recovery builds every tree.
    pub tree_is_generated: bool,
}

impl Entries<'_> {
    pub fn flavors(&self) -> Vec<Flavor> {
        let tree = self.rust.grammar.settings.tree.is_some() && self.tree_is_generated;
        [(true, Flavor::Values), (tree, Flavor::Tree), (self.checks_first(), Flavor::Check)]
            .into_iter()
            .filter(|flavor| flavor.0)
            .map(|flavor| flavor.1)
            .collect()
    }

    /// Recovery runs the actions again, on the repaired input. That must be their first time if they
    /// can change a context, or have used up the user's tokens.
    fn checks_first(&self) -> bool {
        let settings = &self.rust.grammar.settings;
        settings.recover.is_some() && (!settings.contexts.is_empty() || settings.lexer.is_some())
    }

    fn each(&self) -> impl Iterator<Item = (usize, RuleId, Mode)> + '_ {
        let settings = &self.rust.grammar.settings;
        let modes = [
            Some(Mode::Strict),
            settings.recover.map(|_| Mode::Recovering),
            settings.tree.as_ref().map(|_| Mode::Tree),
        ];
        let entries = self.rust.grammar.entries.iter().enumerate();
        entries.flat_map(move |(entry, &rule)| modes.into_iter().flatten().map(move |mode| (entry, rule, mode)))
    }

    fn name(&self, rule: RuleId, mode: Mode) -> Ident {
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

    fn kinds(&self) -> Option<(&Name, TokenStream, Vec<Ident>)> {
        let name = &self.rust.grammar.settings.tree.as_ref()?.value;
        let (item, variants) = kinds::emit(self.rust, name, &quote!(pub));
        Some((name, item, variants))
    }

    /// Everything after the function's name. `names` are those of the input, the tokens and the contexts.
    fn signature(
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
    fn parameter_names(&self, mode: Mode, context: impl Fn(usize, &Name) -> Ident) -> Vec<Ident> {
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

    /// What the public functions call.
    pub fn bodies(&self, job: &Job<'_>) -> TokenStream {
        let functions = self.each().map(|(entry, rule, mode)| {
            let names = self.parameter_names(mode, |index, _| format_ident!("c{index}"));
            let (name, signature) = (self.name(rule, mode), self.signature(rule, mode, &names, &|tokens| tokens));
            let body = match mode {
                Mode::Strict => self.strict(job, entry),
                Mode::Recovering => self.recovering(job, entry),
                Mode::Tree => self.tree(entry),
            };
            quote!(fn #name #signature { #body })
        });
        let kinds = self.kinds().map(|(name, _, variants)| {
            let name = self.rust.name(name);
            quote!(static __KINDS: &[#name] = &[#(#name::#variants),*];)
        });
        let marker = marker(self.rust.grammar);
        quote!(#kinds impl #marker { #(#functions)* })
    }

    fn cursor(&self, entry: usize, flavor: Flavor) -> TokenStream {
        let building = self.tokens.building_type(flavor);
        let beyond_default = tables::max_depth(self.rust.grammar).saturating_sub(limits::DEFAULT_MAX_DEPTH);
        let stack = number(
            (limits::STACK_BYTES + u64::from(beyond_default) * limits::STACK_BYTES_PER_EXTRA_LEVEL)
                .min(u32::MAX.into()),
        );
        let (lexing, error) = (self.tokens.new_lexing(&number(entry)), self.rust.error_type());
        quote!(__rt::Cursor::<_, #error, _, _>::new(input, #lexing, <#building as ::core::default::Default>::default(), #stack))
    }

    fn is_external(&self) -> bool {
        self.rust.grammar.settings.lexer.is_some()
    }

    fn lexed(&self) -> TokenStream {
        if self.is_external() { quote!(p.lex_tokens()) } else { quote!(__rt::Lexed::from_text(&__TABLES, input)) }
    }

    fn strict(&self, job: &Job<'_>, entry: usize) -> TokenStream {
        let (cursor, run, arguments, rich) =
            (self.cursor(entry, Flavor::Values), Flavor::Values.entry(entry), &job.arguments, self.tokens.is_rich());
        let (explain, entry) =
            (if self.is_external() { quote!(explain_tokens) } else { quote!(explain::<#rich>) }, number(entry));
        quote! {
            let p = &mut #cursor;
            match Self::#run(p #arguments) {
                __rt::Ok(value) => __rt::Ok(value),
                __rt::Err(__rt::Stop) => __rt::Err(p.#explain(&__TABLES, #entry)),
            }
        }
    }

    fn recovering(&self, job: &Job<'_>, entry: usize) -> TokenStream {
        let (cursor, run, check, arguments) = (
            self.cursor(entry, Flavor::Values),
            Flavor::Values.entry(entry),
            Flavor::Check.entry(entry),
            &job.arguments,
        );
        let mut strict = quote!(if let __rt::Ok(value) = Self::#run(p #arguments) { return ::ll1gen_runtime::Recovered::__clean(value); });
        if self.checks_first() {
            let rewind = if self.is_external() { quote!(p.rewind();) } else { quote!(*p = #cursor;) };
            strict = quote!(if Self::#check(p).is_ok() { #rewind #strict });
        }
        let stacks = Stacks::new(job, []);
        let (empty, value) = (stacks.empty(), stacks.pop(job.ty(job.cfg.entries[entry])));
        let (lexed, callback, entry) = (self.lexed(), lr_table::callback(job), number(entry));
        quote! {
            let p = &mut #cursor;
            #strict
            let stacks = &mut #empty;
            #lexed.replay(&__TABLES, #entry, p, #callback).__with(|| #value)
        }
    }

    fn tree(&self, entry: usize) -> TokenStream {
        let (cursor, run) = (self.cursor(entry, Flavor::Tree), Flavor::Tree.entry(entry));
        let quick = self.tree_is_generated.then(|| {
            quote! {
                if input.len() <= __rt::TreeBuilder::LONGEST_INPUT && Self::#run(&mut p).is_ok() {
                    return p.building.finish(input, __KINDS, __rt::None, __rt::Vec::new());
                }
                p.building = __rt::TreeBuilder::new();
            }
        });
        let root = number(tables::RuleKinds::new(self.rust.grammar).by_rule[self.rust.grammar.entries[entry]]);
        let (lexed, entry) = (self.lexed(), number(entry));
        quote! {
            let mut p = #cursor;
            #quick
            #lexed.tree(&__TABLES, #entry, input, __KINDS, #root)
        }
    }
}
