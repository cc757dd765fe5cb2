//! Guesses how long a list will be, from how long the last one in a like place was.
//!
//! Data is mostly regular, so most lists then get one allocation of the right size. A wrong guess
//! costs a reallocation, or spare room for no more elements than an earlier list holds.

use alloc::vec::Vec;

const PLACES: usize = 64;
const LONGEST_GUESS: usize = 64;

/// A list's place is its rule, its depth, and the length of the list that ended last.
pub struct Lengths {
    by_place: [u8; PLACES],
    /// The places of the lists that are being read, by rule and depth.
    open: [u8; 16],
    latest: u8,
}

#[inline(always)]
fn mix(rule: usize, depth: usize) -> usize {
    rule.wrapping_mul(11).wrapping_add(depth.wrapping_mul(7))
}

impl Default for Lengths {
    #[inline(always)]
    fn default() -> Self {
        Lengths { by_place: [0; PLACES], open: [0; 16], latest: 0 }
    }
}

impl Lengths {
    /// An empty list, for at least one element.
    #[inline]
    pub fn start<T>(&mut self, rule: usize, depth: usize) -> Vec<T> {
        let place = (mix(rule, depth) ^ usize::from(self.latest)) % PLACES;
        self.open[mix(rule, depth) % 16] = place as u8;
        Vec::with_capacity(match self.by_place[place] {
            0 => 4,
            length => usize::from(length),
        })
    }

    #[inline]
    pub fn finish(&mut self, rule: usize, depth: usize, length: usize) {
        self.latest = length.min(LONGEST_GUESS) as u8;
        // Too little room costs more than too much, so a guess rises at once and falls slowly.
        let guess = &mut self.by_place[usize::from(self.open[mix(rule, depth) % 16]) % PLACES];
        *guess = self.latest.max(*guess - guess.div_ceil(4));
    }
}
