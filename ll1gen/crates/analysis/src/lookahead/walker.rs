//! Tuning for both relations that follow productions through the automaton: "includes" and "lookback".
//!
//! The loops index by hand, since a build script runs unoptimised.

use crate::automaton::Automaton;
use ll1gen_base::ids::{ProductionId, StateId};
use ll1gen_grammar::cfg::{Cfg, Production, Symbol};

/// Follows productions through the automaton. Where one ends depends only on where its first symbol leads.
pub(super) struct Walker<'a> {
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
    pub fn new(cfg: &Cfg, automaton: &'a Automaton) -> Self {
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

    pub fn start_from(&mut self, state: StateId) {
        self.start = state;
        let own = &self.automaton.states[state];
        // With no goto, no production begins here.
        let targets = if own.goto_count == 0 { &[] } else { &*own.targets };
        let codes = self.automaton.codes.as_slice();
        let mut index = 0;
        while index < targets.len() {
            self.first_step[codes[targets[index].0 as usize] as usize] = targets[index].0;
            index += 1;
        }
        self.first_step[self.first_step.len() - 1] = state.0;
    }

    /// The index of the first production, from `index` on, that may not end where its latest walk did.
    pub fn next_changed(&self, productions: &[ProductionId], mut index: usize) -> usize {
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
    pub fn walk(&mut self, id: ProductionId, symbols: &[Symbol]) -> StateId {
        let id = id.0 as usize;
        let first = if symbols.is_empty() { self.start.0 } else { self.first_step[self.first_symbol[id] as usize] };
        if first != self.latest[id].0 {
            let mut at = StateId(first);
            let mut index = 1;
            while index < symbols.len() {
                at = self.automaton.target(at, symbols[index]).expect("the closure holds the whole production");
                index += 1;
            }
            self.latest[id] = (first, at);
        }
        self.latest[id].1
    }
}
