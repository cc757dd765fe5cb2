//! The tokens on which each reduction of an automaton is made.

use crate::automaton::Automaton;
use crate::sets::Sets;
use ll1gen_base::bitset::BitSet;
use ll1gen_base::diagnostic::Fallible;
use ll1gen_base::graph;
use ll1gen_base::ids::{ProductionId, RuleId, StateId};
use ll1gen_grammar::cfg::{Cfg, Production, Symbol};

/// By state, then in the order of the state's reductions.
pub type Lookaheads = Vec<Vec<BitSet>>;

fn check_memory(cfg: &Cfg, automaton: &Automaton) -> Fallible<()> {
    super::check_set_memory(
        cfg,
        automaton.states.iter().map(|state| 1 + state.reductions.len() + state.goto_count).sum(),
    )
}

fn each_reduction(cfg: &Cfg, automaton: &Automaton, tokens: impl Fn(ProductionId) -> BitSet) -> Fallible<Lookaheads> {
    check_memory(cfg, automaton)?;
    Ok(automaton.states.iter().map(|state| state.reductions.iter().map(|&id| tokens(id)).collect()).collect())
}

/// LR(0): every token.
pub fn lr0(cfg: &Cfg, sets: &Sets, automaton: &Automaton) -> Fallible<Lookaheads> {
    let mut all = sets.no_tokens();
    (0..cfg.token_count()).for_each(|token| _ = all.insert(token));
    each_reduction(cfg, automaton, |_| all.clone())
}

/// SLR(1): the FOLLOW set of the rule. A helper gets its LALR(1) set instead, since one written by
/// hand for each place would not pool the tokens of all the places that share it.
pub fn slr1(cfg: &Cfg, sets: &Sets, automaton: &Automaton) -> Fallible<Lookaheads> {
    let is_helper = |id: ProductionId| cfg.rules[cfg.productions[id].lhs].helper.is_some();
    let mut lookaheads = each_reduction(cfg, automaton, |id| sets.follow[cfg.productions[id].lhs].clone())?;
    if cfg.production_ids().any(is_helper) {
        for ((state, coarse), fine) in automaton.states.iter().zip(&mut lookaheads).zip(lalr1(cfg, sets, automaton)?) {
            for (index, fine) in fine.into_iter().enumerate().filter(|(index, _)| is_helper(state.reductions[*index])) {
                coarse[index] = fine;
            }
        }
    }
    Ok(lookaheads)
}

/// LALR(1), or LR(1) on an automaton whose states have been split.
pub fn lalr1(cfg: &Cfg, sets: &Sets, automaton: &Automaton) -> Fallible<Lookaheads> {
    check_memory(cfg, automaton)?;
    let follows = GotoFollows::new(cfg, sets, automaton);
    let mut lookaheads = each_reduction(cfg, automaton, |_| sets.no_tokens())?;
    let mut walker = Walker::new(cfg, automaton);
    // The paper's "lookback": where each production, begun in the state in hand, is reduced. That seldom changes
    // from one goto on a rule to the next, so their tokens are pooled until it does.
    let mut lookback = vec![(0, 0); cfg.productions.len()].into_boxed_slice();
    let mut pooled = vec![sets.no_tokens(); cfg.rules.len()];
    let mut hand_out = |productions: &[ProductionId], lookback: &[(usize, usize)], tokens: &BitSet| {
        let (lookaheads, mut index) = (lookaheads.as_mut_slice(), 0);
        while index < productions.len() {
            let (state, reduction) = lookback[productions[index].0 as usize];
            lookaheads[state].as_mut_slice()[reduction].union(tokens);
            index += 1;
        }
    };
    for state in automaton.state_ids() {
        walker.start_from(state);
        for (position, rule) in automaton.goto_rules(state).enumerate() {
            let (productions, follow) = (&*cfg.rules[rule].productions, follows.of(state, position));
            let mut changed = walker.next_changed(productions, 0);
            if changed == productions.len() {
                pooled[rule].union(follow);
                continue;
            }
            if !pooled[rule].is_empty() {
                hand_out(productions, &lookback, &pooled[rule]);
            }
            pooled[rule].clone_from(follow);
            while changed < productions.len() {
                let id = productions[changed];
                let end = walker.walk(id, &cfg.productions[id].rhs);
                let reduction = automaton.states[end].reductions.partition_point(|&other| other < id);
                lookback[id.index()] = (end.index(), reduction);
                changed = walker.next_changed(productions, changed + 1);
            }
        }
    }
    for (rule, tokens) in cfg.rules.iter().zip(&pooled).filter(|(_, tokens)| !tokens.is_empty()) {
        hand_out(&rule.productions, &lookback, tokens);
    }
    Ok(lookaheads)
}

/// The tokens that can follow each goto: DeRemer and Pennello, *Efficient Computation of LALR(1)
/// Look-Ahead Sets*. They are the FOLLOW sets of the grammar whose rules are marked with states.
pub struct GotoFollows {
    /// By state: the number of its first goto.
    first_goto: Vec<usize>,
    sets: Vec<BitSet>,
}

