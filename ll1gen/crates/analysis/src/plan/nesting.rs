//! Tells nesting from lists, so that both engines limit the one and not the other.
//!
//! A use of a rule *nests* if it can lead back to the rule that it stands in, and some symbol comes
//! before it. Right recursion, where each rule of a cycle ends in the next, is a list.

use crate::shape;
use ll1gen_base::graph::{self, Components};
use ll1gen_base::ids::RuleId;
use ll1gen_grammar::cfg::{Cfg, Production, Symbol};

pub struct Nesting {
    /// By rule: its component among all uses.
    recursion: Vec<u32>,
    /// By rule: its group among `tail_groups`.
    tail_group: Vec<Option<usize>>,
    /// The cycles of rules that end in one another.
    pub tail_groups: Vec<Vec<RuleId>>,
    /// By rule: its component among the uses that would not count otherwise.
    uncounted: Vec<u32>,
    /// By rule: whether it can lead back to itself, other than as a loop.
    pub recursive: Vec<bool>,
}

impl Nesting {
    pub fn new(cfg: &Cfg) -> Self {
        let loops: Vec<bool> =
            cfg.rule_ids().map(|rule| cfg.productions_of(rule).any(Production::is_left_recursive)).collect();
        let calls = shape::edges(cfg, |production, at| at > 0 || !production.is_left_recursive());
        let tail_calls = shape::edges(cfg, |production, at| at + 1 == production.rhs.len() && !loops[production.lhs]);
        let mut nesting = Nesting {
            recursion: Components::new(&calls).of,
            tail_group: vec![None; cfg.rules.len()],
            tail_groups: Vec::new(),
            uncounted: Vec::new(),
            recursive: vec![false; cfg.rules.len()],
        };
        graph::cycles(&calls).iter().flatten().for_each(|&rule| nesting.recursive[rule as usize] = true);
        for (index, group) in graph::cycles(&tail_calls).into_iter().enumerate() {
            group.iter().for_each(|&rule| nesting.tail_group[rule as usize] = Some(index));
            nesting.tail_groups.push(group.into_iter().map(RuleId).collect());
        }
        let free = |production: &Production, at: usize| {
            (at > 0 || !production.is_left_recursive())
                && (nesting.continues_list(production, at) || begins(cfg, production, at))
        };
        nesting.uncounted = Components::new(&shape::edges(cfg, free)).of;
        nesting
    }

    pub fn tail_group(&self, rule: RuleId) -> Option<usize> {
        self.tail_group[rule]
    }

    /// Whether the symbol at `position` is the rest of a right-recursive list.
    pub fn continues_list(&self, production: &Production, position: usize) -> bool {
        let group = self.tail_group[production.lhs];
        matches!(production.rhs[position..], [Symbol::Rule(next)] if group.is_some() && self.tail_group[next] == group)
    }

    /// Whether the symbol at `position` is one level deeper than its production. Every recursion
    /// that is not a list passes through such a place.
    pub fn nests(&self, cfg: &Cfg, production: &Production, position: usize) -> bool {
        let Some(&Symbol::Rule(inner)) = production.rhs.get(position) else { return false };
        let outer = production.lhs;
        self.recursion[inner] == self.recursion[outer]
            && !self.continues_list(production, position)
            && (position > 0 || !production.is_left_recursive())
            && (!begins(cfg, production, position) || self.uncounted[inner] == self.uncounted[outer])
    }
}

/// Whether the symbol at `position` begins its production, or begins one more element of a list.
fn begins(cfg: &Cfg, production: &Production, position: usize) -> bool {
    let in_list = cfg.rules[production.lhs].helper.is_some() && production.is_left_recursive();
    let first_element = |other: &Production| {
        other.rhs.first() == Some(&production.rhs[position]) && production.rhs[position..] == other.rhs
    };
    position == 0 || in_list && cfg.productions_of(production.lhs).any(first_element)
}
