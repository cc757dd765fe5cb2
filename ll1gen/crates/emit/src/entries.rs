//! The bodies of the functions that users call.

use crate::flavor::{Flavor, Job};
use crate::lr_table;
use crate::rust::{Rust, number};
use crate::signatures::{Mode, Signatures, marker};
use crate::stacks::Stacks;
use crate::tables;
use crate::tokens::Tokens;
use ll1gen_base::limits;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub(crate) struct Entries<'a> {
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

    /// What the public functions call.
    pub fn bodies(&self, job: &Job<'_>) -> TokenStream {
        let signatures = Signatures { rust: self.rust };
        let (stacks, rule_kinds) = (Stacks::new(job, []), tables::RuleKinds::new(self.rust.grammar));
        let functions = signatures.each().map(|(entry, rule, mode)| {
            let names = signatures.parameter_names(mode, |index, _| format_ident!("c{index}"));
            let (name, signature) =
                (signatures.name(rule, mode), signatures.signature(rule, mode, &names, &|tokens| tokens));
            let body = match mode {
                Mode::Strict => self.strict(job, entry),
                Mode::Recovering => self.recovering(job, &stacks, entry),
                Mode::Tree => self.tree(entry, rule_kinds.by_rule[rule]),
            };
            quote!(fn #name #signature { #body })
        });
        let kinds = signatures.kinds().map(|(name, _, variants)| {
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

    fn recovering(&self, job: &Job<'_>, stacks: &Stacks<'_>, entry: usize) -> TokenStream {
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
        let value = stacks.pop(job.ty(job.cfg.entries[entry]));
        let (lexed, callback, entry) = (self.lexed(), lr_table::callback(job), number(entry));
        quote! {
            let p = &mut #cursor;
            #strict
            let stacks = &mut new_stacks();
            #lexed.replay(&__TABLES, #entry, p, #callback).__with(|| #value)
        }
    }

    fn tree(&self, entry: usize, root_kind: u32) -> TokenStream {
        let (cursor, run) = (self.cursor(entry, Flavor::Tree), Flavor::Tree.entry(entry));
        let quick = self.tree_is_generated.then(|| {
            quote! {
                if input.len() <= __rt::TreeBuilder::LONGEST_INPUT && Self::#run(&mut p).is_ok() {
                    return p.building.finish(input, __KINDS, __rt::None, __rt::Vec::new());
                }
                p.building = __rt::TreeBuilder::new();
            }
        });
        let (lexed, entry, root) = (self.lexed(), number(entry), number(root_kind));
        quote! {
            let mut p = #cursor;
            #quick
            #lexed.tree(&__TABLES, #entry, input, __KINDS, #root)
        }
    }
}
