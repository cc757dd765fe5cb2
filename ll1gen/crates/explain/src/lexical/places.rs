//! Finds places in a sentence where some tokens are allowed and others are not.
//!
//! A state of an SLR(1) or LALR(1) table does not say exactly what is allowed: the stack under it does. So the
//! search starts from each state that can be on top, and puts states under it until the answers are certain.

use super::parser::{self, Fed};
use super::words::Words;
use crate::search::shortest::Shortest;
use ll1gen_analysis::plan::Lr;
use ll1gen_base::bitset::BitSet;
use ll1gen_base::ids::{RuleId, StateId, TokenId};
use ll1gen_grammar::cfg::Symbol;
use ll1gen_lexer::ModeStack;
use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

/// The different stacks of modes with which one state is reached.
const MOST_APPROACHES: usize = 6;

/// The start of a sentence, and where that leaves the parser and the lexer.
pub(super) struct Place {
    pub tokens: Vec<TokenId>,
    pub stack: Vec<StateId>,
    pub modes: ModeStack,
}

/// That some tokens can come next, or that they cannot.
pub(super) struct Demand {
    pub tokens: Vec<TokenId>,
    pub allowed: bool,
}

impl Demand {
    pub fn token(token: TokenId, allowed: bool) -> Self {
        Demand { tokens: vec![token], allowed }
    }
}

/// A cheapest stack with `state` on top and the lexer in `modes`.
pub(super) struct Approach {
    pub state: StateId,
    pub modes: ModeStack,
    cost: u64,
    below: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Progress {
    Met,
    /// The demand's token at `index` waits for a state further down: see [`Fed::Below`].
    Waiting {
        index: usize,
        depth: usize,
        rule: RuleId,
    },
}

/// The upper part of a stack.
struct Part {
    bottom: StateId,
    above: Option<usize>,
    /// That of the states above `bottom`.
    cost: u64,
    /// By demand.
    progress: Vec<Progress>,
}

pub(super) struct Places<'a> {
    words: &'a Words<'a>,
    lr: &'a Lr,
    shortest: Shortest<'a>,
    predecessors: Vec<Vec<StateId>>,
    pub approaches: Vec<Approach>,
    /// By state: its indices in `approaches`, cheapest first.
    approaches_to: Vec<Vec<usize>>,
}

/// The steps that a search may still take.
pub(super) struct Budget(Cell<usize>);

impl Budget {
    pub fn new(steps: usize) -> Self {
        Budget(Cell::new(steps))
    }

    /// Whether any are left afterwards.
    pub fn spend(&self, steps: usize) -> bool {
        self.0.set(self.0.get().saturating_sub(steps));
        self.0.get() > 0
    }

    pub fn left(&self) -> usize {
        self.0.get()
    }
}

impl<'a> Places<'a> {
    pub fn new(words: &'a Words<'a>, lr: &'a Lr) -> Self {
        let mut places = Places {
            words,
            lr,
            shortest: Shortest::avoiding(words.grammar, &lr.cfg, &lr.sets.nullable, &words.unspellable()),
            predecessors: lr.table.automaton.predecessors(),
            approaches: Vec::new(),
            approaches_to: vec![Vec::new(); lr.table.automaton.states.len()],
        };
        places.find_approaches();
        places
    }

    /// Every way into a state costs the same, so the first that Dijkstra's algorithm meets is the cheapest.
    fn find_approaches(&mut self) {
        let table = &self.lr.table;
        let most = if self.words.grammar.modes.len() > 1 { MOST_APPROACHES } else { 1 };
        let mut effects: HashMap<(Symbol, ModeStack), Option<ModeStack>> = HashMap::new();
        let mut ready = BinaryHeap::new();
        for entry in 0..self.lr.cfg.entries.len() {
            let start = Approach { state: StateId::new(entry), modes: ModeStack::default(), cost: 0, below: None };
            ready.push(Reverse((0, self.add_approach(start))));
        }
        while let Some(Reverse((cost, below))) = ready.pop() {
            let from = self.approaches[below].state;
            for &state in &table.automaton.states[from].targets {
                if self.approaches_to[state].len() == most {
                    continue;
                }
                let symbol = table.automaton.symbol(state);
                if matches!(symbol, Symbol::Token(token) if table.contest(from, token).is_some_and(|it| !it.shift)) {
                    continue;
                }
                let before = &self.approaches[below].modes;
                let effect = effects.entry((symbol, before.clone()));
                let after = effect.or_insert_with(|| self.words.modes_after(before, &self.tokens_of(&[symbol])?));
                let Some(modes) = after.clone() else { continue };
                if self.approaches_to[state].iter().all(|&other| self.approaches[other].modes != modes) {
                    let cost = self.shortest.cost(symbol).saturating_add(cost);
                    ready.push(Reverse((cost, self.add_approach(Approach { state, modes, cost, below: Some(below) }))));
                }
            }
        }
    }

    fn add_approach(&mut self, approach: Approach) -> usize {
        self.approaches_to[approach.state].push(self.approaches.len());
        self.approaches.push(approach);
        self.approaches.len() - 1
    }

    fn tokens_of(&self, symbols: &[Symbol]) -> Option<Vec<TokenId>> {
        let mut parse = Vec::new();
        self.shortest.write_all(symbols, &mut parse)?;
        Some(crate::search::tokens(&parse).collect())
    }

