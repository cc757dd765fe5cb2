//! Names for new rules, in the manner of each notation.

use ll1gen_base::source::Notation;
use ll1gen_grammar::Grammar;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// What a new rule is for.
#[derive(Clone, Copy)]
pub(super) enum Role {
    /// The loop that left recursion became.
    Tail,
    /// What follows a common prefix.
    Rest,
    Operand,
    NonEmpty,
    /// An EBNF form, or a rule with its arguments, that had to change.
    Part,
}

#[derive(Clone)]
pub(super) struct Names {
    with_primes: bool,
    /// All that the grammar itself names, and whether each is a rule.
    written: Rc<HashMap<String, bool>>,
    made: HashSet<Rc<str>>,
    /// By stem: the last number tried.
    counts: HashMap<String, usize>,
}

impl Names {
    pub fn new(grammar: &Grammar) -> Self {
        let rules = grammar.rules.iter().map(|rule| (rule.base_name().to_owned(), true));
        let tokens = grammar.tokens.iter().map(|token| &token.name).chain(grammar.ranked.iter().map(|(name, _)| name));
        let written = tokens.map(|name| (name.clone(), false)).chain(rules);
        let with_primes = grammar.notation == Notation::Bnf;
        Names { with_primes, written: Rc::new(written.collect()), made: HashSet::new(), counts: HashMap::new() }
    }

    pub fn is_rule(&self, name: &str) -> bool {
        self.written.get(name) == Some(&true) || self.made.contains(name)
    }

    /// `E'`, `E''`, `E'''` and then `E4` in a textbook; otherwise `expr_tail`, `expr_tail2`.
    pub fn fresh(&mut self, parent: &str, role: Role) -> Rc<str> {
        let (parent, closer) = parent.strip_suffix('>').map_or((parent, ""), |inside| (inside, ">"));
        let stem = match self.with_primes {
            true => parent.trim_end_matches(['\'', '′', '″', '’']).to_owned(),
            false => format!("{parent}_{}", ["tail", "rest", "operand", "nonempty", "part"][role as usize]),
        };
        let count = self.counts.entry(stem.clone()).or_default();
        loop {
            *count += 1;
            let mark = match *count {
                primes @ ..=3 if self.with_primes => "'".repeat(primes),
                1 => String::new(),
                number => number.to_string(),
            };
            let name: Rc<str> = format!("{stem}{mark}{closer}").into();
            if !self.written.contains_key(&*name) && self.made.insert(name.clone()) {
                return name;
            }
        }
    }
}
