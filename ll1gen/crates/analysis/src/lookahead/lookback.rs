//! The "lookback" relation, tuned: it is never stored whole.
//!
//! Where a rule's productions are reduced seldom changes from one goto on the rule to the next. So only the latest
//! places are kept, and the tokens of those gotos are pooled until a place changes.

use super::Lookaheads;
use super::walker::Walker;
use crate::automaton::Automaton;
use crate::sets::Sets;
use ll1gen_base::bitset::BitSet;
use ll1gen_base::ids::{RuleId, StateId};
use ll1gen_grammar::cfg::Cfg;

/// A state, and the index of one of its reductions.
#[derive(Clone, Copy, Default)]
struct Place {
    state: usize,
    reduction: usize,
}

pub(super) struct Lookback<'a> {
    cfg: &'a Cfg,
    automaton: &'a Automaton,
    walker: Walker<'a>,
    /// By production: where it is reduced, if it is begun at the latest goto on its rule.
    places: Box<[Place]>,
    /// By rule: the tokens that are yet to be given to those places.
    pooled: Vec<BitSet>,
    lookaheads: Lookaheads,
}

impl<'a> Lookback<'a> {
    pub fn new(cfg: &'a Cfg, sets: &Sets, automaton: &'a Automaton, lookaheads: Lookaheads) -> Self {
        Lookback {
            cfg,
            automaton,
            walker: Walker::new(cfg, automaton),
            places: vec![Place::default(); cfg.productions.len()].into(),
            pooled: vec![sets.no_tokens(); cfg.rules.len()],
            lookaheads,
        }
    }

    pub fn start_from(&mut self, state: StateId) {
        self.walker.start_from(state);
    }

    /// Adds `follow` to each reduction that looks back to the goto on `rule`, in the state in hand.
    pub fn add(&mut self, rule: RuleId, follow: &BitSet) {
        let productions = &*self.cfg.rules[rule].productions;
        let mut changed = self.walker.next_changed(productions, 0);
        if changed == productions.len() {
            self.pooled[rule].union(follow);
            return;
        }
        self.hand_out(rule);
        self.pooled[rule].clone_from(follow);
        while changed < productions.len() {
            let id = productions[changed];
            let end = self.walker.walk(id, &self.cfg.productions[id].rhs);
            let reduction = self.automaton.states[end].reductions.partition_point(|&other| other < id);
            self.places[id.index()] = Place { state: end.index(), reduction };
            changed = self.walker.next_changed(productions, changed + 1);
        }
    }

    pub fn finish(mut self) -> Lookaheads {
        for rule in self.cfg.rule_ids() {
            self.hand_out(rule);
        }
        self.lookaheads
    }

    fn hand_out(&mut self, rule: RuleId) {
        let tokens = &self.pooled[rule];
        if tokens.is_empty() {
            return;
        }
        let productions = &*self.cfg.rules[rule].productions;
        let lookaheads = self.lookaheads.as_mut_slice();
        let mut index = 0;
        while index < productions.len() {
            let Place { state, reduction } = self.places[productions[index].0 as usize];
            lookaheads[state].as_mut_slice()[reduction].union(tokens);
            index += 1;
        }
    }
}
