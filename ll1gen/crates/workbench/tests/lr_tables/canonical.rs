//! Knuth's LR(1) construction as a textbook gives it, sharing nothing with the real one.

use std::collections::{BTreeMap, BTreeSet};

pub const END: char = '$';

/// Rules are capital letters and tokens are small ones. The first production's rule is the start.
pub struct Grammar {
    /// Each with its `%prec` token.
    pub productions: Vec<(char, Vec<char>, Option<char>)>,
    /// From loosest to tightest: a directive, and its tokens.
    pub levels: Vec<(&'static str, Vec<char>)>,
}

/// A production, a dot and a lookahead. The start item has no production.
type Item = (Option<usize>, usize, char);

#[derive(Clone, Default)]
pub struct State {
    items: BTreeSet<Item>,
    targets: BTreeMap<char, usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(usize),
    Reduce(usize),
    Accept,
    Error,
}

pub struct Table {
    /// By state. Gotos are shifts of rules.
    pub actions: Vec<BTreeMap<char, Action>>,
    /// The states that can be reached, and the shift/reduce and reduce/reduce conflicts in them.
    pub counts: [usize; 3],
}

impl Grammar {
    /// `first` holds each rule's first tokens, with `END` standing for ε.
    fn first_of(first: &BTreeSet<(char, char)>, symbols: &[char], then: char) -> BTreeSet<char> {
        let Some((&symbol, rest)) = symbols.split_first() else { return [then].into() };
        if !symbol.is_uppercase() {
            return [symbol].into();
        }
        let own = first.iter().filter(|pair| pair.0 == symbol);
        own.flat_map(|pair| if pair.1 == END { Self::first_of(first, rest, then) } else { [pair.1].into() }).collect()
    }

    fn after_dot(&self, (production, dot, _): Item) -> Vec<char> {
        production.map_or(vec![self.productions[0].0, END], |index| self.productions[index].1.clone())[dot..].to_vec()
    }

    fn closure(&self, first: &BTreeSet<(char, char)>, mut work: Vec<Item>) -> BTreeSet<Item> {
        let mut items = BTreeSet::new();
        while let Some(item) = work.pop() {
            if let (true, [next, rest @ ..]) = (items.insert(item), &*self.after_dot(item)) {
                for (index, _) in self.productions.iter().enumerate().filter(|(_, production)| production.0 == *next) {
                    work.extend(Self::first_of(first, rest, item.2).into_iter().map(|token| (Some(index), 0, token)));
                }
            }
        }
        items
    }

    pub fn canonical(&self) -> Vec<State> {
        let mut first = BTreeSet::new();
        loop {
            let pairs = |(rule, symbols, _): &(char, Vec<char>, _)| {
                Self::first_of(&first, symbols, END).into_iter().map(|token| (*rule, token)).collect::<Vec<_>>()
            };
            let more: BTreeSet<(char, char)> = self.productions.iter().flat_map(pairs).collect();
            if more == std::mem::replace(&mut first, more.clone()) {
                break;
            }
        }
        let mut states = vec![State { items: self.closure(&first, vec![(None, 0, END)]), ..State::default() }];
        let mut next = 0;
        while next < states.len() {
            let mut moved: BTreeMap<char, Vec<Item>> = BTreeMap::new();
            for &item in &states[next].items {
                if let Some(&symbol) = self.after_dot(item).first().filter(|&&symbol| symbol != END) {
                    moved.entry(symbol).or_default().push((item.0, item.1 + 1, item.2));
                }
            }
            for (symbol, kernel) in moved {
                let items = self.closure(&first, kernel);
                let target = states.iter().position(|state| state.items == items).unwrap_or(states.len());
                states.extend((target == states.len()).then(|| State { items, ..State::default() }));
                states[next].targets.insert(symbol, target);
            }
            next += 1;
        }
        states
    }

    /// Bison's rules for one cell: the action, and the shift/reduce and reduce/reduce conflicts left.
    fn cell(&self, state: &State, symbol: char) -> (Action, [usize; 2]) {
        let level = |token: char| self.levels.iter().position(|(_, tokens)| tokens.contains(&token));
        let accepts = symbol == END && state.items.contains(&(None, 1, END));
        let mut shift =
            state.targets.get(&symbol).map(|&target| Action::Shift(target)).or(accepts.then_some(Action::Accept));
        let (mut reductions, mut forbidden) = (Vec::new(), false);
        let complete = state.items.iter().filter(|&&item| item.2 == symbol && self.after_dot(item).is_empty());
        for index in complete.filter_map(|item| item.0) {
            let (_, symbols, prec) = &self.productions[index];
            let own = prec.or(symbols.iter().copied().rfind(|symbol| symbol.is_lowercase())).and_then(level);
            let verdict = match (shift, own, level(symbol)) {
                (Some(_), Some(own), Some(other)) if own < other => "right",
                (Some(_), Some(own), Some(other)) if own > other => "left",
                (Some(_), Some(own), Some(_)) => self.levels[own].0,
                _ => "precedence",
            };
            shift = shift.filter(|_| matches!(verdict, "right" | "precedence"));
            reductions.extend(matches!(verdict, "left" | "precedence").then_some(Action::Reduce(index)));
            forbidden |= verdict == "nonassoc";
        }
        let action = shift.or(reductions.first().copied()).filter(|_| !forbidden).unwrap_or(Action::Error);
        (action, [usize::from(shift.is_some() && !reductions.is_empty()), reductions.len().saturating_sub(1)])
    }

    pub fn table(&self, states: &[State]) -> Table {
        let mut table = Table { actions: vec![BTreeMap::new(); states.len()], counts: [0; 3] };
        let mut work = vec![0];
        while let Some(number) = work.pop() {
            if !table.actions[number].is_empty() {
                continue;
            }
            table.counts[0] += 1;
            let state = &states[number];
            let symbols: BTreeSet<char> =
                state.items.iter().map(|item| item.2).chain(state.targets.keys().copied()).collect();
            for symbol in symbols.union(&[END].into()) {
                let (action, [shift_reduce, reduce_reduce]) = self.cell(state, *symbol);
                table.counts[1] += shift_reduce;
                table.counts[2] += reduce_reduce;
                table.actions[number].insert(*symbol, action);
                if let Action::Shift(target) = action {
                    work.push(target);
                }
            }
        }
        table
    }
}

/// LALR(1): the states with the same items, lookaheads aside, become one.
pub fn merged(states: &[State]) -> Vec<State> {
    let core = |state: &State| state.items.iter().map(|item| (item.0, item.1)).collect::<BTreeSet<_>>();
    let cores: Vec<_> = states.iter().map(core).collect();
    let first = |state: usize| cores.iter().position(|core| *core == cores[state]).unwrap();
    let mut merged = vec![State::default(); states.len()];
    for (number, state) in states.iter().enumerate() {
        merged[first(number)].items.extend(&state.items);
        merged[first(number)].targets.extend(state.targets.iter().map(|(&symbol, &target)| (symbol, first(target))));
    }
    merged
}
