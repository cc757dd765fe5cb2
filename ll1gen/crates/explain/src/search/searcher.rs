//! An LR table as the search sees it: the moves that precedence leaves, and the way back to the start.

use super::shortest::{Shortest, TOKEN};
use ll1gen_analysis::sets::Sets;
use ll1gen_analysis::table::{Action, Table};
use ll1gen_base::bitset::BitSet;
use ll1gen_base::ids::{ProductionId, StateId, TokenId};
use ll1gen_base::ordered::{Map, OrderBy};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::cfg::{Cfg, Symbol};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::hash::Hash;
use std::rc::Rc;

/// A set of states, by its number in [`Searcher::states`].
pub(super) type StateSet = u32;
/// A set of tokens, by its number in [`Searcher::tokens`].
pub(super) type TokenSet = u32;

/// Gives equal values one number.
pub(super) struct Interner<T> {
    values: Vec<Rc<T>>,
    numbers: HashMap<Rc<T>, u32>,
}

impl<T: Eq + Hash> Interner<T> {
    fn new() -> Self {
        Interner { values: Vec::new(), numbers: HashMap::new() }
    }

    pub fn add(&mut self, value: T) -> u32 {
        *self.numbers.entry(Rc::new(value)).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }

    pub fn get(&self, number: u32) -> Rc<T> {
        self.values[number as usize].clone()
    }
}

/// What a state may do, and on which tokens.
pub(super) struct Options {
    pub shifts: TokenSet,
    pub reductions: Vec<(ProductionId, TokenSet)>,
    /// The fewest tokens that end a production under way.
    pub tokens_left: u32,
    /// Whether the symbol that leads here goes on with a production, and does not just start one.
    pub continues: bool,
    /// Whether that symbol is a whole production, and can be nothing else.
    pub renames: bool,
}

/// A set of states, sorted by where some symbols lead from them.
pub(super) struct Split {
    /// Those that are reached soonest, each part with the state that it leads to.
    pub nearest: Vec<(StateSet, StateId)>,
    pub others: Option<StateSet>,
}

const NEAREST: usize = 4;

pub(crate) struct Searcher<'a> {
    pub cfg: &'a Cfg,
    pub sets: &'a Sets,
    pub table: &'a Table,
    /// All the work done so far.
    pub steps: usize,
    pub(super) shortest: Shortest<'a>,
    /// By state: the cost of the cheapest way there, and the state before it on that way.
    pub(super) approach: Vec<(u64, Option<StateId>)>,
    pub(super) states: Interner<Vec<StateId>>,
    pub(super) tokens: Interner<BitSet>,
    pub(super) any_token: TokenSet,
    predecessors: Vec<Vec<StateId>>,
    options: Vec<Option<Rc<Options>>>,
    meets: HashMap<u64, Option<TokenSet>>,
    earlier: Map<StateSet, StateSet>,
    splits: HashMap<(StateSet, Vec<Symbol>), Rc<Split>>,
}

impl<'a> Searcher<'a> {
    pub fn new(grammar: &Grammar, cfg: &'a Cfg, sets: &'a Sets, table: &'a Table) -> Self {
        let count = table.automaton.states.len();
        let mut tokens = Interner::new();
        let mut all = sets.no_tokens();
        (0..cfg.token_count()).for_each(|token| _ = all.insert(token));
        let mut searcher = Searcher {
            cfg,
            sets,
            table,
            steps: 0,
            shortest: Shortest::new(grammar, cfg, &sets.nullable),
            approach: vec![(u64::MAX, None); count],
            states: Interner::new(),
            any_token: tokens.add(all),
            tokens,
            predecessors: vec![Vec::new(); count],
            options: vec![None; count],
            meets: HashMap::new(),
            earlier: Map::new(),
            splits: HashMap::new(),
        };
        searcher.find_approaches();
        searcher
    }

    fn find_approaches(&mut self) {
        let automaton = &self.table.automaton;
        let prices: Vec<u64> = automaton.state_ids().map(|state| self.shortest.cost(automaton.symbol(state))).collect();
        let mut settled = vec![false; prices.len()];
        let mut ready = BinaryHeap::new();
        for start in (0..self.cfg.entries.len()).map(StateId::new) {
            self.approach[start].0 = 0;
            ready.push(Reverse((0u64, start)));
        }
        while let Some(Reverse((cost, state))) = ready.pop() {
            if std::mem::replace(&mut settled[state], true) {
                continue;
            }
            let lost = self.table.contests_in(state).iter().filter(|contest| !contest.shift);
            let cut: Vec<_> =
                lost.filter_map(|contest| automaton.target(state, Symbol::Token(contest.token))).collect();
            for &target in &automaton.states[state].targets {
                if !cut.is_empty() && cut.contains(&target) {
                    continue;
                }
                self.predecessors[target].push(state);
                let cost = cost.saturating_add(prices[target]);
                if cost < self.approach[target].0 {
                    self.approach[target] = (cost, Some(state));
                    ready.push(Reverse((cost, target)));
                }
            }
        }
    }

