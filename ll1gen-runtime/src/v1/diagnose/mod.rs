//! Finds the first syntax error in an input, by reading it again from the tables.

mod causes;
mod expected;
mod rejection;

pub(super) use expected::Place;

use super::format::{END, SKIP, SOFT, Section};
use super::lexer::{Lexing, Match, Scanner};
use super::oracle::Oracle;
use super::stack::Overlay;
use super::{Lexeme, Tables};
use crate::error::Report;
use crate::input::Text;
use alloc::vec::Vec;

/// Lexes and parses by the tables, building nothing.
pub(super) struct Reader<const RICH: bool> {
    states: Vec<u32>,
    scratch: Overlay,
    /// Where the next match starts.
    at: usize,
    /// For each bracket that is open: its closer, its start and its end.
    open: Vec<[usize; 3]>,
}

impl<const RICH: bool> Reader<RICH> {
    pub fn new(entry: u32, at: usize) -> Self {
        Reader { states: alloc::vec![entry], scratch: Overlay::default(), at, open: Vec::new() }
    }

    pub fn with_place<T>(&self, tables: &Tables<'_>, run: impl FnOnce(Place<'_>) -> T) -> T {
        run(Place { tables, base: &self.states, overlay: &Overlay::on(&self.states) })
    }

    /// Returns whether the token fits. If it does not, nothing changes.
    fn take(&mut self, tables: &Tables<'_>, token: Lexeme) -> bool {
        self.scratch.kept = self.states.len();
        self.scratch.pushed.clear();
        if !self.scratch.feed(tables, &self.states, token.kind, &mut 0) {
            return false;
        }
        self.states.truncate(self.scratch.kept);
        self.scratch.pushed.iter().for_each(|&state| self.states.push(state));
        match tables.get_or_zero(Section::Brackets, token.kind) {
            0 => {}
            1 => _ = self.open.pop(),
            closer => self.open.push([closer as usize - 1, token.start, token.end]),
        }
        true
    }

    /// Reads the tokens that start before `end`, and stops at the first error.
    pub fn read_to(&mut self, scanner: &Scanner<'_>, extras: &mut Extras, end: usize) -> Option<Report> {
        let tables = scanner.tables;
        let mut incomplete = false;
        let mut comment: Option<Report> = None;
        while self.at < end {
            let mode = extras.lexing.mode;
            let found = self.next(scanner, extras);
            incomplete = incomplete || self.with_place(tables, |place| place.could_grow::<RICH>(scanner, &found));
            // `/*` with no end is read as `/` and `*`. If an error follows, the comment is the cause.
            if RICH && comment.is_none() && found.kind != SKIP && scanner.is_unclosed_comment(&found) {
                comment = Some(self.with_place(tables, |place| place.reject::<RICH>(scanner, mode, &found)));
            }
            if found.kind != SKIP && !self.take(tables, Lexeme::new(found.kind, found.start, found.end)) {
                let mut report = match comment.filter(|_| RICH) {
                    Some(report) => report,
                    None => self.reject(scanner, &mut extras.lexing, mode, found),
                };
                report.incomplete |= incomplete;
                return Some(report);
            }
            if RICH {
                extras.oracle.popped_to(self.scratch.kept);
            }
            self.at = if found.kind == END { usize::MAX } else { found.end };
        }
        None
    }

    fn next(&self, scanner: &Scanner<'_>, extras: &mut Extras) -> Match {
        let stack = Overlay::on(&self.states);
        let allowed = &mut |token| RICH && stack.allows(scanner.tables, &self.states, &mut extras.oracle, token);
        scanner.next::<RICH>(&mut extras.lexing, self.at, allowed)
    }

    fn reject(&self, scanner: &Scanner<'_>, lexing: &mut Lexing, mode: u32, mut found: Match) -> Report {
        let mut report = self.with_place(scanner.tables, |place| place.reject::<RICH>(scanner, mode, &found));
        // A string or a comment that is not closed hides the brackets after it.
        if report.kind != crate::ErrorKind::Unclosed {
            let tables = scanner.tables;
            let innermost = self.open.last().map_or(END, |&[closer, ..]| closer as u32);
            // With no parser to ask, a soft `]]` is taken as two brackets unless it is what is wanted.
            let allowed = &mut |token| token == innermost || !matches!(tables.label(token), b"`[[`" | b"`]]`");
            if RICH && (found.rule == 0 || tables.token_is(found.kind, SOFT)) && found.layout.is_none() {
                found = scanner.next::<RICH>(lexing, found.start, allowed);
            }
            self.name_unclosed(tables, scanner.text, &mut report, &mut || {
                let kind = found.kind;
                let is_stray = found.rule == 0 && found.layout.is_none();
                let next = if is_stray { scanner.stray_end(&found) } else { found.end };
                let is_damaged = is_stray && tables.get(Section::Insides, found.state) != 0;
                let is_lost = is_damaged || RICH && (found.unclosed || scanner.is_free_text(&found));
                found = scanner.next::<RICH>(lexing, next, allowed);
                (!is_lost).then_some(kind)
            });
        }
        report
    }

    /// Adds to `report` the innermost open bracket that the tokens from the one at fault on never close.
    /// `next` gives `None` where they cannot be told.
    fn name_unclosed(
        &self,
        tables: &Tables<'_>,
        text: Text<'_>,
        report: &mut Report,
        next: &mut dyn FnMut() -> Option<u32>,
    ) {
        let mut open = &self.open[..];
        let mut depth = 0usize;
        let [closer, start, end] = loop {
            let [outer @ .., innermost] = open else { return };
            let Some(kind) = next() else { return };
            match tables.get_or_zero(Section::Brackets, kind) {
                0 if kind == END => break *innermost,
                2.. => depth += 1,
                1 if depth > 0 => depth -= 1,
                1 if kind as usize == innermost[0] => open = outer,
                1 if outer.last().is_some_and(|&[closer, ..]| kind as usize == closer) => break *innermost,
                _ => {}
            }
        };
        report.set_unclosed(start..end, text.bytes().get(start..end).unwrap_or_default(), tables.label(closer as u32));
    }
}

