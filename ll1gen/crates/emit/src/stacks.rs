//! An LR parser's values: a stack for each type, so that no enum of them all is built or matched.

use crate::flavor::Job;
use crate::rust::number;
use ll1gen_base::ids::RuleId;
use ll1gen_grammar::Type;
use ll1gen_grammar::cfg::Production;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::HashMap;

/// Distinct types, numbered in the order met.
pub(crate) struct Types<'a> {
    pub list: Vec<&'a Type>,
    indices: HashMap<&'a Type, usize>,
}

impl<'a> Types<'a> {
    pub fn new(types: impl Iterator<Item = &'a Type>) -> Self {
        let (mut list, mut indices) = (Vec::new(), HashMap::new());
        for ty in types {
            indices.entry(ty).or_insert_with(|| {
                list.push(ty);
                list.len() - 1
            });
        }
        Types { list, indices }
    }

    pub fn index(&self, ty: &Type) -> Option<usize> {
        self.indices.get(ty).copied()
    }
}

pub(crate) struct Stacks<'a> {
    types: Types<'a>,
}

impl<'a> Stacks<'a> {
    /// For the rules of `job`, and for `others`.
    pub fn new(job: &Job<'a>, others: impl IntoIterator<Item = &'a Type>) -> Self {
        let rules = job.cfg.rule_ids().filter(|&rule| !job.cfg.rules[rule].productions.is_empty());
        Stacks { types: Types::new(rules.map(|rule| job.ty(rule)).chain(others).filter(|ty| !ty.is_unit())) }
    }

    /// Defines `__Stacks`. It is a struct, since rustc checks a tuple with a lifetime in each member far more slowly.
    pub fn definition(&self, job: &Job<'_>) -> TokenStream {
        let (lifetimes, types) = (&job.rust.lifetimes, self.types.list.iter().map(|ty| job.rust.ty(ty)));
        let stacks = self.types.list.iter().map(|_| quote!(__rt::Vec::new()));
        let uses = job.rust.lifetime_list().into_iter().map(|lifetime| quote!(&#lifetime ()));
        quote! {
            struct __Stacks<#lifetimes>(#(__rt::Vec<#types>,)* ::core::marker::PhantomData<(#(#uses,)*)>);
            fn new_stacks<#lifetimes>() -> __Stacks<#lifetimes> { __Stacks(#(#stacks,)* ::core::marker::PhantomData) }
        }
    }

    /// The stack for `ty`, in the variable `stacks`. `()` has none.
    pub fn of(&self, ty: &Type) -> Option<TokenStream> {
        let index = number(self.types.index(ty)?);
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
        let (pop, stack, number) = (self.pop_into(job.ty(rule), name), self.of(job.ty(rule)), number(rule.0));
        let finish = stack
            .filter(|_| job.cfg.is_list(rule))
            .map(|stack| quote!(p.building.finish(#number, #stack.len(), #name.len());));
        quote!(#pop #finish)
    }

    /// A statement with no `?`, which would take rustc several times as long.
    pub fn pop_into(&self, ty: &Type, name: &Ident) -> TokenStream {
        match self.of(ty) {
            Some(stack) => quote!(let __rt::Some(#name) = #stack.pop() else { return __rt::Err(__rt::Stop) };),
            None => quote!(let #name = ();),
        }
    }

    /// An expression of type `Result<ty, Stop>`.
    pub fn pop(&self, ty: &Type) -> TokenStream {
        self.of(ty).map_or(quote!(__rt::Ok::<(), __rt::Stop>(())), |stack| quote!(__rt::pop(&mut #stack)))
    }
}
