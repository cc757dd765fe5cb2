//! LR(1) tables of about LALR(1)'s size.
//!
//! The idea is that of Denny and Malloy's IELR(1). LALR(1) can differ from canonical LR(1) only in
//! contested cells. So: trace each such token back to the kernel items that can bring it there; build
//! the canonical automaton, but telling states apart by those lookaheads alone; then merge the copies
//! of a state that never disagree.

use crate::automaton::{self, Automaton, Item, State};
use crate::lookahead;
use crate::sets::Sets;
use crate::table::{self, Contest, Table};
use ll1gen_base::bitset::BitSet;
use ll1gen_base::diagnostic::Fallible;
use ll1gen_base::graph;
use ll1gen_base::ids::{ProductionId, StateId, TokenId};
use ll1gen_base::ordered::Map;
use ll1gen_grammar::cfg::{Cfg, Symbol};
use std::collections::HashMap;

/// A table that acts on every input as the canonical LR(1) table would, precedence included.
pub fn refine(cfg: &Cfg, sets: &Sets, lalr: Table) -> Fallible<Table> {
    let Some(table) = split(cfg, sets, &lalr, Alike::Actions)? else {
        return without_stranded_conflicts(cfg, sets, &lalr, &lalr).map(|exact| exact.unwrap_or(lalr));
    };
    without_stranded_conflicts(cfg, sets, &lalr, &table).map(|exact| exact.unwrap_or(table))
}

/// A conflict may belong only to copies of a state that precedence cuts off. Telling those apart
/// takes more states, which is worthwhile only if no conflict is then left.
fn without_stranded_conflicts(cfg: &Cfg, sets: &Sets, lalr: &Table, table: &Table) -> Fallible<Option<Table>> {
    if table.conflicts().next().is_none() || !lalr.cuts_shifts() {
        return Ok(None);
    }
    Ok(split(cfg, sets, lalr, Alike::ActionsAndConflicts)
        .ok()
        .flatten()
        .filter(|exact| exact.conflicts().next().is_none()))
}

/// What the copies of a state that are merged have in common.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Alike {
    /// A copy may take on another's conflict, if that is settled as the copy would have acted.
    Actions,
    ActionsAndConflicts,
}

/// `None` if no state needs splitting.
fn split(cfg: &Cfg, sets: &Sets, lalr: &Table, alike: Alike) -> Fallible<Option<Table>> {
    // Where the shift beats the only reduction, it does so in every copy of the state.
    let varies = |contest: &Contest| !contest.shift || contest.reductions.len() + contest.rulings.len() > 1;
    let matters = |contest: &&Contest| alike == Alike::ActionsAndConflicts || varies(contest);
    let contests: Vec<&Contest> = lalr.contests.iter().filter(matters).collect();
    if contests.is_empty() {
        return Ok(None);
    }
    let mut lanes = Lanes { cfg, sets, lalr, relevant: Map::new(), flows: Map::new(), work: Vec::new() };
    lanes.trace(&contests);
    let copies = lanes.canonical()?;
    let groups = merge(&copies, |copy| lanes.claims(copy, &contests), |ours, theirs| lanes.joined(ours, theirs, alike));
    let group_count = groups.iter().max().map_or(0, |last| last + 1);
    if group_count == lalr.automaton.states.len() {
        return Ok(None);
    }
    let mut automaton = Automaton { items: lalr.automaton.items.clone(), states: Vec::new(), codes: Vec::new() };
    for (copy, &group) in copies.iter().zip(&groups) {
        if group == automaton.states.len() {
            let targets = copy.targets.iter().map(|&target| StateId::new(groups[target as usize])).collect();
            automaton.states.push(State { targets, ..lalr.automaton.states[copy.core].clone() });
            automaton.codes.push(lalr.automaton.codes[copy.core]);
        }
    }
    let lookaheads = lookahead::lalr1(cfg, sets, &automaton)?;
    Ok(Some(Table::new(cfg, sets, automaton, lookaheads)))
}