    /// The place that an approach leads to, and then the states `above`. Precedence may forbid it.
    pub fn place(&self, approach: usize, above: &[StateId]) -> Option<Place> {
        let downwards = std::iter::successors(Some(approach), |&index| self.approaches[index].below);
        let mut states: Vec<StateId> = downwards.map(|index| self.approaches[index].state).collect();
        states.reverse();
        states.extend_from_slice(above);
        let symbols: Vec<Symbol> = states[1..].iter().map(|&state| self.lr.table.automaton.symbol(state)).collect();
        let tokens = self.tokens_of(&symbols)?;
        let modes = self.words.modes_after(&ModeStack::default(), &tokens)?;
        let mut stack = vec![states[0]];
        parser::feed_all(self.lr, &mut stack, &tokens).then_some(Place { tokens, stack, modes })
    }

    /// The fewest tokens that end a sentence.
    pub fn ending(&self, stack: &[StateId]) -> Option<Vec<TokenId>> {
        let mut tokens = Vec::new();
        for (production, dot) in self.shortest.ending(&self.lr.table.automaton, stack, &mut 0)? {
            tokens.extend(self.tokens_of(&self.lr.cfg.productions[production].rhs[dot..])?);
        }
        parser::allows(self.lr, stack, &[&tokens[..], &[TokenId::END]].concat()).then_some(tokens)
    }

    /// Shows `accepts` the places that meet every demand, nearest first, until it takes one.
    pub fn find(&self, demands: &[Demand], budget: &Budget, accepts: &mut dyn FnMut(&Place) -> bool) -> Option<Place> {
        let mut parts = self.tops(demands, budget);
        let mut ready: BinaryHeap<_> =
            (0..parts.len()).map(|index| Reverse((self.least_cost(&parts[index]), index))).collect();
        // By the progress above them: the states that have been put under a part.
        let mut seen: HashMap<Vec<Progress>, BitSet> = HashMap::new();
        while let Some(Reverse((_, index))) = ready.pop().filter(|_| budget.spend(1)) {
            if parts[index].progress.iter().all(|&progress| progress == Progress::Met) {
                let upwards = std::iter::successors(parts[index].above, |&index| parts[index].above);
                let above: Vec<StateId> = upwards.map(|index| parts[index].bottom).collect();
                for &approach in &self.approaches_to[parts[index].bottom] {
                    let Some(place) = self.place(approach, &above) else { continue };
                    budget.spend(4 * place.tokens.len());
                    let is_met = |it: &Demand| parser::allows(self.lr, &place.stack, &it.tokens) == it.allowed;
                    if demands.iter().all(is_met) && accepts(&place) {
                        return Some(place);
                    }
                }
                continue;
            }
            let symbol = self.lr.table.automaton.symbol(parts[index].bottom);
            let cost = parts[index].cost.saturating_add(self.shortest.cost(symbol));
            let seen =
                seen.entry(parts[index].progress.clone()).or_insert_with(|| BitSet::new(self.predecessors.len()));
            let predecessors = &self.predecessors[parts[index].bottom];
            budget.spend(predecessors.len() / 32);
            for &bottom in predecessors {
                if !seen.insert(bottom.index()) || self.approaches_to[bottom].is_empty() {
                    continue;
                }
                budget.spend(1);
                let resumed = demands.iter().zip(&parts[index].progress);
                let progress = resumed.map(|(demand, &progress)| self.resume(demand, progress, bottom)).collect();
                let Some(progress) = progress else { continue };
                let part = Part { bottom, above: Some(index), cost, progress };
                ready.push(Reverse((self.least_cost(&part), parts.len())));
                parts.push(part);
            }
        }
        None
    }

    /// The states that can be on top while the lexer reads, and that do not rule a demand out.
    fn tops(&self, demands: &[Demand], budget: &Budget) -> Vec<Part> {
        let automaton = &self.lr.table.automaton;
        let mut parts = Vec::new();
        for bottom in automaton.state_ids().filter(|&state| !self.approaches_to[state].is_empty()) {
            let is_start = bottom.index() < self.lr.cfg.entries.len();
            if (is_start || matches!(automaton.symbol(bottom), Symbol::Token(_))) && budget.spend(1) {
                let progress = demands.iter().map(|demand| self.run(demand, 0, vec![bottom])).collect::<Option<_>>();
                parts.extend(progress.map(|progress| Part { bottom, above: None, cost: 0, progress }));
            }
        }
        parts
    }

    fn least_cost(&self, part: &Part) -> u64 {
        part.cost.saturating_add(self.approaches[self.approaches_to[part.bottom][0]].cost)
    }

    /// Goes on with a demand, now that `bottom` is under the stack. `None` if it fails.
    fn resume(&self, demand: &Demand, progress: Progress, bottom: StateId) -> Option<Progress> {
        match progress {
            Progress::Met => Some(Progress::Met),
            Progress::Waiting { index, depth: 1, rule } => {
                let mut stack = vec![bottom];
                parser::go_to(self.lr, &mut stack, rule).then(|| self.run(demand, index, stack))?
            }
            Progress::Waiting { index, depth, rule } => Some(Progress::Waiting { index, depth: depth - 1, rule }),
        }
    }

    fn run(&self, demand: &Demand, first: usize, mut stack: Vec<StateId>) -> Option<Progress> {
        for index in first..demand.tokens.len() {
            match parser::feed(self.lr, &mut stack, demand.tokens[index]) {
                Fed::Taken => {}
                Fed::Refused => return (!demand.allowed).then_some(Progress::Met),
                Fed::Below { depth, rule } => return Some(Progress::Waiting { index, depth, rule }),
            }
        }
        demand.allowed.then_some(Progress::Met)
    }
}
