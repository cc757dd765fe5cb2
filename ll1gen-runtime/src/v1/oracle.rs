//! Tells the lexer whether the grammar allows a token, from an LR parser's stack.
//!
//! The table often says so at once. Where it says to reduce, the reductions are followed on the side, to the
//! shift or the error that they lead to. A long way down the stack is noted, so that it is gone only once.

use super::format::{Fact, INVALID, Section};
use super::tables::{Action, Read};
use alloc::vec::Vec;

/// What a lexer asks about a token.
pub type Allowed<'a> = &'a mut dyn FnMut(u32) -> bool;

/// Notes are taken each time that the reductions pass into another stretch of this many entries.
const STRETCH: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Stack<F> {
    pub state_at: F,
    pub length: usize,
    /// How many entries will stay until [`Oracle::popped_to`] says otherwise.
    pub lasting: usize,
}

/// `token` on a stack of `kept` entries, and then `state`.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Question {
    kept: usize,
    state: u32,
    token: u32,
}

#[derive(Default)]
pub(super) struct Oracle {
    /// By stretch of the stack.
    notes: Vec<Vec<(Question, bool)>>,
    pushed: Vec<u32>,
    passed: Vec<Question>,
}

impl Oracle {
    #[inline(always)]
    pub fn popped_to(&mut self, length: usize) {
        if self.notes.len() > length / STRETCH {
            self.forget(length);
        }
    }

    #[cold]
    fn forget(&mut self, length: usize) {
        self.notes.truncate(length / STRETCH);
    }

    #[inline]
    pub fn allows(&mut self, tables: impl Read, stack: Stack<impl Fn(usize) -> u32>, token: u32) -> bool {
        let top = (stack.state_at)(stack.length - 1);
        match tables.action(top, token) {
            Action::Reduce(production) if token != INVALID => self.after_reducing(tables, stack, production, token),
            Action::Shift(_) | Action::Accept => true,
            _ => false,
        }
    }

    #[inline(never)]
    fn after_reducing(
        &mut self,
        tables: impl Read,
        stack: Stack<impl Fn(usize) -> u32>,
        mut production: u32,
        token: u32,
    ) -> bool {
        // Precedence and `%expect` can favour an empty production for ever.
        let most_pushed = tables.read(Section::Facts, Fact::States as u32) as usize;
        let mut kept = stack.length;
        self.pushed.clear();
        let verdict = loop {
            let (length, stretch) = (tables.length(production), kept / STRETCH);
            kept -= length.saturating_sub(self.pushed.len());
            self.pushed.truncate(self.pushed.len().saturating_sub(length));
            let below = self.pushed.last().copied().unwrap_or_else(|| (stack.state_at)(kept - 1));
            let state = tables.goto(below, production);
            self.pushed.push(state);
            if kept / STRETCH < stretch && kept + STRETCH < stack.length && kept <= stack.lasting {
                let question = Question { kept, state, token };
                let mut notes = self.notes.get(kept / STRETCH).into_iter().flatten();
                match notes.find(|(asked, _)| *asked == question) {
                    Some(&(_, verdict)) => break verdict,
                    None => self.passed.push(question),
                }
            }
            match tables.action(state, token) {
                Action::Reduce(next) if self.pushed.len() <= most_pushed => production = next,
                action => break matches!(action, Action::Shift(_) | Action::Accept),
            }
        };
        while let Some(question) = self.passed.pop() {
            let stretch = question.kept / STRETCH;
            self.notes.resize_with(self.notes.len().max(stretch + 1), Vec::new);
            self.notes[stretch].push((question, verdict));
        }
        verdict
    }
}
