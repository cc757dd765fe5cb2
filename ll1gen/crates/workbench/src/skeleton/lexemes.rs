//! Rust's tokens and comments, from a text in which strings and brackets may be left open.

use ll1gen_base::rust_tokens::{self, Kind};
use ll1gen_base::source::Span;

/// Each string that is never closed costs a scan to the end of the text, so after this many the rest is one.
const MOST_UNCLOSED: usize = 32;

const TAB: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    /// An opening bracket does not know its partner.
    pub kind: Kind,
    pub span: Span,
    pub starts_line: bool,
    /// That of the line which it is on.
    pub indent: usize,
}

impl Lexeme {
    pub fn is_comment(&self) -> bool {
        matches!(self.kind, Kind::Comment | Kind::Doc)
    }
}

pub(crate) struct Lexemes {
    pub all: Vec<Lexeme>,
    /// Whether every string, comment and bracket is closed.
    pub is_balanced: bool,
}

pub(crate) fn split(text: &str) -> Lexemes {
    let is_balanced = rust_tokens::tokenize(text).is_ok();
    let mut all = Vec::new();
    let mut unclosed = 0;
    let mut indent = 0;
    let mut at = 0;
    loop {
        let (kind, mut span) = match rust_tokens::next_token(text, at) {
            Ok(None) => return Lexemes { all, is_balanced },
            Ok(Some(token)) => (token.kind, token.span),
            Err(fault) => {
                unclosed += 1;
                let rest = Span::new(fault.span().start as usize, text.len());
                match &text[rest.range()] {
                    comment if comment.starts_with('/') => (Kind::Comment, rest),
                    _ if unclosed > MOST_UNCLOSED => (Kind::Quoted, rest),
                    _ => (Kind::String, first_line(text, rest)),
                }
            }
        };
        let gap = &text[at..span.start as usize];
        let starts_line = at == 0 || gap.contains('\n');
        if starts_line {
            indent = indent_of(gap.rsplit('\n').next().unwrap_or_default());
        }
        // A quote that was just typed pairs with one further down, and would turn the rest inside out.
        if !is_balanced && runs_away(kind, &text[span.range()], indent) {
            span = first_line(text, span);
        }
        all.push(Lexeme { kind, span, starts_line, indent });
        at = span.end as usize;
    }
}

/// The tokens of some Rust within `text`, without its comments.
pub(crate) fn within(text: &str, code: Span) -> Vec<Lexeme> {
    let shifted = |lexeme: Lexeme| {
        let span = Span { start: code.start + lexeme.span.start, end: code.start + lexeme.span.end };
        Lexeme { span, ..lexeme }
    };
    split(&text[code.range()]).all.into_iter().filter(|lexeme| !lexeme.is_comment()).map(shifted).collect()
}

/// How wide the blanks are at the start of a line.
pub(crate) fn indent_of(line: &str) -> usize {
    let blanks = line.bytes().take_while(|byte| matches!(byte, b' ' | b'\t'));
    blanks.fold(0, |width, blank| if blank == b'\t' { (width + 1).next_multiple_of(TAB) } else { width + 1 })
}

/// Patterns do go on for several lines, but then those are indented further than the first.
fn runs_away(kind: Kind, token: &str, indent: usize) -> bool {
    match kind {
        Kind::String => true,
        Kind::RawString => token.lines().nth(1).is_some_and(|second| indent_of(second) <= indent),
        _ => false,
    }
}

fn first_line(text: &str, span: Span) -> Span {
    text[span.range()].find('\n').map_or(span, |length| Span { end: span.start + length as u32, ..span })
}
