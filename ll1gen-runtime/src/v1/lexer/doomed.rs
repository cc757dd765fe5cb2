//! Keeps longest-match lexing linear.
//!
//! In `/* /* /* …`, each opener is read to the end of the input before `/` is taken instead. Reps,
//! *"Maximal-munch" Tokenization in Linear Time*, remembers each state and position that led nowhere.
//! Here the failed runs are replayed beside each new one, which takes a state each and no table.

use super::{Match, Scanner};
use alloc::vec::Vec;

/// Reading this many bytes in vain is not worth remembering.
pub(in crate::__v1) const TOLERATED: usize = 64;

#[derive(Default)]
pub(super) struct Doomed {
    /// States that will never accept after `at`.
    states: Vec<u32>,
    at: usize,
}

impl Doomed {
    pub fn longest(&mut self, scanner: &Scanner<'_>, first: u32, start: usize) -> Match {
        self.move_to(scanner, start);
        let found = if self.states.is_empty() {
            scanner.longest(first, start, |_, _| false)
        } else {
            let mut beside = self.states.clone();
            scanner.longest(first, start, |state, class| {
                beside.iter_mut().for_each(|other| *other = scanner.next_state(*other, class));
                beside.contains(&state)
            })
        };
        if found.rule != 0 && found.stop - found.end > TOLERATED {
            let mut own = Doomed { states: alloc::vec![first], at: start };
            own.move_to(scanner, found.end);
            self.move_to(scanner, found.end);
            self.states.append(&mut own.states);
        }
        found
    }

    fn move_to(&mut self, scanner: &Scanner<'_>, target: usize) {
        while let Some((class, after)) =
            scanner.class_at(self.at).filter(|_| self.at < target && !self.states.is_empty())
        {
            self.states.iter_mut().for_each(|state| *state = scanner.next_state(*state, class));
            self.states.retain(|&state| state != 0);
            self.states.sort_unstable();
            self.states.dedup();
            self.at = after;
        }
        self.at = target;
    }
}
