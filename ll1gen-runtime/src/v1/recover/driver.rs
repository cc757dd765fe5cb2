//! The loop of recovery. A scout runs ahead to the next error; the parser that writes the log stays a
//! few tokens behind it, so that a repair can be made before the token that gave the error away.

use super::log::{Event, Log};
use super::parser::{Goal, Parser, Trial};
use super::quotes::{Mistake, Requoting};
use super::search::{Edit, Repair};
use super::tokens::{Position, Step, Tokens};
use super::wording::Applied;
use crate::__v1::Lexeme;
use crate::__v1::diagnose::{self, Place};
use crate::__v1::format::{END, Fact, INVALID, RUNS_ACTION};
use crate::__v1::tables::Inlined;
use crate::ErrorKind;
use crate::error::Report;
use alloc::vec::Vec;

/// After this many errors, one more says that the rest was not read.
pub(super) const MOST_ERRORS: usize = 100;
/// How many tokens before an error a repair may be made.
pub(super) const BACKTRACK: usize = 40;
/// How many tokens before an error a word may be respelt. A misspelt `function` shows only at its `end`.
const KEPT: usize = 300;
/// How far the scout gets before the parser is brought up behind it.
const LEAD: usize = 5 * KEPT;
/// As in yacc, after the `error` token no error is reported until this many tokens have been shifted.
const QUIET_TOKENS: usize = 3;

/// The tokens that the scout has read and the parser has not, of which the last is damaged or does not fit.
pub(super) struct Fault {
    pub steps: Vec<Step>,
    /// The parse before each.
    pub trials: Vec<Trial>,
}

impl Fault {
    pub fn step(&self) -> Step {
        self.steps[self.index()]
    }

    pub fn trial(&self) -> &Trial {
        &self.trials[self.index()]
    }

    pub fn index(&self) -> usize {
        self.steps.len() - 1
    }
}

pub(super) fn run(tokens: Tokens<'_>, entry: u32, goal: Goal) -> Log {
    let mut parser = Parser::new(tokens, entry, goal);
    parser.parse(entry);
    parser.log
}

