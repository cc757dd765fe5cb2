//! Parsing that goes on after errors.
//!
//! One pass over all the tokens finds each error, repairs it, and logs what an LR parser does on the
//! repaired input. Values and trees are then made from the log, so no action runs on a guess that is
//! later taken back.

mod driver;
mod fallback;
mod log;
mod search;
mod wording;

use super::format::{END, INVALID, Section};
use super::tables::Read;
use super::{Cursor, Lexeme, Operands, Stop, Tables, TreeBuilder, engine::Slot, lexemes};
use crate::error::Report;
use crate::error::position::Locator;
use crate::input::Text;
use crate::{ErrorKind, Input, ParseError, Recovered, Tree};
use alloc::vec::Vec;
use log::{Event, Log};

/// A whole input, as lexemes.
pub struct Lexed<E> {
    pub(super) lexemes: Vec<Lexeme>,
    /// With the user's own lexer: its errors, by lexeme.
    pub(super) causes: Option<Vec<(usize, E)>>,
}

impl<E> Lexed<E> {
    pub fn from_text<S: Input + ?Sized>(tables: &Tables<'_>, input: &S) -> Self {
        Lexed { lexemes: lexemes(tables, input.as_text()), causes: None }
    }

    fn recover(
        self,
        tables: &Tables<'_>,
        entry: u32,
        text: Text<'_>,
        limit_depth: bool,
    ) -> (Log, Vec<(usize, ParseError<E>)>) {
        let mut log = driver::run(tables, entry, text, self.lexemes, self.causes.is_some(), limit_depth);
        let mut causes = self.causes.into_iter().flatten().peekable();
        let mut with_cause = |(token, report): (usize, Report)| {
            while causes.next_if(|(index, _)| *index < token).is_some() {}
            let cause = causes.next_if(|(index, _)| *index == token && report.kind == ErrorKind::InvalidToken);
            (token, ParseError::new(report, cause.map(|(_, cause)| cause)))
        };
        let errors = log.errors.drain(..).map(&mut with_cause).collect();
        (log, errors)
    }

    /// `kinds` lists the kinds of node, and `root` is the index of the entry point's.
    pub fn tree<'input, K, S: Input + ?Sized>(
        self,
        tables: &Tables<'_>,
        entry: u32,
        input: &'input S,
        kinds: &'input [K],
        root: u32,
    ) -> Tree<'input, K, S, E> {
        if input.as_ref().len() > TreeBuilder::LONGEST_INPUT {
            let report = Report::new(ErrorKind::InvalidToken, 0..0, &[], b"an input of 4 GiB or more");
            return TreeBuilder::new().finish(input, kinds, Some(root), alloc::vec![ParseError::new(report, None)]);
        }
        let (log, errors) = self.recover(tables, entry, input.as_text(), false);
        let errors = errors.into_iter().map(|(_, error)| error).collect();
        build_tree(tables, &log).finish(input, kinds, (!log.accepted).then_some(root), errors)
    }

    /// Runs the actions on the repaired input, after a parse with `cursor` has stopped. If that was not
    /// for a syntax error, its reason stands, and there is no value.
    pub fn replay<'input, S: Input + ?Sized, X, B>(
        self,
        tables: &Tables<'_>,
        entry: u32,
        cursor: &mut Cursor<'input, S, E, X, B>,
        mut reduce: impl FnMut(&mut Cursor<'input, S, E, X, B>, u32, &Operands<'_>) -> Result<(), Stop>,
    ) -> Recovered<(), E> {
        let text = cursor.input.as_text();
        let (log, mut errors) = self.recover(tables, entry, text, true);
        let is_syntax = |(_, error): &(usize, ParseError<E>)| error.kind() != ErrorKind::TooDeep;
        // As in `explain`, a syntax error at the lookahead or before it comes first.
        let first =
            errors.iter().find(|error| is_syntax(error)).map_or(usize::MAX, |(token, _)| log.tokens[*token].start);
        let halted = cursor.halt.take().filter(|_| first > cursor.start);
        if halted.is_some() {
            errors.retain(is_syntax);
        }
        let mut value = None;
        let failure = match halted {
            Some(halt) => Some((0, halt)),
            None => {
                match run_actions(tables, &log, text, &mut |production, operands| reduce(cursor, production, operands))
                {
                    Ok(()) => {
                        value = log.accepted.then_some(());
                        None
                    }
                    // An action that fails on repaired text says nothing about the input.
                    Err(token) => {
                        cursor.halt.take().filter(|halt| !log.touches(&halt.span)).map(|halt| (token + 1, halt))
                    }
                }
            }
        };
        if let Some((after, halt)) = failure {
            let error = ParseError::new(halt.report().located(&mut Locator::default(), text), halt.cause);
            errors.insert(errors.partition_point(|(token, _)| *token < after), (after, error));
        }
        Recovered { value, errors: errors.into_iter().map(|(_, error)| error).collect() }
    }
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

