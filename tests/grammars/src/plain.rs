//! A grammar with its EBNF forms written out, for oracles to work on.

use crate::{Grammar, Item, Term};

#[derive(Clone, Copy, PartialEq)]
pub enum Symbol {
    Token(usize),
    Rule(usize),
}

pub struct Plain {
    /// The alternatives of the grammar's own rules, then those of a rule for each form.
    pub rules: Vec<Vec<Vec<Symbol>>>,
}

impl Grammar {
    /// Precedence and `%greedy` are left out.
    pub fn plain(&self) -> Plain {
        let mut plain = Plain { rules: vec![Vec::new(); self.rules.len()] };
        for (index, rule) in self.rules.iter().enumerate() {
            plain.rules[index] = rule.alternatives.iter().map(|it| plain.sequence(&it.items)).collect();
        }
        plain
    }
}

impl Plain {
    /// Each alternative, after the number of its rule.
    pub fn productions(&self) -> impl Iterator<Item = (usize, &[Symbol])> {
        let rules = self.rules.iter().enumerate();
        rules.flat_map(|(rule, alternatives)| alternatives.iter().map(move |symbols| (rule, &symbols[..])))
    }

    /// Whether every rule is used, and matches something.
    pub fn is_reduced(&self) -> bool {
        let mut used = vec![false; self.rules.len()];
        let mut productive = used.clone();
        used[0] = true;
        for _ in 0..self.rules.len() {
            for (rule, symbols) in self.productions() {
                let mut is_productive = true;
                for &symbol in symbols {
                    if let Symbol::Rule(inner) = symbol {
                        is_productive &= productive[inner];
                        used[inner] |= used[rule];
                    }
                }
                productive[rule] |= is_productive;
            }
        }
        !used.contains(&false) && !productive.contains(&false)
    }

    fn sequence(&mut self, items: &[Item]) -> Vec<Symbol> {
        items.iter().map(|item| self.symbol(&item.term)).collect()
    }

    fn symbol(&mut self, term: &Term) -> Symbol {
        let alternatives = match term {
            Term::Token(token) => return Symbol::Token(*token),
            Term::Rule(rule) => return Symbol::Rule(*rule),
            Term::Greedy(inner) => return self.symbol(inner),
            Term::Group(alternatives) => alternatives.iter().map(|items| self.sequence(items)).collect(),
            Term::Optional(inner) => vec![vec![], vec![self.symbol(inner)]],
            Term::List { element, separator, may_be_empty, may_trail } => {
                let element = self.symbol(element);
                let separator: Vec<Symbol> = separator.iter().map(|separator| self.symbol(separator)).collect();
                let elements = Symbol::Rule(self.rules.len());
                self.rules.push(vec![vec![element], [&[element][..], &separator, &[elements]].concat()]);
                let mut alternatives = vec![vec![elements]];
                alternatives.extend(may_be_empty.then(Vec::new));
                alternatives.extend(may_trail.then(|| [vec![elements], separator].concat()));
                alternatives
            }
        };
        self.rules.push(alternatives);
        Symbol::Rule(self.rules.len() - 1)
    }
}
