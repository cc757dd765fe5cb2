//! The parser that writes the log, and the trials that are made on top of its stack.

use super::log::{Event, Finding, Log};
use super::tokens::{Position, Step, Tokens};
use crate::__v1::format::{END, Fact, Section};
use crate::__v1::lexer::Situation;
use crate::__v1::oracle::Oracle;
use crate::__v1::stack::Overlay;
use crate::__v1::tables::{Action, Inlined, Read};
use crate::__v1::{Lexeme, Tables};
use crate::ErrorKind;
use crate::error::Report;
use crate::error::position::Locator;
use crate::input::Text;
use alloc::vec::Vec;
use core::ops::Range;

/// What a recovery is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Tree,
    /// Actions run once the log is complete.
    Value,
    /// Each action runs before the token after its lookahead is read, since it may change what that is.
    ValueInStep,
}

/// A symbol on the stack.
#[derive(Clone)]
pub(super) struct Entry {
    depth: u32,
    /// Its first event.
    event: usize,
    /// Its bytes, as far as they are real.
    pub span: Range<usize>,
    /// The lexer after it.
    pub situation: Situation,
}

/// A parse that may come to nothing.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Trial {
    pub at: Position,
    pub stack: Overlay,
}

pub(super) struct Parser<'a> {
    pub tables: &'a Tables<'a>,
    pub text: Text<'a>,
    pub tokens: Tokens<'a>,
    pub goal: Goal,
    pub log: Log,
    pub states: Vec<u32>,
    pub entries: Vec<Entry>,
    pub at: Position,
    /// Table lookups spent on repairs so far.
    pub steps: usize,
    pub locator: Locator,
    oracle: Oracle,
    /// `u32::MAX` once it has been passed, or if there is none.
    max_depth: u32,
}

impl<'a> Parser<'a> {
    pub fn new(tokens: Tokens<'a>, entry: u32, goal: Goal) -> Self {
        let (tables, at) = (tokens.scanner.tables, tokens.beginning());
        Parser {
            tables,
            text: tokens.scanner.text,
            tokens,
            goal,
            log: Log::default(),
            states: alloc::vec![entry],
            entries: alloc::vec![Entry { depth: 0, event: 0, span: 0..0, situation: at.situation }],
            at,
            steps: 0,
            locator: Locator::default(),
            oracle: Oracle::default(),
            max_depth: if goal == Goal::Tree { u32::MAX } else { tables.fact(Fact::MaxDepth) },
        }
    }

    pub fn trial(&self) -> Trial {
        Trial { at: self.at, stack: Overlay::on(&self.states) }
    }

    pub fn allows(&mut self, stack: &Overlay, token: u32) -> bool {
        stack.allows(self.tables, &self.states, &mut self.oracle, token)
    }

    /// The next token of `trial`.
    pub fn peek(&mut self, trial: &Trial, steps: &mut usize) -> Step {
        let allowed = &mut |token| trial.stack.allows(self.tables, &self.states, &mut self.oracle, token);
        self.tokens.next(trial.at, allowed, None, steps)
    }

    /// The same, for a token that will be in the log.
    pub fn peek_for_good(&mut self, trial: &Trial) -> Step {
        let allowed = &mut |token| trial.stack.allows(self.tables, &self.states, &mut self.oracle, token);
        let skipped = Some(&mut self.log.skipped).filter(|_| self.goal == Goal::Tree);
        self.tokens.next(trial.at, allowed, skipped, &mut 0)
    }

    /// The token that text between two of `quote` would be, in place of `step`, which is the next of `trial`.
    pub fn kind_in_quotes(&mut self, quote: u8, step: &Step, trial: &Trial) -> Option<u32> {
        let allowed = &mut |token| trial.stack.allows(self.tables, &self.states, &mut self.oracle, token);
        self.tokens.scanner.kind_in_quotes(quote, step.without.mode, allowed)
    }

    /// If `kind` does not fit, the trial is spoilt.
    pub fn feed(&self, trial: &mut Trial, kind: u32, steps: &mut usize) -> bool {
        trial.stack.feed(&Inlined(*self.tables), &self.states, kind, steps)
    }

    /// Takes the next token of the input, unless the trial has accepted. If it does not fit, the trial is spoilt.
    pub fn read(&mut self, trial: &mut Trial, steps: &mut usize) -> bool {
        if trial.at.offset == Position::ACCEPTED {
            return true;
        }
        let step = self.peek(trial, steps);
        let fits = self.feed(trial, step.lexeme.kind, steps);
        if fits {
            trial.at = if step.lexeme.kind == END {
                Position { offset: Position::ACCEPTED, ..step.after }
            } else {
                step.after
            };
        }
        fits
    }

    /// Whether the next `count` tokens, or all that there are, fit.
    pub fn read_some(&mut self, trial: &mut Trial, count: usize, steps: &mut usize) -> bool {
        (0..count).all(|_| self.read(trial, steps))
    }