/// On failure, gives the index of the lookahead.
fn run_actions(
    tables: &Tables<'_>,
    log: &Log,
    text: Text<'_>,
    reduce: &mut dyn FnMut(u32, &Operands<'_>) -> Result<(), Stop>,
) -> Result<(), usize> {
    let mut stack = alloc::vec![Slot { end: crate::input::mark_length(text.bytes()), ..Slot::default() }];
    let mut next = 0;
    for event in log.kept_events() {
        // A token with no text must not stretch a span over the skipped text after it.
        let empty = Slot { start: log.tokens[next].start, end: stack[stack.len() - 1].end, ..Slot::default() };
        let slot = match *event {
            Event::Shift { token, .. } => {
                next = token + 1;
                let Lexeme { start, end, damaged, .. } = log.tokens[token];
                Slot { start, end, token: (!damaged).then_some(token), ..Slot::default() }
            }
            Event::Insert { .. } => empty,
            Event::ErrorToken { start, end } if start == end => Slot { token: Some(usize::MAX), ..empty },
            Event::ErrorToken { start, end } => Slot { start, end, token: Some(usize::MAX), ..Slot::default() },
            Event::Abandon { until, .. } => {
                next = until;
                continue;
            }
            Event::Reduce { production } => {
                let operands = Operands::new(&stack, tables.length(production), log.tokens[next].start);
                reduce(production, &operands).map_err(|Stop| next)?;
                let slot = operands.merged();
                stack.truncate(stack.len() - tables.length(production));
                slot
            }
            Event::TooDeep => return Err(next),
        };
        stack.push(slot);
    }
    Ok(())
}

fn build_tree(tables: &Tables<'_>, log: &Log) -> TreeBuilder {
    let mut tree = TreeBuilder::new();
    let mut marks: Vec<u32> = Vec::new();
    let (mut skipped, mut at, mut next) = (log.skipped.iter().peekable(), 0, 0);
    let mut leaf = |tree: &mut TreeBuilder, token: usize, kind: u32| {
        let Lexeme { start, end, .. } = log.tokens[token];
        while let Some(lexeme) = skipped.next_if(|lexeme| lexeme.end <= start) {
            tree.skipped(at, lexeme.start);
            tree.skipped(lexeme.start, lexeme.end);
            at = lexeme.end;
        }
        tree.skipped(at, start);
        at = end;
        match kind {
            END => {}
            INVALID => tree.invalid(start, end),
            _ => tree.token(kind, start, end),
        }
    };
    for event in &log.events {
        let mut mark = tree.mark();
        let mut pop = |count: usize| mark = marks.drain(marks.len() - count..).next().unwrap_or(mark);
        match *event {
            Event::Shift { token, kind } => {
                next = token + 1;
                leaf(&mut tree, token, kind);
            }
            Event::Insert { kind } => tree.missing(kind),
            Event::ErrorToken { .. } => tree.error_token(),
            Event::Reduce { production } => {
                pop(tables.length(production));
                match tables.get(Section::NodeKinds, tables.get(Section::Rules, production)) {
                    0 => {}
                    kind => tree.node(kind, mark),
                }
            }
            Event::Abandon { symbols, until } => {
                pop(symbols);
                (core::mem::replace(&mut next, until)..until)
                    .for_each(|token| leaf(&mut tree, token, log.tokens[token].kind));
                tree.abandon(mark);
                continue;
            }
            Event::TooDeep => continue,
        }
        marks.push(mark);
    }
    leaf(&mut tree, log.tokens.len() - 1, END);
    tree
}
