//! The tokens that recovery reads. Text is lexed as it goes, so that a repair changes what follows as real text would.

use super::log::Log;
use crate::__v1::format::{END, INVALID, SKIP};
use crate::__v1::lexer::{Layout, Lexing, Match, Scanner, Situation};
use crate::__v1::{Allowed, Lexeme};
use alloc::vec::Vec;
use core::ops::Range;

/// How many tokens are remembered. Trials near one error mostly read the same few.
const REMEMBERED: usize = 128;

/// A place between two tokens.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Position {
    /// Where the token before it ends. With the user's own lexer, the index of the token after it.
    pub offset: usize,
    pub situation: Situation,
}

impl Position {
    /// The offset after the end of the input has been taken.
    pub const ACCEPTED: usize = usize::MAX;
}

/// A token, and where it leads.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub lexeme: Lexeme,
    /// Its start, counted as the offset of a [`Position`] is.
    pub offset: usize,
    pub after: Position,
    /// The lexer as it would be if the token were not there.
    pub without: Situation,
}

/// Who recovery is working for.
pub(super) trait Host {
    /// The token of the user's own lexer at `index`, or the end.
    fn lexeme(&mut self, index: usize) -> Lexeme;

    /// Runs the actions that the log has gained.
    fn catch_up(&mut self, _log: &Log) {}
}

pub(super) struct Tokens<'a> {
    pub scanner: Scanner<'a>,
    pub host: &'a mut dyn Host,
    pub is_own_lexer: bool,
    lexing: Lexing,
    remembered: Vec<Option<(Position, Step)>>,
}

impl<'a> Tokens<'a> {
    pub fn new(scanner: Scanner<'a>, host: &'a mut dyn Host, is_own_lexer: bool) -> Self {
        let remembered = alloc::vec![None; if is_own_lexer { 0 } else { REMEMBERED }];
        Tokens { scanner, host, is_own_lexer, lexing: Lexing::default(), remembered }
    }

    pub fn beginning(&self) -> Position {
        let offset = if self.is_own_lexer { 0 } else { self.scanner.beginning::<true>() };
        Position { offset, situation: Situation::default() }
    }

    /// The token after `from`. Lexing adds to `steps`, and adds what it skips to `skipped`.
    pub fn next(
        &mut self,
        from: Position,
        allowed: Allowed<'_>,
        skipped: Option<&mut Vec<Range<usize>>>,
        steps: &mut usize,
    ) -> Step {
        if self.is_own_lexer {
            let after = Position { offset: from.offset + 1, ..from };
            return Step { lexeme: self.host.lexeme(from.offset), offset: from.offset, after, without: from.situation };
        }
        let slot = from.offset % REMEMBERED;
        if let Some((_, step)) = self.remembered[slot].filter(|(known, _)| *known == from && skipped.is_none()) {
            return step;
        }
        let mut has_asked = false;
        let allowed = &mut |token| {
            has_asked = true;
            allowed(token)
        };
        let step = self.lex(from, allowed, skipped);
        *steps += (step.after.offset - from.offset) / 8;
        if !has_asked {
            self.remembered[slot] = Some((from, step));
        }
        step
    }

    fn lex(&mut self, from: Position, allowed: Allowed<'_>, mut skipped: Option<&mut Vec<Range<usize>>>) -> Step {
        self.lexing.restore(from.situation);
        let mut at = from.offset;
        loop {
            let before = self.lexing.situation();
            let lexeme = self.scanner.salvage(&mut self.lexing, at, allowed);
            at = lexeme.end;
            if lexeme.kind != SKIP {
                let after = Position { offset: at, situation: self.lexing.situation() };
                return Step {
                    lexeme,
                    offset: lexeme.start,
                    after,
                    without: self.without(lexeme, before, after.situation),
                };
            }
            skipped.iter_mut().for_each(|skipped| skipped.push(lexeme.start..lexeme.end));
        }
    }

    fn without(&self, lexeme: Lexeme, mut before: Situation, after: Situation) -> Situation {
        if lexeme.start < lexeme.end {
            return before;
        }
        // The line is taken as it would be if it were indented as its block is.
        before.lines.within_line = true;
        if lexeme.kind == INVALID { after } else { before }
    }

    /// Whether leaving `step` out moves on.
    pub fn can_drop(&self, step: &Step) -> bool {
        step.lexeme.kind != END && (self.is_own_lexer || step.lexeme.start < self.scanner.text.bytes().len())
    }

    pub fn is_newline(&self, kind: u32) -> bool {
        self.scanner.newline != 0 && kind == self.scanner.newline + Layout::Newline as u32
    }

    /// The lexer after a made-up `token`, if real text could give that token there.
    pub fn after_inserting(&mut self, situation: Situation, token: u32) -> Option<Situation> {
        self.lexing.restore(situation);
        self.scanner.assume(&mut self.lexing, token).then(|| self.lexing.situation())
    }

    /// The match after `from`, as the strict parser sees it, and the mode that it is read in.
    pub fn unsalvaged(&mut self, from: Position, allowed: Allowed<'_>) -> (Match, u32) {
        self.lexing.restore(from.situation);
        let mut at = from.offset;
        loop {
            let mode = self.lexing.mode;
            match self.scanner.next::<true>(&mut self.lexing, at, allowed) {
                Match { kind: SKIP, end, .. } => at = end,
                found => return (found, mode),
            }
        }
    }
}
