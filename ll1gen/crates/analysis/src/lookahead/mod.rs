//! The tokens on which each reduction of an automaton is made.

mod lookback;
mod walker;

use crate::automaton::Automaton;
use crate::sets::Sets;
use ll1gen_base::bitset::BitSet;
use ll1gen_base::diagnostic::Fallible;
use ll1gen_base::graph;
use ll1gen_base::ids::{ProductionId, RuleId, StateId};
use ll1gen_grammar::cfg::{Cfg, Symbol};
use lookback::Lookback;
use walker::Walker;

/// By state, then in the order of the state's reductions.
pub type Lookaheads = Vec<Vec<BitSet>>;

fn check_memory(cfg: &Cfg, automaton: &Automaton) -> Fallible<()> {
    let mut sets = 0;
    for state in &automaton.states {
        sets += 1 + state.reductions.len() + state.goto_count;
    }
    super::check_set_memory(cfg, sets)
}

fn each_reduction(cfg: &Cfg, automaton: &Automaton, tokens: &dyn Fn(ProductionId) -> BitSet) -> Fallible<Lookaheads> {
    check_memory(cfg, automaton)?;
    Ok(automaton.states.iter().map(|state| state.reductions.iter().map(|&id| tokens(id)).collect()).collect())
}

/// LR(0): every token.
pub fn lr0(cfg: &Cfg, sets: &Sets, automaton: &Automaton) -> Fallible<Lookaheads> {
    let mut all = sets.no_tokens();
    for token in 0..cfg.token_count() {
        all.insert(token);
    }
    each_reduction(cfg, automaton, &|_| all.clone())
}

/// SLR(1): the FOLLOW set of the rule. A helper gets its LALR(1) set instead, since one written by
/// hand for each place would not pool the tokens of all the places that share it.
pub(crate) fn slr1(cfg: &Cfg, sets: &Sets, automaton: &Automaton) -> Fallible<Lookaheads> {
    let is_helper = |id: ProductionId| cfg.rules[cfg.productions[id].lhs].helper.is_some();
    let follow = |id: ProductionId| sets.follow[cfg.productions[id].lhs].clone();
    if !cfg.production_ids().any(is_helper) {
        return each_reduction(cfg, automaton, &follow);
    }
    let mut lookaheads = lalr1(cfg, sets, automaton)?;
    for state in automaton.state_ids() {
        for (index, &id) in automaton.states[state].reductions.iter().enumerate() {
            if !is_helper(id) {
                lookaheads[state][index] = follow(id);
            }
        }
    }
    Ok(lookaheads)
}

/// LALR(1), or LR(1) on an automaton whose states have been split. This is DeRemer and Pennello, *Efficient
/// Computation of LALR(1) Look-Ahead Sets*, in which (p, A) is the goto from state p on rule A:
///
/// ```text
/// Read(p, A)   = DR(p, A)   ∪ ⋃ { Read(r, C)    | (p, A) reads (r, C) }
/// Follow(p, A) = Read(p, A) ∪ ⋃ { Follow(p′, B) | (p, A) includes (p′, B) }
/// LA(q, A → ω) =              ⋃ { Follow(p, A)  | (q, A → ω) lookback (p, A) }
/// ```
pub fn lalr1(cfg: &Cfg, sets: &Sets, automaton: &Automaton) -> Fallible<Lookaheads> {
    let empty = each_reduction(cfg, automaton, &|_| sets.no_tokens())?;
    let follow = GotoFollows::new(cfg, sets, automaton);
    let mut lookback = Lookback::new(cfg, sets, automaton, empty);
    for state in automaton.state_ids() {
        lookback.start_from(state);
        for (position, rule) in automaton.goto_rules(state).enumerate() {
            lookback.add(rule, follow.of(state, position));
        }
    }
    Ok(lookback.finish())
}

/// The paper's Read. It depends only on where a goto leads, so it is worked out by state.
fn read_sets(cfg: &Cfg, sets: &Sets, automaton: &Automaton) -> Vec<BitSet> {
    let mut read = Vec::with_capacity(automaton.states.len());
    let mut reads = vec![Vec::new(); automaton.states.len()];
    for state in automaton.state_ids() {
        let directly_read = automaton.shifted_tokens(cfg, state);
        read.push(directly_read);
        for &target in automaton.states[state].gotos() {
            if sets.nullable[RuleId(automaton.codes[target])] {
                reads[state].push(target.0);
            }
        }
    }
    graph::propagate(&reads, &mut read);
    read
}

/// The paper's Follow: the tokens that can come after each goto. They are the FOLLOW sets of the grammar whose rules
/// are marked with states.
pub struct GotoFollows {
    /// By state: the number of its first goto.
    first_goto: Vec<usize>,
    sets: Vec<BitSet>,
}

impl GotoFollows {
    pub fn new(cfg: &Cfg, sets: &Sets, automaton: &Automaton) -> Self {
        let mut follow = GotoFollows::starting_as(read_sets(cfg, sets, automaton), automaton);
        let includes = follow.includes(cfg, sets, automaton);
        graph::propagate(&includes, &mut follow.sets);
        follow
    }

    /// Gives each goto the set of the state that it leads to.
    fn starting_as(read: Vec<BitSet>, automaton: &Automaton) -> Self {
        let mut first_goto = Vec::with_capacity(read.len());
        let mut sets = Vec::with_capacity(automaton.states.iter().map(|state| state.goto_count).sum());
        for state in &automaton.states {
            first_goto.push(sets.len());
            for &target in state.gotos() {
                sets.push(read[target].clone());
            }
        }
        GotoFollows { first_goto, sets }
    }

    /// The paper's "includes": an edge from each goto that can end a production to the goto on its rule.
    fn includes(&self, cfg: &Cfg, sets: &Sets, automaton: &Automaton) -> Vec<Vec<u32>> {
        // By rule: each production that ends in a rule, and where the rules that can end it start.
        let mut endings: Vec<Vec<(ProductionId, usize)>> = vec![Vec::new(); cfg.rules.len()];
        for id in cfg.production_ids() {
            let production = &cfg.productions[id];
            let rhs = &*production.rhs;
            let solid = rhs.iter().rposition(|symbol| !matches!(symbol, Symbol::Rule(rule) if sets.nullable[*rule]));
            let from = solid.map_or(0, |at| at + usize::from(matches!(rhs[at], Symbol::Token(_))));
            if from < rhs.len() {
                endings[production.lhs].push((id, from));
            }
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
