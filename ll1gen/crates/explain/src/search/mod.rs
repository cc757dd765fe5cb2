//! Finds inputs that show a conflict.
//!
//! As in Isradisaikul and Myers, *Finding Counterexamples from Parsing Conflicts*, two copies of the
//! parser start at the conflict, take different ways, and read the same symbols. If their stacks become
//! equal, the input has two trees. Here they move by states, not items, so that precedence counts, and
//! what lies under the stacks is a set of states that is narrowed only when a reduction needs it.

mod searcher;
mod sentence;
pub(crate) mod shortest;

pub(super) use searcher::Searcher;

use crate::each_side;
use ll1gen_analysis::automaton::Automaton;
use ll1gen_analysis::lookahead;
use ll1gen_analysis::sets::Sets;
use ll1gen_analysis::table::Table;
use ll1gen_base::ids::{ProductionId, StateId, TokenId};
use ll1gen_base::ordered::OrderBy;
use ll1gen_grammar::cfg::{Cfg, Symbol};
use searcher::{StateSet, TokenSet};
use std::collections::{HashSet, VecDeque};

/// What an LR parser does with a whole sentence. Different moves make a different tree.
pub(super) type Parse = Vec<Move>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    Shift(TokenId),
    Reduce(ProductionId),
    /// Marks the choice.
    Doubt,
}

pub(super) fn tokens(parse: &[Move]) -> impl Iterator<Item = TokenId> + '_ {
    parse.iter().filter_map(|step| if let Move::Shift(token) = step { Some(*token) } else { None })
}

/// One side of a conflict: a reduction, or `None` for the shift.
pub(super) type Way = Option<ProductionId>;

/// A conflict to find an input for.
pub(super) struct Goal {
    /// Any of these will do. With a shift, there is only one.
    pub states: Vec<StateId>,
    pub token: TokenId,
    /// Any of these pairs will do. Only the second of a pair can be the shift.
    pub ways: Vec<[Way; 2]>,
}

/// Two parses that agree up to the conflict, and have its token next.
pub(super) struct Pair {
    pub ways: [Way; 2],
    pub parses: [Parse; 2],
    /// Whether they are of the same sentence.
    pub ambiguous: bool,
}

/// An LALR(1) table to search in, unless it would be too large.
pub(super) fn table_for(cfg: &Cfg) -> Option<(Sets, Table)> {
    let sets = Sets::new(cfg).ok()?;
    let automaton = Automaton::new(cfg).ok()?;
    let lookaheads = lookahead::lalr1(cfg, &sets, &automaton).ok()?;
    let table = Table::new(cfg, &sets, automaton, lookaheads);
    Some((sets, table))
}

impl Searcher<'_> {
    /// An ambiguous pair if one is found within `budget` steps, or else any.
    pub fn pair(&mut self, goal: &Goal, budget: usize) -> Option<Pair> {
        let mut search = Search::new(self);
        for &ways in &goal.ways {
            search.start(goal, ways, false);
        }
        search.run(budget)
    }

    /// A parse that takes `way` at the conflict.
    pub fn single(&mut self, goal: &Goal, way: Way, budget: usize) -> Option<Parse> {
        let mut search = Search::new(self);
        search.start(goal, [way; 2], true);
        search.run(budget).map(|Pair { parses: [parse, _], .. }| parse)
    }
}

/// Both parsers, at one point of the input.
#[derive(Clone)]
struct Parsers {
    /// The states that can lie under both stacks.
    bottom: StateSet,
    stacks: [Vec<Symbol>; 2],
    tops: [StateId; 2],
    /// Whether each top is yet to be found, by choosing among the states of `bottom`.
    unplaced: [bool; 2],
    /// The tokens that can come next, given the reductions made since the last shift.
    next: TokenSet,
    turn: Turn,
    /// The second parser took the shift, so it cannot reduce before it.
    must_shift: bool,
    /// The conflict's token has been read.
    begun: bool,
    /// The two have become one, and the first moves for both.
    merged: bool,
    ways: [Way; 2],
    cost: u32,
}

