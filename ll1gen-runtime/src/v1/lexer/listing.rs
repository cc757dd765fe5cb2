//! Splits a whole input into lexemes, going on past text that is no token.

use super::{Lexing, Match, Scanner};
use crate::__v1::Tables;
use crate::__v1::format::{END, INVALID, SKIP, Section};
use crate::input::{Text, mark_length};
use alloc::vec::Vec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// A token, `SKIP` or `INVALID`.
    pub kind: u32,
    /// The lexer's mode before it.
    pub mode: u16,
    /// Whether it only looks like its kind, as a string with a bad escape or no closing quote does.
    pub damaged: bool,
    pub start: usize,
    pub end: usize,
}

impl Lexeme {
    pub fn new(kind: u32, start: usize, end: usize) -> Self {
        Lexeme { kind, mode: 0, damaged: false, start, end }
    }
}

/// Every byte after the byte-order mark is in one lexeme. The last is `END`.
pub fn lexemes(tables: &Tables<'_>, text: Text<'_>) -> Vec<Lexeme> {
    let scanner = Scanner::new(tables, text);
    let (mut list, mut lexing) = (Vec::<Lexeme>::new(), Lexing::default());
    let (mark, mut at) = (mark_length(text.bytes()), scanner.beginning::<true>());
    list.extend((at > mark).then(|| Lexeme::new(SKIP, mark, at)));
    loop {
        let mode = lexing.mode as u16;
        let found = scanner.scan::<true>(&mut lexing, at);
        let lexeme = Lexeme { mode, ..salvage(&scanner, u32::from(mode), &found) };
        at = lexeme.end;
        // Near the end, doubling would leave much room unused, and the density so far says how much is needed.
        if list.len() == list.capacity() && list.len() >= 4096 {
            let rest = (text.bytes().len() - at) as f64 / at as f64 * list.len() as f64;
            list.reserve_exact((rest as usize).saturating_add(list.len() / 16).min(list.len()));
        }
        match list.last_mut() {
            // A run of stray characters is one fault.
            Some(last) if last.kind == INVALID && lexeme.kind == INVALID && found.rule == 0 => last.end = at,
            _ => list.push(lexeme),
        }
        if found.kind == END {
            return list;
        }
    }
}

fn salvage(scanner: &Scanner<'_>, mode: u32, found: &Match) -> Lexeme {
    let (tables, bytes) = (scanner.tables, scanner.text.bytes());
    let damaged = |rule: u32, end: usize| match tables.get(Section::Kinds, rule) {
        SKIP | INVALID => Lexeme::new(INVALID, found.start, end),
        kind => Lexeme { damaged: true, ..Lexeme::new(kind, found.start, end) },
    };
    let inside = tables.get(Section::Insides, found.state);
    if found.unclosed {
        damaged(found.rule, bytes.len())
    } else if found.rule != 0 || found.kind == END {
        Lexeme::new(found.kind, found.start, found.end)
    } else if inside == 0 {
        Lexeme::new(INVALID, found.start, scanner.stray_end(found))
    } else {
        // Step over each bad character, and carry on from the middle of the token.
        let first = tables.get(Section::Starts, mode);
        let mut middle = 0;
        scanner.longest(first, found.start, |state, _| {
            middle = state;
            tables.get(Section::Insides, state) != 0
        });
        let mut rest = *found;
        while let (0, false, Some((_, after))) = (rest.rule, scanner.ends_line(rest.stop), scanner.class_at(rest.stop))
        {
            rest = scanner.longest(middle, after, |_, _| false);
        }
        damaged(inside, if rest.rule == 0 { rest.stop } else { rest.end })
    }
}

impl Scanner<'_> {
    pub fn ends_line(&self, at: usize) -> bool {
        matches!(self.text.bytes().get(at), None | Some(b'\n' | b'\r'))
    }

    /// Where text that matched nothing ends: as far as it looked like a token, and at least one character on.
    pub fn stray_end(&self, found: &Match) -> usize {
        self.class_at(found.start).map_or(found.stop, |(_, after)| after.max(found.stop))
    }

    /// Whether the input ran out in the middle of something to skip.
    pub fn is_unclosed_comment(&self, found: &Match) -> bool {
        let inside = self.tables.get(Section::Insides, found.state);
        found.stop == self.text.bytes().len() && self.tables.get(Section::Kinds, inside) == SKIP
    }
}
