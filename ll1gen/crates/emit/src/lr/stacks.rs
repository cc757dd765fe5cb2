//! An LR parser's values: a stack for each type, so that no enum of them all is built or matched.

use crate::job::Job;
use crate::names::{self, Names};
use crate::text::GAP;
use ll1gen_base::ids::{RuleId, TokenId};
use ll1gen_grammar::Type;
use ll1gen_grammar::cfg::{Production, Symbol};
use std::collections::HashMap;

/// Distinct types, numbered in the order met.
pub(crate) struct Types<'a> {
    pub list: Vec<&'a Type>,
    indices: HashMap<&'a Type, usize>,
}

impl<'a> Types<'a> {
    pub fn new(types: impl Iterator<Item = &'a Type>) -> Self {
        let mut distinct = Types { list: Vec::new(), indices: HashMap::new() };
        types.for_each(|ty| _ = distinct.add(ty));
        distinct
    }

    /// Returns whether it is new.
    fn add(&mut self, ty: &'a Type) -> bool {
        let index = *self.indices.entry(ty).or_insert(self.list.len());
        let is_new = index == self.list.len();
        self.list.extend(is_new.then_some(ty));
        is_new
    }

    pub fn index(&self, ty: &Type) -> Option<usize> {
        self.indices.get(ty).copied()
    }
}

pub(crate) struct Stacks<'a> {
    types: Types<'a>,
    /// Each is named after the first symbol that has its type.
    fields: Vec<String>,
}

impl<'a> Stacks<'a> {
    /// For the rules of `job`, and for `tokens`.
    pub fn new(job: &Job<'a>, tokens: &[TokenId]) -> Self {
        let grammar = job.rust.grammar;
        let rules = job.cfg.rule_ids().filter(|&rule| !job.cfg.rules[rule].productions.is_empty());
        let rules = rules.map(|rule| (Symbol::Rule(rule), job.ty(rule)));
        let tokens = tokens.iter().map(|&token| (Symbol::Token(token), &grammar.tokens[token].ty));
        let mut stacks = Stacks { types: Types::new([].into_iter()), fields: Vec::new() };
        let mut taken = Names::default();
        for (symbol, ty) in rules.chain(tokens) {
            if !ty.is_unit() && stacks.types.add(ty) {
                stacks.fields.push(taken.fresh(&format!("{}_values", names::of_symbol(grammar, job.cfg, symbol))));
            }
        }
        stacks
    }

    /// Defines `__Stacks`. It is a struct, since rustc checks a tuple with a lifetime in each member far more slowly.
    pub fn definition(&self, job: &Job<'_>) -> String {
        let generics = &job.rust.generics;
        let (parameters, clause) = (&generics.parameters, &generics.clause);
        let field = |(name, ty): (&String, &&Type)| format!("{name}: __rt::Vec<{}>,\n", job.rust.placed_ty(ty));
        let fields: String = self.fields.iter().zip(&self.types.list).map(field).collect();
        let empty: String = self.fields.iter().map(|name| format!("{name}: __rt::Vec::new(),\n")).collect();
        let lifetimes = generics.lifetimes.iter().map(|lifetime| format!("&{lifetime} (), "));
        let uses: String = lifetimes.chain(generics.types.iter().map(|name| format!("*const {name}, "))).collect();
        format!(
            "{GAP}// The values of the symbols on the stack, by type.\nstruct __Stacks<{parameters}>{clause} {{\n\
             {fields}generics: ::core::marker::PhantomData<({})>,\n}}\n\
             {GAP}fn new_stacks<{parameters}>() -> {}{clause} {{\n__Stacks {{\n{empty}generics: ::core::marker::PhantomData,\n}}\n}}\n",
            uses.trim_end(),
            self.ty(job),
        )
    }

    pub fn ty(&self, job: &Job<'_>) -> String {
        format!("__Stacks<{}>", job.rust.generics.arguments())
    }

    pub fn fresh(&self, job: &Job<'_>) -> String {
        format!("new_stacks{}()", job.turbofish)
    }

    /// The stack for `ty`, in the variable `stacks`. `()` has none.
    pub fn of(&self, ty: &Type) -> Option<String> {
        Some(format!("stacks.{}", self.fields[self.types.index(ty)?]))
    }

    pub fn push(&self, ty: &Type, value: &str) -> String {
        self.of(ty).map(|stack| format!("{stack}.push({value});\n")).unwrap_or_default()
    }

    /// Adds `element` to the list of `production`, where that lies on its stack.
    pub fn add(&self, job: &Job<'_>, production: &Production, element: &str) -> String {
        let stack = self.of(job.ty(production.lhs)).unwrap_or_default();
        if production.is_left_recursive() {
            return format!("__rt::push(__rt::top(&mut {stack})?, {element});\n");
        }
        format!(
            "let mut list = p.building.start({}, {stack}.len());\n__rt::push(&mut list, {element});\n__rt::push(&mut {stack}, list);\n",
            production.lhs.0
        )
    }

    /// Moves the value of `rule` from its stack to `name`, or else drops it.
    pub fn take(&self, job: &Job<'_>, rule: RuleId, name: Option<&str>) -> String {
        let pop = self.pop_into(job.ty(rule), name);
        match (self.of(job.ty(rule)), name) {
            (Some(stack), Some(name)) if job.cfg.is_list(rule) => {
                format!("{pop}p.building.finish({}, {stack}.len(), {name}.len());\n", rule.0)
            }
            _ => pop,
        }
    }

    /// A statement with no `?`, which would take rustc several times as long.
    pub fn pop_into(&self, ty: &Type, name: Option<&str>) -> String {
        match (self.of(ty), name) {
            (Some(stack), Some(name)) => format!("let Some({name}) = {stack}.pop() else {{ return Err(Stop) }};\n"),
            (Some(stack), None) => format!("{stack}.pop();\n"),
            (None, Some(name)) => format!("let {name} = ();\n"),
            (None, None) => String::new(),
        }
    }

    /// An expression of type `Parsed<ty>`.
    pub fn pop(&self, ty: &Type) -> String {
        self.of(ty).map_or("Ok(())".to_owned(), |stack| format!("__rt::pop(&mut {stack})"))
    }
}
