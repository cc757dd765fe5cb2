//! Ways to go on other than the search: yacc's `error` token, closing what is open, and skipping.

use super::driver::Driver;
use super::log::Event;
use super::search::{CONFIRMING_TOKENS, Edit, Repair, Trial};
use crate::__v1::format::{END, Fact, INVALID};
use crate::__v1::stack::Overlay;
use alloc::vec::Vec;

/// How many symbols skipping may abandon, before the end of the input.
const MOST_POPS: usize = 64;

impl Driver<'_> {
    /// Pops until `error` can be shifted, then skips until a token fits, if both can be done.
    pub fn use_error_token(&mut self, at_fault: &Trial) -> bool {
        let error = self.tables.fact(Fact::ErrorToken);
        if error == 0 {
            return false;
        }
        let (mut stack, mut steps, mut symbols) = (at_fault.stack.clone(), 0, 0);
        let mut shifted = Trial { next: at_fault.next, stack: stack.clone() };
        while !shifted.feed(self, error, &mut steps) {
            if stack.pushed.pop().is_none() {
                stack.kept -= 1;
            }
            if stack.kept == 0 || steps > self.budget() {
                self.steps += steps;
                return false;
            }
            (shifted.stack, symbols) = (stack.clone(), symbols + 1);
        }
        let mut fits: Vec<Option<bool>> = alloc::vec![None; self.tables.fact(Fact::Tokens) as usize];
        let resumes = |&next: &usize| {
            let known = fits.get_mut(self.log.tokens[next].kind as usize).filter(|_| !self.log.tokens[next].damaged);
            known
                .is_some_and(|known| *known.get_or_insert_with(|| Trial { next, ..shifted.clone() }.read(self, &mut 0)))
        };
        let Some(until) = (at_fault.next..self.log.tokens.len()).find(resumes) else { return false };
        self.shift_up_to(at_fault.next);
        let span = self.abandon(symbols, until);
        self.shift(error, Event::ErrorToken { start: span.start, end: span.end }, span);
        true
    }

    /// At the end of the input, closes one thing after another, however many there are.
    pub fn close_all(&self, at_fault: &Trial) -> Option<Repair> {
        let at = at_fault.next;
        if self.log.tokens[at].kind != END {
            return None;
        }
        let mut repair = Repair { edits: Vec::new(), trial: at_fault.clone(), doubt: 0 };
        // The part of the stack that insertions have pushed stays short, since each round pops an opener.
        let mut steps = 0;
        let budget = self.budget() + 8 * self.states.len() * self.tables.fact(Fact::Tokens) as usize;
        let after = |trial: &Trial, kind: u32, steps: &mut usize| {
            let mut trial = trial.clone();
            *steps += trial.stack.pushed.len() / 8;
            trial.feed(self, kind, steps).then_some((kind, trial))
        };
        let closer = |trial: &Trial, steps: &mut usize| {
            self.tables.real_tokens().filter_map(|kind| after(trial, kind, steps)).find(|(_, trial)| self.closes(trial))
        };
        while after(&repair.trial, END, &mut steps).is_none() {
            let (kind, trial) = closer(&repair.trial, &mut steps).or_else(|| {
                // Something is needed first, as after `[1,`.
                let fillers: Vec<(u32, Trial)> =
                    self.tables.real_tokens().filter_map(|kind| after(&repair.trial, kind, &mut steps)).collect();
                let helps = |(_, trial): &(u32, Trial)| {
                    closer(trial, &mut steps).or_else(|| after(trial, END, &mut steps)).is_some()
                };
                fillers.into_iter().filter(helps).min_by_key(|(kind, trial)| self.doubt(*kind, trial))
            })?;
            repair.doubt = repair.doubt.max(self.doubt(kind, &trial));
            repair.trial = trial;
            repair.edits.push(Edit { at, insert: Some(kind) });
            if steps > budget {
                return None;
            }
        }
        Some(repair)
    }

    /// Skips to the first token from which parsing can go on, abandoning unfinished symbols if it must.
    pub fn skip_to_safety(&mut self, fault: usize) -> bool {
        self.shift_up_to(fault);
        let (mut steps, end) = (0, self.log.tokens.len() - 1);
        let budget = self.budget() + 8 * self.log.tokens.len();
        let popped = |next: usize, symbols: usize| Trial {
            next,
            stack: Overlay { kept: self.states.len() - symbols, pushed: Vec::new() },
        };
        // By token: the numbers of pops after which it fits.
        let mut pops: Vec<Option<Vec<usize>>> = alloc::vec![None; self.tables.fact(Fact::Tokens) as usize];
        let safe = (fault..=end)
            .filter(|&next| self.log.tokens[next].kind != INVALID && !self.log.tokens[next].damaged)
            .find_map(|next| {
                let most = if next == end { self.states.len() } else { self.states.len().min(MOST_POPS) };
                let fits = |&symbols: &usize| steps < budget && popped(next, symbols).read(self, &mut steps);
                let candidates = pops[self.log.tokens[next].kind as usize]
                    .get_or_insert_with(|| (0..most).filter(fits).take(MOST_POPS).collect());
                let goes_on = |&&symbols: &&usize| {
                    steps > budget || popped(next, symbols).read_up_to(self, next + CONFIRMING_TOKENS, &mut steps)
                };
                candidates.iter().find(goes_on).map(|&symbols| (symbols, next))
            });
        self.steps += steps;
        safe.map(|(symbols, until)| self.abandon(symbols, until)).is_some()
    }
}
