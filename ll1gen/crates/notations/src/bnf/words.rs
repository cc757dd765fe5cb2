//! Splits the right side of a textbook rule into symbols.

use super::EMPTY_ALONE;
use crate::characters::{self, BARS, QUOTES, is_letter, run_length};
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::source::Span;
use std::collections::HashSet;

pub(super) const PRIMES: [char; 4] = ['\'', '′', '″', '’'];
/// These are symbols by themselves. Other punctuation joins up, as in `:=`.
const SINGLES: &str = "()[]{},;$|\"'“‘";
/// The most bytes in a name that has hyphens or angle brackets. It bounds each look ahead.
const LONGEST_PHRASE: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Bar,
    Quoted,
    /// Letters and digits, and then perhaps primes.
    Name,
    Other,
}

#[derive(Clone, Copy)]
pub(super) struct Word {
    pub kind: Kind,
    pub span: Span,
}

impl Word {
    pub fn text(self, text: &str) -> &str {
        &text[self.span.range()]
    }

    /// Whether it is `mark`, with no quotes.
    pub fn is(self, text: &str, mark: &str) -> bool {
        self.kind != Kind::Bar && self.text(text) == mark
    }

    pub fn touches(self, next: Word) -> bool {
        self.span.end == next.span.start
    }
}

fn name_length(text: &str) -> usize {
    let letters = run_length(text, is_letter);
    letters + run_length(&text[letters..], |c| PRIMES.contains(&c))
}

pub(super) fn is_rule_name(text: &str) -> bool {
    text.starts_with(is_letter) && text.split('-').all(|part| !part.is_empty() && name_length(part) == part.len())
        || bracketed_length(text) == Some(text.len())
}

/// The length of a `<name in brackets>` that starts the text.
pub(super) fn bracketed_length(text: &str) -> Option<usize> {
    let (opener, closer) = [('<', '>'), ('⟨', '⟩')].into_iter().find(|(opener, _)| text.starts_with(*opener))?;
    let inside = Some(&text[opener.len_utf8()..]).filter(|inside| inside.starts_with(is_letter))?;
    let length = run_length(inside, |c| is_letter(c) || PRIMES.contains(&c) || c == '-' || c == ' ');
    (length <= LONGEST_PHRASE && inside[length..].starts_with(closer)).then_some(length + 2 * opener.len_utf8())
}

pub(super) fn unquoted(written: &str) -> &str {
    let mut characters = written.chars();
    characters.next();
    characters.next_back();
    characters.as_str()
}

/// With `has_block_comments`, as in yacc, `/* … */` is passed over.
pub(super) fn scan(
    text: &str,
    part: Span,
    names: &HashSet<&str>,
    has_block_comments: bool,
    words: &mut Vec<Word>,
) -> Fallible<()> {
    let uses_brackets =
        words.first().is_some_and(|arrow| text[..arrow.span.start as usize].trim_end().ends_with(['>', '⟩']));
    let mut rest = text[part.range()].trim_start();
    while let Some(first) = rest.chars().next().filter(|_| !rest.starts_with("//")) {
        if has_block_comments && let Some(inside) = rest.strip_prefix("/*") {
            rest = inside.split_once("*/").map_or("", |(_, after)| after.trim_start());
            continue;
        }
        let start = part.end as usize - rest.len();
        let is_symbol = |name: &str| uses_brackets || names.contains(name) || EMPTY_ALONE.contains(&name);
        let bracketed = |text: &str| bracketed_length(text).filter(|&length| is_symbol(&text[..length]));
        let (kind, length) = if BARS.contains(&first) {
            (Kind::Bar, first.len_utf8())
        } else if is_letter(first) {
            (Kind::Name, hyphenated_length(rest, names))
        } else if let Some(length) = quoted_length(rest, start)? {
            (Kind::Quoted, length)
        } else if let Some(length) = bracketed(rest) {
            (Kind::Other, length)
        } else if characters::invisible_name(first).is_some() {
            return characters::unexpected(first, start).into();
        } else if let Some(mark) =
            ["%empty", r"\epsilon", r"\varepsilon", r"\lambda"].iter().find(|mark| rest.starts_with(**mark))
        {
            (Kind::Other, mark.len())
        } else {
            let ends = |&(at, c): &(usize, char)| {
                let starts_more = is_letter(c) || rest[at..].starts_with("//") || bracketed(&rest[at..]).is_some();
                let is_gap = characters::invisible_name(c).is_some();
                SINGLES.contains(first) || SINGLES.contains(c) || BARS.contains(&c) || is_gap || starts_more
            };
            (Kind::Other, rest.char_indices().skip(1).find(ends).map_or(rest.len(), |(at, _)| at))
        };
        words.push(Word { kind, span: Span::new(start, start + length) });
        rest = rest[length..].trim_start();
    }
    Ok(())
}

/// `if-stmt` is one symbol, but `E-T` is three when `E` or `T` is a rule.
fn hyphenated_length(text: &str, names: &HashSet<&str>) -> usize {
    let first = name_length(text);
    let (mut end, mut rule_end, mut has_rule) = (first, first, names.contains(&text[..first]));
    while let Some(part) =
        text[end..].strip_prefix('-').filter(|part| part.starts_with(is_letter) && end < LONGEST_PHRASE)
    {
        let part = &part[..name_length(part)];
        end += 1 + part.len();
        has_rule |= names.contains(part);
        if names.contains(&text[..end]) {
            (rule_end, has_rule) = (end, true);
        }
    }
    if has_rule { rule_end } else { end }
}

/// A quote that stands alone is a token itself.
fn quoted_length(text: &str, start: usize) -> Fallible<Option<usize>> {
    let Some(&(opener, closer)) = QUOTES.iter().find(|(opener, _)| text.starts_with(*opener)) else { return Ok(None) };
    let inside = &text[opener.len_utf8()..];
    let stands_alone = inside.is_empty() || inside.starts_with(char::is_whitespace);
    match inside.find(closer) {
        Some(end) if !stands_alone || inside[..end].trim().is_empty() => {
            Ok(Some(opener.len_utf8() + end + closer.len_utf8()))
        }
        _ if stands_alone => Ok(None),
        _ => Diagnostic::error(Code::Syntax, "this quote is never closed")
            .at(Span::new(start, start + opener.len_utf8()), format!("no `{closer}` on its line matches this"))
            .into(),
    }
}
