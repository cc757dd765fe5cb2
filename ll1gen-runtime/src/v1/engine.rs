//! The LR engine for grammars too large to be code, and for `ll1gen parse`.

use super::format::{Fact, INVALID, SCANNED, SKIP};
use super::tables::{Action, Inlined, Read};
use super::{Cursor, Lexing, Mark, Stop, Tables};
use crate::Input;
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
}

impl<'a> Operands<'a> {
    /// The top `length` symbols of `stack`.
    #[inline]
    pub(super) fn new(stack: &'a [Slot], length: usize, next: usize) -> Self {
        Operands { slots: &stack[stack.len() - length - 1..], next }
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

    #[inline]
    pub fn text<'input, S: Input + ?Sized>(&self, input: &'input S, index: usize) -> Result<&'input S, Stop> {
        let Slot { start, end, .. } = self.slots[index + 1];
        self.token(index).map(|_| input.cut(start.min(end)..end))
    }
}

/// Parses from the cursor's lookahead, which must always be scanned. `advance` moves past it.
pub fn run_tables<'input, S: Input + ?Sized, E, X, B>(
    tables: &Tables<'_>,
    entry: u32,
    cursor: &mut Cursor<'input, S, E, X, B>,
    mut advance: impl FnMut(&mut Cursor<'input, S, E, X, B>),
    mut reduce: impl FnMut(&mut Cursor<'input, S, E, X, B>, u32, &Operands<'_>) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let (lr, max_depth) = (Inlined(*tables), tables.fact(Fact::MaxDepth));
    let mut stack: Vec<Slot> = Vec::with_capacity(32);
    stack.push(Slot { state: entry, end: cursor.last, ..Slot::default() });
    let (mut state, mut shifted) = (entry, 0);
    loop {
        let token = cursor.look - SCANNED;
        let mut slot = match lr.action(state, token) {
            Action::Error => return Err(Stop),
            _ if token == INVALID => return Err(Stop),
            Action::Accept => return Ok(()),
            Action::Shift(state) => {
                let slot = Slot { state, depth: 0, start: cursor.start, end: cursor.end, token: Some(shifted) };
                shifted += 1;
                advance(cursor);
                slot
            }
            Action::Reduce(production) => {
                let length = lr.length(production);
                let operands = Operands::new(&stack, length, cursor.start);
                reduce(cursor, production, &operands)?;
                let slot = Slot { state: lr.goto(operands.slots[0].state, production), ..operands.merged() };
                stack.truncate(stack.len() - length);
                slot
            }
        };
        state = slot.state;
        slot.depth = lr.depth(state, |below| stack[stack.len() - below].depth);
        if slot.depth > max_depth {
            return Err(cursor.too_deep());
        }
        stack.push(slot);
    }
}

/// Moves a cursor to the first token at or after `cursor.end`, with no generated code.
pub fn advance_by_table<S: Input + ?Sized, E, B>(tables: &Tables<'_>, cursor: &mut Cursor<'_, S, E, Lexing, B>) {
    let text = cursor.input.as_text();
    loop {
        cursor.start = cursor.end;
        (cursor.look, cursor.end) = cursor.lexing.scan(tables, text, cursor.start);
        if cursor.look != SCANNED + SKIP {
            return cursor.look = cursor.lexing.soften(tables, text, cursor.look, cursor.start);
        }
    }
}
