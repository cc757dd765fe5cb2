//! Parsing that goes on after errors.
//!
//! One pass finds each error, repairs it, and logs what an LR parser does on the repaired input. Values and
//! trees are made from the log, so no action runs on a guess that is later taken back.

mod actions;
mod driver;
mod error_token;
mod fallback;
mod in_step;
mod lines;
mod log;
mod parser;
mod quotes;
mod ranking;
mod respelling;
mod search;
mod tokens;
mod tree;
mod wording;

use super::cursor::Halt;
use super::format::END;
use super::lexer::Scanner;
use super::{Cursor, Lexeme, Operands, Stop, Tables, TreeBuilder};
use crate::error::Report;
use crate::error::position::Locator;
use crate::input::{Text, mark_length};
use crate::{ErrorKind, Input, ParseError, Recovered, Tree};
use actions::{Outcome, Replay, Values};
use alloc::vec::Vec;
use driver::MOST_ERRORS;
use log::{Event, Finding, Log};
use parser::Goal;
use tokens::{Host, Tokens};

/// What recovery asks of generated code.
pub enum Reducer<'a> {
    /// Replace the values of these symbols by that of the production.
    Reduce(u32, &'a Operands<'a>),
    /// Drop the latest value of this rule.
    Discard(u32),
}

/// An input whose tokens do not depend on any action.
pub struct Lexed<E> {
    /// With the user's own lexer, all that it gives. Text is lexed as it is needed.
    pub(super) lexemes: Option<Vec<Lexeme>>,
    /// That lexer's errors, by lexeme.
    pub(super) causes: Vec<(usize, E)>,
}

impl Host for Vec<Lexeme> {
    fn lexeme(&mut self, index: usize) -> Lexeme {
        self.get(index).or(self.last()).copied().unwrap_or(Lexeme::new(END, 0, 0))
    }
}

impl<E> Lexed<E> {
    pub fn from_text<S: Input + ?Sized>(_tables: &Tables<'_>, _input: &S) -> Self {
        Lexed { lexemes: None, causes: Vec::new() }
    }

    fn log(&mut self, tables: &Tables<'_>, entry: u32, text: Text<'_>, goal: Goal) -> Log {
        let is_own_lexer = self.lexemes.is_some();
        let mut lexemes = self.lexemes.take().unwrap_or_default();
        driver::run(Tokens::new(Scanner::new(tables, text), &mut lexemes, is_own_lexer), entry, goal)
    }

    fn cause(&mut self, token: usize) -> Option<E> {
        let index = self.causes.binary_search_by_key(&token, |(token, _)| *token).ok()?;
        Some(self.causes.remove(index).1)
    }

    /// `kinds` lists the kinds of node, and `root` is the index of the entry point's.
    pub fn tree<'input, K, S: Input + ?Sized>(
        mut self,
        tables: &Tables<'_>,
        entry: u32,
        input: &'input S,
        kinds: &'input [K],
        root: u32,
    ) -> Tree<'input, K, S, E> {
        let text = input.as_text();
        if input.as_ref().len() > TreeBuilder::LONGEST_INPUT {
            let report = Report::new(ErrorKind::InvalidToken, 0..0, &[], b"an input of 4 GiB or more");
            let error = ParseError::new(report.located(tables, &mut Locator::default(), text), None);
            return TreeBuilder::new().finish(input, kinds, Some(root), alloc::vec![error]);
        }
        let log = self.log(tables, entry, text, Goal::Tree);
        let (tree, root) = (tree::build(tables, text, &log), (!log.accepted).then_some(root));
        tree.finish(input, kinds, root, all_errors(tables, text, log, Vec::new(), &mut |token| self.cause(token)))
    }

    /// Runs the actions on the repaired input, after a parse with `cursor` has stopped. If that was for an
    /// action or for depth, its reason stands, there is no value, and no action runs a second time.
    pub fn recover<'input, S: Input + ?Sized, X, B>(
        mut self,
        tables: &Tables<'_>,
        entry: u32,
        cursor: &mut Cursor<'input, S, E, X, B>,
        reducer: impl FnMut(&mut Cursor<'input, S, E, X, B>, Reducer<'_>) -> Result<(), Stop>,
    ) -> Recovered<(), E> {
        let text = cursor.input.as_text();
        let mut log = self.log(tables, entry, text, Goal::Value);
        let mut replay = Replay::new(mark_length(text.bytes()));
        // As in `explain`, a syntax error at the lookahead or before it comes first.
        let is_syntax = |error: &Finding| error.report.kind != ErrorKind::TooDeep;
        let first_syntax = log.errors.iter().find(|error| is_syntax(error)).map(|error| error.report.span.start);
        let halt = cursor.halt.take().filter(|_| first_syntax.is_none_or(|start| start > cursor.start));
        if let Some(halt) = &halt {
            let is_too_deep = halt.cause.is_none();
            log.errors.retain(|error| !is_too_deep || is_syntax(error));
            replay.already_run = match is_too_deep {
                true => usize::MAX,
                false => actions::events_through_failure(&log, cursor.start, halt.span.is_empty()),
            };
        }
        let mut values = Generated { cursor, reducer, failures: halt.map(|halt| (0, halt)).into_iter().collect() };
        replay.run(tables, &log, &mut values);
        let value = (replay.has_value(&log) && values.failures.is_empty()).then_some(());
        Recovered { value, errors: all_errors(tables, text, log, values.failures, &mut |token| self.cause(token)) }
    }

    /// The same for a parser of format 1, which cannot go on after an action has failed.
    pub fn replay<'input, S: Input + ?Sized, X, B>(
        self,
        tables: &Tables<'_>,
        entry: u32,
        cursor: &mut Cursor<'input, S, E, X, B>,
        mut reduce: impl FnMut(&mut Cursor<'input, S, E, X, B>, u32, &Operands<'_>) -> Result<(), Stop>,
    ) -> Recovered<(), E> {
        self.recover(tables, entry, cursor, |cursor, request| match request {
            Reducer::Reduce(production, operands) => reduce(cursor, production, operands),
            Reducer::Discard(_) => Err(Stop),
        })
    }
}