impl Parser<'_> {
    fn parse(&mut self, entry: u32) {
        let quiet_tokens = if self.tables.fact(Fact::ReportAll) == 0 { QUIET_TOKENS } else { 0 };
        // How many tokens the log had when `error` was last shifted.
        let mut last_error_token: Option<usize> = None;
        let mut may_use_error_token = true;
        while let Some(fault) = self.scout() {
            let token = self.log.tokens.len() + fault.index();
            let mut report = self.report(entry, &fault);
            if self.log.errors.len() >= MOST_ERRORS {
                report = Report::new(ErrorKind::TooManyErrors, report.span.start..report.span.start, &[], &[]);
            }
            let is_in_comment = report.kind == ErrorKind::Unclosed && report.span.start < fault.step().lexeme.start;
            if report.kind == ErrorKind::TooManyErrors || is_in_comment {
                self.shift_part(&fault, fault.index());
                self.give_up();
                return self.add_error(token, report);
            }
            // The `error` token took all that was left, and what should come after it is missing too.
            let is_aftermath = may_use_error_token && last_error_token == Some(token);
            may_use_error_token &= !is_aftermath;
            let is_news = last_error_token.is_none_or(|last| token >= last + quiet_tokens);
            if may_use_error_token && self.use_error_token(&fault, &report) {
                last_error_token = Some(self.log.tokens.len());
                if is_news {
                    self.add_error(token, report);
                }
                continue;
            }
            let goes_on = self.mend(&fault, &mut report);
            // A damaged token is met again once room has been made for it.
            let is_repeat = fault.step().lexeme.damaged
                && self.log.errors.last().is_some_and(|last| last.report.span == report.span);
            if !is_aftermath && !is_repeat {
                self.add_error(token, report);
            }
            if !goes_on {
                return;
            }
        }
    }

    /// Returns whether the parse goes on.
    fn mend(&mut self, fault: &Fault, report: &mut Report) -> bool {
        let step = fault.step();
        let stands = step.lexeme.damaged && self.allows(&fault.trial().stack, step.lexeme.kind);
        let repair =
            if stands { self.search_within(fault) } else { self.search(fault).or_else(|| self.close_all(fault)) };
        let line = if stands { None } else { self.instead_of(repair.as_ref(), fault) };
        if let Some(repair) = repair.filter(|_| line.is_none()) {
            let applied = self.apply(fault, &repair);
            self.describe(report, fault, &repair, &applied);
            return true;
        }
        if stands {
            fault.steps.iter().for_each(|&step| self.shift(step));
            return true;
        }
        self.shift_part(fault, fault.index());
        let Some((until, symbols)) = line.or_else(|| self.safe_place()) else {
            self.describe_giving_up(report, fault);
            self.give_up();
            return false;
        };
        let skip = self.skip(until, symbols);
        self.describe_skip(report, &skip);
        true
    }

    /// Reads on to the next fault. With none, the input is accepted.
    fn scout(&mut self) -> Option<Fault> {
        let mut steps: Vec<Step> = Vec::new();
        let mut scout = self.trial();
        loop {
            let step = self.peek_for_good(&scout);
            let Lexeme { kind, start, damaged, .. } = step.lexeme;
            let mut runs_action = false;
            let watch = |production| {
                runs_action |= self.goal == Goal::ValueInStep && self.tables.production_is(production, RUNS_ACTION)
            };
            if damaged || !scout.stack.feed_watched(&Inlined(*self.tables), &self.states, kind, watch) {
                steps.push(step);
                return Some(self.fault(steps));
            }
            if kind == END || runs_action {
                steps.drain(..).for_each(|step| self.shift(step));
                self.reduce_for(kind, start);
            }
            if kind == END {
                self.log.tokens.push(step.lexeme);
                self.log.accepted = true;
                return None;
            }
            steps.push(step);
            scout.at = step.after;
            if runs_action {
                self.tokens.host.catch_up(&self.log);
            } else if steps.len() < LEAD {
                continue;
            }
            self.shift_all_but_recent(&mut steps);
            scout.stack.kept = self.states.len();
            scout.stack.pushed.clear();
            steps.iter().for_each(|step| _ = self.feed(&mut scout, step.lexeme.kind, &mut 0));
        }
    }

    fn shift_all_but_recent(&mut self, steps: &mut Vec<Step>) {
        steps.drain(..steps.len().saturating_sub(KEPT + 1)).for_each(|step| self.shift(step));
    }

    fn fault(&mut self, mut steps: Vec<Step>) -> Fault {
        self.shift_all_but_recent(&mut steps);
        let mut trials = alloc::vec![self.trial()];
        for step in &steps[..steps.len() - 1] {
            let mut trial = Trial { at: step.after, ..trials[trials.len() - 1].clone() };
            self.feed(&mut trial, step.lexeme.kind, &mut 0);
            trials.push(trial);
        }
        Fault { steps, trials }
    }

    fn report(&mut self, entry: u32, fault: &Fault) -> Report {
        let place = Place { tables: self.tables, base: &self.states, overlay: &fault.trial().stack };
        if self.tokens.is_own_lexer {
            return place.reject_lexeme(self.text, fault.step().lexeme);
        }
        // The first error is the strict parser's, found in the same way.
        let is_first = self.log.errors.iter().all(|error| error.report.kind == ErrorKind::TooDeep);
        let strict = is_first.then(|| diagnose::first_error::<true>(self.tables, entry, self.text, usize::MAX));
        strict.flatten().unwrap_or_else(|| {
            let (found, mode) = self.tokens.unsalvaged(fault.trial().at, &mut |token| place.accepts(token));
            place.reject::<true>(&self.tokens.scanner, mode, &found)
        })
    }

    /// Shifts the first `count` tokens of `fault`, and forgets the others.
    pub fn shift_part(&mut self, fault: &Fault, count: usize) {
        fault.steps[..count].iter().for_each(|&step| self.shift(step));
        let skipped = &mut self.log.skipped;
        skipped.truncate(skipped.partition_point(|skip| skip.end <= self.at.offset));
    }

    /// Reads tokens, as `trial` would see them, until it is at `until` or at the end of the input.
    pub fn pass_over(&mut self, mut trial: Trial, until: Option<Position>) -> Vec<Lexeme> {
        let mut passed = Vec::new();
        while Some(trial.at) != until {
            let skips = self.log.skipped.len();
            let step = self.peek_for_good(&trial);
            if step.lexeme.kind == END {
                self.log.skipped.truncate(skips);
                break;
            }
            passed.push(step.lexeme);
            trial.at = step.after;
        }
        self.at = trial.at;
        passed
    }

    fn give_up(&mut self) {
        let rest = self.pass_over(self.trial(), None);
        self.abandon(0, &rest);
        let end = self.peek_for_good(&self.trial());
        self.log.tokens.push(end.lexeme);
    }

    fn apply(&mut self, fault: &Fault, repair: &Repair) -> Applied {
        self.shift_part(fault, repair.first);
        let mut applied = Applied::default();
        for &edit in &repair.edits {
            let trial = self.trial();
            match edit {
                Edit::Insert(kind) => {
                    let (next, end) = (self.peek(&trial, &mut 0).lexeme.start, self.last_end());
                    self.reduce_for(kind, next);
                    self.at.situation =
                        self.tokens.after_inserting(self.at.situation, kind).unwrap_or(self.at.situation);
                    self.log.repaired.push(end);
                    self.enter(kind, Event::Insert { kind, next }, end..end);
                    applied.inserted.push(kind);
                    applied.opener = applied.opener.or_else(|| self.opener_of_top());
                }
                Edit::Delete => {
                    let step = self.peek_for_good(&trial);
                    self.at = Position { situation: step.without, ..step.after };
                    applied.deleted.push(step.lexeme);
                }
                Edit::Respell { kind, end } => {
                    let mut step = self.peek_for_good(&trial);
                    step.lexeme.end = end;
                    let after = self.after_respelling(&step, kind, end).unwrap_or(step.after);
                    self.shift_as(kind, step, after);
                }
                Edit::Requote(requoting @ Requoting { mistake, kind, end, .. }) => {
                    let mut step = self.peek_for_good(&trial);
                    step.lexeme.end = end;
                    let after = self.after_requoting(&step, requoting).unwrap_or(step.after);
                    if mistake == Mistake::StrayQuote {
                        self.at = after;
                        applied.deleted.push(Lexeme::new(INVALID, step.lexeme.start, end));
                    } else {
                        self.shift_as(kind, step, after);
                    }
                }
            }
        }
        // Deletions come last, and go in one error node. What ends just before them may be cut short.
        if !applied.deleted.is_empty() {
            self.log.repaired.push(self.last_end());
        }
        self.abandon(0, &applied.deleted);
        applied
    }

    /// Shifts the text of `step` as a token that it is not, so that no action is given that text.
    fn shift_as(&mut self, kind: u32, step: Step, after: Position) {
        self.log.repaired.push(step.lexeme.end);
        self.shift(Step { lexeme: Lexeme { kind, damaged: true, ..step.lexeme }, after, ..step });
    }
}
