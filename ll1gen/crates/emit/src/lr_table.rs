//! The values of an LR parser that the runtime drives: for large grammars, and for recovery.

use crate::external;
use crate::flavor::{Flavor, Job, mark, operand};
use crate::rust::number;
use crate::stacks::Stacks;
use ll1gen_base::ids::TokenId;
use ll1gen_base::ordered::Map;
use ll1gen_grammar::cfg::{Production, Symbol};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// With more arms than this, each is a closure, or an unoptimised frame would hold the variables of all.
const MOST_PLAIN_ARMS: usize = 300;

pub(crate) fn engine(job: &Job<'_>) -> TokenStream {
    let stacks = Stacks::new(job, []);
    let entries = job.cfg.entries.iter().enumerate().map(|(entry, &rule)| {
        let (number, callback, value) = (number(entry), callback(job), stacks.pop(job.ty(rule)));
        let body = quote! {
            let stacks = &mut new_stacks();
            __rt::run_tables(&__TABLES, #number, p, shift, #callback)?;
            #value
        };
        job.entry_function(entry, &body)
    });
    entries.collect()
}

/// What the runtime calls for each reduction. It needs `stacks` in scope.
pub(crate) fn callback(job: &Job<'_>) -> TokenStream {
    let arguments = &job.arguments;
    match job.flavor {
        Flavor::Values => quote!(|p, production, operands| reduce(p, stacks, production, operands #arguments)),
        _ => quote!(|_, _, _| __rt::Ok(())),
    }
}

/// The function `reduce`.
pub(crate) fn reduce(job: &Job<'_>) -> TokenStream {
    let stacks = Stacks::new(job, []);
    let mut arms: Vec<(Vec<Literal>, TokenStream)> = Vec::new();
    let mut known: Map<String, usize> = Map::new();
    for (index, production) in job.cfg.productions.iter().enumerate() {
        let Some(body) = arm(job, &stacks, production) else { continue };
        // Only those with no action can be alike.
        match production.recipe.steps.is_empty().then(|| *known.entry(body.to_string()).or_insert(arms.len())) {
            Some(earlier) if earlier < arms.len() => arms[earlier].0.push(number(index)),
            _ => arms.push((vec![number(index)], body)),
        }
    }
    let outlined = arms.len() > MOST_PLAIN_ARMS;
    let arms = arms.iter().map(|(productions, body)| match outlined {
        true => quote!(#(#productions)|* => (|| { #body __rt::Ok(()) })(),),
        false => quote!(#(#productions)|* => { #body __rt::Ok(()) }),
    });
    let (lifetimes, cursor, stacks, parameters) =
        (&job.rust.lifetimes, job.tokens.cursor_type(Flavor::Values), stacks.definition(job), &job.parameters);
    quote! {
        #stacks
        fn reduce<#lifetimes, 'lexer>(p: &mut #cursor, stacks: &mut __Stacks<#lifetimes>, production: u32, operands: &__rt::Operands<'_> #parameters) -> __rt::Result<(), __rt::Stop> {
            match production { #(#arms)* _ => __rt::Ok(()) }
        }
    }
}

/// `None` if the stacks are already as they should be.
fn arm(job: &Job<'_>, stacks: &Stacks<'_>, production: &Production) -> Option<TokenStream> {
    let ty = job.ty(production.lhs);
    let stacked: Vec<_> = (production.rhs.iter().enumerate())
        .filter_map(|(index, symbol)| match symbol {
            Symbol::Rule(rule) if !job.ty(*rule).is_unit() => Some((index, *rule)),
            _ => None,
        })
        .collect();
    match stacked[..] {
        [] if job.only_passes(production, None) => return None,
        [(index, only)] if job.ty(only) == ty && job.only_passes(production, Some(index)) => return None,
        _ => {}
    }
    let element = job.element(production);
    let stays = usize::from(element.is_some() && production.is_left_recursive());
    let pops = stacked.iter().skip(stays).rev().map(|&(index, rule)| stacks.take(job, rule, &operand(index)));
    let tokens = production.rhs.iter().enumerate().filter_map(|(index, symbol)| match symbol {
        Symbol::Token(token) if job.uses(production, index) => Some(token_value(job, *token, index)),
        _ => None,
    });
    let marks = job.marks(production).into_iter().map(|position| {
        let (name, position) = (mark(position), number(position));
        quote!(let #name = operands.mark(#position);)
    });
    let store = match element {
        Some(element) => Some(stacks.add(job, production, &element)),
        None => stacks.push(ty, &job.value(production)),
    };
    let steps = job.steps(production);
    Some(quote!(#(#pops)* #(#tokens)* #(#marks)* #steps #store))
}

/// A literal that recovery made up has its true text. For any other such token, there is no value.
fn token_value(job: &Job<'_>, token: TokenId, index: usize) -> TokenStream {
    let (grammar, name, index) = (job.rust.grammar, operand(index), number(index));
    if grammar.tokens[token].rust_pattern.is_some() {
        return external::value(job.rust, token, &name, &quote!(p.lexing.take(operands.token(#index)?)?));
    }
    let text = grammar.tokens[token].literal.as_ref().map(|literal| match grammar.settings.reads_bytes() {
        true => Literal::byte_string(literal.text.as_bytes()),
        false => Literal::string(&literal.text),
    });
    match text {
        Some(text) => quote!(let #name = operands.text(p.input, #index).unwrap_or(#text);),
        None => quote!(let #name = operands.text(p.input, #index)?;),
    }
}