    /// Whether the tokens fit until the trial is at `offset` or past it.
    pub fn read_up_to(&mut self, trial: &mut Trial, offset: usize, steps: &mut usize) -> bool {
        while trial.at.offset < offset {
            if !self.read(trial, steps) {
                return false;
            }
        }
        true
    }

    /// Shifts a token of the input, which is known to fit.
    pub fn shift(&mut self, step: Step) {
        let Lexeme { kind, start, end, .. } = step.lexeme;
        self.reduce_for(kind, start);
        self.log.tokens.push(step.lexeme);
        self.at = step.after;
        let last_end = self.last_end();
        self.enter(
            kind,
            Event::Shift,
            if start == end && self.tokens.scanner.newline != 0 { last_end..last_end } else { start..end },
        );
    }

    /// Shifts `kind`, once its reductions have been made.
    pub fn enter(&mut self, kind: u32, event: Event, span: Range<usize>) {
        if let Action::Shift(state) = Inlined(*self.tables).action(self.top(), kind) {
            self.log.events.push(event);
            self.push(state, self.log.events.len() - 1, span);
        }
    }

    pub fn top(&self) -> u32 {
        self.states[self.states.len() - 1]
    }

    pub fn last_end(&self) -> usize {
        self.entries[self.entries.len() - 1].span.end
    }

    /// Makes the reductions that come before `kind`, which fits and starts at `next`.
    pub fn reduce_for(&mut self, kind: u32, next: usize) {
        while let Action::Reduce(production) = Inlined(*self.tables).action(self.top(), kind) {
            self.reduce(production, next);
        }
    }

    pub fn reduce(&mut self, production: u32, next: usize) {
        let tables = Inlined(*self.tables);
        let (event, span) = self.pop(tables.length(production));
        self.log.events.push(Event::Reduce { production, is_empty: span.is_empty(), next });
        self.push(tables.goto(self.top(), production), event, span);
    }

    /// Returns the first event and the bytes of what was popped.
    fn pop(&mut self, count: usize) -> (usize, Range<usize>) {
        let (kept, end) = (self.states.len() - count, self.last_end());
        let event = self.entries.get(kept).map_or(self.log.events.len(), |entry| entry.event);
        let first = self.entries[kept..].iter().find(|entry| !entry.span.is_empty());
        let start = first.map_or(end, |entry| entry.span.start);
        self.states.truncate(kept);
        self.entries.truncate(kept);
        self.oracle.popped_to(kept);
        (event, start..end)
    }

    fn push(&mut self, state: u32, event: usize, span: Range<usize>) {
        let depth = Inlined(*self.tables).depth(state, |below| self.entries[self.entries.len() - below].depth);
        self.states.push(state);
        self.entries.push(Entry { depth, event, span, situation: self.at.situation });
        if depth > self.max_depth {
            self.max_depth = u32::MAX;
            let at = self.peek(&self.trial(), &mut 0).lexeme.start;
            self.log.events.push(Event::TooDeep);
            self.add_error(self.log.tokens.len(), Report::new(ErrorKind::TooDeep, at..at, &[], &[]));
        }
    }

    pub fn add_error(&mut self, token: usize, report: Report) {
        let report = report.located(self.tables, &mut self.locator, self.text);
        self.log.errors.push(Finding { event: self.log.events.len(), token, report });
    }

    /// Pops `symbols`, passes over `dropped`, and returns the bytes of both.
    pub fn abandon(&mut self, symbols: usize, dropped: &[Lexeme]) -> Range<usize> {
        let (event, mut span) = self.pop(symbols);
        if symbols == 0 && dropped.is_empty() {
            return span;
        }
        for lexeme in dropped.iter().filter(|lexeme| lexeme.start < lexeme.end || self.tokens.is_own_lexer) {
            span = if span.is_empty() { lexeme.start } else { span.start }..lexeme.end;
        }
        let abandoned = &mut self.log.abandoned;
        abandoned.truncate(abandoned.partition_point(|earlier| earlier.start < event));
        abandoned.push(event..self.log.events.len());
        self.log.events.push(Event::Abandon { symbols: symbols as u32, tokens: dropped.len() });
        self.log.tokens.extend_from_slice(dropped);
        self.log.repaired.push(span.end);
        span
    }

    /// Whether the token that `trial` has just shifted closes something.
    pub fn closes(&self, trial: &Trial) -> bool {
        self.tables.get_or_zero(Section::Openers, trial.stack.top(&self.states)) != 0
    }

    /// What the token just shifted closes.
    pub fn opener_of_top(&self) -> Option<Range<usize>> {
        let distance = self.tables.get_or_zero(Section::Openers, self.top()).saturating_sub(1) as usize;
        let opener = &self.entries[self.entries.len() - 1 - distance];
        Some(opener.span.clone()).filter(|span| distance > 0 && !span.is_empty())
    }
}