/// What only a rich lexer needs.
#[derive(Default)]
pub(super) struct Extras {
    lexing: Lexing,
    oracle: Oracle,
}

/// The first syntax error in the tokens that start before `end`.
pub(super) fn first_error<const RICH: bool>(
    tables: &Tables<'_>,
    entry: u32,
    text: Text<'_>,
    end: usize,
) -> Option<Report> {
    let scanner = Scanner::new(tables, text);
    // A plain lexer allocates nothing in these, and its parser then links no code to drop them.
    let mut extras = core::mem::ManuallyDrop::new(Extras::default());
    let report = Reader::<RICH>::new(entry, scanner.beginning::<RICH>()).read_to(&scanner, &mut extras, end);
    if RICH {
        drop(core::mem::ManuallyDrop::into_inner(extras));
    }
    report
}

/// The same among tokens from the user's own lexer, with the index of the one at fault. No more are read, so a
/// bracket is known to be unclosed only at the end.
pub(super) fn first_error_among(
    tables: &Tables<'_>,
    entry: u32,
    text: Text<'_>,
    lexemes: &[Lexeme],
) -> Option<(usize, Report)> {
    let mut reader = Reader::<false>::new(entry, 0);
    let index = lexemes.iter().position(|&lexeme| !reader.take(tables, lexeme))?;
    let mut report = reader.with_place(tables, |place| place.reject_lexeme(text, lexemes[index]));
    let mut rest = lexemes[index..].iter().map(|lexeme| lexeme.kind);
    reader.name_unclosed(tables, text, &mut report, &mut || rest.next());
    Some((index, report))
}
