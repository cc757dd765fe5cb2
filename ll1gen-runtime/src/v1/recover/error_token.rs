//! yacc's `error` token. It makes the moves that Bison's parsers do, so that no statement which they would drop
//! is completed, and has its action run.

use super::driver::Fault;
use super::log::Event;
use super::parser::{Parser, Trial};
use super::tokens::Position;
use crate::__v1::Lexeme;
use crate::__v1::format::{END, Fact, INVALID};
use crate::__v1::stack::Overlay;
use crate::__v1::tables::{Action, Read};
use crate::error::Report;
use alloc::vec::Vec;

/// How often one error may move on to another `error` in the grammar.
const MOST_MOVES: usize = 16;

impl Parser<'_> {
    /// Pops until `error` can be shifted, then drops tokens until one fits. Returns whether it can be shifted.
    pub fn use_error_token(&mut self, fault: &Fault, report: &Report) -> bool {
        let error = self.tables.fact(Fact::ErrorToken);
        if error == 0 {
            return false;
        }
        let mut stack = fault.trial().stack.clone();
        let reductions = self.reduce_on(&mut stack, fault.step().lexeme, error);
        let Some(mut symbols) = self.symbols_above_error(&stack, error) else { return false };
        self.shift_part(fault, fault.index());
        reductions.into_iter().for_each(|production| self.reduce(production, fault.step().lexeme.start));

        let mut dropped = Vec::new();
        for _ in 0..MOST_MOVES {
            if !self.yacc_resumes_elsewhere(self.after_error(symbols, error), error) {
                break;
            }
            self.shift_error(symbols, &dropped, report);
            let step = self.peek(&self.trial(), &mut 0);
            let reductions = self.reduce_on(&mut self.trial().stack, step.lexeme, error);
            reductions.into_iter().for_each(|production| self.reduce(production, step.lexeme.start));
            dropped = self.pass_over(self.trial(), Some(step.after));
            symbols = self.symbols_above_error(&self.trial().stack, error).unwrap_or(0);
        }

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
        dropped.append(&mut self.pass_over(shifted, resumption));
        self.shift_error(symbols, &dropped, report);
        true
    }

    /// Puts `error` in the place of `symbols` and `dropped`.
    fn shift_error(&mut self, symbols: usize, dropped: &[Lexeme], report: &Report) {
        let error = self.tables.fact(Fact::ErrorToken);
        let span = self.abandon(symbols, dropped);
        let next = self.peek(&self.after_error(0, error), &mut 0).lexeme.start;
        self.log.dropped.push(span.clone());
        if self.tables.fact(Fact::PassesErrors) != 0 {
            self.log.dropped_for.push(report.clone().located(self.tables, &mut self.locator, self.text));
        }
        self.enter(error, Event::ErrorToken { next }, span);
    }

    /// For each token that it drops, yacc reduces what it can, pops, and shifts `error` anew. That mostly comes to
    /// the same as one `error` for them all, but it can lead to another `error` in the grammar.
    fn yacc_resumes_elsewhere(&mut self, shifted: Trial, error: u32) -> bool {
        let mut trial = shifted.clone();
        loop {
            let step = self.peek(&trial, &mut 0);
            if !step.lexeme.damaged && self.allows(&trial.stack, step.lexeme.kind) {
                let mut simple = shifted.clone();
                self.feed(&mut trial, step.lexeme.kind, &mut 0);
                return self.resumption(shifted) != Some(trial.at)
                    || !self.feed(&mut simple, step.lexeme.kind, &mut 0)
                    || !self.has_same_states(&simple.stack, &trial.stack);
            }
            self.reduce_on(&mut trial.stack, step.lexeme, error);
            let symbols = self.symbols_above_error(&trial.stack, error).filter(|_| step.lexeme.kind != END);
            let Some(symbols) = symbols else { return false };
            trial.stack.pop(symbols);
            trial.at = step.after;
            self.feed(&mut trial, error, &mut 0);
        }
    }

    fn has_same_states(&self, one: &Overlay, other: &Overlay) -> bool {
        let unshared = one.len() - one.kept.min(other.kept).min(one.len());
        let is_same = |symbols| self.state_below(one, symbols) == self.state_below(other, symbols);
        one.len() == other.len() && (0..unshared).all(is_same)
    }

    /// How many symbols must be popped for `error` to be shifted.
    fn symbols_above_error(&self, stack: &Overlay, error: u32) -> Option<usize> {
        (0..stack.len()).find(|&symbols| self.shifts(self.state_below(stack, symbols), error))
    }

    fn shifts(&self, state: u32, token: u32) -> bool {
        matches!(self.tables.action(state, token), Action::Shift(_))
    }

    fn state_below(&self, stack: &Overlay, symbols: usize) -> u32 {
        let index = stack.len() - 1 - symbols;
        if index < stack.kept { self.states[index] } else { stack.pushed[index - stack.kept] }
    }

    /// The reductions that are made before `lexeme` is seen to be wrong. A state that can shift `error` makes none
    /// by default.
    fn reduce_on(&self, stack: &mut Overlay, lexeme: Lexeme, error: u32) -> Vec<u32> {
        let kind = if lexeme.damaged { INVALID } else { lexeme.kind };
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
