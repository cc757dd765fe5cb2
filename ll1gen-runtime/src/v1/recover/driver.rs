//! The loop of recovery. A scout runs ahead to the next error; the parser that writes the log stays a
//! few tokens behind it, so that a repair can be made before the token that gave the error away.

use super::log::{Event, Log};
use super::search::{Edit, Trial};
use crate::__v1::diagnose::{self, Place};
use crate::__v1::format::{END, Fact, SKIP, Section};
use crate::__v1::lexer::{Lexing, Scanner};
use crate::__v1::stack::Overlay;
use crate::__v1::tables::{Action, Read};
use crate::__v1::{Lexeme, Tables};
use crate::ErrorKind;
use crate::error::Report;
use crate::error::position::Locator;
use crate::input::Text;
use alloc::vec::Vec;
use core::ops::Range;

/// After this many errors, one more says that the rest was not read.
const MOST_ERRORS: usize = 100;
/// How many tokens before an error a repair may be made.
const BACKTRACK: usize = 40;
/// As in yacc, after the `error` token no error is reported until this many tokens have been shifted.
const QUIET_TOKENS: usize = 3;

/// A symbol on the logging parser's stack.
#[derive(Clone)]
pub(super) struct Entry {
    depth: u32,
    /// Its first event.
    event: usize,
    /// Its bytes, as far as they are real.
    pub span: Range<usize>,
}

pub(super) struct Driver<'a> {
    pub tables: &'a Tables<'a>,
    pub text: Text<'a>,
    pub log: Log,
    pub states: Vec<u32>,
    pub entries: Vec<Entry>,
    /// The index of the next token for the logging parser.
    pub next: usize,
    /// Table lookups spent on repairs so far.
    pub steps: usize,
    pub locator: Locator,
    own_lexer: bool,
    /// `u32::MAX` once it has been passed, or if there is none.
    max_depth: u32,
}

pub(super) fn run(
    tables: &Tables<'_>,
    entry: u32,
    text: Text<'_>,
    mut tokens: Vec<Lexeme>,
    own_lexer: bool,
    limit_depth: bool,
) -> Log {
    let mut skipped = Vec::with_capacity(tokens.iter().filter(|lexeme| lexeme.kind == SKIP).count());
    skipped.extend(tokens.extract_if(.., |lexeme| lexeme.kind == SKIP));
    let log = Log {
        tokens,
        skipped,
        events: Vec::new(),
        abandoned: Vec::new(),
        errors: Vec::new(),
        repaired: Vec::new(),
        accepted: false,
    };
    let mut driver = Driver {
        tables,
        text,
        log,
        states: alloc::vec![entry],
        entries: alloc::vec![Entry { depth: 0, event: 0, span: 0..0 }],
        next: 0,
        steps: 0,
        locator: Locator::default(),
        own_lexer,
        max_depth: if limit_depth { tables.fact(Fact::MaxDepth) } else { u32::MAX },
    };
    driver.parse(entry);
    driver.log
}

