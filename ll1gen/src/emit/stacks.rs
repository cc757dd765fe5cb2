//! An LR parser's values: a stack for each type, so that no enum of them all is built or matched.

use super::flavor::Job;
use super::rust::number;
use crate::cfg::Production;
use crate::grammar::Type;
use crate::ids::RuleId;
use proc_macro2::{Ident, TokenStream};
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

    /// Adds `element` to the list of `production`, where that lies on its stack.
    pub fn add(&self, job: &Job<'_>, production: &Production, element: &TokenStream) -> TokenStream {
        let (stack, rule) = (self.of(job.ty(production.lhs)), number(production.lhs.0));
        if production.is_left_recursive() {
            return quote!(__rt::push(__rt::top(&mut #stack)?, #element););
        }
        quote! {
            let mut list = p.building.start(#rule, #stack.len());
            __rt::push(&mut list, #element);
            __rt::push(&mut #stack, list);
        }
    }

    /// Moves the value of `rule` from its stack to `name`.
    pub fn take(&self, job: &Job<'_>, rule: RuleId, name: &Ident) -> TokenStream {
        let (pop, stack, number) = (self.pop(job.ty(rule)), self.of(job.ty(rule)), number(rule.0));
        let finish = stack
            .filter(|_| job.cfg.is_list(rule))
            .map(|stack| quote!(p.building.finish(#number, #stack.len(), #name.len());));
        quote!(let #name = #pop?; #finish)
    }

    /// An expression of type `Result<ty, Stop>`.
    pub fn pop(&self, ty: &Type) -> TokenStream {
        self.of(ty).map_or(quote!(__rt::Ok::<(), __rt::Stop>(())), |stack| quote!(__rt::pop(&mut #stack)))
    }
}
