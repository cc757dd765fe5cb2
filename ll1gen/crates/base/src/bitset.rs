//! Sets of small numbers, and of tokens.
//!
//! The loops index by hand: iterator adaptors are several times slower in a build script, which
//! runs unoptimised.

use crate::ids::TokenId;

/// A set of numbers below a fixed bound. Sets that meet must have the same bound.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitSet {
    words: Box<[u64]>,
}

impl BitSet {
    pub fn new(bound: usize) -> Self {
        BitSet { words: vec![0; bound.div_ceil(64)].into_boxed_slice() }
    }

    /// Returns whether `bit` is new.
    #[inline(always)]
    pub fn insert(&mut self, bit: usize) -> bool {
        let before = self.words[bit / 64];
        self.words[bit / 64] = before | 1 << (bit % 64);
        before >> (bit % 64) & 1 == 0
    }

    pub fn remove(&mut self, bit: usize) {
        self.words[bit / 64] &= !(1 << (bit % 64));
    }

    #[inline(always)]
    pub fn contains(&self, bit: usize) -> bool {
        self.words[bit / 64] >> (bit % 64) & 1 != 0
    }

    /// Returns whether the set grew.
    pub fn union(&mut self, other: &BitSet) -> bool {
        let ours = &mut *self.words;
        let theirs = &*other.words;
        let mut gained = 0;
        let mut index = 0;
        while index < ours.len() {
            gained |= theirs[index] & !ours[index];
            ours[index] |= theirs[index];
            index += 1;
        }
        gained != 0
    }

    pub fn subtract(&mut self, other: &BitSet) {
        let mut index = 0;
        while index < self.words.len() {
            self.words[index] &= !other.words[index];
            index += 1;
        }
    }

    pub fn intersection(&self, other: &BitSet) -> BitSet {
        let mut both = self.clone();
        let mut index = 0;
        while index < both.words.len() {
            both.words[index] &= other.words[index];
            index += 1;
        }
        both
    }

    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        let mut next_word = 0;
        let mut bits = 0u64;
        std::iter::from_fn(move || {
            while bits == 0 {
                if next_word == self.words.len() {
                    return None;
                }
                bits = self.words[next_word];
                next_word += 1;
            }
            let bit = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some((next_word - 1) * 64 + bit)
        })
    }

    /// The members of a set of tokens, in order.
    pub fn tokens(&self) -> impl Iterator<Item = TokenId> + '_ {
        self.iter().map(TokenId::new)
    }

    #[inline(always)]
    pub fn has(&self, token: TokenId) -> bool {
        self.contains(token.0 as usize)
    }

    /// Returns whether `token` is new.
    #[inline(always)]
    pub fn add(&mut self, token: TokenId) -> bool {
        self.insert(token.0 as usize)
    }
}
