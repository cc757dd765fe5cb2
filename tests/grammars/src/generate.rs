//! The generator, and the choices that steer it.

use crate::{Alternative, Grammar, Item, Level, Rule, Term};
use fastrand::Rng;

#[derive(Clone, Copy)]
pub struct Shape {
    pub tokens: &'static [&'static str],
    /// Groups, options and lists.
    pub forms: bool,
    /// Levels, with `%prec` or, where there are forms, `%greedy`.
    pub precedence: bool,
    pub bias: Bias,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Bias {
    /// It may well be ambiguous or cyclic, and have useless rules.
    None,
    /// Towards grammars with no conflict. Every rule is used, and some are `%inline`.
    Deterministic,
    /// Towards like rules between different tokens, which is what makes LALR(1) differ from LR(1).
    Lookalikes,
}

impl Shape {
    /// Plain rules over `a`, `b` and `c`.
    pub const TEXTBOOK: Shape = Shape { tokens: &["a", "b", "c"], forms: false, precedence: false, bias: Bias::None };

    /// For building parsers. Some tokens are told by their first byte and some are not, so both ways of lexing are
    /// used.
    pub const PARSER: Shape =
        Shape { tokens: &["a", "bb", "cd", "ce", "f"], forms: true, precedence: false, bias: Bias::Deterministic };

    pub fn grammar(self, seed: u64) -> Grammar {
        let mut rng = Rng::with_seed(seed);
        let rule_count = rng.usize(1..=4);
        Generator { rng, rule_count, shape: self }.grammar()
    }
}

/// At this depth a term is a token or a rule.
const DEEPEST: usize = 2;

struct Generator {
    rng: Rng,
    rule_count: usize,
    shape: Shape,
}

fn bound(term: Term) -> Item {
    Item { bound: true, term }
}

impl Generator {
    fn grammar(mut self) -> Grammar {
        let mut rules: Vec<Rule> = (0..self.rule_count).map(|index| self.rule(index)).collect();
        match self.shape.bias {
            Bias::Deterministic => self.use_every_rule(&mut rules),
            Bias::Lookalikes if rules.len() > 2 => self.add_lookalikes(&mut rules),
            _ => {}
        }
        let levels = if self.shape.precedence { self.levels() } else { Vec::new() };
        Grammar { tokens: self.shape.tokens, rules, levels }
    }

    fn one_in(&mut self, count: u8) -> bool {
        self.rng.u8(..count) == 0
    }

    fn rule(&mut self, index: usize) -> Rule {
        if self.shape.bias != Bias::Deterministic {
            let count = self.rng.usize(1..=3);
            return Rule { inline: false, alternatives: (0..count).map(|_| self.any_alternative()).collect() };
        }
        let inline = index > 0 && self.one_in(4);
        let count = self.rng.usize(1..=3) + usize::from(index == 0);
        let alternatives = (0..count).map(|number| self.likely_alternative(index, number > 0 && !inline));
        Rule { inline, alternatives: alternatives.collect() }
    }

    fn any_alternative(&mut self) -> Alternative {
        let length = if self.one_in(6) { 0 } else { self.rng.usize(1..=3) };
        let mut items = Vec::new();
        for _ in 0..length {
            let depth = if self.rng.bool() { 0 } else { DEEPEST };
            items.push(bound(self.term(depth)));
        }
        let has_prec = self.shape.precedence && !self.shape.forms && self.one_in(4);
        Alternative { items, prec: has_prec.then(|| self.token_number()) }
    }

    /// A leading token makes a grammar likelier to pass, and recursion makes it worth testing.
    fn likely_alternative(&mut self, rule: usize, may_recurse: bool) -> Alternative {
        let length = self.rng.usize(..=2);
        let mut items: Vec<Item> = (0..length).map(|_| Item { bound: !self.one_in(4), term: self.term(0) }).collect();
        if !self.one_in(4) {
            items.insert(0, Item { bound: self.rng.bool(), term: self.token() });
        }
        if may_recurse && self.one_in(3) {
            items.insert(0, bound(Term::Rule(rule)));
        }
        if may_recurse && self.one_in(3) {
            items.push(bound(Term::Rule(rule)));
        }
        Alternative { items, prec: None }
    }

    /// Puts each rule somewhere in an earlier one.
    fn use_every_rule(&mut self, rules: &mut [Rule]) {
        for index in 1..rules.len() {
            let user = &mut rules[self.rng.usize(..index)].alternatives;
            let pick = self.rng.usize(..user.len());
            let items = &mut user[pick].items;
            items.insert(self.rng.usize(..=items.len()), bound(Term::Rule(index)));
        }
    }

    /// Makes the first rule a choice of the next two, each in two contexts, and often gives those a common alternative.
    fn add_lookalikes(&mut self, rules: &mut [Rule]) {
        let shared_end = self.token();
        let contexts = [(0, 1, shared_end.clone()), (0, 2, self.token()), (1, 1, self.token()), (1, 2, shared_end)];
        let alternatives = contexts.map(|(before, rule, after)| Alternative {
            items: [Term::Token(before), Term::Rule(rule), after].map(bound).into(),
            prec: None,
        });
        rules[0].alternatives = alternatives.into();
        rules[1..].iter_mut().for_each(|rule| rule.alternatives.truncate(2));
        if self.rng.bool() {
            rules[2].alternatives[0].items = rules[1].alternatives[0].items.clone();
        }
    }

    fn levels(&mut self) -> Vec<Level> {
        let mut ranked: Vec<usize> = (0..self.shape.tokens.len()).collect();
        self.rng.shuffle(&mut ranked);
        if self.shape.bias != Bias::Deterministic {
            ranked.truncate(self.rng.usize(..=ranked.len() + 2));
        }
        let width = self.rng.usize(1..3);
        let level = |tokens: &[usize]| Level {
            directive: ["left", "right", "nonassoc", "precedence"][self.rng.usize(..4)],
            tokens: tokens.to_vec(),
        };
        ranked.chunks(width).map(level).collect()
    }

    fn token_number(&mut self) -> usize {
        self.rng.usize(..self.shape.tokens.len())
    }

    fn token(&mut self) -> Term {
        Term::Token(self.token_number())
    }

    fn any_rule(&mut self) -> Term {
        Term::Rule(self.rng.usize(..self.rule_count))
    }

    fn term(&mut self, depth: usize) -> Term {
        let depth = if self.shape.forms { depth } else { DEEPEST };
        let term = match self.rng.u8(..[14, 8, 6][depth]) {
            0..4 => return self.token(),
            4..6 => return self.any_rule(),
            6..8 => return self.group(depth + 1),
            8..10 => Term::Optional(Box::new(self.term(depth + 1))),
            _ => self.list(depth + 1),
        };
        if self.shape.precedence && self.rng.bool() { Term::Greedy(Box::new(term)) } else { term }
    }

    fn group(&mut self, depth: usize) -> Term {
        let is_of_rules = self.one_in(4);
        let count = self.rng.usize(1..=2);
        let alternative = |_| {
            let mut items = vec![bound(if is_of_rules { self.any_rule() } else { self.token() })];
            if self.rng.bool() {
                items.insert(self.rng.usize(..2), Item { bound: false, term: self.term(depth) });
            }
            items
        };
        Term::Group((0..count).map(alternative).collect())
    }

    fn list(&mut self, depth: usize) -> Term {
        let separator = self.rng.bool().then(|| Box::new(self.term(depth)));
        let may_trail = separator.is_some() && self.rng.bool();
        let element = Box::new(self.term(depth));
        Term::List { element, separator, may_be_empty: may_trail || self.rng.bool(), may_trail }
    }
}