/// Between two shifts, the first parser makes all its reductions before the second.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Turn {
    First,
    Second,
    /// Shifts that only start productions. They are many and seldom needed, so they wait.
    Opening,
}

#[derive(Clone, Copy)]
enum Step {
    Pass,
    /// `uncovered` counts the production's first symbols, which lay under the stack.
    Reduce {
        sides: [bool; 2],
        production: ProductionId,
        uncovered: usize,
    },
    Shift(Symbol, TokenSet),
}

/// How much each counts against a configuration's turn in the queue.
const SYMBOL_COST: u32 = 2;
const OPENING_COST: u32 = 3;
const CONTEXT_COST: u32 = 2;

/// How many of the states under a stack are tried for the shortest sentence.
const BOTTOMS: usize = 4;

struct Search<'m, 'a> {
    searcher: &'m mut Searcher<'a>,
    /// Each step taken, and the one before it.
    trail: Vec<(Step, Option<usize>)>,
    /// By priority.
    queue: Vec<VecDeque<(Parsers, usize)>>,
    lowest: usize,
    /// Fingerprints. A collision could only hide an example, never make a wrong one.
    seen: HashSet<u64>,
    found: Option<Pair>,
}

impl<'m, 'a> Search<'m, 'a> {
    fn new(searcher: &'m mut Searcher<'a>) -> Self {
        Search { searcher, trail: Vec::new(), queue: Vec::new(), lowest: 0, seen: HashSet::new(), found: None }
    }

    fn start(&mut self, goal: &Goal, ways: [Way; 2], merged: bool) {
        let Some(&top) = goal.states.first() else { return };
        let mut parsers = Parsers {
            bottom: self.searcher.states.add(goal.states.clone()),
            stacks: [Vec::new(), Vec::new()],
            tops: [top; 2],
            unplaced: [false; 2],
            next: self.searcher.only(goal.token),
            turn: Turn::First,
            must_shift: ways[1].is_none(),
            begun: false,
            merged,
            ways,
            cost: 0,
        };
        let mut at = self.record(Step::Pass, None);
        for (side, way) in ways.into_iter().enumerate().take(if merged { 1 } else { 2 }) {
            at = way.map_or(at, |production| self.reduce(&mut parsers, at, side, production));
        }
        self.place(parsers, at);
    }

    fn run(mut self, budget: usize) -> Option<Pair> {
        let limit = self.searcher.steps + budget;
        while self.lowest < self.queue.len() && self.searcher.steps < limit && !self.is_done() {
            match self.queue[self.lowest].pop_front() {
                Some((parsers, at)) => self.expand(parsers, at),
                None => self.lowest += 1,
            }
        }
        self.found
    }

    fn is_done(&self) -> bool {
        self.found.as_ref().is_some_and(|pair| pair.ambiguous)
    }

    fn record(&mut self, step: Step, before: Option<usize>) -> usize {
        self.trail.push((step, before));
        self.trail.len() - 1
    }

    fn push(&mut self, mut parsers: Parsers, at: usize) {
        self.searcher.steps += 1;
        if !parsers.merged && !parsers.must_shift && parsers.stacks[0] == parsers.stacks[1] {
            // All that is left is to find a way to end, so it goes to the head of the queue.
            parsers.merged = true;
            parsers.turn = Turn::First;
            parsers.cost = 0;
        }
        if !self.seen.insert(parsers.fingerprint()) {
            return;
        }
        let left = each_side(|side| self.searcher.options(parsers.tops[side]).tokens_left);
        let heights = parsers.stacks[0].len() + parsers.stacks[1].len();
        let priority = (parsers.cost + SYMBOL_COST * left[0].max(left[1])) as usize + heights;
        if self.queue.len() <= priority {
            self.queue.resize_with(priority + 1, VecDeque::new);
        }
        self.queue[priority].push_back((parsers, at));
        self.lowest = self.lowest.min(priority);
    }

