//! A deterministic automaton for any grammar, made as far as it is explored.
//!
//! It is Earley's recogniser with the history taken out. An item is only what remains to be read, and
//! where to go on afterwards; equal items, continuations and states get one number. So two prefixes
//! that leave the same work to do usually reach the same state, and a search need follow just one.

use super::{ENDLESS, Language};
use ll1gen_analysis::plan::Lr;
use ll1gen_analysis::shape;
use ll1gen_analysis::table::Action;
use ll1gen_base::graph::Components;
use ll1gen_base::ids::{RuleId, StateId, TokenId};
use ll1gen_grammar::cfg::Symbol;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::Hash;
use std::rc::Rc;

/// A table with open conflicts can reduce for ever. No parser that ends needs so many before one token.
const MOST_REDUCTIONS: usize = 100_000;

/// Gives equal values one number, from 1.
struct Numbering<T> {
    values: Vec<T>,
    numbers: HashMap<T, u32>,
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    fn new() -> Self {
        Numbering { values: Vec::new(), numbers: HashMap::new() }
    }

    fn number(&mut self, value: T) -> u32 {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() as u32
        })
    }

    fn get(&self, number: u32) -> Option<&T> {
        self.values.get((number as usize).checked_sub(1)?)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Item {
    /// The symbols still to read, or 0 for none.
    rest: u32,
    /// The continuation, or 0 for the end of the input.
    then: u32,
}

const FINISHED: Item = Item { rest: 0, then: 0 };

/// Marks a continuation that is given by its place in a group of left-recursive rules.
const LOCAL: u32 = 1 << 31;

/// Where a prefix leads.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Position {
    state: u32,
    /// The parser's stack, if the parser narrows the language. Otherwise 0.
    stack: u32,
}

pub(super) struct Reader<'a> {
    language: &'a Language<'a>,
    /// A symbol and the rest after it, and by number the fewest tokens that they match.
    rests: Numbering<(Symbol, u32)>,
    rest_lengths: Vec<u32>,
    /// By rule: the rest at the start of each production.
    productions: Vec<Vec<u32>>,
    /// By rule: its group of left-recursive rules. A rule starts only with those of its own group or a lower.
    groups: Vec<u32>,
    /// The items that go on after a rule, and the fewest tokens from there to the end.
    continuations: Vec<(Vec<Item>, u32)>,
    /// For the items that wait on each rule of a group: the first rule's continuation. The others follow it.
    known_groups: HashMap<Vec<Vec<Item>>, u32>,
    states: Numbering<Rc<[Item]>>,
    moves: HashMap<u32, Rc<[(TokenId, u32)]>>,
    /// A state of the parser and the stack below it.
    stacks: Numbering<(StateId, u32)>,
    narrowing: Option<(&'a Lr, StateId)>,
    /// The work done so far.
    pub steps: usize,
}

impl<'a> Reader<'a> {
    pub fn new(language: &'a Language<'a>) -> Self {
        let cfg = &language.cfg;
        let starts_with = shape::edges(cfg, |production, at| language.length(&production.rhs[..at]) == 0);
        let driver = language.driver.as_ref().filter(|_| language.is_narrowed());
        let mut reader = Reader {
            language,
            rests: Numbering::new(),
            rest_lengths: vec![0],
            productions: Vec::new(),
            groups: Components::new(&starts_with).of,
            continuations: vec![(Vec::new(), 0)],
            known_groups: HashMap::new(),
            states: Numbering::new(),
            moves: HashMap::new(),
            stacks: Numbering::new(),
            narrowing: driver.map(|driver| (&driver.lr, StateId::new(driver.entry))),
            steps: 0,
        };
        for rule in cfg.rule_ids() {
            let rests = cfg.productions_of(rule).map(|production| reader.rest(&production.rhs)).collect();
            reader.productions.push(rests);
        }
        reader
    }

