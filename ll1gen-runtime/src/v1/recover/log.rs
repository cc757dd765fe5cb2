//! What a parse with recovery did.

use crate::__v1::Lexeme;
use crate::error::Report;
use alloc::vec::Vec;
use core::ops::Range;

#[derive(Clone, Copy)]
pub(super) enum Event {
    /// The token at this index is shifted, as `kind`.
    Shift {
        token: usize,
        kind: u32,
    },
    /// A made-up token is shifted.
    Insert {
        kind: u32,
    },
    /// yacc's `error` token is shifted, and stands for these bytes.
    ErrorToken {
        start: usize,
        end: usize,
    },
    Reduce {
        production: u32,
    },
    /// So many symbols are popped, and the tokens before `until` are passed over.
    Abandon {
        symbols: usize,
        until: usize,
    },
    /// From here on, a value would nest too deeply.
    TooDeep,
}

pub(super) struct Log {
    /// The last is the end of input.
    pub tokens: Vec<Lexeme>,
    pub skipped: Vec<Lexeme>,
    pub events: Vec<Event>,
    /// The events of symbols that were abandoned, in order.
    pub abandoned: Vec<Range<usize>>,
    /// Each with the index of its token.
    pub errors: Vec<(usize, Report)>,
    /// Where in the input something was inserted or passed over.
    pub repaired: Vec<usize>,
    pub accepted: bool,
}

impl Log {
    pub fn kept_events(&self) -> impl Iterator<Item = &Event> {
        let starts = core::iter::once(0).chain(self.abandoned.iter().map(|range| range.end));
        let ends = self.abandoned.iter().map(|range| range.start).chain([self.events.len()]);
        starts.zip(ends).flat_map(|(start, end)| &self.events[start..end])
    }

    pub fn touches(&self, span: &Range<usize>) -> bool {
        self.repaired.iter().any(|at| (span.start + 1..=span.end).contains(at))
    }
}
