//! yacc's `error` token. It makes the moves that Bison's parsers do, so that no statement which they would drop
//! is completed, and has its action run.

use super::driver::Fault;
use super::log::Event;
use super::parser::{Parser, Trial};
use super::tokens::Position;
use crate::__v1::format::{END, Fact, INVALID};
use crate::__v1::stack::Overlay;
use crate::__v1::tables::{Action, Read};
use crate::error::Report;
use alloc::vec::Vec;

impl Parser<'_> {
    /// Pops until `error` can be shifted, then drops tokens until one fits. Returns whether it can be shifted.
    pub fn use_error_token(&mut self, fault: &Fault, report: &Report) -> bool {
        let error = self.tables.fact(Fact::ErrorToken);
        if error == 0 {
            return false;
        }
        let lexeme = fault.step().lexeme;
        let mut stack = fault.trial().stack.clone();
        let reductions = self.reduce_on(&mut stack, if lexeme.damaged { INVALID } else { lexeme.kind }, error);
        let Some(mut symbols) = (0..stack.len()).find(|&symbols| self.shifts(self.state_below(&stack, symbols), error))
        else {
            return false;
        };
        self.shift_part(fault, fault.index());
        reductions.into_iter().for_each(|production| self.reduce(production, lexeme.start));

        let mut shifted = self.after_error(symbols, error);
        let mut resumption = self.resumption(shifted.clone());
        let outer_brackets = self.entries[self.entries.len() - 1 - symbols].situation.lines.open_brackets;
        // A bracket that is never closed hides the line ends after it from `%indent`.
        if resumption.is_none() && shifted.at.situation.lines.open_brackets > outer_brackets {
            shifted.at.situation.lines.open_brackets = outer_brackets;
            resumption = self.resumption(shifted.clone());
        }
        // Here yacc gives up, and so drops each statement that is still open.
        if resumption.is_none() {
            let outermost = self.states.iter().position(|&state| self.shifts(state, error));
            symbols = outermost.map_or(symbols, |index| self.states.len() - 1 - index);
        }
        let dropped = self.pass_over(shifted, resumption);
        let span = self.abandon(symbols, &dropped);
        let next = self.peek(&self.after_error(0, error), &mut 0).lexeme.start;
        self.log.dropped.push(span.clone());
        if self.tables.fact(Fact::PassesErrors) != 0 {
            self.log.dropped_for.push(report.clone().located(self.tables, &mut self.locator, self.text));
        }
        self.enter(error, Event::ErrorToken { next }, span);
        true
    }

    fn shifts(&self, state: u32, token: u32) -> bool {
        matches!(self.tables.action(state, token), Action::Shift(_))
    }

    fn state_below(&self, stack: &Overlay, symbols: usize) -> u32 {
        let index = stack.len() - 1 - symbols;
        if index < stack.kept { self.states[index] } else { stack.pushed[index - stack.kept] }
    }

    /// The reductions that are made before `kind` is seen to be wrong. A state that can shift `error` makes none
    /// by default.
    fn reduce_on(&self, stack: &mut Overlay, kind: u32, error: u32) -> Vec<u32> {
        // Precedence and `%expect` can favour an empty production for ever.
        let most = stack.pushed.len() + self.tables.fact(Fact::States) as usize;
        let mut reductions = Vec::new();
        loop {
            let state = stack.top(&self.states);
            let is_default = self.tables.cell(2 * state, kind) == 0;
            match self.tables.action(state, kind) {
                Action::Reduce(production)
                    if stack.pushed.len() <= most && !(is_default && self.shifts(state, error)) =>
                {
                    stack.reduce(self.tables, &self.states, production);
                    reductions.push(production);
                }
                _ => return reductions,
            }
        }
    }

    fn after_error(&self, symbols: usize, error: u32) -> Trial {
        let mut trial = self.trial();
        trial.stack.pop(symbols);
        self.feed(&mut trial, error, &mut 0);
        trial
    }

    /// The place before the first token that fits `trial`.
    fn resumption(&mut self, mut trial: Trial) -> Option<Position> {
        loop {
            let step = self.peek(&trial, &mut 0);
            if !step.lexeme.damaged && self.allows(&trial.stack, step.lexeme.kind) {
                return Some(trial.at);
            }
            trial.at = Some(step.after).filter(|_| step.lexeme.kind != END)?;
        }
    }
}
