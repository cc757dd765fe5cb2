//! A function for each action. Its body is the user's own code, and is linted as such.

use crate::rust::{Origin, Rust};
use ll1gen_base::ids::ActionId;
use ll1gen_base::ordered::Set;
use ll1gen_base::rust_tokens::next_token;
use ll1gen_base::source::Span;
use ll1gen_grammar::Action;
use ll1gen_grammar::cfg::Cfg;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

pub(crate) fn name(action: ActionId) -> Ident {
    format_ident!("__action_{}", action.0)
}

/// Those of unused rules are left out.
pub(crate) fn emit(rust: &Rust<'_>, cfg: &Cfg) -> TokenStream {
    let used: Set<ActionId> =
        cfg.productions.iter().flat_map(|production| &production.recipe.steps).map(|step| step.action).collect();
    // These would fault the shape of the function, which the user did not choose.
    let allowed = quote! {
        #[allow(
            unused_braces, unused_lifetimes, single_use_lifetimes, unused_qualifications,
            clippy::boxed_local, clippy::diverging_sub_expression, clippy::elidable_lifetime_names, clippy::extra_unused_lifetimes,
            clippy::implicit_hasher, clippy::large_types_passed_by_value, clippy::let_unit_value, clippy::missing_const_for_fn,
            clippy::needless_lifetimes, clippy::needless_pass_by_ref_mut, clippy::needless_pass_by_value, clippy::needless_return,
            clippy::option_option, clippy::ptr_arg, clippy::result_large_err, clippy::semicolon_if_nothing_returned,
            clippy::too_many_arguments, clippy::trivially_copy_pass_by_ref, clippy::type_complexity, clippy::unnecessary_box_returns,
            clippy::unnecessary_wraps, clippy::vec_box, clippy::many_single_char_names, clippy::similar_names,
            clippy::fn_params_excessive_bools, clippy::unused_unit
        )]
    };
    let functions = used.into_iter().map(|id| function(rust, id));
    quote! {
        struct __Actions;
        #allowed
        impl __Actions { #(#functions)* }
    }
}

fn function(rust: &Rust<'_>, id: ActionId) -> TokenStream {
    let (action, name, lifetimes) = (&rust.grammar.actions[id], name(id), &rust.lifetimes);
    let parameters = action.parameters.iter().map(|(binding, ty)| {
        let (mutable, name, ty) = (binding.mutable.then(|| quote!(mut)), rust.name(&binding.name), rust.ty(ty));
        let place = rust.place(binding.name.span);
        quote!(#mutable #name #place: #ty)
    });
    let contexts = rust.grammar.settings.contexts.iter().map(|(name, ty)| {
        let (name, ty) = (rust.name(name), rust.tokens(*ty));
        quote!(#[allow(unused_variables)] #name: #ty)
    });
    let parameters = parameters.chain(contexts);
    let head = quote!(#[inline] fn #name<#lifetimes>(#(#parameters),*));
    let result = &rust.grammar.rules[action.rule].ty;
    // If the action of a rule with no type gives a value, rustc then points at the rule's name.
    let unit = quote_spanned!(rust.span(rust.grammar.rules[action.rule].span)=> ());
    let (ty, body) = (if result.is_unit() { unit } else { rust.ty(result) }, body(rust, action));
    if action.fallible {
        let error = rust.error_type();
        quote! {
            #head -> __rt::Result<#ty, #error> {
                let __value: #ty = #body;
                #[allow(unreachable_code)]
                return __rt::Ok(__value);
            }
        }
    } else {
        quote!(#head -> #ty #body)
    }
}

/// A block.
fn body(rust: &Rust<'_>, action: &Action) -> TokenStream {
    let names = action.parameters.iter().map(|(binding, _)| &binding.name);
    let text = match (rust.origin, action.code) {
        (Origin::Macro(_), Some(code)) => return rust.tokens(code),
        (Origin::Macro(_), None) => {
            let names = names.map(|name| rust.name(name));
            let value = if action.parameters.len() == 1 {
                quote!(#(#names)*)
            } else {
                quote_spanned!(rust.span(action.span)=> (#(#names),*))
            };
            return quote!({ #value });
        }
        (Origin::File(file), Some(code)) => traced(rust, file, code),
        (Origin::File(file), None) => {
            let names: Vec<&str> = names.map(|name| &*name.text).collect();
            let value = if names.len() == 1 { names.concat() } else { format!("({})", names.join(", ")) };
            let written =
                rust.source.slice(action.span).lines().next().unwrap_or_default().replace(char::is_control, " ");
            format!("\n{value} // {file}:{}: {written}\n", rust.source.line(action.span.start))
        }
    };
    let text = rust.verbatim(text);
    quote!({ #text })
}

/// What is between an action's braces, in its own columns, with its place at the end of each line.
/// rustc quotes whole lines, so its messages then lead to the grammar.
fn traced(rust: &Rust<'_>, file: &str, code: Span) -> String {
    let (source, inner) = (rust.source, Span { start: code.start + 1, end: code.end - 1 });
    let (text, mut line) = (source.slice(inner), source.line(inner.start));
    let indent = " ".repeat((source.column(inner.start) - 1).min(200));
    let mut traced = if text.starts_with('\n') { String::new() } else { format!("\n{indent}") };
    let (mut at, mut is_blank) = (0, true);
    loop {
        let token = next_token(text, at).ok().flatten();
        // A line that ends inside a string or a comment can take no comment of ours.
        let gap = &text[at..token.map_or(text.len(), |token| token.span.start as usize)];
        let breaks = gap.matches('\n').count();
        if (breaks > 0 || token.is_none()) && !is_blank {
            traced += &format!(" // {file}:{line}");
        }
        let Some(token) = token else { return traced + "\n" };
        let word = &text[token.span.range()];
        (traced, is_blank, at) = (traced + gap + word, false, token.span.end as usize);
        line += breaks + word.matches('\n').count();
    }
}
