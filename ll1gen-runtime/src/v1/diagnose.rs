//! Finds the first syntax error in an input, and all that can be said about it.

use super::format::{END, Fact, INVALID, SKIP, Section};
use super::lexer::{Lexing, Match, Scanner};
use super::stack::Overlay;
use super::{Lexeme, Tables};
use crate::ErrorKind;
use crate::error::position::Locator;
use crate::error::{Report, Wording};
use crate::input::Text;
use alloc::vec::Vec;

/// A stack of states, and what could come next on it.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub tables: &'a Tables<'a>,
    pub base: &'a [u32],
    pub overlay: &'a Overlay,
}

impl Place<'_> {
    fn accepts(&self, token: u32) -> bool {
        self.overlay.accepts(self.tables, self.base, token)
    }

    fn add_expected(&self, report: &mut Report) {
        let (count, error) = (self.tables.fact(Fact::Tokens), self.tables.fact(Fact::ErrorToken));
        // The end of input reads best last.
        for token in 1..=count {
            if token != error && self.accepts(token % count) {
                report.add_text(self.tables.text(2 * (token % count)));
                report.add_text(self.tables.label(token % count));
            }
        }
    }

    /// The error for a token of the user's own lexer.
    pub fn reject_lexeme(&self, text: Text<'_>, lexeme: Lexeme) -> Report {
        let (kind, subject) = match lexeme.kind {
            INVALID => (ErrorKind::InvalidToken, &[][..]),
            END => (ErrorKind::UnexpectedEnd, self.tables.label(END)),
            token => (ErrorKind::UnexpectedToken, self.tables.label(token)),
        };
        let found = &text.bytes()[lexeme.start..lexeme.end];
        // An indent or a line break is better known by its label.
        let blank = lexeme.kind != INVALID && found.iter().all(u8::is_ascii_whitespace);
        let mut report = Report::new(kind, lexeme.start..lexeme.end, if blank { &[] } else { found }, subject);
        report.incomplete = lexeme.kind == END;
        self.add_expected(&mut report);
        report
    }

    /// The error for `found`, which is no token or cannot stand here.
    pub fn reject<const RICH: bool>(&self, scanner: &Scanner<'_>, found: &Match) -> Report {
        let (tables, bytes) = (self.tables, scanner.text.bytes());
        let inside = tables.get(Section::Insides, found.state);
        let (mut span, mut rule, mut wording) = (found.start..found.end, found.rule, Wording::Plain);
        let mut shown = span.clone();
        let kind = if RICH && found.unclosed {
            ErrorKind::Unclosed
        } else if found.kind == END {
            ErrorKind::UnexpectedEnd
        } else if found.kind != INVALID && !(RICH && scanner.is_unclosed_comment(found)) {
            let name = tables.get(Section::Kinds, found.rule);
            if RICH && name != found.kind && name < INVALID && self.accepts(name) {
                wording = Wording::Reserved;
            }
            ErrorKind::UnexpectedToken
        } else if RICH && found.kind == INVALID && found.rule != 0 {
            wording = Wording::Declared;
            ErrorKind::InvalidToken
        } else {
            (rule, span.end) = (inside, scanner.stray_end(found));
            shown = span.clone();
            if inside != 0 && !scanner.ends_line(found.stop) {
                shown = found.stop..scanner.stray_end(&Match { start: found.stop, ..*found });
                (span.end, wording) = (shown.end, Wording::Inside);
            }
            if inside != 0 && wording == Wording::Plain { ErrorKind::Unclosed } else { ErrorKind::InvalidToken }
        };
        // Rule 0 is described as the end of input.
        let subject = tables.text(tables.get(Section::Subjects, rule));
        let mut report = Report::new(kind, span, bytes.get(shown).unwrap_or_default(), subject);
        (report.wording, report.incomplete) = (wording, found.kind == END || self.could_grow::<RICH>(scanner, found));
        self.add_expected(&mut report);
        report
    }

    /// Whether `found` runs into the end of the input, and more text could make it something that fits.
    #[inline(never)]
    fn could_grow<const RICH: bool>(&self, scanner: &Scanner<'_>, found: &Match) -> bool {
        let (tables, bytes) = (self.tables, scanner.text.bytes());
        let fits = |rule: u32| match tables.get(Section::Kinds, rule) {
            SKIP => true,
            token => self.accepts(token),
        };
        if RICH && found.unclosed {
            return fits(found.rule);
        }
        if found.stop < bytes.len() {
            return false;
        }
        let mut seen: Vec<u32> = alloc::vec![0; tables.count(Section::Accepts) as usize];
        let (mut state, mut work) = (found.state, 0);
        let is_keyword = |rule: u32| {
            let rest = &bytes[found.start..];
            scanner
                .keywords_from(rest)
                .any(|keyword| keyword.rule == rule && keyword.starts_with(rest) && self.accepts(keyword.token))
        };
        // `seen` also links the states still to visit: each holds one more than the one after it.
        while state != 0 {
            for class in 0..tables.fact(Fact::Classes) {
                let next = scanner.next_state(state, class);
                if let Some(link @ 0) = seen.get_mut(next as usize).filter(|_| next != 0) {
                    let rule = tables.get(Section::Accepts, next);
                    if fits(rule) || RICH && rule != 0 && is_keyword(rule) {
                        return true;
                    }
                    (*link, work) = (work + 1, next);
                }
            }
            state = work;
            work = seen.get(work as usize).map_or(0, |link| link.saturating_sub(1));
        }
        false
    }
}

