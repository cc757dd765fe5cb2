//! Finds where each textbook rule starts and ends.

use super::words::{self, Kind, Word};
use super::{Definition, Textbook};
use crate::characters::{BARS, COLOUR_CODE, run_length};
use crate::numbering;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::source::Span;
use std::collections::HashSet;

/// The last two are what slides have, from the Symbol and Wingdings fonts.
const ARROWS: [&str; 20] = [
    "->", "::=", "→", "-->", "⟶", "=>", "==>", "⇒", "⟹", "::==", "⩴", "➝", "➔", "➜", "↦", "–>", "—>", "−>", "\u{f0ae}",
    "\u{f0e0}",
];

/// These are tokens too, so they are arrows only in a file whose first rule has one.
const COLONS: [&str; 2] = [":", ":="];

struct Head {
    name: Span,
    arrow: Span,
}

/// A line, or where rules end in `;` a part of one.
struct Piece {
    head: Option<Head>,
    /// What follows the head.
    body: Span,
}

pub(super) fn read<'a>(text: &'a str, diagnostics: &mut Vec<Diagnostic>) -> Textbook<'a> {
    let has_colons = has_colons(text);
    let mut pieces = pieces(text, has_colons);
    drop_numbers_at_ends(text, &mut pieces);
    let names = pieces.iter().filter_map(|piece| piece.head.as_ref()).map(|head| &text[head.name.range()]).collect();
    let has_terminators = has_colons && pieces.last().is_some_and(|last| ends_rule(text, last.body, &names));
    let mut reader = Reader {
        textbook: Textbook { text, names, definitions: Vec::new() },
        has_colons,
        has_terminators,
        is_closed: true,
    };
    for piece in pieces {
        if let Err(fault) = reader.read(piece) {
            diagnostics.push(*fault);
        }
    }
    reader.textbook
}

/// Whether the text starts as a grammar in this notation does.
pub fn opens(text: &str) -> bool {
    let has_colons = has_colons(text);
    let starts_with_rule = pieces(text, has_colons).first().is_some_and(|first| first.head.is_some());
    // A `.g` rule has an arrow too, before its type, but ends in `;` and has a `pub` somewhere.
    let is_native = text.contains(';') && lines(text).any(|line| text[line.range()].starts_with("pub "));
    // Only the W3C numbers rules so, and its notation is EBNF.
    let is_specification =
        lines(text).next().is_some_and(|line| text[line.range()].starts_with('[')) && text.contains("::=");
    let is_foreign =
        || has_colons && ll1gen_syntax::foreign::recognise(text, ll1gen_base::source::Notation::Bnf).is_some();
    starts_with_rule && !is_native && !is_specification && !is_foreign()
}

/// Each line that holds more than a comment, trimmed.
fn lines(text: &str) -> impl Iterator<Item = Span> + '_ {
    let mut next = 0;
    text.split('\n').filter_map(move |line| {
        let start = next + line.len() - line.trim_start().len();
        next += line.len() + 1;
        let line = line.trim();
        (!line.is_empty() && !line.starts_with("//")).then(|| Span::new(start, start + line.len()))
    })
}

fn is_block_comment(line: &str) -> bool {
    line.starts_with("/*") && line.find("*/") == Some(line.len() - 2)
}

/// Whether the first rule is written as in yacc, `A : b ;`.
fn has_colons(text: &str) -> bool {
    let mut lines = lines(text).filter(|line| !is_block_comment(&text[line.range()]));
    let Some(first) = lines.next() else { return false };
    let found = head(text, first, true).or_else(|| head(text, first.to(lines.next()?), true));
    found.is_some_and(|head| COLONS.contains(&&text[head.arrow.range()]))
}

fn pieces(text: &str, has_colons: bool) -> Vec<Piece> {
    let mut pieces = Vec::new();
    let mut lines = lines(text).filter(|line| !has_colons || !is_block_comment(&text[line.range()])).peekable();
    while let Some(mut line) = lines.next() {
        // A name may stand alone, above its arrow.
        let is_open = pieces.last().is_some_and(|last: &Piece| text[last.body.range()].ends_with(BARS));
        let starts_with_arrow =
            |next: &Span| head(text, line.to(*next), has_colons).is_some_and(|it| it.arrow.start == next.start);
        if !is_open && let Some(next) = lines.next_if(starts_with_arrow) {
            line = line.to(next);
        }
        let mut rest = Some(line);
        while let Some(line) = rest {
            let head = head(text, line, has_colons);
            let mut body =
                head.as_ref().map_or(unnumbered_bar(text, line), |head| Span { start: head.arrow.end, ..line });
            rest = has_colons.then(|| next_rule(text, body)).flatten();
            body.end = rest.map_or(body.end, |rest| rest.start);
            pieces.push(Piece { head, body });
        }
    }
    pieces
}

/// Some books number their rules as equations, at the right.
fn drop_numbers_at_ends(text: &str, pieces: &mut [Piece]) {
    let lengths = pieces.iter().map(|piece| numbering::length_before_suffix(&text[piece.body.range()]));
    if let Some(lengths) = lengths.collect::<Option<Vec<_>>>().filter(|lengths| lengths.len() > 1) {
        pieces.iter_mut().zip(lengths).for_each(|(piece, length)| piece.body.end = piece.body.start + length as u32);
    }
}

