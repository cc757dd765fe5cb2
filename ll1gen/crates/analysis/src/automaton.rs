//! The LR(0) automaton.
//!
//! Each entry point has a start item `$accept = • entry $end`. There is no state after `$end`: the
//! state before it accepts.

use ll1gen_base::bitset::BitSet;
use ll1gen_base::diagnostic::Fallible;
use ll1gen_base::ids::{ProductionId, RuleId, StateId, TokenId};
use ll1gen_base::limits;
use ll1gen_grammar::cfg::{Cfg, Symbol};
use std::collections::HashMap;

/// A production with a dot in it. The next number is the same production with the dot one further on.
pub type Item = u32;

/// A symbol as one number, rules before tokens: the order of a state's transitions.
pub type SymbolCode = u32;

const COMPLETE: SymbolCode = u32::MAX;

/// Numbers the items of a grammar.
#[derive(Clone, Debug)]
pub struct Items {
    rule_count: u32,
    /// By production.
    first: Vec<Item>,
    /// By item: the symbol after the dot.
    next: Vec<SymbolCode>,
    /// By item: the production, unless it is a start item, and the dot.
    places: Vec<(Option<ProductionId>, u32)>,
    /// By entry point.
    starts: Vec<Item>,
}

impl Items {
    fn new(cfg: &Cfg) -> Self {
        let rule_count = cfg.rules.len() as u32;
        let mut items =
            Items { rule_count, first: Vec::new(), next: Vec::new(), places: Vec::new(), starts: Vec::new() };
        for &entry in &cfg.entries {
            let start = items.add(None, &[Symbol::Rule(entry), Symbol::Token(TokenId::END)]);
            items.starts.push(start);
        }
        for id in cfg.production_ids() {
            let first = items.add(Some(id), &cfg.productions[id].rhs);
            items.first.push(first);
        }
        items
    }

    fn add(&mut self, production: Option<ProductionId>, symbols: &[Symbol]) -> Item {
        let first = self.next.len() as Item;
        for dot in 0..=symbols.len() {
            self.next.push(symbols.get(dot).map_or(COMPLETE, |&symbol| self.code(symbol)));
            self.places.push((production, dot as u32));
        }
        first
    }

    pub fn count(&self) -> usize {
        self.next.len()
    }

    #[inline(always)]
    pub fn code(&self, symbol: Symbol) -> SymbolCode {
        match symbol {
            Symbol::Rule(rule) => rule.0,
            Symbol::Token(token) => self.rule_count + token.0,
        }
    }

    #[inline(always)]
    pub fn symbol(&self, code: SymbolCode) -> Symbol {
        if code < self.rule_count { Symbol::Rule(RuleId(code)) } else { Symbol::Token(TokenId(code - self.rule_count)) }
    }

    /// The item with its dot at the start of `production`.
    pub fn first(&self, production: ProductionId) -> Item {
        self.first[production]
    }

    /// `None` for a start item.
    pub fn production(&self, item: Item) -> Option<ProductionId> {
        self.places[item as usize].0
    }

    pub fn dot(&self, item: Item) -> usize {
        self.places[item as usize].1 as usize
    }

    /// The symbol after the dot.
    pub fn next(&self, item: Item) -> Option<Symbol> {
        Some(self.next[item as usize]).filter(|&code| code != COMPLETE).map(|code| self.symbol(code))
    }
}

#[derive(Clone, Debug, Default)]
pub struct State {
    /// Sorted.
    pub kernel: Box<[Item]>,
    /// The states that follow, in the order of their symbols' codes.
    pub targets: Box<[StateId]>,
    /// How many of `targets` follow on rules.
    pub goto_count: usize,
    /// Sorted.
    pub reductions: Box<[ProductionId]>,
    pub accepts: bool,
}

impl State {
    pub fn gotos(&self) -> &[StateId] {
        &self.targets[..self.goto_count]
    }

    pub fn shifts(&self) -> &[StateId] {
        &self.targets[self.goto_count..]
    }
}