    pub(super) fn options(&mut self, id: StateId) -> Rc<Options> {
        if let Some(options) = &self.options[id] {
            return options.clone();
        }
        let automaton = &self.table.automaton;
        let state = &automaton.states[id];
        let items = &automaton.items;
        let mut shifts = automaton.shifted_tokens(self.cfg, id);
        let mut lookaheads = self.table.lookaheads[id].clone();
        for contest in self.table.contests_in(id) {
            if !contest.shift {
                shifts.remove(contest.token.index());
            }
            for (production, tokens) in state.reductions.iter().zip(&mut lookaheads) {
                if !contest.reductions.contains(production) || contest.action == Action::Error && !contest.is_conflict()
                {
                    tokens.remove(contest.token.index());
                }
            }
        }
        let left = state.kernel.iter().map(|&item| match items.production(item) {
            Some(production) => self.shortest.cost_of(&self.cfg.productions[production].rhs[items.dot(item)..]),
            None => 0,
        });
        let continues = state.kernel.iter().any(|&item| items.dot(item) > 1);
        let options = Rc::new(Options {
            tokens_left: (left.min().unwrap_or(0) / TOKEN).min(100) as u32,
            continues,
            renames: !continues && matches!(*state.kernel, [item] if items.next(item).is_none()),
            shifts: self.tokens.add(shifts),
            reductions: state.reductions.iter().zip(lookaheads).map(|(&id, set)| (id, self.tokens.add(set))).collect(),
        });
        self.options[id].insert(options).clone()
    }

    pub(super) fn only(&mut self, token: TokenId) -> TokenSet {
        let mut tokens = self.sets.no_tokens();
        tokens.add(token);
        self.tokens.add(tokens)
    }

    /// The tokens in both sets, unless there are none.
    pub(super) fn meet(&mut self, first: TokenSet, second: TokenSet) -> Option<TokenSet> {
        *self.meets.entry(u64::from(first) << 32 | u64::from(second)).or_insert_with(|| {
            let both = self.tokens.get(first).intersection(&self.tokens.get(second));
            (!both.is_empty()).then(|| self.tokens.add(both))
        })
    }

    /// The states that can lie just under one of `set` on the stack.
    pub(super) fn under(&mut self, set: StateSet) -> StateSet {
        *self.earlier.entry(set).or_insert_with(|| {
            let mut found = BitSet::new(self.predecessors.len());
            for &state in self.states.get(set).iter() {
                self.steps += self.predecessors[state].len() / 32;
                self.predecessors[state].iter().for_each(|before| _ = found.insert(before.index()));
            }
            self.states.add(found.iter().map(StateId::new).collect())
        })
    }

    /// Sorts the states of `set` by where `symbols` lead from them.
    pub(super) fn split(&mut self, set: StateSet, symbols: &[Symbol]) -> Rc<Split> {
        let automaton = &self.table.automaton;
        let split = self.splits.entry((set, symbols.to_vec())).or_insert_with(|| {
            let members = self.states.get(set);
            self.steps += members.len() * symbols.len() / 16;
            let mut by_top: Map<StateId, Vec<StateId>> = Map::new();
            for &bottom in members.iter() {
                if let Some(top) = symbols.iter().try_fold(bottom, |state, &symbol| automaton.target(state, symbol)) {
                    by_top.entry(top).or_default().push(bottom);
                }
            }
            let mut parts: Vec<(StateId, Vec<StateId>)> = by_top.into_iter().collect();
            parts.order_by(|(_, bottoms)| bottoms.iter().map(|&bottom| self.approach[bottom].0).min());
            let mut others = Vec::new();
            for (_, bottoms) in parts.iter_mut().skip(NEAREST) {
                others.append(bottoms);
            }
            parts.truncate(NEAREST);
            others.order_by(|&state| state);
            Rc::new(Split {
                nearest: parts.into_iter().map(|(top, bottoms)| (self.states.add(bottoms), top)).collect(),
                others: (!others.is_empty()).then(|| self.states.add(others)),
            })
        });
        split.clone()
    }
}
