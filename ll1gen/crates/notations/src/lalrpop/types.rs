//! Works out the types that LALRPOP infers, since a rule of `.g` states its own.

use super::tokens::{self, Tokens};
use super::tree::{Grammar, Kind, Rule, Symbol, selected};
use crate::rust::Rust;
use ll1gen_base::diagnostic::{Edit, edited};
use ll1gen_base::graph::Components;
use ll1gen_base::limits;
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::Repeat;
use std::collections::HashMap;

/// A type that is longer than this counts as unknown. Tuples of tuples could double it with each rule.
const LONGEST_TYPE: usize = 2_000;

pub(super) struct Types<'a> {
    text: &'a str,
    tokens: &'a Tokens,
    rules: HashMap<&'a str, &'a Rule>,
    /// By rule, with its parameters standing for their types.
    known: HashMap<&'a str, String>,
    location: &'a str,
    /// The type of `!`.
    recovery: &'a str,
}

impl<'a> Types<'a> {
    pub fn new(text: &'a str, grammar: &'a Grammar, tokens: &'a Tokens, location: &'a str, recovery: &'a str) -> Self {
        let rules = grammar.rules().map(|rule| (&*rule.name.text, rule)).collect();
        let mut types = Types { text, tokens, rules, known: HashMap::new(), location, recovery };
        let mut pending = inner_first(grammar);
        // One pass is enough, except among rules that use one another.
        for _ in 0..limits::NESTING {
            let count = pending.len();
            pending.retain(|rule| types.infer(rule).map(|ty| types.known.insert(&rule.name.text, ty)).is_none());
            if pending.len() == count {
                break;
            }
        }
        types
    }

    pub fn of_rule(&self, rule: &Rule) -> Option<&str> {
        self.known.get(&*rule.name.text).map(String::as_str)
    }

    fn infer(&self, rule: &Rule) -> Option<String> {
        let Some(ty) = &rule.ty else {
            let mut plain = rule.alternatives.iter().filter(|alternative| alternative.action.is_none());
            return plain.find_map(|alternative| self.of_symbols(rule, &alternative.symbols));
        };
        let edit = |(span, symbol): &(Span, Symbol)| {
            let span = Span { start: span.start - ty.span.start, end: span.end - ty.span.start };
            Some(Edit { span, text: self.of_symbol(rule, symbol)? })
        };
        let edits: Vec<Edit> = ty.symbols.iter().map(edit).collect::<Option<_>>()?;
        Some(edited(&self.text[ty.span.range()], &edits))
    }

    fn of_symbols(&self, rule: &Rule, symbols: &[Symbol]) -> Option<String> {
        let chosen = selected(symbols).into_iter().map(|index| self.of_symbol(rule, &symbols[index]));
        let mut types: Vec<String> = chosen.collect::<Option<_>>()?;
        let ty = if types.len() == 1 { types.remove(0) } else { format!("({})", types.join(", ")) };
        Some(ty).filter(|ty| ty.len() <= LONGEST_TYPE)
    }

    /// `rule` is the one that it stands in.
    pub fn of_symbol(&self, rule: &Rule, symbol: &Symbol) -> Option<String> {
        match &symbol.kind {
            Kind::Name(name, _) if rule.has_parameter(name) => Some(name.clone()),
            Kind::Name(name, arguments) if self.rules.contains_key(&**name) => self.of_use(rule, name, arguments),
            Kind::Name(..) | Kind::Quoted(_) | Kind::Regex(_) => {
                Some(self.tokens.type_of(&tokens::spelling(symbol)?)?.to_owned())
            }
            Kind::Group(symbols) => self.of_symbols(rule, symbols),
            Kind::Repeat(inner, Repeat::Optional) => Some(format!("Option<{}>", self.of_symbol(rule, inner)?)),
            Kind::Repeat(..) | Kind::List(..) => Some(format!("Vec<{}>", self.of_symbol(rule, &symbol.parts()[0])?)),
            Kind::Lookahead | Kind::Lookbehind => Some(self.location.to_owned()),
            Kind::Error => Some(self.recovery.to_owned()),
        }
    }

    fn of_use(&self, rule: &Rule, name: &str, arguments: &[Symbol]) -> Option<String> {
        let mut rust = Rust::new(self.known.get(name)?);
        for (parameter, argument) in self.rules[name].parameters.iter().zip(arguments) {
            let is_parameter = |&at: &usize| rust.word(at) == parameter.text && rust.word_before(at) != ":";
            let places: Vec<usize> = (0..rust.len()).filter(is_parameter).collect();
            let ty = if places.is_empty() { String::new() } else { self.of_symbol(rule, argument)? };
            places.into_iter().for_each(|at| rust.replace(at..at + 1, &*ty));
        }
        Some(rust.finish()).filter(|ty| ty.len() <= LONGEST_TYPE)
    }
}

/// The rules that state a type, and then the others, each after those that it uses.
fn inner_first(grammar: &Grammar) -> Vec<&Rule> {
    let rules: Vec<&Rule> = grammar.rules().collect();
    let places: HashMap<&str, u32> = rules.iter().map(|rule| &*rule.name.text).zip(0..).collect();
    let uses_of = |rule: &&Rule| {
        let mut used = Vec::new();
        rule.walk(&mut |symbol| match &symbol.kind {
            Kind::Name(name, _) if rule.ty.is_none() => used.extend(places.get(&**name)),
            _ => {}
        });
        used
    };
    let uses: Vec<Vec<u32>> = rules.iter().map(uses_of).collect();
    Components::new(&uses).order.into_iter().map(|place| rules[place as usize]).collect()
}