    fn rest(&mut self, symbols: &[Symbol]) -> u32 {
        symbols.iter().rev().fold(0, |after, &symbol| {
            let rest = self.rests.number((symbol, after));
            if rest as usize == self.rest_lengths.len() {
                self.rest_lengths
                    .push(self.rest_lengths[after as usize].saturating_add(self.language.length(&[symbol])));
            }
            rest
        })
    }

    /// `None` if the language is empty.
    pub fn start(&mut self) -> Option<Position> {
        self.language.shortest_length()?;
        let rest = self.rest(&[Symbol::Rule(self.language.start())]);
        let stack = self.narrowing.map_or(0, |(_, entry)| self.stacks.number((entry, 0)));
        Some(Position { state: self.state(vec![Item { rest, then: 0 }]), stack })
    }

    fn items(&self, state: u32) -> Rc<[Item]> {
        self.states.get(state).cloned().unwrap_or_default()
    }

    pub fn accepts(&mut self, position: Position) -> bool {
        self.items(position.state).first() == Some(&FINISHED) && self.feed(position.stack, TokenId::END).is_some()
    }

    /// The fewest tokens that complete a sentence. Where the parser narrows the language, it may take more.
    pub fn distance(&self, position: Position) -> u32 {
        self.shortest_of(&self.items(position.state))
    }

    fn shortest_of(&self, items: &[Item]) -> u32 {
        let length = |item: &Item| {
            self.rest_lengths[item.rest as usize].saturating_add(self.continuations[item.then as usize].1)
        };
        items.iter().map(length).min().unwrap_or(ENDLESS)
    }

    /// Each token that can come next, in order, and where it leads.
    pub fn successors(&mut self, Position { state, stack }: Position) -> Vec<(TokenId, Position)> {
        let moves = self.moves.get(&state).cloned().unwrap_or_else(|| self.work_out_moves(state));
        moves
            .iter()
            .filter_map(|&(token, state)| Some((token, Position { state, stack: self.feed(stack, token)? })))
            .collect()
    }

    /// The state of `work` and of all that follows from it with nothing read.
    fn state(&mut self, mut work: Vec<Item>) -> u32 {
        let (mut seen, mut items) = (HashSet::new(), Vec::new());
        while let Some(item) = work.pop() {
            self.steps += 1;
            if !seen.insert(item) {
                continue;
            }
            match self.rests.get(item.rest) {
                None => work.extend(&self.continuations[item.then as usize].0),
                Some(&(first, rest)) => {
                    work.extend((self.language.length(&[first]) == 0).then_some(Item { rest, ..item }))
                }
            }
            items.extend((item.rest != 0 || item == FINISHED).then_some(item));
        }
        items.sort_unstable();
        self.states.number(items.into())
    }

    fn work_out_moves(&mut self, state: u32) -> Rc<[(TokenId, u32)]> {
        let (waiting, mut scans) = self.predict(state);
        let mut continuations: HashMap<RuleId, u32> = HashMap::new();
        let mut rules: Vec<RuleId> = waiting.keys().copied().collect();
        rules.sort_by_key(|&rule| std::cmp::Reverse(self.groups[rule]));
        for group in rules.chunk_by(|&a, &b| self.groups[a] == self.groups[b]).collect::<Vec<_>>() {
            continuations.extend(group.iter().copied().zip(LOCAL..));
            let waiters = group.iter().map(|rule| resolved(&waiting[rule], &continuations)).collect();
            continuations.extend(group.iter().copied().zip(self.continuation(waiters)..));
        }
        // Tokens such as operators often move the same items.
        let mut targets: HashMap<Vec<Item>, u32> = HashMap::new();
        let moves = scans.iter_mut().map(|(&token, items)| {
            let target = targets.entry(resolved(items, &continuations));
            (token, *target.or_insert_with_key(|items| self.state(items.clone())))
        });
        let moves: Rc<[(TokenId, u32)]> = moves.collect();
        self.moves.insert(state, moves.clone());
        moves
    }

