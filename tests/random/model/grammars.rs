//! Grammars with every EBNF form, whose actions describe the parse.

use fastrand::Rng;

/// Some are told by their first byte and some are not, so both ways of lexing are used.
pub const TOKENS: [&str; 5] = ["a", "bb", "cd", "ce", "f"];

pub struct Grammar {
    /// The first is the entry point.
    pub rules: Vec<Rule>,
    pub declarations: String,
}

pub struct Rule {
    pub inline: bool,
    pub alternatives: Vec<Vec<Item>>,
}

pub struct Item {
    pub bound: bool,
    pub term: Term,
}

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

impl Grammar {
    /// With `settled`, it has precedence and `%greedy`, which the oracle does not know.
    pub fn random(seed: u64, settled: bool) -> Self {
        let mut maker = Maker { rng: Rng::with_seed(seed), rules: 0, settled };
        maker.rules = maker.rng.usize(1..=4);
        let mut rules: Vec<Rule> = (0..maker.rules).map(|index| maker.rule(index)).collect();
        // Every rule is used by an earlier one.
        for index in 1..rules.len() {
            let user = &mut rules[maker.rng.usize(..index)].alternatives;
            let pick = maker.rng.usize(..user.len());
            let at = maker.rng.usize(..=user[pick].len());
            user[pick].insert(at, Item { bound: true, term: Term::Rule(index) });
        }
        let mut ranked = TOKENS.to_vec();
        maker.rng.shuffle(&mut ranked);
        let levels = ranked.chunks(maker.rng.usize(1..3)).filter(|_| settled).map(|level| {
            let kind = ["left", "right", "nonassoc", "precedence"][maker.rng.usize(..4)];
            format!("%{kind} \"{}\";\n", level.join("\" \""))
        });
        Grammar { rules, declarations: levels.collect() }
    }

    pub fn text(&self) -> String {
        let mut text = self.declarations.clone();
        for (index, rule) in self.rules.iter().enumerate() {
            let alternatives = rule.alternatives.iter().enumerate().map(|(number, items)| {
                let bound = items.iter().enumerate().filter(|(_, item)| item.bound).map(|(at, _)| format!("&x{at}"));
                let values = bound.collect::<Vec<_>>().join(", ");
                // Some actions take no span, and some can fail, so that each kind of mark is used.
                let (binding, span) = if (index + number) % 3 == 2 { ("", "0..0") } else { ("at:@", "at") };
                let check = if (index + number) % 4 == 1 { "crate::allow(log)?; " } else { "" };
                format!(
                    "{} {binding} {{ {check}crate::node(log, {index}, {number}, {span}, &[{values}]) }}",
                    sequence(items)
                )
            });
            let modifier = [["", "%inline "][usize::from(rule.inline)], "pub "][usize::from(index == 0)];
            text +=
                &format!("{modifier}r{index} -> String\n  = {};\n", alternatives.collect::<Vec<_>>().join("\n  | "));
        }
        text
    }
}

fn sequence(items: &[Item]) -> String {
    let item =
        |(at, item): (usize, &Item)| if item.bound { format!("x{at}:{}", item.term.text()) } else { item.term.text() };
    items.iter().enumerate().map(item).collect::<Vec<_>>().join(" ")
}

impl Term {
    fn text(&self) -> String {
        match self {
            Term::Token(token) => format!("{:?}", TOKENS[*token]),
            Term::Rule(rule) => format!("r{rule}"),
            Term::Group(alternatives) => {
                format!("({})", alternatives.iter().map(|items| sequence(items)).collect::<Vec<_>>().join(" | "))
            }
            Term::Optional(inner) => format!("{}?", inner.text()),
            Term::Greedy(inner) => format!("{} %greedy", inner.text()),
            Term::List { element, separator: None, may_be_empty, .. } => {
                format!("{}{}", element.text(), if *may_be_empty { '*' } else { '+' })
            }
            Term::List { element, separator: Some(separator), may_be_empty, may_trail } => {
                let name = [["sep1", "sep0"][usize::from(*may_be_empty)], "sep_trailing"][usize::from(*may_trail)];
                format!("{name}<{}, {}>", element.text(), separator.text())
            }
        }
    }
}

struct Maker {
    rng: Rng,
    rules: usize,
    settled: bool,
}

impl Maker {
    fn rule(&mut self, index: usize) -> Rule {
        let inline = index > 0 && self.rng.u8(..4) == 0;
        let count = self.rng.usize(1..=3) + usize::from(index == 0);
        let alternative = |number: usize| {
            let mut items: Vec<Item> =
                (0..self.rng.usize(..=2)).map(|_| Item { bound: self.rng.u8(..4) > 0, term: self.term(0) }).collect();
            let itself = || Item { bound: true, term: Term::Rule(index) };
            // A leading token makes a grammar likelier to pass, and recursion makes it worth testing.
            if self.rng.u8(..4) > 0 {
                items.insert(0, Item { bound: self.rng.bool(), term: self.token() });
            }
            if number > 0 && !inline && self.rng.u8(..3) == 0 {
                items.insert(0, itself());
            }
            if number > 0 && !inline && self.rng.u8(..3) == 0 {
                items.push(itself());
            }
            items
        };
        Rule { inline, alternatives: (0..count).map(alternative).collect() }
    }

    fn token(&mut self) -> Term {
        Term::Token(self.rng.usize(..TOKENS.len()))
    }

    fn term(&mut self, depth: usize) -> Term {
        let term = match self.rng.u8(..[14, 8, 6][depth]) {
            0..4 => return self.token(),
            4..6 => return Term::Rule(self.rng.usize(..self.rules)),
            6..8 => {
                let of_rules = self.rng.u8(..4) == 0;
                let count = self.rng.usize(1..=2);
                let alternative = |_| {
                    let term = if of_rules { Term::Rule(self.rng.usize(..self.rules)) } else { self.token() };
                    let mut items = vec![Item { bound: true, term }];
                    if self.rng.bool() {
                        items.insert(self.rng.usize(..2), Item { bound: false, term: self.term(depth + 1) });
                    }
                    items
                };
                return Term::Group((0..count).map(alternative).collect());
            }
            8..10 => Term::Optional(Box::new(self.term(depth + 1))),
            _ => {
                let separator = self.rng.bool().then(|| Box::new(self.term(depth + 1)));
                let may_trail = separator.is_some() && self.rng.bool();
                Term::List {
                    element: Box::new(self.term(depth + 1)),
                    separator,
                    may_be_empty: may_trail || self.rng.bool(),
                    may_trail,
                }
            }
        };
        if self.settled && self.rng.bool() { Term::Greedy(Box::new(term)) } else { term }
    }
}
