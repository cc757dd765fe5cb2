//! The symbols of one alternative, as its action refers to them, and the names that they get.

use crate::names::Variables;
use crate::rust::Rust;
use std::ops::Range;

/// Methods that lead from a token's `Result` towards its lexeme.
const PASSING: [&str; 4] = ["map_err", "ok", "as_ref", "clone"];
const UNWRAPPING: [&str; 3] = ["unwrap", "expect", "unwrap_or_else"];

pub(super) struct Symbol<'a> {
    pub name: &'a str,
    /// For a token, its number in grmtools.
    pub token_id: Option<usize>,
}

pub(super) struct Scope<'a> {
    pub symbols: &'a [Symbol<'a>],
    pub variables: Variables,
    /// By symbol: the names of its value and of its span, once they are needed.
    pub values: Vec<Option<String>>,
    pub spans: Vec<Option<String>>,
    /// The name of the alternative's span.
    pub whole: Option<String>,
}

impl<'a> Scope<'a> {
    pub fn new(symbols: &'a [Symbol<'a>], variables: Variables) -> Self {
        Scope { symbols, variables, values: vec![None; symbols.len()], spans: vec![None; symbols.len()], whole: None }
    }

    pub fn value(&mut self, index: usize) -> String {
        self.values[index].get_or_insert_with(|| self.variables.for_symbol(self.symbols[index].name)).clone()
    }

    pub fn span(&mut self, index: usize) -> String {
        self.spans[index].get_or_insert_with(|| self.variables.named("at")).clone()
    }

    pub fn whole(&mut self) -> String {
        self.whole.get_or_insert_with(|| self.variables.named("span")).clone()
    }

    /// The index of the symbol, if `$1` or its like comes at `at`.
    pub fn symbol_at(&self, rust: &Rust<'_>, at: usize) -> Option<usize> {
        let number: usize = rust.word(rust.after(at, "$")?).parse().ok()?;
        number.checked_sub(1).filter(|&index| index < self.symbols.len())
    }

    pub fn token_at(&self, rust: &Rust<'_>, at: usize) -> Option<usize> {
        self.symbol_at(rust, at).filter(|&index| self.symbols[index].token_id.is_some())
    }

    /// The token's index and the place after the code, if `$1.unwrap()` or its like comes at `at`.
    pub fn lexeme_at(&self, rust: &Rust<'_>, at: usize) -> Option<(usize, usize)> {
        let is_group =
            rust.word(at) == "(" && !rust.word_before(at).ends_with(|c: char| c.is_alphanumeric() || ")>!".contains(c));
        let start = at + usize::from(is_group);
        let index = self.token_at(rust, start)?;
        let after_call = |at: usize, methods: &[&str]| {
            (rust.word(at) == "." && methods.contains(&rust.word(at + 1))).then(|| rust.after_tree(at + 2))
        };
        let passed = std::iter::successors(Some(start + 2), |&at| after_call(at, &PASSING)).last()?;
        let end = rust.after(passed, "?").or_else(|| after_call(passed, &UNWRAPPING))?;
        Some((index, if is_group { rust.after(end, ")")? } else { end }))
    }

    /// The same for `$1.unwrap().span()`.
    pub fn token_span_at(&self, rust: &Rust<'_>, at: usize) -> Option<(usize, usize)> {
        let (index, end) = self.lexeme_at(rust, at)?;
        Some((index, rust.after(end, ". span ( )")?))
    }
}

/// What is between the parentheses, if `$lexer.span_str(…)` comes at `at`.
pub(super) fn text_argument(rust: &Rust<'_>, at: usize) -> Option<Range<usize>> {
    let start = rust.after(at, "$ lexer . span_str (")?;
    Some(start..rust.after_tree(start - 1) - 1).filter(|argument| !argument.is_empty())
}
