//! Runs the actions for what the log says.
//!
//! A symbol whose action failed, or would have needed text that was made up, has no value. Neither has any that
//! holds it, and their actions do not run. All others do, so that each failure is reported.

use super::driver::MOST_ERRORS;
use super::log::{Event, Log};
use crate::__v1::engine::Slot;
use crate::__v1::format::{Fact, GROWS_LIST, Section};
use crate::__v1::tables::{Inlined, Read};
use crate::__v1::{Lexeme, Operands, Tables};
use alloc::vec::Vec;

/// The generated code's side of it.
pub(super) trait Values {
    /// Takes the operands' values from their stacks, and if it succeeds leaves that of the rule.
    fn reduce(&mut self, production: u32, operands: &Operands<'_>) -> Outcome;

    /// Drops the latest value of `rule`. Returns whether it can, which a parser of format 1 cannot.
    fn discard(&mut self, rule: u32) -> bool;

    /// Keeps the error of the action that has just failed, if it is worth reporting.
    fn keep_failure(&mut self, log: &Log, event: usize) -> bool;
}

#[derive(PartialEq, Eq)]
pub(super) enum Outcome {
    Done,
    Failed,
}

/// What a symbol has on the stacks of values.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Held {
    Token,
    ValueOf(u32),
    Lost,
}

pub(super) struct Replay {
    slots: Vec<Slot>,
    held: Vec<Held>,
    /// How many of the log's events, tokens and `error` tokens have been seen.
    events: usize,
    tokens: usize,
    error_tokens: usize,
    /// The actions of this many events have run already, in a parse that stopped.
    pub already_run: usize,
    failures: usize,
    has_stopped: bool,
}

impl Replay {
    /// The first token can start at `start`.
    pub fn new(start: usize) -> Self {
        Replay {
            slots: alloc::vec![Slot { end: start, ..Slot::default() }],
            held: alloc::vec![Held::Token],
            events: 0,
            tokens: 0,
            error_tokens: 0,
            already_run: 0,
            failures: 0,
            has_stopped: false,
        }
    }

    pub fn has_value(&self, log: &Log) -> bool {
        log.accepted && !self.has_stopped && self.failures == 0 && !self.held.contains(&Held::Lost)
    }

    /// Goes on from where it last stopped.
    pub fn run(&mut self, tables: &Tables<'_>, log: &Log, values: &mut dyn Values) {
        let has_layout = tables.fact(Fact::Newline) != 0;
        while let Some(&event) = log.events.get(self.events).filter(|_| !self.has_stopped) {
            // A token with no text must not stretch a span over the skipped text around it.
            let empty_before =
                |next| Slot { start: next, end: self.slots[self.slots.len() - 1].end, ..Slot::default() };
            match event {
                Event::Shift => {
                    let Lexeme { start, end, damaged, .. } = log.tokens[self.tokens];
                    let end = if has_layout && start == end { empty_before(start).end } else { end };
                    self.push(
                        Slot { start, end, token: (!damaged).then_some(self.tokens), ..Slot::default() },
                        Held::Token,
                    );
                    self.tokens += 1;
                }
                Event::Insert { next, .. } => self.push(empty_before(next), Held::Token),
                Event::ErrorToken { next } => {
                    let span = &log.dropped[self.error_tokens];
                    let slot = if span.is_empty() {
                        empty_before(next)
                    } else {
                        Slot { start: span.start, end: span.end, ..Slot::default() }
                    };
                    self.push(Slot { token: Some(self.error_tokens), ..slot }, Held::Token);
                    self.error_tokens += 1;
                }
                Event::Abandon { symbols, tokens } => {
                    self.discard(symbols as usize, values);
                    self.pop(symbols as usize);
                    self.tokens += tokens;
                }
                Event::Reduce { production, next, .. } => self.reduce(tables, log, production, next, values),
                Event::TooDeep => self.has_stopped = true,
            }
            self.events += 1;
        }
    }

    fn reduce(&mut self, tables: &Tables<'_>, log: &Log, production: u32, next: usize, values: &mut dyn Values) {
        let length = Inlined(*tables).length(production);
        let first = self.held.len() - length;
        let operands = Operands::new(&self.slots, length, next, &log.dropped_for);
        let slot = operands.merged();
        let is_wanted = self.events >= self.already_run && !log.is_abandoned(self.events);
        let held = if !is_wanted || self.held[first..].contains(&Held::Lost) {
            self.discard(length, values);
            Held::Lost
        } else if values.reduce(production, &operands) == Outcome::Done {
            Held::ValueOf(Inlined(*tables).read(Section::Rules, production))
        } else {
            self.failures += usize::from(values.keep_failure(log, self.events));
            self.has_stopped = self.failures > MOST_ERRORS || tables.count(Section::ProductionFlags) == 0;
            if let (true, Some(&Held::ValueOf(list))) =
                (tables.production_is(production, GROWS_LIST), self.held.get(first))
            {
                values.discard(list);
            }
            Held::Lost
        };
        self.pop(length);
        self.push(slot, held);
    }

    /// Drops the values of the top `count` symbols.
    fn discard(&mut self, count: usize, values: &mut dyn Values) {
        for held in self.held.iter().rev().take(count) {
            if let Held::ValueOf(rule) = *held {
                self.has_stopped |= !values.discard(rule);
            }
        }
    }

    fn pop(&mut self, count: usize) {
        self.slots.truncate(self.slots.len() - count);
        self.held.truncate(self.slots.len());
    }

    fn push(&mut self, slot: Slot, held: Held) {
        self.slots.push(slot);
        self.held.push(held);
    }
}

/// How many events lead up to an action that failed with its lookahead at `lookahead`, or hold that action.
pub(super) fn events_through_failure(log: &Log, lookahead: usize, failed_on_nothing: bool) -> usize {
    let has_run = |event: &Event| match *event {
        Event::Reduce { next, is_empty, .. } => {
            next < lookahead || next == lookahead && (!is_empty || failed_on_nothing)
        }
        _ => false,
    };
    log.events.iter().rposition(has_run).map_or(0, |last| last + 1)
}
