//! Seeded random grammars, as data and in each notation. This shares no code with the product that it tests.

mod generate;
mod plain;
mod write;

pub use generate::{Bias, Shape};
pub use plain::{Plain, Symbol};

pub struct Grammar {
    pub tokens: &'static [&'static str],
    /// The first is the entry point.
    pub rules: Vec<Rule>,
    /// From loosest to tightest.
    pub levels: Vec<Level>,
}

pub struct Level {
    /// `left`, `right`, `nonassoc` or `precedence`.
    pub directive: &'static str,
    pub tokens: Vec<usize>,
}

pub struct Rule {
    pub inline: bool,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone)]
pub struct Alternative {
    pub items: Vec<Item>,
    /// The token after `%prec`.
    pub prec: Option<usize>,
}

#[derive(Clone)]
pub struct Item {
    /// Whether an action is given its value.
    pub bound: bool,
    pub term: Term,
}

#[derive(Clone)]
pub enum Term {
    Token(usize),
    Rule(usize),
    /// Each alternative binds one term, and all of those have one type.
    Group(Vec<Vec<Item>>),
    Optional(Box<Term>),
    List {
        element: Box<Term>,
        separator: Option<Box<Term>>,
        may_be_empty: bool,
        may_trail: bool,
    },
    Greedy(Box<Term>),
}
