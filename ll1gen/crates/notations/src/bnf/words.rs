//! Splits the right side of a textbook rule into symbols.

use super::{Definition, EMPTY, END_MARKERS};
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::source::Span;
use std::collections::HashSet;

const PRIMES: [char; 4] = ['\'', '′', '″', '’'];
pub(super) const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];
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

fn is_letter(c: char) -> bool {
    // Combining accents belong to the letter before them.
    c.is_alphanumeric() || c == '_' || ('\u{300}'..='\u{36f}').contains(&c)
}

fn run_length(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(test).len()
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
fn bracketed_length(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('<').filter(|inside| inside.starts_with(is_letter))?;
    let length = run_length(inside, |c| is_letter(c) || PRIMES.contains(&c) || c == '-' || c == ' ');
    (length <= LONGEST_PHRASE && inside[length..].starts_with('>')).then_some(length + 2)
}

pub(super) fn unquoted(written: &str) -> &str {
    let mut characters = written.chars();
    characters.next();
    characters.next_back();
    characters.as_str()
}

pub(super) fn scan(text: &str, part: Span, names: &HashSet<&str>, words: &mut Vec<Word>) -> Fallible<()> {
    let uses_brackets = words.first().is_some_and(|arrow| text[..arrow.span.start as usize].trim_end().ends_with('>'));
    let mut rest = text[part.range()].trim_start();
    while let Some(first) = rest.chars().next().filter(|_| !rest.starts_with("//")) {
        let start = part.end as usize - rest.len();
        let bracketed =
            |text: &str| bracketed_length(text).filter(|&length| uses_brackets || names.contains(&text[..length]));
        let (kind, length) = if first == '|' {
            (Kind::Bar, 1)
        } else if is_letter(first) {
            (Kind::Name, hyphenated_length(rest, names))
        } else if let Some(length) = quoted_length(rest, start)? {
            (Kind::Quoted, length)
        } else if let Some(length) = bracketed(rest) {
            (Kind::Other, length)
        } else if first.is_control() || matches!(first, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}') {
            let error =
                Diagnostic::error(Code::Syntax, format!("unexpected invisible character {}", first.escape_unicode()));
            return error.at(Span::new(start, start + first.len_utf8()), "").into();
        } else {
            let ends = |&(at, c): &(usize, char)| {
                let starts_more = is_letter(c) || rest[at..].starts_with("//") || bracketed(&rest[at..]).is_some();
                SINGLES.contains(first) || SINGLES.contains(c) || c.is_whitespace() || c.is_control() || starts_more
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

/// The letters of a name, each with its primes.
fn letters(mut name: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = name.chars().next()?.len_utf8();
        let (letter, rest) = name.split_at(first + run_length(&name[first..], |c| PRIMES.contains(&c)));
        name = rest;
        Some(letter)
    })
}

fn can_split(text: &str, word: &Word) -> bool {
    let written = &text[word.span.range()];
    word.kind == Kind::Name
        && letters(written).nth(1).is_some()
        && !EMPTY.contains(&written)
        && !END_MARKERS.contains(&written)
}

/// The first word that shows the grammar to be written as `S -> ABab`. A token such as `THEN` or
/// `True` must not be taken for one just because `T` is a rule.
pub(super) fn run_together(text: &str, definitions: &[Definition], names: &HashSet<&str>) -> Option<Span> {
    if names.iter().any(|name| letters(name).nth(1).is_some()) {
        return None;
    }
    let pairs = definitions.iter().flat_map(|definition| definition.words.windows(2));
    let is_spaced = pairs.into_iter().any(|pair| {
        pair[0].span.end < pair[1].span.start
            && pair.iter().all(|word| word.kind != Kind::Bar && !END_MARKERS.contains(&&text[word.span.range()]))
    });
    let is_capital = |letter: &str| letter.starts_with(char::is_uppercase);
    let shows_it = |written: &str| {
        let (rules, others): (Vec<&str>, Vec<&str>) = letters(written).partition(|letter| names.contains(letter));
        let strangers = others.iter().filter(|letter| is_capital(letter)).count();
        let is_capitalised = rules.len() == 1 && written.starts_with(rules[0]) && others.len() >= 3;
        match rules.first() {
            None => false,
            Some(_) if !is_spaced => strangers < 2,
            Some(rule) if is_capital(rule) => strangers == 0 && !is_capitalised,
            Some(_) => others.is_empty(),
        }
    };
    let mut words = definitions.iter().flat_map(|definition| &definition.words);
    words.find(|word| can_split(text, word) && shows_it(&text[word.span.range()])).map(|word| word.span)
}

pub(super) fn split_letters(text: &str, words: &mut Vec<Word>) {
    for word in std::mem::take(words) {
        if !can_split(text, &word) {
            words.push(word);
            continue;
        }
        let mut start = word.span.start as usize;
        for letter in letters(&text[word.span.range()]) {
            words.push(Word { kind: Kind::Name, span: Span::new(start, start + letter.len()) });
            start += letter.len();
        }
    }
}
