//! Right recursion without the call stack.
//!
//! Rules that end in one another share a function. Its first loop reads one production after another,
//! saving what each has read so far. Its second completes them, innermost first, as an LR parser would.
//! A production that only hands on the value of its last symbol saves nothing.

use super::{Emitter, Ending};
use crate::flavor::{mark, operand};
use crate::rust::number;
use crate::stacks::Types;
use ll1gen_base::ids::RuleId;
use ll1gen_grammar::cfg::{Production, Symbol};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

struct Group<'a> {
    emitter: &'a Emitter<'a>,
    members: &'a [RuleId],
    /// The distinct types of the members. The enum of steps has a variant for each.
    types: &'a Types<'a>,
    step: Ident,
    /// For each saved production, the arm that completes it.
    completions: Vec<TokenStream>,
}

impl<'a> Group<'a> {
    fn new(emitter: &'a Emitter<'a>, group: usize) -> Self {
        let (members, types) = (&emitter.nesting.tail_groups[group], &emitter.tail_types[group]);
        Group { emitter, members, types, step: format_ident!("__Step{group}"), completions: Vec::new() }
    }

    /// The variant that holds a value of `rule`.
    fn done(&self, rule: RuleId) -> TokenStream {
        let index = self.types.index(self.emitter.job.ty(rule)).unwrap_or(0);
        let (step, variant) = (&self.step, format_ident!("Done{index}"));
        quote!(#step::#variant)
    }

    fn index(&self, rule: RuleId) -> proc_macro2::Literal {
        number(self.members.binary_search(&rule).unwrap_or(0))
    }
}

impl Ending for Group<'_> {
    fn complete(&mut self, production: &Production) -> TokenStream {
        let job = self.emitter.job;
        let (steps, done, value) = (job.steps(production), self.done(production.lhs), job.value(production));
        quote!(#steps __rt::Ok(#done(#value)))
    }

    fn last_call(&mut self, production: &Production) -> Option<TokenStream> {
        let (job, last) = (self.emitter.job, production.rhs.len() - 1);
        let Symbol::Rule(next) = production.rhs[last] else { return None };
        let (step, index) = (self.step.clone(), self.index(next));
        if job.ty(next) == job.ty(production.lhs)
            && job.only_passes(production, Some(last).filter(|_| !job.ty(next).is_unit()))
        {
            return Some(quote!(__rt::Ok(#step::Next(#index))));
        }
        let marks = job.marks(production);
        let operands = (0..last).filter(|&index| job.uses(production, index)).map(operand);
        let saved: Vec<Ident> = operands
            .chain(marks.iter().filter(|&&position| position <= last).map(|&position| mark(position)))
            .collect();
        let (end, here) = (mark(last + 1), job.here());
        let end = marks.contains(&(last + 1)).then(|| quote!(let #end = #here;));
        let (frame, inner, value) = (format_ident!("Saved{}", self.completions.len()), self.done(next), operand(last));
        let (steps, done, result) = (job.steps(production), self.done(production.lhs), job.value(production));
        self.completions
            .push(quote!((__Frame::#frame((#(#saved,)*)), #inner(#value)) => { #end #steps #done(#result) }));
        Some(quote! {
            pending.push(__Frame::#frame((#(#saved,)*)));
            __rt::Ok(#step::Next(#index))
        })
    }
}

/// The body of the function for one rule of a group.
pub(super) fn member(emitter: &Emitter<'_>, group: usize, rule: RuleId) -> TokenStream {
    let (name, arguments, group) = (format_ident!("tails_{group}"), &emitter.job.arguments, Group::new(emitter, group));
    let (index, done) = (group.index(rule), group.done(rule));
    quote! {
        match #name(p, room, #index #arguments) {
            __rt::Ok(#done(value)) => __rt::Ok(value),
            _ => __rt::Err(__rt::Stop),
        }
    }
}

pub(super) fn group(emitter: &Emitter<'_>, index: usize) -> TokenStream {
    let mut group = Group::new(emitter, index);
    let plans = group.members.iter().filter_map(|&rule| Some((rule, emitter.descent.rules[rule].as_ref()?)));
    let bodies = plans.map(|(rule, plan)| {
        let body = emitter.node(&plan.start, &mut group);
        let Some((branch, first)) = emitter.called_first(rule) else { return body };
        let ((deeper, call), here) = (emitter.descend(branch, first), emitter.job.here());
        let mark = emitter.needs_first_mark(rule).then(|| quote!(let m0 = #here;));
        quote!(#mark #deeper let first = #call; (|| -> __rt::Result<_, __rt::Stop> { #body })())
    });
    let bodies: Vec<TokenStream> = bodies.collect();
    let numbers = (0..bodies.len() - 1).map(number).map(|member| quote!(#member)).chain([quote!(_)]);
    let named =
        |prefix: &str, count: usize| (0..count).map(|index| format_ident!("{prefix}{index}")).collect::<Vec<Ident>>();
    let (done, saved) = (named("Done", group.types.list.len()), named("Saved", group.completions.len()));
    let (job, step, completions) = (emitter.job, &group.step, &group.completions);
    let (name, lifetimes, parameters) = (format_ident!("tails_{index}"), &job.rust.lifetimes, &job.parameters);
    let types = group.types.list.iter().map(|ty| job.rust.ty(ty));
    let saved_holes = saved.iter().map(|_| quote!(_));
    let ty = quote!(__rt::Result<#step<#(#types),*>, __rt::Stop>);
    quote! {
        enum #step<#(#done),*> { Next(u32), #(#done(#done)),* }

        fn #name<#lifetimes>(p: &mut __Cursor<'input, '_>, room: u32, mut rule: u32 #parameters) -> #ty {
            enum __Frame<#(#saved),*> { #(#saved(#saved)),* }
            let mut pending = __rt::Pending::<__Frame<#(#saved_holes),*>>::default();
            // The closures keep the frames that recursion passes through small in a debug build.
            loop {
                let step: #ty = (|| -> #ty { match rule { #(#numbers => { #bodies })* } })();
                if let __rt::Ok(#step::Next(next)) = step {
                    rule = next;
                    continue;
                }
                return (|| -> #ty {
                    let mut value = step?;
                    while let __rt::Some(frame) = pending.pop() {
                        value = match (frame, value) { #(#completions)* _ => return __rt::Err(__rt::Stop) };
                    }
                    __rt::Ok(value)
                })();
            }
        }
    }
}