impl GotoFollows {
    pub fn new(cfg: &Cfg, sets: &Sets, automaton: &Automaton) -> Self {
        // "Read" depends only on where a goto leads, so it is worked out by state.
        let mut read: Vec<BitSet> = automaton.state_ids().map(|state| automaton.shifted_tokens(cfg, state)).collect();
        let is_nullable = |target: &&StateId| sets.nullable[RuleId(automaton.codes[**target])];
        let reads: Vec<Vec<u32>> = automaton
            .states
            .iter()
            .map(|state| state.gotos().iter().filter(is_nullable).map(|target| target.0).collect())
            .collect();
        graph::propagate(&reads, &mut read);

        let mut follows = GotoFollows { first_goto: Vec::with_capacity(read.len()), sets: Vec::new() };
        follows.sets.reserve_exact(automaton.states.iter().map(|state| state.goto_count).sum());
        for state in &automaton.states {
            follows.first_goto.push(follows.sets.len());
            follows.sets.extend(state.gotos().iter().map(|&target| read[target].clone()));
        }
        drop(read);
        graph::propagate(&follows.includes(cfg, sets, automaton), &mut follows.sets);
        follows
    }

    /// An edge from each goto that can end a production to the goto on that production's rule.
    fn includes(&self, cfg: &Cfg, sets: &Sets, automaton: &Automaton) -> Vec<Vec<u32>> {
        // By rule: each production that ends in a rule, and where the rules that can end it start.
        let mut endings: Vec<Vec<(ProductionId, usize)>> = vec![Vec::new(); cfg.rules.len()];
        for (id, production) in cfg.production_ids().zip(&cfg.productions) {
            let rhs = &*production.rhs;
            let solid = rhs.iter().rposition(|symbol| !matches!(symbol, Symbol::Rule(rule) if sets.nullable[*rule]));
            let from = solid.map_or(0, |at| at + usize::from(matches!(rhs[at], Symbol::Token(_))));
            endings[production.lhs].extend((from < rhs.len()).then_some((id, from)));
        }
        let mut edges = vec![Vec::new(); self.sets.len()];
        let mut walker = Walker::new(cfg, automaton);
        for state in automaton.state_ids() {
            walker.start_from(state);
            for (position, rule) in automaton.goto_rules(state).enumerate() {
                for &(id, from) in &endings[rule] {
                    let rhs = &*cfg.productions[id].rhs;
                    let mut at = walker.walk(id, &rhs[..from]);
                    for &symbol in &rhs[from..] {
                        let inner = automaton.position(at, symbol).expect("the closure holds the whole production");
                        edges[self.first_goto[at] + inner].push((self.first_goto[state] + position) as u32);
                        at = automaton.states[at].targets[inner];
                    }
                }
            }
        }
        edges
    }

    /// For the goto at `position` among those of `state`.
    pub fn of(&self, state: StateId, position: usize) -> &BitSet {
        &self.sets[self.first_goto[state] + position]
    }
}

/// Follows productions through the automaton. Where one ends depends only on where its first symbol leads.
struct Walker<'a> {
    automaton: &'a Automaton,
    start: StateId,
    /// By symbol: where it leads from `start`. The last is `start` itself, for empty productions.
    first_step: Box<[u32]>,
    /// By production: its first symbol, as an index of `first_step`.
    first_symbol: Box<[u32]>,
    /// By production: the first step and the end of its latest walk.
    latest: Box<[(u32, StateId)]>,
}

impl<'a> Walker<'a> {
    fn new(cfg: &Cfg, automaton: &'a Automaton) -> Self {
        let symbol_count = cfg.rules.len() + cfg.token_count();
        let code = |production: &Production| {
            production.rhs.first().map_or(symbol_count as u32, |&first| automaton.items.code(first))
        };
        Walker {
            automaton,
            start: StateId(0),
            first_step: vec![0; symbol_count + 1].into(),
            first_symbol: cfg.productions.iter().map(code).collect(),
            latest: vec![(u32::MAX, StateId(0)); cfg.productions.len()].into(),
        }
    }

    fn start_from(&mut self, state: StateId) {
        self.start = state;
        let own = &self.automaton.states[state];
        // With no goto, no production begins here.
        let (targets, codes) = (if own.goto_count == 0 { &[] } else { &*own.targets }, self.automaton.codes.as_slice());
        let mut index = 0;
        while index < targets.len() {
            self.first_step[codes[targets[index].0 as usize] as usize] = targets[index].0;
            index += 1;
        }
        self.first_step[self.first_step.len() - 1] = state.0;
    }

    /// The index of the first production, from `index` on, that may not end where its latest walk did.
    fn next_changed(&self, productions: &[ProductionId], mut index: usize) -> usize {
        while index < productions.len() {
            let id = productions[index].0 as usize;
            if self.first_step[self.first_symbol[id] as usize] != self.latest[id].0 {
                break;
            }
            index += 1;
        }
        index
    }

    /// `symbols` start the production, and are the same on each walk of it.
    fn walk(&mut self, id: ProductionId, symbols: &[Symbol]) -> StateId {
        let (id, mut index) = (id.0 as usize, 1);
        let first = if symbols.is_empty() { self.start.0 } else { self.first_step[self.first_symbol[id] as usize] };
        if first != self.latest[id].0 {
            let mut at = StateId(first);
            while index < symbols.len() {
                at = self.automaton.target(at, symbols[index]).expect("the closure holds the whole production");
                index += 1;
            }
            self.latest[id] = (first, at);
        }
        self.latest[id].1
    }
}
