//! What a lexer remembers between tokens.

use super::lines::Lines;
use super::notes::Notes;
use super::{Scanner, TOLERATED};
use crate::__v1::format::{self, SCANNED};
use crate::__v1::released::Shadow;
use crate::__v1::{Allowed, Tables, Text};
use alloc::boxed::Box;
use alloc::vec::Vec;

#[derive(Default)]
pub struct Lexing {
    pub mode: u32,
    outer_modes: StackId,
    pub(super) lines: Lines,
    pub(super) stacks: Stacks,
    /// A generated scan has read up to here in vain. Before it, scans use the table and its notes.
    pub overshot: usize,
    pub(super) notes: Notes,
    /// Only for parsers of format 1.
    pub(in crate::__v1) entry: u32,
    pub(in crate::__v1) shadow: Option<Box<Shadow>>,
}

/// All of a [`Lexing`] that the next token can depend on. Recovery keeps one for each thing that it tries.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::__v1) struct Situation {
    pub mode: u32,
    outer_modes: StackId,
    pub lines: Lines,
}

impl Lexing {
    pub(in crate::__v1) fn situation(&self) -> Situation {
        Situation { mode: self.mode, outer_modes: self.outer_modes, lines: self.lines }
    }

    pub(in crate::__v1) fn restore(&mut self, situation: Situation) {
        self.mode = situation.mode;
        self.outer_modes = situation.outer_modes;
        self.lines = situation.lines;
    }

    #[inline]
    pub fn push_mode(&mut self, mode: u32) {
        self.outer_modes = self.stacks.push(self.outer_modes, u64::from(self.mode));
        self.mode = mode;
    }

    #[inline]
    pub fn pop_mode(&mut self) {
        self.mode = self.stacks.top(self.outer_modes) as u32;
        self.outer_modes = self.stacks.pop(self.outer_modes);
    }

    /// `change` is as in the section `ModeChanges`.
    pub(super) fn change_mode(&mut self, change: u32) {
        match change {
            0 => {}
            format::POP => self.pop_mode(),
            _ if change.is_multiple_of(2) => self.push_mode(change / 2 - 1),
            _ => self.mode = change / 2 - 1,
        }
    }

    /// Notes that a scan read up to `stop`, and then fell back to `end`.
    #[inline]
    pub fn fell_back(&mut self, end: usize, stop: usize) {
        if stop - end > TOLERATED {
            self.overshot = stop;
        }
    }

    /// The next match, by the tables: its lookahead, its start and its end. What lies before it is skipped.
    pub fn next_by_table(
        &mut self,
        tables: &Tables<'_>,
        text: Text<'_>,
        start: usize,
        allowed: Allowed<'_>,
    ) -> (u32, usize, usize) {
        let found = Scanner::new(tables, text).next::<true>(self, start, allowed);
        (SCANNED + found.kind, found.start, found.end)
    }

    /// Whether the look-ahead that starts in `state` matches at `at`.
    pub fn follows(&mut self, tables: &Tables<'_>, text: Text<'_>, state: u32, at: usize) -> bool {
        Scanner::new(tables, text).follows(&mut self.notes, state, at)
    }
}

/// One of the [`Stacks`]. Equal stacks have the same number, and the empty one has 0.
pub(super) type StackId = u32;

/// Stacks that share their lower parts, so that a stack is copied and compared as one number.
#[derive(Default)]
pub(super) struct Stacks(Vec<Entry>);

#[derive(Clone, Copy, Default)]
struct Entry {
    value: u64,
    below: StackId,
    /// The entries that have been pushed on this one form a list.
    first_above: StackId,
    next_beside: StackId,
}

impl Stacks {
    #[inline]
    fn entry(&self, stack: StackId) -> Entry {
        self.0.get(stack as usize).copied().unwrap_or_default()
    }

    /// 0 for the empty stack.
    #[inline]
    pub fn top(&self, stack: StackId) -> u64 {
        self.entry(stack).value
    }

    #[inline]
    pub fn pop(&self, stack: StackId) -> StackId {
        self.entry(stack).below
    }

    #[inline]
    pub fn push(&mut self, stack: StackId, value: u64) -> StackId {
        let mut above = self.entry(stack).first_above;
        while above != 0 {
            if self.entry(above).value == value {
                return above;
            }
            above = self.entry(above).next_beside;
        }
        self.add(stack, value)
    }

    #[cold]
    fn add(&mut self, below: StackId, value: u64) -> StackId {
        if self.0.is_empty() {
            self.0.push(Entry::default());
        }
        let added = self.0.len() as StackId;
        let next_beside = core::mem::replace(&mut self.0[below as usize].first_above, added);
        self.0.push(Entry { value, below, first_above: 0, next_beside });
        added
    }
}