#[derive(Clone, Debug)]
pub struct Automaton {
    pub items: Items,
    /// The first are the start states, one for each entry point.
    pub states: Vec<State>,
    /// By state: the symbol on which it is entered. Meaningless for a start state.
    pub codes: Vec<SymbolCode>,
}

impl Automaton {
    /// `cfg` must be pruned.
    pub fn new(cfg: &Cfg) -> Fallible<Self> {
        let items = Items::new(cfg);
        let symbol_count = cfg.rules.len() + cfg.token_count();
        let mut builder = Builder {
            by_item: vec![u32::MAX; items.count()],
            by_kernel: HashMap::new(),
            moved: vec![Vec::new(); symbol_count],
            entered: vec![u32::MAX; cfg.rules.len()],
            automaton: Automaton { items, states: Vec::new(), codes: Vec::new() },
            steps: 0,
        };
        for start in builder.automaton.items.starts.clone() {
            builder.automaton.add_state(&[start], 0);
        }
        let first_items: Vec<Vec<Item>> = cfg
            .rules
            .iter()
            .map(|rule| rule.productions.iter().map(|&id| builder.automaton.items.first(id)).collect())
            .collect();
        let mut next = 0;
        while next < builder.automaton.states.len() {
            builder.expand(next, &first_items);
            check_size(cfg, builder.automaton.states.len(), builder.steps)?;
            next += 1;
        }
        Ok(builder.automaton)
    }

    fn add_state(&mut self, kernel: &[Item], code: SymbolCode) -> StateId {
        self.states.push(State { kernel: kernel.into(), ..State::default() });
        self.codes.push(code);
        StateId::new(self.codes.len() - 1)
    }

    pub fn state_ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    /// The symbol on which `state` is entered. Meaningless for a start state.
    #[inline(always)]
    pub fn symbol(&self, state: StateId) -> Symbol {
        self.items.symbol(self.codes[state])
    }

    /// Where `symbol` stands among the targets of `state`.
    pub fn position(&self, state: StateId, symbol: Symbol) -> Option<usize> {
        let (targets, codes, code) = (&*self.states[state].targets, self.codes.as_slice(), self.items.code(symbol));
        let (mut low, mut high) = (0, targets.len());
        while low < high {
            let middle = (low + high) / 2;
            let found = codes[targets[middle].0 as usize];
            if found == code {
                return Some(middle);
            }
            if found < code { low = middle + 1 } else { high = middle }
        }
        None
    }

    pub fn target(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        self.position(state, symbol).map(|position| self.states[state].targets[position])
    }

    /// The rules that `state` has gotos on, which are those of its closure.
    pub fn goto_rules(&self, state: StateId) -> impl Iterator<Item = RuleId> + '_ {
        self.states[state].gotos().iter().map(|&target| RuleId(self.codes[target]))
    }

    /// The kernel of `state`, then the rest of its items.
    pub fn closure(&self, cfg: &Cfg, state: StateId) -> Vec<Item> {
        let mut items = self.states[state].kernel.to_vec();
        items.extend(
            self.goto_rules(state).flat_map(|rule| &cfg.rules[rule].productions).map(|&id| self.items.first(id)),
        );
        items
    }

    /// The tokens that `state` can shift, with `$end` if it accepts.
    pub fn shifted_tokens(&self, cfg: &Cfg, state: StateId) -> BitSet {
        let mut tokens = BitSet::new(cfg.token_count());
        let (shifts, codes) = (self.states[state].shifts(), self.codes.as_slice());
        let mut index = 0;
        while index < shifts.len() {
            tokens.insert((codes[shifts[index].0 as usize] - self.items.rule_count) as usize);
            index += 1;
        }
        if self.states[state].accepts {
            tokens.add(TokenId::END);
        }
        tokens
    }

    /// For each state, those that lead to it.
    pub fn predecessors(&self) -> Vec<Vec<StateId>> {
        let mut predecessors = vec![Vec::new(); self.states.len()];
        for state in self.state_ids() {
            self.states[state].targets.iter().for_each(|&target| predecessors[target].push(state));
        }
        predecessors
    }
}

