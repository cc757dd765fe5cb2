//! The searches that need both the lexer and the parser's table.

use super::parser;
use super::places::{Budget, Demand, Place, Places};
use super::words::Words;
use ll1gen_analysis::plan::Lr;
use ll1gen_analysis::table::Action;
use ll1gen_base::ids::TokenId;
use ll1gen_base::limits;
use ll1gen_base::ordered::{Map, Set};
use ll1gen_grammar::cfg::Symbol;
use ll1gen_lexer::Tie;
use std::cell::{Cell, OnceCell};

/// More ties than this would only bury the first.
const MOST_TIES: usize = 20;
/// Steps in the search for a place where a token wins.
const WINNING_STEPS: usize = 100_000;

pub(super) struct Finder<'a> {
    pub words: &'a Words<'a>,
    pub lr: &'a Lr,
    /// Most grammars have no overlap, and never need it.
    places: OnceCell<Places<'a>>,
    steps: Cell<usize>,
}

/// Tokens that the grammar allows at places where the lexer is in a mode that lacks them.
pub(super) struct Lack {
    pub mode: usize,
    pub tokens: Vec<TokenId>,
    /// Where the first is allowed.
    pub place: Place,
}

impl<'a> Finder<'a> {
    pub fn new(words: &'a Words<'a>, lr: &'a Lr) -> Self {
        Finder { words, lr, places: OnceCell::new(), steps: Cell::new(0) }
    }

    pub fn places(&self) -> &Places<'a> {
        self.places.get_or_init(|| Places::new(self.words, self.lr))
    }

    pub fn spend(&self, steps: usize) {
        self.steps.set(self.steps.get() + steps);
    }

    pub fn steps(&self) -> usize {
        self.steps.get()
    }

    /// The ties of soft tokens that can happen, each with a place where it does.
    pub fn soft_ties(&self) -> Vec<(&'a Tie, Place)> {
        let rules = &self.words.grammar.lex_rules;
        let budget = Budget::new(limits::LR_STEPS);
        let mut found = Vec::new();
        let mut pairs = Set::new();
        for tie in &self.words.lexer.soft_ties {
            let [Some(first), Some(second)] = tie.rules.map(|rule| rules[rule].token()) else { continue };
            if found.len() == MOST_TIES || pairs.contains(&(first, second)) || !self.share_a_state(first, second) {
                continue;
            }
            let mut demands = vec![Demand::token(first, true), Demand::token(second, true)];
            demands.extend(tie.unless_allowed.iter().map(|&token| Demand::token(token, false)));
            let mode = rules[tie.rules[0]].mode;
            if let Some(place) = self.places().find(&demands, &budget, &mut |place| self.can_be_in(place, mode)) {
                pairs.insert((first, second));
                found.push((tie, place));
            }
        }
        self.spend(limits::LR_STEPS - budget.left());
        found
    }

    fn share_a_state(&self, first: TokenId, second: TokenId) -> bool {
        let table = &self.lr.table;
        let acts_on = |state, token| table.action(state, token) != Action::Error;
        table.automaton.state_ids().any(|state| acts_on(state, first) && acts_on(state, second))
    }

    /// Whether the lexer is in `mode` at a place, or gets there by a skip.
    fn can_be_in(&self, place: &Place, mode: usize) -> bool {
        let mut skips = self.words.grammar.lex_rules.iter().filter(|rule| rule.token().is_none());
        let current = place.modes.current();
        current == mode
            || skips.any(|skip| skip.mode == current && place.modes.after(skip.transition).current() == mode)
    }

    pub fn lacks(&self) -> Vec<Lack> {
        let grammar = self.words.grammar;
        if grammar.modes.len() == 1 {
            return Vec::new();
        }
        let automaton = &self.lr.table.automaton;
        let mut lacks: Map<usize, Lack> = Map::new();
        for (index, approach) in self.places().approaches.iter().enumerate() {
            let mode = approach.modes.current();
            for &target in automaton.states[approach.state].shifts() {
                let Symbol::Token(token) = automaton.symbol(target) else { continue };
                if Some(token) == grammar.error_token
                    || self.words.layout(token).is_some()
                    || lacks.get(&mode).is_some_and(|lack| lack.tokens.contains(&token))
                    || self.words.rules_for(token, &approach.modes).is_some()
                {
                    continue;
                }
                let place = self.places().place(index, &[]);
                if let Some(place) = place.filter(|place| parser::allows(self.lr, &place.stack, &[token])) {
                    lacks.entry(mode).or_insert(Lack { mode, tokens: Vec::new(), place }).tokens.push(token);
                }
            }
        }
        lacks.into_values().collect()
    }

    /// Whether there is a place where the lexer reads some text as `token`, and the grammar allows that.
    pub fn can_win(&self, token: TokenId) -> bool {
        let grammar = self.words.grammar;
        let lexer = self.words.lexer;
        let budget = Budget::new(WINNING_STEPS);
        let mut wins_at =
            |place: &Place| {
                let Some(&[rule]) = self.words.rules_for(token, &place.modes).as_deref() else { return false };
                let allowed = |token| parser::allows(self.lr, &place.stack, &[token]);
                let start = lexer.dfa.starts[place.modes.current()];
                self.words.matches_of(rule).iter().filter(|_| budget.spend(20)).any(|word| {
                    lexer.scan(grammar, start, word, 0, &allowed).is_some_and(|read| read.token == Some(token))
                })
            };
        self.places().find(&[Demand::token(token, true)], &budget, &mut wins_at).is_some()
    }
}
