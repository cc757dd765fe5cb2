//! Tries tokens on a stack of LR states.

use super::format::{Fact, INVALID, Section};
use super::tables::{Action, Read, Tables};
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
        // Precedence and `%expect` can favour an empty production for ever.
        let most = self.pushed.len() + tables.read(Section::Facts, Fact::States as u32) as usize;
        while token != INVALID && self.pushed.len() <= most {
            *steps += 1;
            let action = tables.action(self.top(base), token);
            let next = match action {
                Action::Error => break,
                Action::Accept => return true,
                Action::Shift(state) => state,
                Action::Reduce(production) => {
                    let length = tables.length(production);
                    self.kept -= length.saturating_sub(self.pushed.len());
                    self.pushed.truncate(self.pushed.len().saturating_sub(length));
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

    #[inline(never)]
    pub fn accepts(&self, tables: &Tables<'_>, base: &[u32], token: u32) -> bool {
        self.clone().feed(tables, base, token, &mut 0)
    }

    /// What `token` is here: a soft keyword is a name wherever it cannot stand itself.
    pub fn resolve(&self, tables: &Tables<'_>, base: &[u32], token: u32) -> u32 {
        match tables.get_or_zero(Section::SoftKeywords, token) {
            name if name != 0 && !self.accepts(tables, base, token) => name,
            _ => token,
        }
    }
}
