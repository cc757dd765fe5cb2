//! Keeps lexing linear.
//!
//! In `/* /* /* …`, each opener is read to the end of the input before `/` is taken instead. Reps,
//! *"Maximal-munch" Tokenization in Linear Time*, remembers each state and position that led nowhere.
//! Here only long scans leave notes, and only where they pass into another block of the input.

use crate::__v1::Allowed;
use alloc::vec::Vec;

/// The size of a block. Reading this many bytes in vain is not worth remembering.
pub(in crate::__v1) const TOLERATED: usize = 64;

/// A scan was in `state` after the first character that ends in this block.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub at: usize,
    pub state: u32,
}

/// What the parser said of some tokens.
type Replies = Vec<(u32, bool)>;

#[derive(Default)]
pub(super) struct Notes {
    /// By block: a state, and what came of it. For a look-ahead that is 0 or 1. For a token's scan, which found
    /// no more, it is 2 plus the index of the replies that it got.
    by_block: Vec<Vec<(u32, usize)>>,
    known_replies: Vec<Replies>,
    /// Those of the scan in hand.
    pub replies: Replies,
}

impl Notes {
    /// Asks `allowed` about each token only once in a scan.
    pub fn ask(&mut self, allowed: Allowed<'_>, token: u32) -> bool {
        ask(&mut self.replies, allowed, token)
    }

    fn add(&mut self, crossings: &[Crossing], outcome: usize) {
        for crossing in crossings {
            let block = crossing.at / TOLERATED;
            self.by_block.resize_with(self.by_block.len().max(block + 1), Vec::new);
            self.by_block[block].push((crossing.state, outcome));
        }
    }

    pub fn add_lookahead(&mut self, crossings: &[Crossing], matched: bool) {
        self.add(crossings, usize::from(matched));
    }

    /// Whether a look-ahead that went this way matched, if one did go this way.
    pub fn lookahead(&self, crossing: Crossing) -> Option<bool> {
        outcomes(&self.by_block, crossing).find(|&outcome| outcome < 2).map(|outcome| outcome == 1)
    }

    pub fn add_in_vain(&mut self, crossings: &[Crossing]) {
        if crossings.is_empty() {
            return;
        }
        let known = self.known_replies.iter().position(|replies| *replies == self.replies);
        let index = known.unwrap_or_else(|| {
            self.known_replies.push(self.replies.clone());
            self.known_replies.len() - 1
        });
        self.add(crossings, 2 + index);
    }

    /// Whether a scan that went this way, and got the replies that this one would, found no more.
    pub fn is_in_vain(&mut self, crossing: Crossing, allowed: Allowed<'_>) -> bool {
        let Notes { by_block, known_replies, replies } = self;
        let mut earlier = outcomes(by_block, crossing).filter_map(|outcome| known_replies.get(outcome.checked_sub(2)?));
        earlier.any(|earlier| earlier.iter().all(|&(token, reply)| ask(replies, allowed, token) == reply))
    }
}

fn outcomes(by_block: &[Vec<(u32, usize)>], crossing: Crossing) -> impl Iterator<Item = usize> + '_ {
    let notes = by_block.get(crossing.at / TOLERATED).into_iter().flatten();
    notes.filter(move |(state, _)| *state == crossing.state).map(|(_, outcome)| *outcome)
}

fn ask(replies: &mut Replies, allowed: Allowed<'_>, token: u32) -> bool {
    if let Some(&(_, reply)) = replies.iter().find(|(asked, _)| *asked == token) {
        return reply;
    }
    let reply = allowed(token);
    replies.push((token, reply));
    reply
}
