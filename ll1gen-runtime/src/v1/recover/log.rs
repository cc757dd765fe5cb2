//! What a parse with recovery did.

use crate::__v1::Lexeme;
use crate::error::Report;
use alloc::vec::Vec;
use core::ops::Range;

#[derive(Clone, Copy)]
pub(super) enum Event {
    /// The next of the log's tokens is shifted.
    Shift,
    /// A made-up token is shifted, before the token that starts at `next`.
    Insert { kind: u32, next: usize },
    /// yacc's `error` token is shifted, before the token that starts at `next`. It stands for the next of the
    /// log's `dropped`.
    ErrorToken { next: usize },
    /// The lookahead starts at `next`.
    Reduce { production: u32, is_empty: bool, next: usize },
    /// So many symbols are popped, and so many of the log's tokens are passed over.
    Abandon { symbols: u32, tokens: usize },
    /// From here on, a value would nest too deeply.
    TooDeep,
}

/// An error that recovery found.
pub(super) struct Finding {
    /// How many events come before it.
    pub event: usize,
    /// The index of its token, which counts only with the user's own lexer.
    pub token: usize,
    pub report: Report,
}

#[derive(Default)]
pub(super) struct Log {
    /// Those shifted or passed over, and last the end of the input.
    pub tokens: Vec<Lexeme>,
    /// Kept only for a tree.
    pub skipped: Vec<Range<usize>>,
    pub events: Vec<Event>,
    /// The events of symbols that were abandoned, in order.
    pub abandoned: Vec<Range<usize>>,
    pub errors: Vec<Finding>,
    /// For each `error` token: its bytes, and its error if an action may want that.
    pub dropped: Vec<Range<usize>>,
    pub dropped_for: Vec<Report>,
    /// Where in the input something was inserted, respelt or passed over, in order.
    pub repaired: Vec<usize>,
    pub accepted: bool,
}

impl Log {
    pub fn is_abandoned(&self, event: usize) -> bool {
        let range = self.abandoned.get(self.abandoned.partition_point(|range| range.end <= event));
        range.is_some_and(|range| range.start <= event)
    }

    pub fn touches(&self, span: &Range<usize>) -> bool {
        let first = self.repaired.get(self.repaired.partition_point(|&at| at <= span.start));
        first.is_some_and(|&at| at <= span.end)
    }
}
