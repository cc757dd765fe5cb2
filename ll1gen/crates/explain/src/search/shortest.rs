//! The shortest input that each symbol matches, and the shortest that starts with a given token.

use super::{Move, Parse};
use ll1gen_analysis::automaton::Automaton;
use ll1gen_analysis::shape;
use ll1gen_base::ids::{ProductionId, RuleId, StateId, TokenId};
use ll1gen_base::ordered::{Map, Set};
use ll1gen_grammar::cfg::{Cfg, Symbol};
use ll1gen_grammar::{Grammar, Token};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// What a token costs. A reduction costs 1, so that of two inputs of one length the plainer wins.
pub(super) const TOKEN: u64 = 1_000;

/// Shifts and reductions in one example. Only a contrived grammar has no sentence as short.
pub(super) const LONGEST_PARSE: usize = 2_000;

/// The cheapest production for a rule, and which of its symbols holds the token that it must start with.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    cost: u64,
    production: ProductionId,
    lead: usize,
}

/// A guess from the token's name, since a yacc grammar does not say what its tokens match.
fn is_name_or_number(token: &Token) -> bool {
    let is_telling = |word: &str| matches!(word, "id" | "ident" | "identifier" | "name" | "num" | "number" | "int");
    token.name.to_lowercase().split('_').any(is_telling) && (token.literal.is_none() || token.name.len() <= 3)
}

pub(crate) struct Shortest<'a> {
    cfg: &'a Cfg,
    token_costs: Vec<u64>,
    /// By rule.
    any: Vec<Option<Choice>>,
    /// The places where each symbol can come first in a production.
    corners: Map<Symbol, Vec<(ProductionId, usize)>>,
    starting: Map<TokenId, Vec<Option<Choice>>>,
}

impl<'a> Shortest<'a> {
    pub fn new(grammar: &Grammar, cfg: &'a Cfg, nullable: &[bool]) -> Self {
        // Nobody can type `error`.
        Shortest::avoiding(grammar, cfg, nullable, grammar.error_token.as_slice())
    }

    pub fn avoiding(grammar: &Grammar, cfg: &'a Cfg, nullable: &[bool], avoided: &[TokenId]) -> Self {
        // A name or a number makes a better example than a keyword.
        let token_cost = |index: usize| match avoided.contains(&TokenId::new(index)) {
            true => 20 * TOKEN,
            false if is_name_or_number(&grammar.tokens[index]) => TOKEN,
            false => TOKEN + 20 + 20 * u64::from(grammar.tokens[index].literal.is_some()),
        };
        let token_costs: Vec<u64> = (0..grammar.tokens.len()).map(token_cost).collect();
        let cheapest = shape::cheapest(cfg, |token| token_costs[token], 1).into_iter();
        let mut shortest = Shortest {
            cfg,
            token_costs,
            any: cheapest.map(|best| best.map(|(cost, production)| Choice { cost, production, lead: 0 })).collect(),
            corners: Map::new(),
            starting: Map::new(),
        };
        for id in cfg.production_ids() {
            for (position, &symbol) in cfg.productions[id].rhs.iter().enumerate() {
                shortest.corners.entry(symbol).or_default().push((id, position));
                if !matches!(symbol, Symbol::Rule(rule) if nullable[rule.index()]) {
                    break;
                }
            }
        }
        shortest
    }

    /// `production`, where the symbols before `from` cost `spent` in all.
    fn choice(&self, production: ProductionId, from: usize, spent: u64) -> Choice {
        let rest = self.cost_of(&self.cfg.productions[production].rhs[from..]);
        Choice { cost: spent.saturating_add(rest).saturating_add(1), production, lead: from.saturating_sub(1) }
    }

    pub fn cost(&self, symbol: Symbol) -> u64 {
        match symbol {
            Symbol::Token(token) => self.token_costs[token],
            Symbol::Rule(rule) => self.any[rule].map_or(u64::MAX, |choice| choice.cost),
        }
    }

    pub fn cost_of(&self, symbols: &[Symbol]) -> u64 {
        symbols.iter().fold(0, |sum, &symbol| sum.saturating_add(self.cost(symbol)))
    }