/// Lexes and parses by the tables, building nothing.
pub(super) struct Reader<const RICH: bool> {
    states: Vec<u32>,
    scratch: Overlay,
    /// Where the next match starts.
    at: usize,
}

impl<const RICH: bool> Reader<RICH> {
    pub fn new(entry: u32, at: usize) -> Self {
        Reader { states: alloc::vec![entry], scratch: Overlay::default(), at }
    }

    fn with_place<T>(&self, tables: &Tables<'_>, run: impl FnOnce(Place<'_>) -> T) -> T {
        run(Place { tables, base: &self.states, overlay: &Overlay::on(&self.states) })
    }

    pub fn resolve(&self, tables: &Tables<'_>, token: u32) -> u32 {
        if RICH { Overlay::on(&self.states).resolve(tables, &self.states, token) } else { token }
    }

    /// Returns whether `token` fits. If it does not, nothing changes.
    fn take(&mut self, tables: &Tables<'_>, token: u32) -> bool {
        let token = self.resolve(tables, token);
        self.scratch.kept = self.states.len();
        self.scratch.pushed.clear();
        let fits = self.scratch.feed(tables, &self.states, token, &mut 0);
        if fits {
            self.states.truncate(self.scratch.kept);
            self.scratch.pushed.iter().for_each(|&state| self.states.push(state));
        }
        fits
    }

    /// Reads the tokens that start before `end`, and stops at the first error.
    pub fn read_to(&mut self, scanner: &Scanner<'_>, lexing: &mut Lexing, end: usize) -> Option<Report> {
        let mut incomplete = false;
        let mut comment: Option<Report> = None;
        while self.at < end {
            let found = scanner.scan::<RICH>(lexing, self.at);
            incomplete =
                incomplete || self.with_place(scanner.tables, |place| place.could_grow::<RICH>(scanner, &found));
            // `/*` with no end is read as `/` and `*`. If an error follows, the comment is the cause.
            if RICH && comment.is_none() && found.kind != SKIP && scanner.is_unclosed_comment(&found) {
                comment = Some(self.with_place(scanner.tables, |place| place.reject::<RICH>(scanner, &found)));
            }
            if found.kind != SKIP && !self.take(scanner.tables, found.kind) {
                let mut report = match comment.filter(|_| RICH) {
                    Some(report) => report,
                    None => self.with_place(scanner.tables, |place| place.reject::<RICH>(scanner, &found)),
                };
                report.incomplete |= incomplete;
                return Some(report);
            }
            self.at = if found.kind == END { usize::MAX } else { found.end };
        }
        None
    }
}

/// The first syntax error in the tokens that start before `end`.
pub(super) fn first_error<const RICH: bool>(
    tables: &Tables<'_>,
    entry: u32,
    text: Text<'_>,
    end: usize,
) -> Option<Report> {
    let scanner = Scanner::new(tables, text);
    Reader::<RICH>::new(entry, scanner.beginning::<RICH>()).read_to(&scanner, &mut Lexing::default(), end)
}

/// The same among tokens from the user's own lexer, with the index of the one at fault.
pub(super) fn first_error_among(
    tables: &Tables<'_>,
    entry: u32,
    text: Text<'_>,
    lexemes: &[Lexeme],
) -> Option<(usize, Report)> {
    let mut reader = Reader::<false>::new(entry, 0);
    let index = lexemes.iter().position(|lexeme| !reader.take(tables, lexeme.kind))?;
    Some((index, reader.with_place(tables, |place| place.reject_lexeme(text, lexemes[index]))))
}

impl Report {
    pub(super) fn located(mut self, locator: &mut Locator, text: Text<'_>) -> Self {
        (self.line, self.column) = locator.locate(text.bytes(), self.span.start);
        self
    }
}
