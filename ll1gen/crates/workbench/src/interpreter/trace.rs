//! The pushdown automaton at work, move by move, on the tables as `analyze` prints them.

use super::driver::{Driver, Seen};
use ll1gen_analysis::plan::{Ll, Lr};
use ll1gen_analysis::table::Action;
use ll1gen_base::diagnostic::printable;
use ll1gen_base::ids::{ProductionId, StateId, TokenId};
use ll1gen_grammar::cfg::{Cfg, Symbol};

/// About how many characters of the stack and of the input a move shows. That keeps a trace linear.
const STACK_WIDTH: usize = 48;
const INPUT_WIDTH: usize = 28;

/// What the automaton has in hand, and what it does.
pub struct Move {
    /// Its top is on the left for LL, and on the right for LR.
    pub stack: String,
    /// The lookahead, and some tokens after it.
    pub input: String,
    pub action: String,
    pub effect: Effect,
}

#[derive(Clone, Copy)]
pub enum Effect {
    Predict(ProductionId),
    Match,
    Shift(StateId),
    /// With the state that the rule then leads to.
    Reduce(ProductionId, Option<StateId>),
    Accept,
    Reject,
}

/// `seen` is what [`Driver::parse`] saw of an input that it accepted, or rejected for its syntax.
pub fn moves<'a>(driver: &'a Driver<'a>, seen: &'a [Seen]) -> impl Iterator<Item = Move> + 'a {
    let start = Symbol::Rule(driver.grammar.entries[driver.entry]);
    let mut machine = Machine {
        driver,
        rest: seen,
        symbols: vec![Symbol::Token(TokenId::END), start],
        states: vec![StateId::new(driver.entry)],
    };
    let goes_on = |last: &Move| !matches!(last.effect, Effect::Accept | Effect::Reject | Effect::Reduce(_, None));
    std::iter::successors(Some(machine.step()), move |last| goes_on(last).then(|| machine.step()))
}

struct Machine<'a> {
    driver: &'a Driver<'a>,
    rest: &'a [Seen],
    /// The stack for LL.
    symbols: Vec<Symbol>,
    /// The stack for LR.
    states: Vec<StateId>,
}

impl Machine<'_> {
    fn step(&mut self) -> Move {
        let stack = self.stack_text();
        let tokens = self.rest.iter().map(|seen| seen.map_or("?".to_owned(), |token| self.token_text(token)));
        let input = within(INPUT_WIDTH, tokens).join(" ");
        let (effect, action) = match (self.rest.first().copied().flatten(), &self.driver.ll) {
            (None, _) => (Effect::Reject, "error: what comes next is no token".to_owned()),
            (Some(token), Some(ll)) => self.predict(ll, token),
            (Some(token), None) => self.shift_or_reduce(token),
        };
        Move { stack, input, action, effect }
    }

    fn predict(&mut self, ll: &Ll, token: TokenId) -> (Effect, String) {
        let name = self.token_text(token);
        match self.symbols.pop().unwrap_or(Symbol::Token(TokenId::END)) {
            Symbol::Token(top) if top != token => {
                (Effect::Reject, format!("error: {} on the stack does not match {name}", self.token_text(top)))
            }
            Symbol::Token(TokenId::END) => (Effect::Accept, "accept".to_owned()),
            Symbol::Token(_) => {
                self.rest = &self.rest[1..];
                (Effect::Match, format!("match {name}"))
            }
            Symbol::Rule(rule) => match ll.table.cell(&ll.cfg, rule, token).first() {
                None => (Effect::Reject, format!("error: the cell [{}, {name}] is empty", ll.cfg.rules[rule].name)),
                Some(&id) => {
                    self.symbols.extend(ll.cfg.productions[id].rhs.iter().rev());
                    (Effect::Predict(id), format!("predict {}", self.production_text(&ll.cfg, id)))
                }
            },
        }
    }

    fn shift_or_reduce(&mut self, token: TokenId) -> (Effect, String) {
        let Lr { cfg, table, .. } = &self.driver.lr;
        let state = self.states[self.states.len() - 1];
        match table.action(state, token) {
            Action::Accept => (Effect::Accept, "accept".to_owned()),
            Action::Error => {
                let cause = if table.contest(state, token).is_some() { ", because of %nonassoc" } else { "" };
                (Effect::Reject, format!("error: the cell [{}, {}] is empty{cause}", state.0, self.token_text(token)))
            }
            Action::Shift(next) => {
                self.states.push(next);
                self.rest = &self.rest[1..];
                (Effect::Shift(next), format!("shift {}", next.0))
            }
            Action::Reduce(id) => {
                let production = &cfg.productions[id];
                self.states.truncate(self.states.len() - production.rhs.len());
                let next = table.automaton.target(self.states[self.states.len() - 1], Symbol::Rule(production.lhs));
                self.states.extend(next);
                (Effect::Reduce(id, next), format!("reduce {}", self.production_text(cfg, id)))
            }
        }
    }

    fn stack_text(&self) -> String {
        let text = |cfg: &Cfg, symbol: Symbol| printable(&cfg.symbol_text(self.driver.grammar, symbol));
        if let Some(ll) = &self.driver.ll {
            return within(STACK_WIDTH, self.symbols.iter().rev().map(|&symbol| text(&ll.cfg, symbol))).join(" ");
        }
        let lr = &self.driver.lr;
        let entries = self.states.iter().enumerate().rev().map(|(height, &state)| match height {
            0 => state.0.to_string(),
            _ => format!("{} {}", text(&lr.cfg, lr.table.automaton.symbol(state)), state.0),
        });
        within(STACK_WIDTH, entries).into_iter().rev().collect::<Vec<_>>().join(" ")
    }

    fn token_text(&self, token: TokenId) -> String {
        printable(&self.driver.grammar.token_text(token))
    }

    fn production_text(&self, cfg: &Cfg, id: ProductionId) -> String {
        printable(&cfg.production_text(self.driver.grammar, id))
    }
}

/// The first of `words` that fit in `width`, at least one, and then `…` if there are more.
fn within(width: usize, words: impl Iterator<Item = String>) -> Vec<String> {
    let (mut kept, mut used) = (Vec::new(), 0);
    for word in words {
        used += word.chars().count() + 1;
        if used > width && !kept.is_empty() {
            kept.push("…".to_owned());
            break;
        }
        kept.push(word);
    }
    kept
}