/// The rest of a line, from a rule that follows a `;` on it.
fn next_rule(text: &str, body: Span) -> Option<Span> {
    let written = &text[body.range()];
    let marks = written.match_indices([';', '/']).take_while(|&(at, _)| !written[at..].starts_with("//"));
    let ends = marks.filter(|&(_, mark)| mark == ";");
    let mut rests = ends.map(|(at, _)| Span { start: body.start + at as u32 + 1, ..body });
    rests.find(|&rest| head(text, trimmed(text, rest), true).is_some()).map(|rest| trimmed(text, rest))
}

fn trimmed(text: &str, span: Span) -> Span {
    Span { start: span.start + run_length(&text[span.range()], char::is_whitespace) as u32, ..span }
}

fn unnumbered(text: &str, line: Span) -> Option<Span> {
    let length = numbering::length(&text[line.range()])?;
    Some(trimmed(text, Span { start: line.start + length as u32, ..line }))
}

/// A book that numbers every alternative has `2. | b`.
fn unnumbered_bar(text: &str, line: Span) -> Span {
    let is_bare_number = |rest: &Span| text[line.start as usize..rest.start as usize].trim().parse::<u64>().is_ok();
    let rest = unnumbered(text, line).filter(|rest| text[rest.range()].starts_with(BARS));
    // In `0 | 1` the number is a token, unless the line above is complete.
    let follows_bar = text[..line.start as usize].trim_end().ends_with(BARS);
    rest.filter(|rest| !(follows_bar && is_bare_number(rest))).unwrap_or(line)
}

/// The name and the arrow, if the line starts a rule.
fn head(text: &str, line: Span, has_colons: bool) -> Option<Head> {
    /// The most bytes before an arrow. It keeps a long line of many rules from being searched again for each.
    const LONGEST_HEAD: usize = 1_000;
    let bare_head = |line: Span| {
        let written = &text[line.range()];
        let arrows = || ARROWS.iter().chain(COLONS.iter().filter(|_| has_colons));
        let arrow_at = |at: usize| {
            Some((at, arrows().filter(|arrow| written[at..].starts_with(**arrow)).map(|arrow| arrow.len()).max()?))
        };
        let (at, length) =
            written.char_indices().map(|(at, _)| at).take_while(|&at| at < LONGEST_HEAD).find_map(arrow_at)?;
        let name = written[..at].trim_end();
        let start = line.start as usize;
        words::is_rule_name(name).then(|| Head {
            name: Span::new(start, start + name.len()),
            arrow: Span::new(start + at, start + at + length),
        })
    };
    unnumbered(text, line).and_then(bare_head).or_else(|| bare_head(line))
}

fn ends_rule(text: &str, body: Span, names: &HashSet<&str>) -> bool {
    let mut words = Vec::new();
    words::scan(text, body, names, true, &mut words).is_ok() && words.last().is_some_and(|last| last.is(text, ";"))
}

struct Reader<'a> {
    textbook: Textbook<'a>,
    has_colons: bool,
    /// Whether rules end in `;`, and so may go on over lines that have no bar.
    has_terminators: bool,
    /// Whether the last rule has had its `;`.
    is_closed: bool,
}

impl Reader<'_> {
    fn read(&mut self, piece: Piece) -> Fallible<()> {
        let Textbook { text, names, definitions } = &mut self.textbook;
        let written = &text[piece.body.range()];
        if let Some(head) = &piece.head {
            definitions.push(Definition { head: head.name, words: vec![Word { kind: Kind::Bar, span: head.arrow }] });
        }
        let Some(Definition { words, .. }) = definitions.last_mut() else { return stray(text, piece.body).into() };
        let is_open = words.last().is_some_and(|word| word.kind == Kind::Bar) && !has_arrow(written);
        let goes_on = !self.is_closed && (is_open || self.has_terminators);
        if piece.head.is_none() && !written.starts_with(BARS) && !goes_on {
            return stray(text, piece.body).into();
        }
        self.is_closed = false;
        words::scan(text, piece.body, names, self.has_colons, words)?;
        self.is_closed = self.has_colons && words.pop_if(|last| last.is(text, ";")).is_some();
        Ok(())
    }
}

fn has_arrow(line: &str) -> bool {
    ARROWS.iter().any(|arrow| line.contains(arrow))
}

/// The error for a line that neither starts a rule nor continues one.
fn stray(text: &str, line: Span) -> Diagnostic {
    let written = &text[line.range()];
    let error = Diagnostic::error(Code::Syntax, "expected a rule, such as `A -> x B | ε`").at(line, "");
    let has_equals = written.split_once('=').is_some_and(|(name, _)| words::is_rule_name(name.trim()));
    match () {
        _ if written.contains('\x1b') => error.help(COLOUR_CODE),
        _ if written.starts_with(BARS) => {
            error.help("a line that starts with `|` continues a rule, but none is above it")
        }
        _ if has_arrow(written) => error.help("exactly one name stands before the arrow"),
        _ if has_equals || written.starts_with("(*") => {
            error.help("this looks like EBNF: name the file `.ebnf`, or pass `--notation ebnf`")
        }
        _ if written.starts_with(['#', ';']) || written.starts_with("/*") => error.help("a comment starts with `//`"),
        _ => error.help("the arrow is `->`, `::=` or `→`, and a line that continues a rule starts with `|`"),
    }
}