    /// The cost of the shortest match of `rule` that starts with `token`.
    pub fn cost_starting(&mut self, rule: RuleId, token: TokenId) -> Option<u64> {
        if !self.starting.contains_key(&token) {
            let choices = self.settle_starting(token);
            self.starting.insert(token, choices);
        }
        self.starting[&token][rule].map(|choice| choice.cost)
    }

    fn settle_starting(&self, token: TokenId) -> Vec<Option<Choice>> {
        let mut best = vec![None; self.cfg.rules.len()];
        let mut ready = BinaryHeap::new();
        let add_users = |ready: &mut BinaryHeap<_>, symbol: Symbol, cost: u64| {
            for &(id, position) in self.corners.get(&symbol).map_or(&[][..], Vec::as_slice) {
                ready.push(Reverse(self.choice(id, position + 1, cost)));
            }
        };
        add_users(&mut ready, Symbol::Token(token), self.token_costs[token]);
        while let Some(Reverse(choice)) = ready.pop() {
            let rule = self.cfg.productions[choice.production].lhs;
            if best[rule].is_none() {
                best[rule] = Some(choice);
                add_users(&mut ready, Symbol::Rule(rule), choice.cost);
            }
        }
        best
    }

    /// Appends the shortest match of `symbol`. A `first` token must have been given to `cost_starting`.
    pub fn write(&self, symbol: Symbol, first: Option<TokenId>, parse: &mut Parse) -> Option<()> {
        enum Task {
            Match(Symbol, Option<TokenId>),
            Reduce(ProductionId),
        }
        let mut tasks = vec![Task::Match(symbol, first)];
        while let Some(task) = tasks.pop() {
            match task {
                _ if parse.len() > LONGEST_PARSE => return None,
                Task::Reduce(production) => parse.push(Move::Reduce(production)),
                Task::Match(Symbol::Token(token), _) => parse.push(Move::Shift(token)),
                Task::Match(Symbol::Rule(rule), first) => {
                    let choice = first.map_or(&self.any, |token| &self.starting[&token])[rule]?;
                    tasks.push(Task::Reduce(choice.production));
                    let symbols = self.cfg.productions[choice.production].rhs.iter().enumerate().rev();
                    for (at, &symbol) in symbols {
                        tasks.push(Task::Match(symbol, first.filter(|_| at == choice.lead)));
                    }
                }
            }
        }
        Some(())
    }

    /// The cheapest run of productions, each with its dot, whose completion empties `stack`.
    pub fn ending(
        &self,
        automaton: &Automaton,
        stack: &[StateId],
        steps: &mut usize,
    ) -> Option<Vec<(ProductionId, usize)>> {
        // Each completed item, and the one before it.
        let mut trail: Vec<((ProductionId, usize), Option<usize>)> = Vec::new();
        let mut seen = Set::new();
        let mut ready = BinaryHeap::from([Reverse((0u64, stack.len() - 1, *stack.last()?, None::<usize>))]);
        while let Some(Reverse((cost, height, top, last))) = ready.pop() {
            if automaton.states[top].accepts {
                let mut items: Vec<_> = std::iter::successors(last, |&at| trail[at].1).map(|at| trail[at].0).collect();
                items.reverse();
                return Some(items);
            }
            if !seen.insert((height, top)) {
                continue;
            }
            *steps += 1 + automaton.states[top].kernel.len() / 4;
            for &item in &automaton.states[top].kernel {
                let Some(id) = automaton.items.production(item) else { continue };
                let production = &self.cfg.productions[id];
                let dot = automaton.items.dot(item);
                let next = automaton.target(stack[height - dot], Symbol::Rule(production.lhs))?;
                let cost = cost.saturating_add(self.cost_of(&production.rhs[dot..])).saturating_add(1);
                ready.push(Reverse((cost, height - dot + 1, next, Some(trail.len()))));
                trail.push(((id, dot), last));
            }
        }
        None
    }

    pub fn write_all(&self, symbols: &[Symbol], parse: &mut Parse) -> Option<()> {
        symbols.iter().try_for_each(|&symbol| self.write(symbol, None, parse))
    }
}
