//! The report for a token that cannot stand where it does, or for text that is no token.

use super::Place;
use crate::__v1::Lexeme;
use crate::__v1::format::{END, Fact, INVALID, Section};
use crate::__v1::lexer::{Layout, Lexing, Match, Scanner, line_start};
use crate::ErrorKind;
use crate::error::{Report, Wording};
use crate::input::Text;
use core::ops::Range;

/// The longest escape, `\u{10ffff}`, has this many bytes before its last.
const ESCAPE_BYTES: usize = 9;

/// What is wrong with a match.
struct Fault {
    kind: ErrorKind,
    wording: Wording,
    span: Range<usize>,
    /// The lexer rule that the message is about, or 0.
    rule: u32,
}

impl Place<'_> {
    /// The error for a token of the user's own lexer.
    pub fn reject_lexeme(&self, text: Text<'_>, lexeme: Lexeme) -> Report {
        let (kind, subject) = match lexeme.kind {
            INVALID => (ErrorKind::InvalidToken, &b"an unknown token"[..]),
            END => (ErrorKind::UnexpectedEnd, self.tables.label(END)),
            token => (ErrorKind::UnexpectedToken, self.tables.label(token)),
        };
        let found = text.bytes().get(lexeme.start..lexeme.end).filter(|_| self.tables.fact(Fact::NoText) == 0);
        // An indent or a line break is better known by its label.
        let found = found.filter(|found| lexeme.kind == INVALID || !found.iter().all(u8::is_ascii_whitespace));
        let mut report = Report::new(kind, lexeme.start..lexeme.end, found.unwrap_or_default(), subject);
        report.incomplete = lexeme.kind == END;
        self.complete::<true>(&mut report, lexeme.kind);
        report
    }

    /// The error for `found`, which was read in `mode`.
    pub fn reject<const RICH: bool>(&self, scanner: &Scanner<'_>, mode: u32, found: &Match) -> Report {
        let (tables, bytes) = (self.tables, scanner.text.bytes());
        if RICH && let Some(layout) = found.layout {
            return self.reject_layout(scanner.text, layout, found);
        }
        let incomplete = found.kind == END || self.could_grow::<RICH>(scanner, found);
        let (found, inside) = match RICH {
            true => self.read_again(scanner, mode, found),
            false => (*found, tables.get(Section::Insides, found.state)),
        };
        let fault = self.fault::<RICH>(scanner, mode, &found, inside);
        // Rule 0 is described as the end of input.
        let subject = tables.text(tables.get(Section::Subjects, fault.rule));
        let shown = bytes.get(fault.span.clone()).unwrap_or_default();
        let mut report = Report::new(fault.kind, fault.span, shown, subject);
        report.wording = fault.wording;
        report.incomplete = incomplete;
        self.complete::<RICH>(&mut report, if fault.kind == ErrorKind::Unclosed { INVALID } else { found.kind });
        report
    }

    fn complete<const RICH: bool>(&self, report: &mut Report, found: u32) {
        report.add_text(if found < INVALID { self.tables.text(2 * found) } else { &[] });
        self.add_expected::<RICH>(report);
    }

    /// What to say was found, and the rule in whose middle that stopped.
    fn read_again(&self, scanner: &Scanner<'_>, mode: u32, found: &Match) -> (Match, u32) {
        let lexing = &mut Lexing::default();
        lexing.mode = mode;
        let inside = scanner.inside(lexing, found, &mut |token| self.accepts(token));
        let is_damaged =
            found.rule == 0 && inside != 0 && self.accepts(self.tables.get(Section::Kinds, inside).min(INVALID));
        let mut whole = scanner.as_the_whole_lexer_reads(lexing, found);
        if is_damaged || (whole.kind, whole.rule) == (found.kind, found.rule) && whole.end <= found.end {
            return (*found, inside);
        }
        scanner.apply_effects(lexing, &mut whole);
        (whole, scanner.inside(lexing, &whole, &mut |_| true))
    }

    fn fault<const RICH: bool>(&self, scanner: &Scanner<'_>, mode: u32, found: &Match, inside: u32) -> Fault {
        let fault = |kind, wording| Fault { kind, wording, span: found.start..found.end, rule: found.rule };
        if RICH && found.unclosed {
            fault(ErrorKind::Unclosed, Wording::Plain)
        } else if found.kind == END {
            fault(ErrorKind::UnexpectedEnd, Wording::Plain)
        } else if found.kind != INVALID && !(RICH && scanner.is_unclosed_comment(found)) {
            let wording = if RICH { self.how_the_lexer_is_to_blame(scanner, mode, found) } else { Wording::Plain };
            fault(ErrorKind::UnexpectedToken, wording)
        } else if RICH && found.kind == INVALID && found.rule != 0 {
            fault(ErrorKind::InvalidToken, Wording::Declared)
        } else if inside != 0 && !scanner.ends_line(found.stop) {
            bad_character(scanner, found, inside)
        } else {
            let kind = if inside == 0 { ErrorKind::InvalidToken } else { ErrorKind::Unclosed };
            Fault { kind, wording: Wording::Plain, span: found.start..scanner.stray_end(found), rule: inside }
        }
    }

    fn reject_layout(&self, text: Text<'_>, layout: Layout, found: &Match) -> Report {
        let wording = match layout {
            Layout::BetweenLevels => Wording::BetweenLevels,
            Layout::MixedTabs => Wording::MixedTabs,
            // At the end of the input, that says more than the tokens that are made of it do.
            _ if found.start == text.bytes().len() => {
                return self.reject_lexeme(text, Lexeme::new(END, found.start, found.end));
            }
            _ => return self.reject_lexeme(text, Lexeme::new(found.kind, found.start, found.end)),
        };
        let mut report =
            Report::new(ErrorKind::InvalidToken, line_start(text.bytes(), found.start)..found.start, &[], &[]);
        report.wording = wording;
        self.complete::<true>(&mut report, INVALID);
        report
    }
}

/// The character that stopped the scan of a string or the like, with the escape that it is part of.
fn bad_character(scanner: &Scanner<'_>, found: &Match, rule: u32) -> Fault {
    let end = scanner.class_at(found.stop).map_or(found.stop, |(_, after)| after);
    let before = found.stop.saturating_sub(ESCAPE_BYTES).max(found.start);
    let recent = scanner.text.bytes().get(before..found.stop).unwrap_or_default();
    let backslash = recent.iter().rposition(|&byte| byte == b'\\').filter(|_| !scanner.loops_on(found.state, b'z'));
    let (start, wording) = backslash.map_or((found.stop, Wording::Inside), |at| (before + at, Wording::Escape));
    Fault { kind: ErrorKind::InvalidToken, wording, span: start..end, rule }
}
