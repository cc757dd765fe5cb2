//! What an engine does when it completes a production. One emitter serves each kind of entry point.

use crate::actions;
use crate::rust::{Rust, number};
use crate::tables::RuleKinds;
use crate::tokens::Tokens;
use ll1gen_base::ids::RuleId;
use ll1gen_grammar::Type;
use ll1gen_grammar::cfg::{Cfg, Production, Value};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flavor {
    /// Runs the actions.
    Values,
    /// Builds a lossless tree.
    Tree,
    /// Only says whether the input is valid.
    Check,
}

impl Flavor {
    /// The function that runs an entry point on a fresh cursor.
    pub fn entry(self, entry: usize) -> Ident {
        format_ident!("{}_{entry}", ["values", "tree", "check"][self as usize])
    }
}

/// The variable for the value of the symbol at `index`.
pub(crate) fn operand(index: usize) -> Ident {
    format_ident!("v{index}")
}

/// The variable for the place before the symbol at `index`.
pub(crate) fn mark(index: usize) -> Ident {
    format_ident!("m{index}")
}

pub(crate) struct Job<'a> {
    pub rust: &'a Rust<'a>,
    pub tokens: &'a Tokens<'a>,
    pub cfg: &'a Cfg,
    pub flavor: Flavor,
    /// `, c0: Type, …` and `, c0, …`, or nothing where no action runs.
    pub parameters: TokenStream,
    pub arguments: TokenStream,
    node_kinds: Vec<u32>,
}

impl<'a> Job<'a> {
    pub fn new(rust: &'a Rust<'a>, tokens: &'a Tokens<'a>, cfg: &'a Cfg, flavor: Flavor) -> Self {
        let node_kinds = if flavor == Flavor::Tree { RuleKinds::new(rust.grammar).by_rule } else { Vec::new() };
        let (parameters, arguments) = if flavor == Flavor::Values {
            (rust.context_parameters(), rust.context_arguments())
        } else {
            Default::default()
        };
        Job { rust, tokens, cfg, flavor, parameters, arguments, node_kinds }
    }

    pub fn ty(&self, rule: RuleId) -> &'a Type {
        if self.flavor == Flavor::Values { &self.cfg.rules[rule].ty } else { &Type::Unit }
    }

    fn node_kind(&self, production: &Production) -> Option<u32> {
        self.node_kinds.get(production.lhs.index()).copied()
    }

    pub fn uses(&self, production: &Production, operand: usize) -> bool {
        self.flavor == Flavor::Values && production.recipe.uses(operand)
    }

    pub fn marks(&self, production: &Production) -> Vec<usize> {
        match self.flavor {
            Flavor::Values => production.recipe.marks(),
            _ => self.node_kind(production).map(|_| 0).into_iter().collect(),
        }
    }

    /// The mark for the place where the parser is.
    pub fn here(&self) -> TokenStream {
        if self.flavor == Flavor::Tree { quote!(p.building.mark()) } else { quote!(p.mark()) }
    }

    pub fn mark_type(&self) -> TokenStream {
        if self.flavor == Flavor::Tree { quote!(u32) } else { quote!(__rt::Mark) }
    }

    /// Whether completing `production` does nothing but hand on the value at `operand`, or no value.
    pub fn only_passes(&self, production: &Production, operand: Option<usize>) -> bool {
        match self.flavor {
            Flavor::Values => {
                production.recipe.steps.is_empty()
                    && production.recipe.value == operand.map_or(Value::Unit, Value::Operand)
            }
            _ => self.node_kind(production).is_none(),
        }
    }

    /// The statements to run, which may use `?`. They need the operands and marks in scope.
    pub fn steps(&self, production: &Production) -> TokenStream {
        if self.flavor != Flavor::Values {
            return self
                .node_kind(production)
                .map(number)
                .map(|kind| quote!(p.building.node(#kind, m0);))
                .unwrap_or_default();
        }
        let steps = production.recipe.steps.iter().enumerate().map(|(index, step)| {
            let (result, action) = (format_ident!("s{index}"), actions::name(step.action));
            let arguments = step.arguments.iter().map(|argument| self.expression(argument));
            // The contexts come with a comma before them, which an action with no bindings cannot take.
            let contexts: TokenStream =
                self.arguments.clone().into_iter().skip(usize::from(step.arguments.is_empty())).collect();
            let call = quote!(__Actions::#action(#(#arguments),* #contexts));
            match step.blame.as_ref().map(span) {
                Some(span) => quote! {
                    let #result = match #call {
                        __rt::Ok(value) => value,
                        __rt::Err(cause) => return __rt::Err(p.fail(cause, #span)),
                    };
                },
                None => quote!(let #result = #call;),
            }
        });
        steps.collect()
    }

    /// The value of `production`, once its steps have run.
    pub fn value(&self, production: &Production) -> TokenStream {
        self.expression(&production.recipe.value)
    }

    /// If the production adds to a list, the element.
    pub fn element(&self, production: &Production) -> Option<TokenStream> {
        match &production.recipe.value {
            Value::Push(_, element) if self.flavor == Flavor::Values => Some(self.expression(element)),
            _ => None,
        }
    }

    fn expression(&self, value: &Value) -> TokenStream {
        match value {
            _ if self.flavor != Flavor::Values => quote!(()),
            Value::Unit => quote!(()),
            Value::Operand(index) => quote::ToTokens::into_token_stream(operand(*index)),
            Value::Step(index) => quote::ToTokens::into_token_stream(format_ident!("s{index}")),
            Value::Span(range) => span(range),
            Value::Tuple(members) => {
                let members = members.iter().map(|member| self.expression(member));
                quote!((#(#members),*))
            }
            Value::Some(inner) => {
                let inner = self.expression(inner);
                quote!(__rt::Some(#inner))
            }
            Value::None => quote!(__rt::None),
            Value::EmptyList => quote!(__rt::Vec::new()),
            Value::Push(list, element) => {
                let (list, element) = (self.expression(list), self.expression(element));
                quote!({ let mut list = #list; list.push(#element); list })
            }
        }
    }

    /// The function for entry point `entry`, around a `body` that parses its rule from the lookahead.
    pub fn entry_function(&self, entry: usize, body: &TokenStream) -> TokenStream {
        let (marker, name, lifetimes) =
            (super::signatures::marker(self.rust.grammar), self.flavor.entry(entry), &self.rust.lifetimes);
        let (ty, parameters) = (self.rust.ty(self.ty(self.cfg.entries[entry])), &self.parameters);
        quote! {
            impl #marker {
                #[inline]
                fn #name<#lifetimes>(p: &mut __Cursor<'input, '_> #parameters) -> __rt::Result<#ty, __rt::Stop> {
                    begin(p);
                    #body
                }
            }
        }
    }
}

fn span(symbols: &Range<usize>) -> TokenStream {
    let (from, to) = (mark(symbols.start), mark(symbols.end));
    quote!(__rt::span(#from, #to))
}
