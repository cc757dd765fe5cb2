//! Tries tokens on a stack of LR states.

use super::format::{Fact, INVALID, Section};
use super::oracle::{Oracle, Stack};
use super::tables::{Action, Inlined, Read, Tables};
use alloc::vec::Vec;

/// A stack of states that shares its lower part with another, so that trying a token harms nothing.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Overlay {
    /// How many states of the other stack it keeps.
    pub kept: usize,
    pub pushed: Vec<u32>,
}

impl Overlay {
    pub fn on(base: &[u32]) -> Self {
        Overlay { kept: base.len(), pushed: Vec::new() }
    }

    pub fn top(&self, base: &[u32]) -> u32 {
        self.pushed.last().or(base.get(self.kept.wrapping_sub(1))).copied().unwrap_or(0)
    }

    /// Reduces until `token` is shifted or accepted, and returns whether it was. If not, the stack is spoilt.
    #[inline(never)]
    pub fn feed(&mut self, tables: &impl Read, base: &[u32], token: u32, steps: &mut usize) -> bool {
        *steps += 1;
        self.feed_watched(tables, base, token, |_| *steps += 1)
    }

    /// The same, and `watch` is told of each production that is reduced.
    #[inline(always)]
    pub fn feed_watched(&mut self, tables: &impl Read, base: &[u32], token: u32, mut watch: impl FnMut(u32)) -> bool {
        // Precedence and `%expect` can favour an empty production for ever.
        let most = self.pushed.len() + tables.read(Section::Facts, Fact::States as u32) as usize;
        while token != INVALID && self.pushed.len() <= most {
            let action = tables.action(self.top(base), token);
            let next = match action {
                Action::Error => break,
                Action::Accept => return true,
                Action::Shift(state) => state,
                Action::Reduce(production) => {
                    watch(production);
                    self.pop(tables.length(production));
                    tables.goto(self.top(base), production)
                }
            };
            self.pushed.push(next);
            if matches!(action, Action::Shift(_)) {
                return true;
            }
        }
        false
    }

    pub fn pop(&mut self, count: usize) {
        self.kept -= count.saturating_sub(self.pushed.len());
        self.pushed.truncate(self.pushed.len().saturating_sub(count));
    }

    pub fn reduce(&mut self, tables: &impl Read, base: &[u32], production: u32) {
        self.pop(tables.length(production));
        self.pushed.push(tables.goto(self.top(base), production));
    }

    #[inline(never)]
    pub fn accepts(&self, tables: &Tables<'_>, base: &[u32], token: u32) -> bool {
        self.clone().feed(tables, base, token, &mut 0)
    }

    pub fn len(&self) -> usize {
        self.kept + self.pushed.len()
    }

    /// As `accepts`, but in constant time on average, however deep the stack is. `oracle` knows of `base`.
    pub fn allows(&self, tables: &Tables<'_>, base: &[u32], oracle: &mut Oracle, token: u32) -> bool {
        let state_at = |index: usize| if index < self.kept { base[index] } else { self.pushed[index - self.kept] };
        oracle.allows(Inlined(*tables), Stack { state_at, length: self.len(), lasting: self.kept }, token)
    }
}