struct Generated<'a, C, F, E> {
    cursor: &'a mut C,
    reducer: F,
    /// Each with its event.
    failures: Vec<(usize, Halt<E>)>,
}

impl<'input, S: Input + ?Sized, E, X, B, F> Values for Generated<'_, Cursor<'input, S, E, X, B>, F, E>
where
    F: FnMut(&mut Cursor<'input, S, E, X, B>, Reducer<'_>) -> Result<(), Stop>,
{
    fn reduce(&mut self, production: u32, operands: &Operands<'_>) -> Outcome {
        (self.reducer)(self.cursor, Reducer::Reduce(production, operands)).map_or(Outcome::Failed, |()| Outcome::Done)
    }

    fn discard(&mut self, rule: u32) -> bool {
        (self.reducer)(self.cursor, Reducer::Discard(rule)).is_ok()
    }

    fn keep_failure(&mut self, log: &Log, event: usize) -> bool {
        // An action that fails on repaired text says nothing about the input.
        let halt = self.cursor.halt.take().filter(|halt| !log.touches(&halt.span));
        halt.map(|halt| self.failures.push((event, halt))).is_some()
    }
}

/// Those of the log and those of actions, in order. `cause` gives the error of the user's lexer for a token.
fn all_errors<E>(
    tables: &Tables<'_>,
    text: Text<'_>,
    log: Log,
    failures: Vec<(usize, Halt<E>)>,
    cause: &mut dyn FnMut(usize) -> Option<E>,
) -> Vec<ParseError<E>> {
    let mut locator = Locator::default();
    let mut errors = Vec::new();
    let mut findings = log.errors.into_iter().peekable();
    let mut add_findings = |errors: &mut Vec<ParseError<E>>, last_event: usize| {
        // As in a strict parse, an error at an action's lookahead comes before that action's failure.
        let lookahead = match log.events.get(last_event) {
            Some(&Event::Reduce { next, .. }) => Some(next),
            _ => None,
        };
        let is_due = |finding: &Finding| finding.event <= last_event || Some(finding.report.span.start) <= lookahead;
        while let Some(finding) = findings.next_if(is_due) {
            let cause = if finding.report.kind == ErrorKind::InvalidToken { cause(finding.token) } else { None };
            errors.push(ParseError::new(finding.report, cause));
        }
    };
    for (event, halt) in failures {
        if event > 0 {
            add_findings(&mut errors, event);
        }
        errors.push(ParseError::new(halt.report().located(tables, &mut locator, text), halt.cause));
    }
    add_findings(&mut errors, usize::MAX);
    if let Some(at) = errors.get(MOST_ERRORS).map(|error| error.span().start) {
        let report = Report::new(ErrorKind::TooManyErrors, at..at, &[], &[]);
        errors.truncate(MOST_ERRORS);
        errors.push(ParseError::new(report.located(tables, &mut locator, text), None));
    }
    errors
}

impl<T, E> Recovered<T, E> {
    #[doc(hidden)]
    pub fn __clean(value: T) -> Self {
        Recovered { value: Some(value), errors: Vec::new() }
    }

    #[doc(hidden)]
    pub fn __with<U>(self, value: impl FnOnce() -> Result<U, Stop>) -> Recovered<U, E> {
        Recovered { value: self.value.and_then(|_| value().ok()), errors: self.errors }
    }
}