impl Driver<'_> {
    fn parse(&mut self, entry: u32) {
        let end = self.log.tokens.len() - 1;
        let mut quiet_until = 0;
        while let Some(fault) = self.scout() {
            self.shift_up_to(fault.saturating_sub(BACKTRACK));
            let trials = self.trials_up_to(fault);
            let mut report = self.report(entry, &trials[trials.len() - 1]);
            if self.log.errors.len() >= MOST_ERRORS {
                let span = report.span.start..report.span.start;
                self.add_error(fault, Report::new(ErrorKind::TooManyErrors, span, &[], &[]));
                return self.give_up(fault);
            }
            let is_news = fault >= quiet_until;
            if report.kind == ErrorKind::Unclosed && report.span.start < self.log.tokens[fault].start {
                self.add_error(fault, report);
                return self.give_up(fault);
            } else if self.fits_though_damaged(&trials[trials.len() - 1]) {
                self.shift_up_to(fault + 1);
            } else if self.use_error_token(&trials[trials.len() - 1]) {
                quiet_until = self.next + QUIET_TOKENS;
                if !is_news {
                    continue;
                }
            } else if let Some(repair) = self.search(&trials).or_else(|| self.close_all(&trials[trials.len() - 1])) {
                let opener = self.apply(&repair.edits);
                report.repair = self.describe(&repair, fault, report.kind, opener);
            } else if self.skip_to_safety(fault) {
                report.repair = self.describe_skip(fault);
            } else {
                report.repair = self.describe_giving_up(fault);
                self.add_error(fault, report);
                return self.give_up(fault);
            }
            self.add_error(fault, report);
        }
        self.shift_up_to(end);
        self.log.accepted = self.reduce_for(END).is_some();
    }

    /// The index of the next token that is damaged or does not fit.
    fn scout(&self) -> Option<usize> {
        let mut trial = self.trial();
        (self.next..self.log.tokens.len()).find(|&index| self.log.tokens[index].damaged || !trial.read(self, &mut 0))
    }

    /// The stack before each token from the next to `fault`.
    fn trials_up_to(&self, fault: usize) -> Vec<Trial> {
        let mut trials = alloc::vec![self.trial()];
        for _ in self.next..fault {
            let mut trial = trials[trials.len() - 1].clone();
            trial.read(self, &mut 0);
            trials.push(trial);
        }
        trials
    }

    fn fits_though_damaged(&self, trial: &Trial) -> bool {
        self.log.tokens[trial.next].damaged && trial.clone().read(self, &mut 0)
    }

    fn report(&self, entry: u32, trial: &Trial) -> Report {
        let place = Place { tables: self.tables, base: &self.states, overlay: &trial.stack };
        let lexeme = self.log.tokens[trial.next];
        if self.own_lexer {
            return place.reject_lexeme(self.text, lexeme);
        }
        // The first error is the strict parser's, found in the same way.
        let first =
            self.log.repaired.is_empty() && self.log.errors.iter().all(|(_, report)| report.kind == ErrorKind::TooDeep);
        let strict =
            if first { diagnose::first_error::<true>(self.tables, entry, self.text, usize::MAX) } else { None };
        strict.unwrap_or_else(|| {
            let (scanner, mut lexing) = (Scanner::new(self.tables, self.text), Lexing::default());
            lexing.mode = u32::from(lexeme.mode);
            place.reject::<true>(&scanner, &scanner.scan::<true>(&mut lexing, lexeme.start))
        })
    }

    fn add_error(&mut self, token: usize, report: Report) {
        let report = report.located(&mut self.locator, self.text);
        // An error for depth is found as the log is written, which may be before a syntax error is added.
        let is_before = |(other, earlier): &(usize, Report)| {
            *other < token || *other == token && earlier.kind != ErrorKind::TooDeep
        };
        self.log.errors.insert(self.log.errors.partition_point(is_before), (token, report));
    }

    fn give_up(&mut self, fault: usize) {
        self.shift_up_to(fault);
        self.abandon(0, self.log.tokens.len() - 1);
    }

    /// Makes the edits, and returns the opener that the first closing token among them matches.
    fn apply(&mut self, edits: &[Edit]) -> Option<Range<usize>> {
        let mut opener = None;
        for (index, edit) in edits.iter().enumerate() {
            self.shift_up_to(edit.at);
            match edit.insert {
                Some(kind) => {
                    let end = self.entries[self.entries.len() - 1].span.end;
                    self.log.repaired.push(end);
                    self.shift(kind, Event::Insert { kind }, end..end);
                    opener = opener.or_else(|| self.opener_of_top());
                }
                None => {
                    // Neighbours go in one error node.
                    let deletes = |(next, at): &(&Edit, usize)| next.insert.is_none() && next.at == *at;
                    self.abandon(0, edit.at + edits[index..].iter().zip(edit.at..).take_while(deletes).count());
                }
            }
        }
        opener
    }

    fn opener_of_top(&self) -> Option<Range<usize>> {
        let top = self.states.len() - 1;
        let distance = self.tables.get_or_zero(Section::Openers, self.states[top]).saturating_sub(1) as usize;
        Some(self.entries[top - distance].span.clone()).filter(|span| distance > 0 && !span.is_empty())
    }

    /// Shifts the tokens before `end`, which the scout has found to fit.
    pub fn shift_up_to(&mut self, end: usize) {
        while self.next < end {
            let (token, lexeme) = (self.next, self.log.tokens[self.next]);
            let kind = Overlay::on(&self.states).resolve(self.tables, &self.states, lexeme.kind);
            self.shift(kind, Event::Shift { token, kind }, lexeme.start..lexeme.end);
            self.next += 1;
        }
    }

    pub fn shift(&mut self, kind: u32, event: Event, span: Range<usize>) {
        if let Some(Action::Shift(state)) = self.reduce_for(kind) {
            self.log.events.push(event);
            self.push(state, self.log.events.len() - 1, span);
        }
    }

    /// Makes the reductions that come before `kind`, and returns the shift or the acceptance that follows.
    fn reduce_for(&mut self, kind: u32) -> Option<Action> {
        loop {
            match self.tables.action(self.states[self.states.len() - 1], kind) {
                Action::Error => return None,
                Action::Reduce(production) => {
                    let (event, span) = self.pop(self.tables.length(production));
                    self.log.events.push(Event::Reduce { production });
                    self.push(self.tables.goto(self.states[self.states.len() - 1], production), event, span);
                }
                action => return Some(action),
            }
        }
    }

    /// Returns the first event and the bytes of what was popped.
    fn pop(&mut self, count: usize) -> (usize, Range<usize>) {
        let (kept, end) = (self.states.len() - count, self.entries[self.entries.len() - 1].span.end);
        let event = self.entries.get(kept).map_or(self.log.events.len(), |entry| entry.event);
        let start =
            self.entries[kept..].iter().find(|entry| !entry.span.is_empty()).map_or(end, |entry| entry.span.start);
        self.states.truncate(kept);
        self.entries.truncate(kept);
        (event, start..end)
    }

    fn push(&mut self, state: u32, event: usize, span: Range<usize>) {
        let depth = self.tables.depth(state, |below| self.entries[self.entries.len() - below].depth);
        if depth > self.max_depth {
            self.max_depth = u32::MAX;
            self.log.events.push(Event::TooDeep);
            let is_shift = matches!(self.log.events[self.log.events.len() - 2], Event::Shift { .. });
            let next = self.next + usize::from(is_shift);
            let at = self.log.tokens[next].start;
            self.add_error(next, Report::new(ErrorKind::TooDeep, at..at, &[], &[]));
        }
        self.states.push(state);
        self.entries.push(Entry { depth, event, span });
    }

    /// Pops `symbols`, passes over the tokens before `until`, and returns the bytes of both.
    pub fn abandon(&mut self, symbols: usize, until: usize) -> Range<usize> {
        let (event, mut span) = self.pop(symbols);
        if until > self.next {
            span.start = if span.is_empty() { self.log.tokens[self.next].start } else { span.start };
            span.end = self.log.tokens[until - 1].end;
        } else if symbols == 0 {
            return span;
        }
        let abandoned = &mut self.log.abandoned;
        abandoned.truncate(abandoned.partition_point(|earlier| earlier.start < event));
        abandoned.push(event..self.log.events.len());
        self.log.events.push(Event::Abandon { symbols, until });
        self.log.repaired.push(span.end);
        self.next = until;
        span
    }
}