    fn expand(&mut self, mut parsers: Parsers, at: usize) {
        if parsers.unplaced != [false; 2] {
            return self.place(parsers, at);
        }
        if parsers.merged && parsers.begun && parsers.turn == Turn::First {
            self.finish(&parsers, at);
        }
        if parsers.turn == Turn::Opening {
            return self.shift(&parsers, at);
        }
        let side = usize::from(parsers.turn == Turn::Second);
        let options = self.searcher.options(parsers.tops[side]);
        let next = parsers.next;
        if !(parsers.must_shift && (side == 1 || parsers.merged)) {
            for &(production, tokens) in &options.reductions {
                let Some(allowed) = self.searcher.meet(next, tokens) else { continue };
                parsers.next = allowed;
                let mut reduced = parsers.clone();
                let at = self.reduce(&mut reduced, at, side, production);
                self.place(reduced, at);
            }
        }
        let Some(allowed) = self.searcher.meet(next, options.shifts) else { return };
        parsers.next = allowed;
        if side == 0 && !parsers.merged {
            parsers.turn = Turn::Second;
            return self.push(parsers, at);
        }
        if self.searcher.tokens.get(allowed).has(TokenId::END) {
            self.finish(&parsers, at);
        }
        self.shift(&parsers, at);
        parsers.turn = Turn::Opening;
        parsers.cost += OPENING_COST;
        self.push(parsers, at);
    }

    fn cost(&self, symbol: Symbol) -> u32 {
        SYMBOL_COST + (self.searcher.shortest.cost(symbol) / shortest::TOKEN).saturating_sub(1).min(3) as u32
    }

    /// Returns the step that it records.
    fn reduce(&mut self, parsers: &mut Parsers, at: usize, side: usize, id: ProductionId) -> usize {
        let production = &self.searcher.cfg.productions[id];
        let uncovered = production.rhs.len().saturating_sub(parsers.stacks[side].len());
        for &symbol in production.rhs[..uncovered].iter().rev() {
            parsers.bottom = self.searcher.under(parsers.bottom);
            parsers.stacks.iter_mut().for_each(|stack| stack.insert(0, symbol));
            parsers.cost += self.cost(symbol);
        }
        let sides = [side == 0, side == 1 || parsers.merged];
        for (stack, _) in parsers.stacks.iter_mut().zip(sides).filter(|(_, moves)| *moves) {
            stack.truncate(stack.len() - production.rhs.len());
            stack.push(Symbol::Rule(production.lhs));
        }
        parsers.unplaced[side] = true;
        self.record(Step::Reduce { sides, production: id, uncovered }, Some(at))
    }

    /// Queues `parsers` in each context that gives other tops. An expression can stand in hundreds, and
    /// any will usually do, so all but the nearest few wait.
    fn place(&mut self, parsers: Parsers, at: usize) {
        let Some(side) = parsers.unplaced.iter().position(|&unplaced| unplaced) else { return self.push(parsers, at) };
        let split = self.searcher.split(parsers.bottom, &parsers.stacks[side]);
        for &(bottom, top) in &split.nearest {
            let mut placed = Parsers { bottom, ..parsers.clone() };
            for side in if parsers.merged { 0..2 } else { side..side + 1 } {
                placed.tops[side] = top;
                placed.unplaced[side] = false;
            }
            self.place(placed, at);
        }
        if let Some(bottom) = split.others {
            self.push(Parsers { bottom, cost: parsers.cost + CONTEXT_COST, ..parsers }, at);
        }
    }