pub(crate) fn check_size(cfg: &Cfg, states: usize, steps: usize) -> Fallible<()> {
    let message = match () {
        _ if states > limits::LR_STATES => format!("the LR automaton has more than {} states", limits::LR_STATES),
        _ if steps > limits::LR_STEPS => format!("the LR automaton has more than {} items", limits::LR_STEPS),
        _ => return Ok(()),
    };
    super::too_large(cfg, message)
        .note("it can grow exponentially when many rules can match the same stretch of input")
        .into()
}

struct Builder {
    automaton: Automaton,
    /// The state whose kernel is just this item. Most kernels are one item, and need no hashing.
    by_item: Vec<u32>,
    by_kernel: HashMap<Vec<Item>, StateId>,
    /// By symbol: the kernel that the state in hand leads to.
    moved: Vec<Vec<Item>>,
    /// By rule: the last state whose closure took it in.
    entered: Vec<u32>,
    steps: usize,
}

impl Builder {
    fn expand(&mut self, state: usize, first_items: &[Vec<Item>]) {
        let items = &self.automaton.items;
        let (next, moved, rule_count) = (items.next.as_slice(), self.moved.as_mut_slice(), items.rule_count);
        let end = items.code(Symbol::Token(TokenId::END));
        let (mut symbols, mut reductions, mut accepts) = (Vec::new(), Vec::new(), false);
        let mut work: Vec<&[Item]> = vec![&self.automaton.states[state].kernel];
        while let Some(batch) = work.pop() {
            self.steps += batch.len();
            let mut index = 0;
            while index < batch.len() {
                let (item, code) = (batch[index], next[batch[index] as usize]);
                index += 1;
                if code == COMPLETE {
                    reductions.extend(items.production(item));
                    continue;
                }
                if code == end {
                    accepts = true;
                    continue;
                }
                let kernel = &mut moved[code as usize];
                if kernel.is_empty() {
                    symbols.push(code as usize);
                }
                kernel.push(item + 1);
                if code < rule_count && self.entered[code as usize] != state as u32 {
                    self.entered[code as usize] = state as u32;
                    work.push(&first_items[code as usize]);
                }
            }
        }
        reductions.sort_unstable();
        sort_distinct(&mut symbols, moved.len());
        let goto_count = symbols.partition_point(|&code| code < rule_count as usize);
        let mut targets = Vec::with_capacity(symbols.len());
        for code in symbols {
            targets.push(self.take_target(code));
        }
        let state = &mut self.automaton.states[state];
        (state.targets, state.reductions) = (targets.into(), reductions.into());
        (state.goto_count, state.accepts) = (goto_count, accepts);
    }

    fn take_target(&mut self, code: usize) -> StateId {
        let kernel = &mut self.moved.as_mut_slice()[code];
        let target = if let [item] = *kernel.as_slice() {
            let known = &mut self.by_item.as_mut_slice()[item as usize];
            if *known == u32::MAX {
                *known = self.automaton.add_state(kernel, code as u32).0;
            }
            StateId(*known)
        } else {
            kernel.sort_unstable();
            self.by_kernel.get(kernel).copied().unwrap_or_else(|| {
                let state = self.automaton.add_state(kernel, code as u32);
                self.by_kernel.insert(kernel.clone(), state);
                state
            })
        };
        kernel.clear();
        target
    }
}

/// A pass over a bit set beats a sort, unless the numbers are few beside their bound.
fn sort_distinct(numbers: &mut [usize], bound: usize) {
    if numbers.len() < 4 || numbers.len() * 256 < bound {
        return numbers.sort_unstable();
    }
    let (mut set, mut index) = (BitSet::new(bound), 0);
    while index < numbers.len() {
        set.insert(numbers[index]);
        index += 1;
    }
    for number in set.iter() {
        numbers[numbers.len() - index] = number;
        index -= 1;
    }
}
