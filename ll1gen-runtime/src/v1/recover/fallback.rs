//! Ways to go on when the search finds nothing: closing what is open, and skipping.

use super::driver::Fault;
use super::parser::{Parser, Trial};
use super::search::{CONFIRMING_TOKENS, Edit, Repair};
use super::tokens::{Position, Step};
use crate::__v1::Lexeme;
use crate::__v1::format::{END, Fact, INVALID};
use crate::__v1::lexer::Situation;
use alloc::vec::Vec;
use core::ops::Range;

/// How many symbols skipping may abandon, before the end of the input.
const MOST_POPS: usize = 64;

/// What skipping did.
pub(super) struct Skip {
    /// The bytes of the unfinished symbols.
    pub unfinished: Range<usize>,
    pub has_moved: bool,
    pub next: Lexeme,
}

impl Parser<'_> {
    /// At the end of the input, closes one thing after another, however many there are.
    pub fn close_all(&mut self, fault: &Fault) -> Option<Repair> {
        if self.tokens.can_drop(&fault.step()) {
            return None;
        }
        let mut repair = Repair::at(fault, fault.index());
        // The part of the stack that insertions have pushed stays short, since each round pops an opener.
        let budget = self.budget() + 8 * self.states.len() * self.tables.fact(Fact::Tokens) as usize;
        let mut steps = 0;
        while !self.ends_well(&repair.trial, &mut steps) {
            let (kind, trial) =
                self.closer(&repair.trial, &mut steps).or_else(|| self.filler(&repair.trial, &mut steps))?;
            repair.doubt = repair.doubt.max(self.doubt(kind, &trial));
            repair.trial = trial;
            repair.edits.push(Edit::Insert(kind));
            if steps > budget {
                return None;
            }
        }
        Some(repair)
    }

    fn ends_well(&mut self, trial: &Trial, steps: &mut usize) -> bool {
        self.read_up_to(&mut trial.clone(), Position::ACCEPTED, steps)
    }

    fn inserted(&mut self, trial: &Trial, kind: u32, steps: &mut usize) -> Option<(u32, Trial)> {
        let mut trial = trial.clone();
        *steps += trial.stack.pushed.len() / 8;
        self.insert(&mut trial, kind, steps).then_some((kind, trial))
    }

    fn closer(&mut self, trial: &Trial, steps: &mut usize) -> Option<(u32, Trial)> {
        self.tables
            .real_tokens()
            .find_map(|kind| self.inserted(trial, kind, steps).filter(|(_, after)| self.closes(after)))
    }

    /// What is needed before anything can be closed, as after `[1,`.
    fn filler(&mut self, trial: &Trial, steps: &mut usize) -> Option<(u32, Trial)> {
        let mut fillers: Vec<_> =
            self.tables.real_tokens().filter_map(|kind| self.inserted(trial, kind, steps)).collect();
        fillers.retain(|(_, after)| self.closer(after, steps).is_some() || self.ends_well(after, steps));
        fillers.into_iter().min_by_key(|(kind, after)| self.doubt(*kind, after))
    }

    /// Abandons the top `symbols`, and passes over the tokens before `until`.
    pub fn skip(&mut self, until: Position, symbols: usize) -> Skip {
        let has_moved = until != self.at;
        let resumed = self.resumed(until, symbols).at;
        let dropped = self.pass_over(self.trial(), Some(until));
        let popped = &self.entries[self.entries.len() - symbols..];
        let start =
            popped.iter().find(|entry| !entry.span.is_empty()).map_or(self.last_end(), |entry| entry.span.start);
        let unfinished = start..self.last_end();
        self.abandon(symbols, &dropped);
        self.at = resumed;
        Skip { unfinished, has_moved, next: self.peek(&self.trial(), &mut 0).lexeme }
    }

    /// The parse at `at`, as if neither the top `symbols` nor the tokens before `at` had been there.
    fn resumed(&self, at: Position, symbols: usize) -> Trial {
        let mut situation: Situation = self.entries[self.entries.len() - 1 - symbols].situation;
        situation.lines.within_line = at.situation.lines.within_line;
        let mut trial = Trial { at: Position { offset: at.offset, situation }, ..self.trial() };
        trial.stack.pop(symbols);
        trial
    }

    /// The first place from which the parse can go on, and after how many pops.
    pub fn safe_place(&mut self) -> Option<(Position, usize)> {
        let mut budget = self.budget();
        let mut steps = 0;
        // By token: the numbers of pops after which it fits.
        let mut pops: Vec<Option<Vec<usize>>> = alloc::vec![None; self.tables.fact(Fact::Tokens) as usize];
        let mut walker = self.trial();
        let mut last_end = self.last_end();
        let found = loop {
            let step = self.peek(&walker, &mut 0);
            budget += 8;
            // The lexer may read a new line differently once the symbols are gone.
            let gap = self.text_of(last_end.saturating_sub(1)..step.lexeme.start).unwrap_or_default();
            let candidates = match gap.contains(&b'\n') && self.lexer_has_a_say() && steps < budget {
                true => (0..self.states.len().min(MOST_POPS)).collect(),
                false => self.pops_that_fit(&step, &mut pops, &mut steps, budget),
            };
            let goes_on = |&symbols: &usize| {
                let mut trial = self.resumed(walker.at, symbols);
                let is_whole = !self.peek(&trial, &mut steps).lexeme.damaged;
                is_whole && self.read_some(&mut trial, if steps > budget { 1 } else { CONFIRMING_TOKENS }, &mut steps)
            };
            match candidates.into_iter().find(goes_on) {
                Some(symbols) => break Some((walker.at, symbols)),
                None if step.lexeme.kind == END => break None,
                None => (walker.at, last_end) = (step.after, step.lexeme.end),
            }
        };
        self.steps += steps;
        found
    }

    /// Whether a token can depend on what came before it.
    pub fn lexer_has_a_say(&self) -> bool {
        let scanner = &self.tokens.scanner;
        scanner.newline != 0 || scanner.has_modes() || scanner.has_soft_tokens()
    }

    fn pops_that_fit(
        &self,
        step: &Step,
        known: &mut [Option<Vec<usize>>],
        steps: &mut usize,
        budget: usize,
    ) -> Vec<usize> {
        let kind = step.lexeme.kind;
        if kind == INVALID || step.lexeme.damaged {
            return Vec::new();
        }
        let most = if kind == END { self.states.len() } else { self.states.len().min(MOST_POPS) };
        let fits = |&symbols: &usize| *steps < budget && self.feed(&mut self.resumed(self.at, symbols), kind, steps);
        known[kind as usize].get_or_insert_with(|| (0..most).filter(fits).take(MOST_POPS).collect()).clone()
    }
}
