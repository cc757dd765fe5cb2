//! The LR engine for grammars too large to be code, and for `ll1gen parse`.

use super::format::{END, Fact, INVALID, SCANNED, SKIP};
use super::oracle::{Oracle, Stack};
use super::tables::{Action, Inlined, Read};
use super::{Allowed, Cursor, Lexing, Mark, Stop, Tables};
use crate::error::Report;
use crate::{Input, ParseError};
use alloc::vec::Vec;

/// A symbol on the stack.
#[derive(Clone, Copy, Default)]
pub(super) struct Slot {
    pub state: u32,
    pub depth: u32,
    /// Where its first token starts. With no tokens, where the next one does.
    pub start: usize,
    /// Where the last token up to it ends.
    pub end: usize,
    /// For a token: which one of the input it is, or `None` if recovery made it up.
    pub token: Option<usize>,
}

/// The symbols of the production being reduced.
pub struct Operands<'a> {
    /// They follow the slot below them.
    slots: &'a [Slot],
    /// Where the token after them starts.
    next: usize,
    /// What the `error` tokens stand for.
    errors: &'a [Report],
}

impl<'a> Operands<'a> {
    /// The top `length` symbols of `stack`.
    #[inline]
    pub(super) fn new(stack: &'a [Slot], length: usize, next: usize, errors: &'a [Report]) -> Self {
        Operands { slots: &stack[stack.len() - length - 1..], next, errors }
    }

    /// The one slot that replaces them.
    #[inline]
    pub(super) fn merged(&self) -> Slot {
        Slot { start: self.mark(0).next, end: self.slots[self.slots.len() - 1].end, ..Slot::default() }
    }

    /// The place before symbol `index`.
    #[inline]
    pub fn mark(&self, index: usize) -> Mark {
        Mark { next: self.slots.get(index + 1).map_or(self.next, |slot| slot.start), last: self.slots[index].end }
    }

    /// Which token of the input the symbol is. An action never gets one that was made up.
    #[inline]
    pub fn token(&self, index: usize) -> Result<usize, Stop> {
        self.slots[index + 1].token.ok_or(Stop)
    }

    /// A copy of the error that an `error` token stands for.
    pub fn error<E>(&self, index: usize) -> Result<ParseError<E>, Stop> {
        let report = self.errors.get(self.token(index)?).ok_or(Stop)?;
        Ok(ParseError::new(report.clone(), None))
    }

    #[inline]
    pub fn text<'input, S: Input + ?Sized>(&self, input: &'input S, index: usize) -> Result<&'input S, Stop> {
        let Slot { start, end, .. } = self.slots[index + 1];
        self.token(index).map(|_| input.cut(start.min(end)..end))
    }
}

/// Parses the whole input. `advance` moves the cursor to the first token, and then to each next one. It must
/// scan each, and is told which are allowed. Only if it asks must `STEERED` be true.
#[inline(always)]
pub fn run_lr<'input, const STEERED: bool, S: Input + ?Sized, E, X, B>(
    tables: &Tables<'_>,
    entry: u32,
    cursor: &mut Cursor<'input, S, E, X, B>,
    advance: impl FnMut(&mut Cursor<'input, S, E, X, B>, Allowed<'_>),
    reduce: impl FnMut(&mut Cursor<'input, S, E, X, B>, u32, &Operands<'_>) -> Result<(), Stop>,
) -> Result<(), Stop> {
    run::<STEERED, false, S, E, X, B>(Inlined(*tables), entry, cursor, advance, reduce)
}

/// The same, but the first token that cannot come next stands for the end of the input.
#[inline(always)]
pub fn run_prefix<'input, S: Input + ?Sized, E, X, B>(
    tables: &Tables<'_>,
    entry: u32,
    cursor: &mut Cursor<'input, S, E, X, B>,
    advance: impl FnMut(&mut Cursor<'input, S, E, X, B>, Allowed<'_>),
    reduce: impl FnMut(&mut Cursor<'input, S, E, X, B>, u32, &Operands<'_>) -> Result<(), Stop>,
) -> Result<(), Stop> {
    run::<true, true, S, E, X, B>(Inlined(*tables), entry, cursor, advance, reduce)
}

#[inline(always)]
fn run<'input, const STEERED: bool, const PREFIX: bool, S: Input + ?Sized, E, X, B>(
    lr: Inlined<'_>,
    entry: u32,
    cursor: &mut Cursor<'input, S, E, X, B>,
    mut advance: impl FnMut(&mut Cursor<'input, S, E, X, B>, Allowed<'_>),
    mut reduce: impl FnMut(&mut Cursor<'input, S, E, X, B>, u32, &Operands<'_>) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let max_depth = lr.0.fact(Fact::MaxDepth);
    let has_layout = lr.0.fact(Fact::Newline) != 0;
    let mut oracle = Oracle::default();
    let mut stack: Vec<Slot> = Vec::with_capacity(32);
    let mut top = Slot { state: entry, end: cursor.last, ..Slot::default() };
    let mut shifted = 0;
    loop {
        stack.push(top);
        let state_at = |index: usize| stack[index].state;
        let states = Stack { state_at: &state_at, length: stack.len(), lasting: stack.len() };
        let mut allowed = |token| !STEERED || oracle.allows(lr, states, token);
        advance(cursor, &mut allowed);
        let mut token = cursor.look - SCANNED;
        if PREFIX && !allowed(token) {
            token = if allowed(END) { END } else { return Err(Stop) };
        }
        let state = loop {
            if top.depth > max_depth {
                return Err(cursor.too_deep());
            }
            let production = match lr.action(top.state, token) {
                Action::Error => return Err(Stop),
                _ if token == INVALID => return Err(Stop),
                Action::Accept => return Ok(()),
                Action::Shift(state) => break state,
                Action::Reduce(production) => production,
            };
            let length = lr.length(production);
            let operands = Operands::new(&stack, length, cursor.start, &[]);
            reduce(cursor, production, &operands)?;
            top = Slot { state: lr.goto(operands.slots[0].state, production), ..operands.merged() };
            stack.truncate(stack.len() - length);
            if STEERED {
                oracle.popped_to(stack.len());
            }
            top.depth = lr.depth(top.state, |below| stack[stack.len() - below].depth);
            stack.push(top);
        };
        let depth = lr.depth(state, |below| stack[stack.len() - below].depth);
        // A token with no text must not stretch a span over the skipped text before it.
        let end = if has_layout && cursor.start == cursor.end { top.end } else { cursor.end };
        top = Slot { state, depth, start: cursor.start, end, token: Some(shifted) };
        shifted += 1;
    }
}

/// Moves a cursor to the first token at or after `cursor.end`, with no generated code.
pub fn next_by_table<S: Input + ?Sized, E, B>(
    tables: &Tables<'_>,
    cursor: &mut Cursor<'_, S, E, Lexing, B>,
    allowed: Allowed<'_>,
) {
    let text = cursor.input.as_text();
    loop {
        (cursor.look, cursor.start, cursor.end) = cursor.lexing.next_by_table(tables, text, cursor.end, allowed);
        if cursor.look != SCANNED + SKIP {
            return;
        }
    }
}