/// An LR(0) state, with the lookaheads of its kernel that matter.
struct Copy {
    core: StateId,
    /// By kernel item; empty if none matters.
    lookaheads: Vec<BitSet>,
    targets: Vec<u32>,
}

/// Where the lookaheads of one rule's items come from, within a state.
struct Flow {
    /// What they have in every copy of the state.
    always: BitSet,
    /// The kernel items whose lookaheads they inherit.
    kernel: Vec<usize>,
}

/// The reductions that claim one cell in one copy of a state.
struct Claims {
    state: StateId,
    token: TokenId,
    /// Sorted.
    reductions: Vec<ProductionId>,
}

struct Lanes<'a> {
    cfg: &'a Cfg,
    sets: &'a Sets,
    lalr: &'a Table,
    /// By state and kernel item: the lookaheads that can reach a contested cell.
    relevant: Map<StateId, Vec<BitSet>>,
    /// By state and goto.
    flows: Map<StateId, Vec<Flow>>,
    work: Vec<(StateId, usize)>,
}

impl Lanes<'_> {
    fn final_item(&self, production: ProductionId) -> Item {
        self.lalr.automaton.items.first(production) + self.cfg.productions[production].rhs.len() as Item
    }

    /// The reductions whose LALR(1) lookaheads hold the contested token.
    fn claimants(&self, state: StateId, token: TokenId) -> Vec<ProductionId> {
        let reductions = self.lalr.automaton.states[state].reductions.iter().zip(&self.lalr.lookaheads[state]);
        reductions.filter(|(_, tokens)| tokens.has(token)).map(|(&id, _)| id).collect()
    }

    fn trace(&mut self, contests: &[&Contest]) {
        for contest in contests {
            let mut token = self.sets.no_tokens();
            token.add(contest.token);
            for production in self.claimants(contest.state, contest.token) {
                self.mark(contest.state, self.final_item(production), &token);
            }
        }
        let automaton = &self.lalr.automaton;
        let predecessors = automaton.predecessors();
        while let Some((state, index)) = self.work.pop() {
            let tokens = self.relevant[&state][index].clone();
            for &predecessor in &predecessors[state] {
                self.mark(predecessor, automaton.states[state].kernel[index] - 1, &tokens);
            }
        }
    }

    /// Notes that it matters whether `item`, in `state`, has these lookaheads.
    fn mark(&mut self, state: StateId, item: Item, tokens: &BitSet) {
        let kernel = &self.lalr.automaton.states[state].kernel;
        let mut tokens = tokens.clone();
        let sources = match kernel.binary_search(&item) {
            Ok(index) => vec![index],
            Err(_) => {
                if !self.flows.contains_key(&state) {
                    self.flows.insert(state, self.flows_of(state));
                }
                let flow = self.flow(state, item);
                tokens.subtract(&flow.always);
                flow.kernel.clone()
            }
        };
        for index in sources.into_iter().filter(|_| !tokens.is_empty()) {
            let relevant = self.relevant.entry(state).or_insert_with(|| vec![self.sets.no_tokens(); kernel.len()]);
            if relevant[index].union(&tokens) {
                self.work.push((state, index));
            }
        }
    }

    fn goto_of(&self, state: StateId, item: Item) -> usize {
        let automaton = &self.lalr.automaton;
        let rule = automaton.items.production(item).map(|id| Symbol::Rule(self.cfg.productions[id].lhs));
        rule.and_then(|rule| automaton.position(state, rule)).expect("an item outside the kernel has a goto")
    }

    fn flow(&self, state: StateId, item: Item) -> &Flow {
        &self.flows[&state][self.goto_of(state, item)]
    }

    fn flows_of(&self, state: StateId) -> Vec<Flow> {
        let automaton = &self.lalr.automaton;
        let (gotos, kernel) = (automaton.states[state].goto_count, automaton.states[state].kernel.len());
        let (mut always, mut inherited) = (vec![self.sets.no_tokens(); gotos], vec![BitSet::new(kernel); gotos]);
        let mut edges = vec![Vec::new(); gotos];
        for (index, item) in automaton.closure(self.cfg, state).into_iter().enumerate() {
            let Some(rule @ Symbol::Rule(_)) = automaton.items.next(item) else { continue };
            let Some(goto) = automaton.position(state, rule) else { continue };
            let rest = match automaton.items.production(item) {
                Some(id) => &self.cfg.productions[id].rhs[automaton.items.dot(item) + 1..],
                None => &[Symbol::Token(TokenId::END)],
            };
            match self.sets.add_first(rest, &mut always[goto]) {
                true if index < kernel => _ = inherited[goto].insert(index),
                true => edges[goto].push(self.goto_of(state, item) as u32),
                false => {}
            }
        }
        graph::propagate(&edges, &mut always);
        graph::propagate(&edges, &mut inherited);
        always
            .into_iter()
            .zip(inherited)
            .map(|(always, kernel)| Flow { always, kernel: kernel.iter().collect() })
            .collect()
    }

    /// The lookaheads of a marked item in `copy`. They are exact for the tokens that it was marked with.
    fn lookahead(&self, copy: &Copy, item: Item) -> BitSet {
        let (mut tokens, sources) = match self.lalr.automaton.states[copy.core].kernel.binary_search(&item) {
            Ok(index) => (self.sets.no_tokens(), vec![index]),
            Err(_) => {
                let flow = self.flow(copy.core, item);
                (flow.always.clone(), flow.kernel.clone())
            }
        };
        sources
            .iter()
            .filter_map(|&index| copy.lookaheads.get(index))
            .for_each(|inherited| _ = tokens.union(inherited));
        tokens
    }

    fn canonical(&self) -> Fallible<Vec<Copy>> {
        let automaton = &self.lalr.automaton;
        let start = |entry: usize| Copy { core: StateId::new(entry), lookaheads: Vec::new(), targets: Vec::new() };
        let mut copies: Vec<Copy> = (0..self.cfg.entries.len()).map(start).collect();
        let relevant: Vec<Option<&Vec<BitSet>>> =
            automaton.state_ids().map(|state| self.relevant.get(&state)).collect();
        let mut only_copy: Vec<Option<u32>> = vec![None; automaton.states.len()];
        let mut known: HashMap<(StateId, Vec<BitSet>), u32> = HashMap::new();
        let (mut next, mut steps, mut stored_sets) = (0, 0, 0);
        while next < copies.len() {
            let mut targets = Vec::new();
            for &core in &automaton.states[copies[next].core].targets {
                let fresh = copies.len() as u32;
                let mut lookaheads = Vec::new();
                let target = if let Some(relevant) = relevant[core] {
                    let narrowed = |(&item, tokens): (&Item, &BitSet)| match tokens.is_empty() {
                        true => tokens.clone(),
                        false => self.lookahead(&copies[next], item - 1).intersection(tokens),
                    };
                    lookaheads.extend(automaton.states[core].kernel.iter().zip(relevant).map(narrowed));
                    *known.entry((core, lookaheads.clone())).or_insert(fresh)
                } else {
                    *only_copy[core].get_or_insert(fresh)
                };
                // Hashing a set costs about as much as handling this many plain items.
                steps += 1 + 8 * lookaheads.len();
                if target == fresh {
                    stored_sets += 2 * lookaheads.len();
                    copies.push(Copy { core, lookaheads, targets: Vec::new() });
                }
                targets.push(target);
            }
            copies[next].targets = targets;
            automaton::check_size(self.cfg, copies.len(), steps)?;
            super::check_set_memory(self.cfg, stored_sets)?;
            next += 1;
        }
        Ok(copies)
    }

    /// What claims each of the contested cells of a copy.
    fn claims(&self, copy: &Copy, contests: &[&Contest]) -> Vec<Claims> {
        let own = contests[contests.partition_point(|contest| contest.state < copy.core)..].iter();
        let claims = own.take_while(|contest| contest.state == copy.core).map(|contest| {
            let mut reductions = self.claimants(copy.core, contest.token);
            reductions.retain(|&id| self.lookahead(copy, self.final_item(id)).has(contest.token));
            Claims { state: copy.core, token: contest.token, reductions }
        });
        claims.collect()
    }

    /// The reductions in a cell when two copies are merged, if that does no harm to either.
    fn joined(&self, ours: &Claims, theirs: &Claims, alike: Alike) -> Option<Vec<ProductionId>> {
        let mut both = [&*ours.reductions, &*theirs.reductions].concat();
        both.sort_unstable();
        both.dedup();
        let shift = table::shift(&self.lalr.automaton, ours.state, ours.token);
        let settle = |reductions: &[ProductionId]| {
            table::settle(self.cfg, ours.state, ours.token, shift, reductions.iter().copied())
        };
        let merged = settle(&both);
        // An empty cell may take on a reduction: the error is then found a little later, before any shift.
        let is_empty = |claims: &Claims| shift.is_none() && claims.reductions.is_empty();
        let acts_alike =
            [ours, theirs].iter().all(|claims| is_empty(claims) || settle(&claims.reductions).action == merged.action);
        let is_not_new = alike == Alike::Actions && (both == ours.reductions || both == theirs.reductions);
        (acts_alike && (!merged.is_conflict() || is_not_new)).then_some(both)
    }
}

