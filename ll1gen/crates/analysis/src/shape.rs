//! What rules can derive and reach: nullable, useless, left-recursive and cyclic rules.

use ll1gen_base::graph;
use ll1gen_base::ids::{ProductionId, RuleId, TokenId};
use ll1gen_grammar::cfg::{Cfg, Production, Symbol};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// For each rule, whether it can match nothing.
pub fn nullable(cfg: &Cfg) -> Vec<bool> {
    derives(cfg, false)
}

/// For each rule, whether it matches any input at all.
pub fn productive(cfg: &Cfg) -> Vec<bool> {
    derives(cfg, true)
}

/// Counts down, for each production, the symbols not yet known to qualify.
fn derives(cfg: &Cfg, tokens_qualify: bool) -> Vec<bool> {
    let mut waiting = vec![0usize; cfg.productions.len()];
    let mut uses: Vec<Vec<usize>> = vec![Vec::new(); cfg.rules.len()];
    let mut ready: Vec<RuleId> = Vec::new();
    for (index, production) in cfg.productions.iter().enumerate() {
        for symbol in &production.rhs {
            match symbol {
                Symbol::Token(_) if tokens_qualify => continue,
                Symbol::Token(_) => {}
                Symbol::Rule(rule) => uses[*rule].push(index),
            }
            waiting[index] += 1;
        }
        if waiting[index] == 0 {
            ready.push(production.lhs);
        }
    }
    let mut qualifies = vec![false; cfg.rules.len()];
    while let Some(rule) = ready.pop() {
        if !std::mem::replace(&mut qualifies[rule], true) {
            for &index in &uses[rule] {
                waiting[index] -= 1;
                if waiting[index] == 0 {
                    ready.push(cfg.productions[index].lhs);
                }
            }
        }
    }
    qualifies
}

/// By rule: the cost of its cheapest match, and the production that gives it. Each production costs
/// `step`, besides its symbols. This is Knuth's generalisation of Dijkstra's algorithm.
pub fn cheapest(cfg: &Cfg, token_cost: impl Fn(TokenId) -> u64, step: u64) -> Vec<Option<(u64, ProductionId)>> {
    cheapest_by(cfg, &token_cost, step)
}

/// Not generic, so that it is compiled once.
fn cheapest_by(cfg: &Cfg, token_cost: &dyn Fn(TokenId) -> u64, step: u64) -> Vec<Option<(u64, ProductionId)>> {
    let mut costs = vec![step; cfg.productions.len()];
    let mut waiting = vec![0usize; cfg.productions.len()];
    let mut uses: Vec<Vec<ProductionId>> = vec![Vec::new(); cfg.rules.len()];
    let mut ready = BinaryHeap::new();
    for id in cfg.production_ids() {
        for &symbol in &cfg.productions[id].rhs {
            match symbol {
                Symbol::Token(token) => costs[id] += token_cost(token),
                Symbol::Rule(rule) => {
                    uses[rule].push(id);
                    waiting[id] += 1;
                }
            }
        }
        if waiting[id] == 0 {
            ready.push(Reverse((costs[id], id)));
        }
    }
    let mut best = vec![None; cfg.rules.len()];
    while let Some(Reverse((cost, id))) = ready.pop() {
        let rule = cfg.productions[id].lhs;
        if best[rule].is_none() {
            best[rule] = Some((cost, id));
            for &user in &uses[rule] {
                costs[user] = costs[user].saturating_add(cost);
                waiting[user] -= 1;
                if waiting[user] == 0 {
                    ready.push(Reverse((costs[user], user)));
                }
            }
        }
    }
    best
}

/// An edge from each rule to each rule that stands in it, at a position that `counts`.
pub fn edges(cfg: &Cfg, counts: impl Fn(&Production, usize) -> bool) -> Vec<Vec<u32>> {
    edges_that_count(cfg, &counts)
}

/// Not generic, so that it is compiled once.
fn edges_that_count(cfg: &Cfg, counts: &dyn Fn(&Production, usize) -> bool) -> Vec<Vec<u32>> {
    let mut edges = vec![Vec::new(); cfg.rules.len()];
    for production in &cfg.productions {
        for (position, symbol) in production.rhs.iter().enumerate() {
            if let Symbol::Rule(rule) = symbol
                && counts(production, position)
            {
                edges[production.lhs].push(rule.0);
            }
        }
    }
    edges
}

/// For each rule, whether an entry point leads to it.
pub fn reachable(cfg: &Cfg) -> Vec<bool> {
    graph::reachable(&edges(cfg, |_, _| true), cfg.entries.iter().map(|entry| entry.0))
}

/// Drops the productions that take part in no sentence.
pub fn prune(cfg: &mut Cfg) {
    let productive = productive(cfg);
    cfg.retain(|production| {
        production.rhs.iter().all(|symbol| !matches!(symbol, Symbol::Rule(rule) if !productive[*rule]))
    });
    let reachable = reachable(cfg);
    cfg.retain(|production| reachable[production.lhs]);
}

pub fn all_nullable(nullable: &[bool], symbols: &[Symbol]) -> bool {
    symbols.iter().all(|symbol| matches!(symbol, Symbol::Rule(rule) if nullable[rule.index()]))
}

/// Groups of rules that can each begin with all the others: directly, indirectly or behind nullable rules.
pub fn left_recursive(cfg: &Cfg, nullable: &[bool]) -> Vec<Vec<RuleId>> {
    cycles(&edges(cfg, |production, at| all_nullable(nullable, &production.rhs[..at])))
}

/// Groups of rules that can each derive just themselves.
pub fn cyclic(cfg: &Cfg, nullable: &[bool]) -> Vec<Vec<RuleId>> {
    cycles(&edges(cfg, |production, at| stands_alone(nullable, production, at)))
}

/// Whether everything but the symbol at `position` can match nothing.
pub fn stands_alone(nullable: &[bool], production: &Production, position: usize) -> bool {
    all_nullable(nullable, &production.rhs[..position]) && all_nullable(nullable, &production.rhs[position + 1..])
}

pub(crate) fn cycles(edges: &[Vec<u32>]) -> Vec<Vec<RuleId>> {
    graph::cycles(edges).into_iter().map(|group| group.into_iter().map(RuleId).collect()).collect()
}
