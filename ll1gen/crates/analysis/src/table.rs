//! The ACTION table of an LR automaton, with conflicts settled and counted as Bison does.

use crate::automaton::Automaton;
use crate::lookahead::Lookaheads;
use crate::sets::Sets;
use ll1gen_base::ids::{ProductionId, StateId, TokenId};
use ll1gen_grammar::ast::Associativity;
use ll1gen_grammar::cfg::{Cfg, Symbol};
use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Action {
    Error,
    Shift(StateId),
    Reduce(ProductionId),
    Accept,
}

/// What precedence says of a shift/reduce conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ruling {
    Shift,
    Reduce,
    /// `%nonassoc`
    Error,
}

/// `None` where precedence does not settle it.
pub fn ruling(cfg: &Cfg, production: ProductionId, token: TokenId) -> Option<Ruling> {
    let (reduce, shift) = (cfg.productions[production].precedence?, cfg.token_precedence[token]?);
    match (reduce.level.cmp(&shift.level), shift.associativity) {
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Some(Ruling::Shift),
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Some(Ruling::Reduce),
        (Ordering::Equal, Associativity::Nonassoc) => Some(Ruling::Error),
        (Ordering::Equal, Associativity::Unspecified) => None,
    }
}

/// A cell that several actions claim before precedence.
#[derive(Clone, Debug)]
pub struct Contest {
    pub state: StateId,
    pub token: TokenId,
    /// What the parser does. An open conflict goes to the shift, or else to the earliest production.
    pub action: Action,
    /// Whether a shift, or acceptance, still claims it after precedence.
    pub shift: bool,
    /// The reductions that still claim it after precedence.
    pub reductions: Vec<ProductionId>,
    pub rulings: Vec<(ProductionId, Ruling)>,
}

impl Contest {
    pub fn is_conflict(&self) -> bool {
        usize::from(self.shift) + self.reductions.len() > 1
    }
}

#[derive(Clone, Debug)]
pub struct Table {
    pub automaton: Automaton,
    /// Before precedence, but without what `%greedy` forbids.
    pub lookaheads: Lookaheads,
    /// By state, then by token.
    pub contests: Vec<Contest>,
    /// By state. Precedence can remove every shift that leads to one.
    pub reachable: Vec<bool>,
}

impl Table {
    pub fn new(cfg: &Cfg, sets: &Sets, automaton: Automaton, mut lookaheads: Lookaheads) -> Self {
        let mut contests = Vec::new();
        for state in automaton.state_ids() {
            let (own, tokens) = (&automaton.states[state], &mut lookaheads[state]);
            for (&id, tokens) in own.reductions.iter().zip(tokens.iter_mut()) {
                sets.forbidden(cfg, &cfg.productions[id]).iter().for_each(|forbidden| tokens.subtract(forbidden));
            }
            if tokens.is_empty() || tokens.len() == 1 && own.shifts().is_empty() && !own.accepts {
                continue;
            }
            let (mut claimed, mut contested) = (automaton.shifted_tokens(cfg, state), sets.no_tokens());
            for tokens in tokens.iter() {
                contested.union(&claimed.intersection(tokens));
                claimed.union(tokens);
            }
            for token in contested.tokens() {
                let claims = own.reductions.iter().zip(tokens.iter()).filter(|(_, tokens)| tokens.has(token));
                contests.push(settle(cfg, state, token, shift(&automaton, state, token), claims.map(|(&id, _)| id)));
            }
        }
        let mut table = Table { reachable: vec![true; automaton.states.len()], automaton, lookaheads, contests };
        if table.cuts_shifts() {
            table.find_reachable(cfg);
        }
        table
    }

    pub fn cuts_shifts(&self) -> bool {
        self.contests.iter().any(|contest| !contest.shift && !contest.rulings.is_empty())
    }

    fn find_reachable(&mut self, cfg: &Cfg) {
        let mut reachable = vec![false; self.automaton.states.len()].into_boxed_slice();
        reachable[..cfg.entries.len()].fill(true);
        let mut work: Vec<StateId> = (0..cfg.entries.len()).map(StateId::new).collect();
        while let Some(state) = work.pop() {
            let cut = |target: StateId| match self.automaton.symbol(target) {
                Symbol::Token(token) => self.contest(state, token).is_some_and(|contest| !contest.shift),
                Symbol::Rule(_) => false,
            };
            for &target in &self.automaton.states[state].targets {
                if !reachable[target.index()] && !cut(target) {
                    reachable[target.index()] = true;
                    work.push(target);
                }
            }
        }
        self.reachable = reachable.into();
    }

    pub fn contests_in(&self, state: StateId) -> &[Contest] {
        let start = self.contests.partition_point(|contest| contest.state < state);
        let length = self.contests[start..].partition_point(|contest| contest.state == state);
        &self.contests[start..start + length]
    }

    pub fn contest(&self, state: StateId, token: TokenId) -> Option<&Contest> {
        let index = self.contests.binary_search_by_key(&(state, token), |contest| (contest.state, contest.token));
        index.ok().map(|index| &self.contests[index])
    }

    /// The cell as a textbook has it, with no default reductions.
    pub fn action(&self, state: StateId, token: TokenId) -> Action {
        if let Some(contest) = self.contest(state, token) {
            return contest.action;
        }
        let mut reductions = self.automaton.states[state].reductions.iter().zip(&self.lookaheads[state]);
        shift(&self.automaton, state, token)
            .or_else(|| reductions.find(|(_, tokens)| tokens.has(token)).map(|(&id, _)| Action::Reduce(id)))
            .unwrap_or(Action::Error)
    }

    /// The conflicts that precedence left, in states that can be reached.
    pub fn conflicts(&self) -> impl Iterator<Item = &Contest> {
        self.contests.iter().filter(|contest| contest.is_conflict() && self.reachable[contest.state])
    }

    pub fn state_count(&self) -> usize {
        self.reachable.iter().filter(|&&reachable| reachable).count()
    }

    /// One for each state and token.
    pub fn shift_reduce(&self) -> usize {
        self.conflicts().filter(|contest| contest.shift).count()
    }

    /// One less than the reductions, for each state and token.
    pub fn reduce_reduce(&self) -> usize {
        self.conflicts().map(|contest| contest.reductions.len() - 1).sum()
    }
}

pub(crate) fn shift(automaton: &Automaton, state: StateId, token: TokenId) -> Option<Action> {
    match token {
        TokenId::END => automaton.states[state].accepts.then_some(Action::Accept),
        _ => automaton.target(state, Symbol::Token(token)).map(Action::Shift),
    }
}

/// Each reduction in turn meets the shift, for as long as the shift stands.
pub(crate) fn settle(
    cfg: &Cfg,
    state: StateId,
    token: TokenId,
    mut shift: Option<Action>,
    claims: impl Iterator<Item = ProductionId>,
) -> Contest {
    let (mut reductions, mut rulings) = (Vec::new(), Vec::new());
    for production in claims {
        let ruled = shift.and_then(|_| ruling(cfg, production, token));
        rulings.extend(ruled.map(|ruling| (production, ruling)));
        if matches!(ruled, Some(Ruling::Reduce | Ruling::Error)) {
            shift = None;
        }
        if matches!(ruled, None | Some(Ruling::Reduce)) {
            reductions.push(production);
        }
    }
    let action = match rulings.last() {
        Some((_, Ruling::Error)) => None,
        _ => shift.or(reductions.first().map(|&production| Action::Reduce(production))),
    };
    Contest { state, token, action: action.unwrap_or(Action::Error), shift: shift.is_some(), reductions, rulings }
}
