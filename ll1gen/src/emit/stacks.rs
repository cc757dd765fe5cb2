//! An LR parser's values: a stack for each type, so that no enum of them all is built or matched.

use super::flavor::Job;
use super::rust::number;
use crate::grammar::Type;
use proc_macro2::TokenStream;
use quote::quote;

pub(super) struct Stacks {
    types: Vec<Type>,
}

impl Stacks {
    /// For the rules of `job`, and for `others`.
    pub fn new<'a>(job: &Job<'a>, others: impl IntoIterator<Item = &'a Type>) -> Self {
        let rules = job.cfg.rule_ids().filter(|&rule| !job.cfg.rules[rule].productions.is_empty());
        let mut types: Vec<Type> = Vec::new();
        for ty in rules.map(|rule| job.ty(rule)).chain(others) {
            types.extend((!ty.is_unit() && !types.contains(ty)).then(|| ty.clone()));
        }
        Stacks { types }
    }

    /// The type of them all, a tuple.
    pub fn ty(&self, job: &Job<'_>) -> TokenStream {
        let types = self.types.iter().map(|ty| job.rust.ty(ty));
        quote!((#(__rt::Vec<#types>,)*))
    }

    pub fn empty(&self) -> TokenStream {
        let stacks = self.types.iter().map(|_| quote!(__rt::Vec::new()));
        quote!((#(#stacks,)*))
    }

    /// The stack for `ty`, in the variable `stacks`. `()` has none.
    pub fn of(&self, ty: &Type) -> Option<TokenStream> {
        let index = number(self.types.iter().position(|other| other == ty)?);
        Some(quote!(stacks.#index))
    }

    pub fn push(&self, ty: &Type, value: &TokenStream) -> Option<TokenStream> {
        self.of(ty).map(|stack| quote!(#stack.push(#value);))
    }

    /// An expression of type `Result<ty, Stop>`.
    pub fn pop(&self, ty: &Type) -> TokenStream {
        self.of(ty).map_or(quote!(__rt::Ok::<(), __rt::Stop>(())), |stack| quote!(__rt::pop(&mut #stack)))
    }
}
