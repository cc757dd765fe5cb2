//! Nullable, FIRST and FOLLOW as they are worked out by hand: in rounds, each using only the one before.
//!
//! The last round, in which nothing changes, is left out.

use ll1gen_analysis::plan::Ll;
use ll1gen_analysis::shape;
use ll1gen_base::bitset::BitSet;
use ll1gen_base::ids::{RuleId, TokenId};
use ll1gen_grammar::cfg::{Cfg, Symbol};
use std::collections::{BTreeMap, BTreeSet};

/// What one round adds to one rule's set.
pub(crate) struct Gain {
    pub rule: RuleId,
    pub gained: BitSet,
    /// The whole set, after this round.
    pub now: BitSet,
}

/// By round: the rules that are found to be nullable in it.
pub(crate) fn nullable(cfg: &Cfg) -> Vec<BTreeSet<RuleId>> {
    let mut users = vec![Vec::new(); cfg.rules.len()];
    for production in &cfg.productions {
        for symbol in &production.rhs {
            if let Symbol::Rule(rule) = symbol {
                users[*rule].push(production);
            }
        }
    }
    let mut nullable = vec![false; cfg.rules.len()];
    let mut candidates: Vec<_> = cfg.productions.iter().collect();
    let mut rounds = Vec::new();
    loop {
        candidates.retain(|production| !nullable[production.lhs] && shape::all_nullable(&nullable, &production.rhs));
        let found: BTreeSet<RuleId> = candidates.iter().map(|production| production.lhs).collect();
        if found.is_empty() {
            return rounds;
        }
        found.iter().for_each(|&rule| nullable[rule] = true);
        candidates = found.iter().flat_map(|&rule| users[rule].iter().copied()).collect();
        rounds.push(found);
    }
}

/// What a family of sets must satisfy.
struct Constraints {
    /// What each rule's set holds whatever the others do.
    given: BTreeMap<RuleId, BitSet>,
    /// By rule: those whose sets hold all of its own.
    heirs: Vec<Vec<RuleId>>,
}

impl Constraints {
    fn new(ll: &Ll) -> Self {
        Constraints { given: BTreeMap::new(), heirs: vec![Vec::new(); ll.cfg.rules.len()] }
    }

    fn given(&mut self, ll: &Ll, rule: RuleId) -> &mut BitSet {
        self.given.entry(rule).or_insert_with(|| ll.sets.no_tokens())
    }

    fn solve(mut self, ll: &Ll) -> impl Iterator<Item = Vec<Gain>> {
        let mut sets = vec![ll.sets.no_tokens(); ll.cfg.rules.len()];
        std::iter::from_fn(move || {
            let mut gains = Vec::new();
            for (rule, mut gained) in std::mem::take(&mut self.given) {
                gained.subtract(&sets[rule]);
                if !sets[rule].union(&gained) {
                    continue;
                }
                for &heir in &self.heirs[rule] {
                    self.given.entry(heir).or_insert_with(|| ll.sets.no_tokens()).union(&gained);
                }
                gains.push(Gain { rule, gained, now: sets[rule].clone() });
            }
            (!gains.is_empty()).then_some(gains)
        })
    }
}

pub(crate) fn first(ll: &Ll) -> impl Iterator<Item = Vec<Gain>> {
    let mut constraints = Constraints::new(ll);
    for production in &ll.cfg.productions {
        for &symbol in &production.rhs {
            match symbol {
                Symbol::Token(token) => _ = constraints.given(ll, production.lhs).add(token),
                Symbol::Rule(rule) => constraints.heirs[rule].push(production.lhs),
            }
            if !shape::all_nullable(&ll.sets.nullable, &[symbol]) {
                break;
            }
        }
    }
    constraints.solve(ll)
}

pub(crate) fn follow(ll: &Ll) -> impl Iterator<Item = Vec<Gain>> {
    let mut constraints = Constraints::new(ll);
    ll.cfg.entries.iter().for_each(|&entry| _ = constraints.given(ll, entry).add(TokenId::END));
    let reachable = shape::reachable(&ll.cfg);
    for production in ll.cfg.productions.iter().filter(|production| reachable[production.lhs]) {
        for (position, symbol) in production.rhs.iter().enumerate() {
            if let Symbol::Rule(rule) = *symbol
                && ll.sets.add_first(&production.rhs[position + 1..], constraints.given(ll, rule))
            {
                constraints.heirs[production.lhs].push(rule);
            }
        }
    }
    constraints.solve(ll)
}
