//! The LR engine for grammars too large to be code, and for `ll1gen parse`.

use super::cursor::cut;
use super::format::{END, Fact, INVALID, SCANNED, SKIP};
use super::machine::{Machine, Shape, Step};
use super::oracle::{Oracle, Stack};
use super::tables::Read;
use super::{Allowed, Cursor, Lexing, Mark, Stop, Tables};
use crate::error::Report;
use crate::{Input, ParseError};
use alloc::vec::Vec;
use core::hint::select_unpredictable;

/// A symbol on the stack.
#[derive(Clone, Copy, Default)]
pub(super) struct Slot {
    pub state: u32,
    /// As [`Machine::gotos`] gives them.
    pub gotos: u32,
    /// 0 until it is asked for, and then one more than how deeply the input nests here.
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
    #[cfg_attr(not(debug_assertions), inline(always))]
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
        self.token(index).map(|_| cut(input, start.min(end), end))
    }
}

/// [`Machine::run_lr`], for tables that are not known until run time.
#[inline(always)]
pub fn run_lr<'input, const STEERED: bool, S: Input + ?Sized, E, X, B>(
    tables: &Tables<'_>,
    entry: u32,
    cursor: &mut Cursor<'input, S, E, X, B>,
    advance: impl FnMut(&mut Cursor<'input, S, E, X, B>, Allowed<'_>),
    reduce: impl FnMut(&mut Cursor<'input, S, E, X, B>, u32, &Operands<'_>) -> Result<(), Stop>,
) -> Result<(), Stop> {
    Machine::<()>::new(tables).run_lr::<STEERED, false, S, E, X, B>(entry, cursor, advance, reduce)
}

impl<H: Shape> Machine<'_, H> {
    /// Parses the whole input. With `PREFIX`, the first token that cannot come next stands for its end.
    ///
    /// `advance` moves the cursor to the first token, and then to each next one. It must scan each, and is told which
    /// are allowed. Only if it asks, or for a prefix, must `STEERED` be true.
    #[inline(always)]
    pub fn run_lr<'input, const STEERED: bool, const PREFIX: bool, S: Input + ?Sized, E, X, B>(
        self,
        entry: u32,
        cursor: &mut Cursor<'input, S, E, X, B>,
        mut advance: impl FnMut(&mut Cursor<'input, S, E, X, B>, Allowed<'_>),
        mut reduce: impl FnMut(&mut Cursor<'input, S, E, X, B>, u32, &Operands<'_>) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let max_depth = self.fact(Fact::MaxDepth);
        let has_layout = self.fact(Fact::Newline) != 0;
        let lr = self.measured();
        let mut oracle = Oracle::default();
        let mut store = Vec::new();
        let mut slots = grown(&mut store);
        let mut state = entry;
        let mut top = 0;
        let mut last = cursor.last;
        let mut shifted = 0;
        slots[0] = Slot { state, gotos: lr.gotos(state), depth: 1, end: last, ..Slot::default() };
        loop {
            let stack: &[Slot] = slots;
            let stack = Stack { state_at: move |index: usize| stack[index].state, length: top + 1, lasting: top + 1 };
            let mut allowed = |token| !STEERED || self.allows(&mut oracle, stack, token);
            advance(cursor, &mut allowed);
            let mut token = cursor.look - SCANNED;
            if PREFIX && !allowed(token) {
                token = if allowed(END) { END } else { return Err(Stop) };
            }
            if token == INVALID {
                return Err(Stop);
            }
            state = loop {
                // Nothing nests more deeply than the stack is high, so mostly no depth is worked out.
                if top > max_depth as usize && self.depth_of_top(&mut slots[..=top]) > max_depth {
                    return Err(cursor.too_deep());
                }
                if top + 1 >= slots.len() {
                    slots = grown(&mut store);
                }
                let reduction = match lr.step(state, token) {
                    Some(Step::Shift(state)) => break state,
                    Some(Step::Reduce(reduction)) => reduction,
                    Some(Step::Accept) => return Ok(()),
                    Some(Step::Error) | None => return Err(Stop),
                };
                let Some(below) = top.checked_sub(reduction.length) else { return Err(Stop) };
                if reduction.acts {
                    let operands = Operands { slots: &slots[below..top + 1], next: cursor.start, errors: &[] };
                    reduce(cursor, reduction.production, &operands)?;
                }
                if STEERED {
                    oracle.popped_to(below + 1);
                }
                state = lr.target(slots[below].gotos, reduction.column);
                top = below + 1;
                let slot = &mut slots[top];
                slot.state = state;
                slot.gotos = lr.gotos(state);
                slot.depth = 0;
                slot.start = select_unpredictable(reduction.length == 0, cursor.start, slot.start);
                slot.end = last;
            };
            // A token with no text must not stretch a span over the skipped text before it.
            if !has_layout || cursor.start != cursor.end {
                last = cursor.end;
            }
            top += 1;
            let gotos = lr.gotos(state);
            slots[top] = Slot { state, gotos, depth: 0, start: cursor.start, end: last, token: Some(shifted) };
            shifted += 1;
        }
    }

    #[cold]
    #[inline(never)]
    fn depth_of_top(self, slots: &mut [Slot]) -> u32 {
        let known = slots.iter().rposition(|slot| slot.depth != 0).unwrap_or(0);
        for index in known + 1..slots.len() {
            slots[index].depth = self.depth(slots[index].state, |below| slots[index - below].depth);
        }
        slots.last().map_or(0, |slot| slot.depth - 1)
    }
}

#[cold]
#[inline(never)]
fn grown(slots: &mut Vec<Slot>) -> &mut [Slot] {
    slots.resize((2 * slots.len()).max(16), Slot::default());
    slots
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
