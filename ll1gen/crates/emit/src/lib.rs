//! Rust code for a checked grammar.
//!
//! Only the `parse_x` functions, and the enum of node kinds, are named in the user's module. The
//! rest lies in nested `const _` blocks, where the grammar's `use` items and the user's own names are
//! in scope and nothing leaks out:
//!
//! ```text
//! const _ { use items; actions; tables
//!     const _ { scanners; replay for recovery; entry points        (lints are off from here in)
//!         const _ { lexer and engine }  once for each `Flavor` } }
//! ```

mod actions;
mod descent;
mod entries;
mod external;
mod flavor;
mod imports;
mod kinds;
mod lr_code;
mod lr_layout;
mod lr_table;
pub mod print;
mod rust;
mod scanner;
mod signatures;
mod stacks;
pub mod tables;
mod tokens;

pub use rust::{Origin, span_in};

use flavor::{Flavor, Job};
use ll1gen_analysis::plan::{Engine, Plan};
use ll1gen_base::source::Source;
use ll1gen_grammar::Grammar;
use ll1gen_lexer::Lexer;
use proc_macro2::TokenStream;
use quote::quote;
use rust::Rust;
use signatures::Signatures;
use tokens::Tokens;

/// Past either, an LR parser is tables and not code, so that rustc stays quick.
const MOST_STATES_AS_CODE: usize = 500;
const MOST_RULES_AS_CODE: usize = 120;

/// Past this, a debug build gets tables alone, since it is rebuilt after each edit to the grammar.
const MOST_STATES_AS_DEBUG_CODE: usize = 150;

/// How much of a parser is code. The rest is read from the tables as it runs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Code,
    /// The lexer is code, and the runtime drives the LR table.
    LexerOnly,
    Tables,
}

/// Generated items. From a file, the user's code stands apart, to be put in after formatting.
pub struct Output {
    pub tokens: TokenStream,
    verbatim: Vec<String>,
}

pub fn parser(source: &Source, grammar: &Grammar, lexer: &Lexer, plan: &Plan, origin: Origin<'_>) -> Output {
    let rust = Rust::new(source, grammar, origin);
    let states = plan.lr.table.automaton.states.len();
    let rules = plan.lr.cfg.rules.iter().filter(|rule| !rule.productions.is_empty()).count();
    let machinery = |form: Form| machinery(&rust, lexer, plan, form);
    let machinery = match plan.engine {
        Engine::Descent(_) => machinery(Form::Code),
        _ if states > MOST_STATES_AS_CODE || rules > MOST_RULES_AS_CODE => machinery(Form::LexerOnly),
        _ if states > MOST_STATES_AS_DEBUG_CODE => {
            let (tables, code) = (machinery(Form::Tables), machinery(Form::Code));
            quote!(#[cfg(debug_assertions)] #tables #[cfg(not(debug_assertions))] #code)
        }
        _ => machinery(Form::Code),
    };
    let (public, actions) = (Signatures { rust: &rust }.public(), actions::emit(&rust, &plan.lr.cfg));
    let uses = grammar.uses.iter().map(|&item| {
        let (place, item) = (rust.place(item), rust.tokens(item));
        quote!(#place #item)
    });
    let bytes = rust.byte_string(&tables::build(grammar, lexer, &plan.lr, grammar.settings.recovers()));
    let finishers = tokens::finishers(&rust);
    let tokens = quote! {
        ::ll1gen_runtime::__require_format! { 1 }
        #public
        const _: () = {
            use ::ll1gen_runtime::__v1 as __rt;
            #(#uses)*
            #actions
            static __TABLES: __rt::Tables<'static> = __rt::Tables { finishers: &[#(#finishers),*], bytes: #bytes };
            #machinery
        };
    };
    Output { tokens, verbatim: rust.into_verbatim() }
}

/// One item, which holds the lexer, the engines and the bodies of the entry points.
fn machinery(rust: &Rust<'_>, lexer: &Lexer, plan: &Plan, form: Form) -> TokenStream {
    let tokens = Tokens::new(rust, lexer, &plan.lr.cfg, form);
    let job = |flavor: Flavor| Job::new(rust, &tokens, &plan.lr.cfg, flavor);
    let engine = |flavor: Flavor| {
        let engine = match &plan.engine {
            Engine::Descent(descent) => descent::emit(&Job::new(rust, &tokens, &descent.cfg, flavor), descent),
            Engine::Lr(_) if form == Form::Code => lr_code::emit(&job(flavor), &plan.lr),
            Engine::Lr(_) => lr_table::engine(&job(flavor)),
        };
        let (cursor, lexer) = (tokens.cursor_type(flavor), tokens.functions(flavor));
        quote! { const _: () = { type __Cursor<'input, 'lexer> = #cursor; #lexer #engine }; }
    };
    let entries = entries::Entries { rust, tokens: &tokens, tree_is_generated: form == Form::Code };
    let engines: Vec<TokenStream> = entries.flavors().into_iter().map(engine).collect();
    let needs_reduce = form != Form::Code || rust.grammar.settings.recover.is_some();
    let reduce = needs_reduce.then(|| lr_table::reduce(&job(Flavor::Values)));
    let (bodies, shared) = (entries.bodies(&job(Flavor::Values)), tokens.shared());
    quote! {
        #[allow(warnings, unused, nonstandard_style, rust_2018_idioms, unused_qualifications, unused_lifetimes, single_use_lifetimes)]
        #[allow(unused_results, let_underscore_drop, trivial_casts, trivial_numeric_casts, variant_size_differences)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        const _: () = { #shared #reduce #bodies #(#engines)* };
    }
}