    /// Reads each symbol that both can. A whole rule at once is only a short cut.
    fn shift(&mut self, from: &Parsers, at: usize) {
        let automaton = &self.searcher.table.automaton;
        let sets = self.searcher.sets;
        let next = self.searcher.tokens.get(from.next);
        let targets = &automaton.states[from.tops[0]].targets;
        self.searcher.steps += targets.len() / 32;
        for &first in targets {
            let symbol = automaton.symbol(first);
            if matches!(symbol, Symbol::Token(token) if !next.has(token)) {
                continue;
            }
            let Some(second) = automaton.target(from.tops[1], symbol) else { continue };
            let options = [self.searcher.options(first), self.searcher.options(second)];
            let opens = !options[0].continues && !options[1].continues;
            // Where both can only rename the symbol, reading its rule does the same.
            if opens != (from.turn == Turn::Opening)
                || first == second && options[0].renames
                || matches!(symbol, Symbol::Rule(rule) if sets.first[rule].intersection(&next).is_empty())
            {
                continue;
            }
            let mut parsers = Parsers {
                tops: [first, second],
                next: self.searcher.any_token,
                turn: Turn::First,
                must_shift: false,
                begun: true,
                cost: from.cost + self.cost(symbol),
                ..from.clone()
            };
            parsers.stacks.iter_mut().for_each(|stack| stack.push(symbol));
            let at = self.record(Step::Shift(symbol, from.next), Some(at));
            if self.found.is_none() && !parsers.merged {
                self.finish(&parsers, at);
            }
            self.push(parsers, at);
        }
    }

    /// Ends both parses as soon as they can end, and keeps them if the table allows them.
    fn finish(&mut self, parsers: &Parsers, at: usize) {
        let Some(middles) = self.replay(at) else { return };
        let mut bottoms = self.searcher.states.get(parsers.bottom).to_vec();
        self.searcher.steps += bottoms.len() / 16;
        bottoms.order_by(|&state| self.searcher.approach[state].0);
        let mut whole = |bottom: StateId| {
            let mut side = |side: usize| {
                let (parse, allowed) = self.searcher.sentence(bottom, &middles[side], &parsers.stacks[side])?;
                allowed.then_some(parse)
            };
            let parses = [side(0)?, side(1)?];
            Some(Pair { ways: parsers.ways, ambiguous: tokens(&parses[0]).eq(tokens(&parses[1])), parses })
        };
        let rank = |pair: &Pair| (!pair.ambiguous, tokens(&pair.parses[0]).count());
        for &bottom in &bottoms[..bottoms.len().min(BOTTOMS)] {
            if let Some(pair) = whole(bottom)
                && self.found.as_ref().is_none_or(|best| rank(&pair) < rank(best))
            {
                self.found = Some(pair);
            }
        }
    }

    /// The moves of each parser, from the bottom of the stacks to the step `at`.
    fn replay(&mut self, at: usize) -> Option<[Parse; 2]> {
        let steps: Vec<Step> =
            std::iter::successors(Some(at), |&at| self.trail[at].1).map(|at| self.trail[at].0).collect();
        self.searcher.steps += steps.len() / 4;
        let mut before = Vec::new();
        for step in &steps {
            if let Step::Reduce { production, uncovered, .. } = *step {
                self.searcher
                    .shortest
                    .write_all(&self.searcher.cfg.productions[production].rhs[..uncovered], &mut before)?;
            }
        }
        before.push(Move::Doubt);
        let mut parses = [before.clone(), before];
        for &step in steps.iter().rev() {
            match step {
                Step::Pass => {}
                Step::Reduce { sides, production, .. } => {
                    (0..2).filter(|&side| sides[side]).for_each(|side| parses[side].push(Move::Reduce(production)));
                }
                Step::Shift(symbol, first) => {
                    let mut moves = Vec::new();
                    self.searcher.write_starting(symbol, first, &mut moves)?;
                    parses.iter_mut().for_each(|parse| parse.extend_from_slice(&moves));
                }
            }
        }
        Some(parses)
    }
}

impl Parsers {
    fn fingerprint(&self) -> u64 {
        let mix = |hash: u64, word: u32| (hash ^ u64::from(word)).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
        let flags = [self.must_shift, self.begun, self.merged, self.unplaced[0], self.unplaced[1]]
            .iter()
            .fold(self.turn as u32, |all, &on| all << 1 | u32::from(on));
        let mut hash = mix(mix(mix(1, self.bottom), self.next), flags);
        for stack in &self.stacks {
            for symbol in stack {
                hash = match symbol {
                    Symbol::Rule(rule) => mix(hash, rule.0),
                    Symbol::Token(token) => mix(hash, !token.0),
                };
            }
            hash = mix(hash, 1 << 31);
        }
        hash
    }
}
