//! The loop for `x+` and for separated lists, with the element's code once and the list grown in place.

use super::{Emitter, Ending, Job};
use ll1gen_analysis::plan::descent::Node;
use ll1gen_base::ids::RuleId;
use ll1gen_base::ordered::Set;
use ll1gen_grammar::cfg::{Production, Symbol};
use proc_macro2::TokenStream;
use quote::quote;

struct Push<'a>(&'a Job<'a>);

impl Ending for Push<'_> {
    fn complete(&mut self, production: &Production) -> TokenStream {
        let (steps, element) = (self.0.steps(production), self.0.element(production).into_iter());
        quote!(#steps #(__rt::push(&mut list, #element);)* __rt::Ok(()))
    }
}

/// `None` unless `rule` is such a list, and any separator is one token.
pub(super) fn simple(emitter: &Emitter<'_>, rule: RuleId, start: &Node, again: &Node) -> Option<TokenStream> {
    let job = emitter.job;
    job.cfg.is_list(rule).then_some(())?;
    let later: Vec<&Production> =
        again.productions.iter().map(|&id| emitter.production(id)).filter(|later| !later.closes_list).collect();
    let repeats_after = |skipped: usize| {
        later.len() == start.productions.len()
            && start.productions.iter().map(|&id| emitter.production(id)).zip(&later).all(|(first, later)| {
                later.rhs.get(skipped..) == Some(&first.rhs) && later.recipe.steps.len() == first.recipe.steps.len()
            })
    };
    let first_tokens = |node: &Node| {
        job.tokens.pattern(node.branches.iter().flat_map(|branch| branch.tokens.tokens()).collect::<Set<_>>())
    };
    let go_on_if = |pattern: TokenStream| quote!(match p.look { #pattern => {} _ => break });
    let may_trail = later.len() < again.productions.len();
    let between = match &again.branches[..] {
        _ if repeats_after(1) && !may_trail => go_on_if(first_tokens(again)),
        [separator] if repeats_after(2) && matches!(separator.symbol, Symbol::Token(_)) => {
            let (more, take) = (go_on_if(first_tokens(again)), emitter.step(separator, true));
            let trailing = may_trail.then(|| go_on_if(first_tokens(start)));
            quote!(#more #take #trailing)
        }
        _ => return None,
    };
    let site = crate::rust::number(rule.0);
    let (begin, result) = match job.ty(rule).is_unit() {
        true => (quote!(), quote!(())),
        false => (
            quote!(let mut list = p.building.start(#site, room as usize);),
            quote!({ p.building.finish(#site, room as usize, list.len()); list }),
        ),
    };
    let element = emitter.node(start, &mut Push(job));
    Some(quote! {
        #begin
        loop {
            let pushed: __rt::Result<(), __rt::Stop> = { #element };
            pushed?;
            #between
        }
        __rt::Ok(#result)
    })
}
