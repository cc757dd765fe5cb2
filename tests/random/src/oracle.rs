//! What a grammar means, worked out slowly and with none of the generator's code.

use random_grammars::{Grammar, Item, Symbol, Term};
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

/// Earley's recogniser, on the grammar written out as plain productions.
pub struct Recogniser {
    productions: Vec<(usize, Vec<Symbol>)>,
}

/// For each place in the input: a production, its dot and where it began.
pub type Chart = Vec<BTreeSet<(usize, usize, usize)>>;

impl Recogniser {
    pub fn new(grammar: &Grammar) -> Self {
        let mut productions = vec![(usize::MAX, vec![Symbol::Rule(0)])];
        productions.extend(grammar.plain().productions().map(|(rule, symbols)| (rule, symbols.to_vec())));
        Recogniser { productions }
    }

    pub fn start(&self) -> Chart {
        self.closed(vec![BTreeSet::from([(0, 0, 0)])])
    }

    /// `None` if no sentence goes on with `token`.
    pub fn read(&self, chart: &Chart, token: usize) -> Option<Chart> {
        let next = self.advanced(&chart[chart.len() - 1], Symbol::Token(token));
        (!next.is_empty()).then(|| self.closed([chart.clone(), vec![next]].concat()))
    }

    pub fn accepts(&self, chart: &Chart) -> bool {
        chart[chart.len() - 1].contains(&(0, 1, 0))
    }

    fn advanced(&self, items: &BTreeSet<(usize, usize, usize)>, over: Symbol) -> BTreeSet<(usize, usize, usize)> {
        let waiting =
            items.iter().filter(|&&(production, dot, _)| self.productions[production].1.get(dot) == Some(&over));
        waiting.map(|&(production, dot, origin)| (production, dot + 1, origin)).collect()
    }

    fn closed(&self, mut chart: Chart) -> Chart {
        let here = chart.len() - 1;
        loop {
            let mut items = chart[here].clone();
            for &(production, dot, origin) in &chart[here] {
                match self.productions[production].1.get(dot) {
                    Some(Symbol::Token(_)) => {}
                    Some(Symbol::Rule(rule)) => {
                        items.extend(
                            (0..self.productions.len())
                                .filter(|&other| self.productions[other].0 == *rule)
                                .map(|other| (other, 0, here)),
                        );
                    }
                    None => items.extend(self.advanced(&chart[origin], Symbol::Rule(self.productions[production].0))),
                }
            }
            if std::mem::replace(&mut chart[here], items).len() == chart[here].len() {
                return chart;
            }
        }
    }
}

/// One way to match some tokens.
#[derive(Clone, Default)]
pub struct Reading {
    pub values: Vec<String>,
    /// The actions that have run, and those of `%inline` rules that wait for the alternative around them.
    pub ran: Vec<String>,
    waiting: Vec<String>,
    /// As `Outline::rules`.
    pub rules: Vec<(String, String)>,
}

impl Reading {
    fn then(mut self, next: Reading, keeps_value: bool) -> Reading {
        self.values.extend(next.values.into_iter().filter(|_| keeps_value));
        self.ran.extend(next.ran);
        self.waiting.extend(next.waiting);
        self.rules.extend(next.rules);
        self
    }

    fn settled(mut self) -> Reading {
        self.ran.append(&mut self.waiting);
        self
    }

    fn wrapped(mut self, before: &str, after: &str) -> Reading {
        self.values = vec![format!("{before}{}{after}", self.values.join(", "))];
        self
    }
}

/// Tries every way to divide the input, in a grammar that is not ambiguous.
pub struct BruteForce<'a> {
    pub grammar: &'a Grammar,
    pub text: &'a str,
    pub tokens: &'a [usize],
    pub spans: &'a [Range<usize>],
    pub known: HashMap<(usize, usize, usize), Option<Reading>>,
}

impl BruteForce<'_> {
    pub fn rule(&mut self, index: usize, from: usize, to: usize) -> Option<Reading> {
        if let Some(known) = self.known.get(&(index, from, to)) {
            return known.clone();
        }
        self.known.insert((index, from, to), None);
        let rule = &self.grammar.rules[index];
        let reading = rule.alternatives.iter().enumerate().find_map(|(number, alternative)| {
            let end = to.checked_sub(1).map_or(0, |last| self.spans[last].end);
            let span = if (index + number) % 3 == 2 {
                0..0
            } else {
                (if from < to { self.spans[from].start } else { end })..end
            };
            let mut reading =
                self.sequence(&alternative.items, from, to)?.wrapped(&format!("r{index}.{number}@{span:?}["), "]");
            reading.waiting.push(reading.values[0].clone());
            if !rule.inline {
                reading.rules.insert(0, (format!("R{index}"), (from..to).map(|at| self.word(at)).collect()));
            }
            Some(if rule.inline { reading } else { reading.settled() })
        });
        self.known.insert((index, from, to), reading.clone());
        reading
    }

    fn word(&self, index: usize) -> &str {
        &self.text[self.spans[index].clone()]
    }

    fn sequence(&mut self, items: &[Item], from: usize, to: usize) -> Option<Reading> {
        let Some((last, earlier)) = items.split_last() else { return (from == to).then(Reading::default) };
        (from..=to).find_map(|middle| {
            // The shorter side first, so that a rule meets itself on the same tokens only in a cycle.
            let (earlier, last_part) = match middle == from {
                true => (self.sequence(earlier, from, middle)?, self.term(&last.term, middle, to)?),
                false => self
                    .term(&last.term, middle, to)
                    .and_then(|last| Some((self.sequence(earlier, from, middle)?, last)))?,
            };
            Some(earlier.then(last_part, last.bound))
        })
    }

    fn term(&mut self, term: &Term, from: usize, to: usize) -> Option<Reading> {
        match term {
            Term::Token(token) => {
                (self.tokens[from..to] == [*token]).then(|| Reading::default().wrapped(self.word(from), ""))
            }
            Term::Rule(rule) => self.rule(*rule, from, to),
            Term::Group(alternatives) => alternatives.iter().find_map(|items| self.sequence(items, from, to)),
            Term::Optional(_) if from == to => Some(Reading::default().wrapped("None", "")),
            Term::Optional(inner) => Some(self.term(inner, from, to)?.wrapped("Some(", ")")),
            Term::Greedy(_) => unreachable!("only engines are compared on these"),
            Term::List { may_be_empty: true, .. } if from == to => Some(Reading::default().wrapped("[", "]")),
            Term::List { element, separator, may_trail, .. } => {
                let separator = separator.as_deref();
                let list = self.elements(element, separator, from, to).or_else(|| {
                    let separator = separator.filter(|_| *may_trail)?;
                    (from..to).find_map(|middle| {
                        Some(
                            self.elements(element, Some(separator), from, middle)?
                                .then(self.term(separator, middle, to)?.settled(), false),
                        )
                    })
                });
                Some(list?.wrapped("[", "]"))
            }
        }
    }

    fn elements(&mut self, element: &Term, separator: Option<&Term>, from: usize, to: usize) -> Option<Reading> {
        let longer = (from..to).flat_map(|end| (end..=to).map(move |start| (end, start))).find_map(|(end, start)| {
            let between = separator
                .map_or((end == start).then(Reading::default), |separator| self.term(separator, end, start))?;
            let last = self.term(element, start, to)?;
            Some(self.elements(element, separator, from, end)?.then(between, false).then(last, true))
        });
        longer.or_else(|| self.term(element, from, to)).map(Reading::settled)
    }
}