/// Numbers groups of copies that agree, and whose successors do, in order of first appearance.
fn merge(
    copies: &[Copy],
    claims_of: impl Fn(&Copy) -> Vec<Claims>,
    joined: impl Fn(&Claims, &Claims) -> Option<Vec<ProductionId>>,
) -> Vec<usize> {
    /// How many of a state's groups a copy is tried against.
    const TRIES: usize = 64;
    let mut by_core: Map<StateId, Vec<(usize, Vec<Claims>)>> = Map::new();
    let mut groups = Vec::with_capacity(copies.len());
    for (index, copy) in copies.iter().enumerate() {
        let (claims, known) = (claims_of(copy), by_core.entry(copy.core).or_default());
        let fits = |(_, others): &&mut (usize, Vec<Claims>)| {
            others
                .iter()
                .zip(&claims)
                .all(|(other, own)| other.reductions == own.reductions || joined(other, own).is_some())
        };
        match known.iter_mut().take(TRIES).find(fits) {
            Some((group, others)) => {
                for (other, own) in
                    others.iter_mut().zip(&claims).filter(|(other, own)| other.reductions != own.reductions)
                {
                    other.reductions = joined(other, own).expect("the group was chosen because it fits");
                }
                groups.push(*group);
            }
            None => {
                known.push((index, claims));
                groups.push(index);
            }
        }
    }
    // A group is named by its first copy. Split groups until their members' successors agree.
    loop {
        let mut leavers: HashMap<(usize, Vec<usize>), usize> = HashMap::new();
        let successors = |copy: usize| copies[copy].targets.iter().map(|&target| groups[target as usize]);
        let regroup = |(copy, &group): (usize, &usize)| match copy == group || successors(copy).eq(successors(group)) {
            true => group,
            false => *leavers.entry((group, successors(copy).collect())).or_insert(copy),
        };
        let refined: Vec<usize> = groups.iter().enumerate().map(regroup).collect();
        if leavers.is_empty() {
            break;
        }
        groups = refined;
    }
    let mut count = 0;
    for copy in 0..groups.len() {
        (groups[copy], count) = if groups[copy] == copy { (count, count + 1) } else { (groups[groups[copy]], count) };
    }
    groups
}