    /// The items that wait on each rule and on each token. Those of a predicted rule go on to `LOCAL` plus its number.
    fn predict(&mut self, state: u32) -> (BTreeMap<RuleId, Vec<Item>>, BTreeMap<TokenId, Vec<Item>>) {
        let mut waiting: BTreeMap<RuleId, Vec<Item>> = BTreeMap::new();
        let mut scans: BTreeMap<TokenId, Vec<Item>> = BTreeMap::new();
        let mut work = self.items(state).to_vec();
        while let Some(item) = work.pop() {
            self.steps += 1;
            let Some(&(first, rest)) = self.rests.get(item.rest) else { continue };
            let next = Item { rest, ..item };
            match first {
                Symbol::Token(token) => scans.entry(token).or_default().push(next),
                Symbol::Rule(rule) => {
                    let waiters = waiting.entry(rule).or_default();
                    if waiters.is_empty() {
                        work.extend(self.productions[rule].iter().map(|&rest| Item { rest, then: LOCAL + rule.0 }));
                    }
                    waiters.push(next);
                    // The state's own items have passed over nullable rules already.
                    work.extend((item.then >= LOCAL && self.language.length(&[first]) == 0).then_some(next));
                }
            }
        }
        (waiting, scans)
    }

    /// The continuation of the first rule of a group, given the items that wait on each.
    fn continuation(&mut self, waiters: Vec<Vec<Item>>) -> u32 {
        // A rule that ends another goes on as that does, which keeps a right-recursive list in one state.
        if let [only] = &*waiters
            && let [Item { rest: 0, then }] = **only
        {
            return then;
        }
        if let Some(&first) = self.known_groups.get(&waiters) {
            return first;
        }
        let first = self.continuations.len();
        let placed = |item: &Item| Item {
            then: item.then.checked_sub(LOCAL).map_or(item.then, |at| first as u32 + at),
            ..*item
        };
        self.continuations.extend(waiters.iter().map(|items| (items.iter().map(placed).collect(), ENDLESS)));
        let mut settled = false;
        while !std::mem::replace(&mut settled, true) {
            for index in first..self.continuations.len() {
                self.steps += self.continuations[index].0.len();
                let length = self.shortest_of(&self.continuations[index].0);
                settled &= std::mem::replace(&mut self.continuations[index].1, length) == length;
            }
        }
        self.known_groups.insert(waiters, first as u32);
        first as u32
    }

    /// The parser's stack after `token`, unless it refuses that.
    fn feed(&mut self, mut stack: u32, token: TokenId) -> Option<u32> {
        let Some((lr, _)) = self.narrowing else { return Some(0) };
        for _ in 0..MOST_REDUCTIONS {
            self.steps += 2;
            match lr.table.action(self.stacks.get(stack)?.0, token) {
                Action::Error => return None,
                Action::Accept => return Some(stack),
                Action::Shift(state) => return Some(self.stacks.number((state, stack))),
                Action::Reduce(id) => {
                    let production = &lr.cfg.productions[id];
                    let below = production.rhs.iter().try_fold(stack, |stack, _| Some(self.stacks.get(stack)?.1))?;
                    let state = lr.table.automaton.target(self.stacks.get(below)?.0, Symbol::Rule(production.lhs))?;
                    stack = self.stacks.number((state, below));
                }
            }
        }
        None
    }
}

/// The items as a sorted set, with each predicted rule replaced by its continuation.
fn resolved(items: &[Item], continuations: &HashMap<RuleId, u32>) -> Vec<Item> {
    let then = |item: &Item| item.then.checked_sub(LOCAL).map_or(item.then, |rule| continuations[&RuleId(rule)]);
    let mut items: Vec<Item> = items.iter().map(|item| Item { then: then(item), ..*item }).collect();
    items.sort_unstable();
    items.dedup();
    items
}
